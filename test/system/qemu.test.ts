import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runMachine } from './qemu/machine.ts';

/** From QEMU's manual of the edu device: version 1.0, and the two interrupt registers. */
const EDU = { identity: 0x010000ed, raise: 0x60, acknowledge: 0x64 };

describe('on a Linux kernel in QEMU', () => {
  let folder, machine;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'cmib-qemu-'));
    machine = await runMachine(folder);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('finds, enables and maps a device by its IDs, by its address and through UIO', () => {
    expect(machine.result('mapped')).toEqual({
      enabled: '1',
      eduIdentities: Array(3).fill(EDU.identity),
    });
    expect(machine.memory.readUInt32LE(0x8000)).toBe(0xc0ffee42);
  });

  it('peeks and pokes', () => {
    const { poke, peek, missing } = machine.result('commands');
    expect(poke).toMatchObject({ status: 0, stderr: '' });
    expect(machine.memory.readUInt32LE(0x0c)).toBe(0x89abcdef);
    expect(peek.stdout).toMatch(/0x89abcdef/i);
    expect(missing.status).toBe(2);
    expect(missing.stderr).toMatch(/no device pci:0000:01:00.0.*lspci/);
  });

  it('makes one access of the right width for each read and write, in optimised code', () => {
    const { rounds, optimised } = machine.result('accesses');
    expect(optimised).toEqual([true, true, true]);
    const round = [8, 16, 32].flatMap((bits) => {
      const read = (offset) => ({ kind: 'read', offset, bits, value: 0 });
      const write = (offset, value) => ({ kind: 'write', offset, bits, value: value % 2 ** bits });
      const twice = write(8, 0xfffffffe);
      const port = [7, 7, 7, 7, 1, 2, 3, 4, 0x1234].map((word) => write(4, word));
      return [read(0), read(4), read(4), twice, twice, ...port];
    });
    const seen = machine.accessesTo('i6300esb');
    expect(seen.slice(0, round.length)).toEqual(round);
    expect(seen).toEqual(Array(rounds).fill(round).flat());
  });

  it('serves 1,000 interrupts on the tick thread, and acknowledges each before the next', () => {
    const { warnings, ...counts } = machine.result('interrupts');
    // An emulated CPU may well be too slow for the warm-up's deadline.
    expect(warnings.filter((text) => !text.includes('warming up'))).toEqual([]);
    expect(counts).toEqual({
      source: 'interrupt',
      kernelCount: 1000,
      servedTicks: 1000,
      missedTicks: 0,
      lastTick: 999,
    });
    const letters = { [EDU.raise]: 'R', [EDU.acknowledge]: 'A' };
    const handshakes = machine.accessesTo('edu-mmio').map(({ offset }) => letters[offset]);
    // The loop also acknowledges when its wait times out.
    expect(handshakes.join('')).toMatch(/^A*(RA+){1000}$/);
  });

  it('offers no interrupt for a device with no UIO driver, or with no line', () => {
    expect(machine.result('noInterrupt')).toEqual({ withoutDriver: true, withoutLine: true });
  });

  it('says what to do about a missing device and a short BAR', () => {
    const { missing, missingUio, shortBar, shortMap } = machine.result('refusals');
    expect(missing).toMatch(/^UsageError: there is no device pci:dead:beef.*lspci/);
    expect(missingUio).toMatch(/^UsageError: there is no device uio:7.*use uio:0/);
    expect(shortBar).toMatch(/^UsageError: BAR 0 .* has 256 bytes.*try pci:1af4:1110,bar=2/);
    expect(shortMap).toMatch(/^UsageError: map 0 of uio:0 has 1048576 bytes/);
  });

  it('tells an unprivileged user what to ask for', () => {
    const { asRoot, bar, interrupt, realTime, lock } = machine.result('privileges');
    expect(asRoot).toEqual(['granted', 'granted']);
    expect(bar).toMatch(/^UsageError: cannot open \S+resource2: permission denied: run as root/);
    expect(interrupt).toMatch(/^UsageError: cannot open \/dev\/uio0: permission denied.*udev/);
    expect(realTime).toMatch(/EPERM.*CAP_SYS_NICE/);
    expect(lock).toMatch(/CAP_IPC_LOCK/);
  });
});
