// Finds and maps real devices, through the library and the command, and makes the usual mistakes.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { parseDeviceSpec } from '../../../../dist/hal/device-spec.js';
import { openBus, openInterrupt } from '../../../../dist/hal/linux/open.js';
import { lockCode, makeThreadRealTime } from '../../../../dist/hal/linux/realtime.js';
import { report } from './result.js';

const NOBODY = 65534;
const MEMORY = 'pci:1af4:1110,bar=2';

const open = (text, bytes = 0x10000) => openBus(parseDeviceSpec(text), bytes);
const interruptOf = (text) => openInterrupt(parseDeviceSpec(text));

function cmib(line) {
  const args = ['/app/dist/cli/main.cjs', ...line.split(' '), '--board', 'station'];
  const { status, stdout, stderr } = spawnSync('node', args, { encoding: 'utf8' });
  return { status, stdout, stderr };
}

function refusal(action) {
  try {
    action();
    return 'accepted';
  } catch (error) {
    return String(error);
  }
}

const memory = open(MEMORY);
// "PCMC", which makes plain memory pass for a board.
memory.write(0, 32, 0x50434d43);
memory.write(4, 32, 1);
memory.write(0x8000, 32, 0xc0ffee42 | 0);
report('mapped', {
  enabled: readFileSync('/sys/bus/pci/devices/0000:00:04.0/enable', 'utf8').trim(),
  eduIdentities: ['pci:1234:11e8', 'pci:00:05.0', 'uio:0'].map((text) => open(text).read(0, 32)),
});
report('commands', {
  poke: cmib(`poke pcmc.SCRATCH 0x89abcdef --device ${MEMORY}`),
  peek: cmib(`peek pcmc.SCRATCH --device ${MEMORY}`),
  missing: cmib('peek pcmc.ID --device pci:0000:01:00.0'),
});

const withoutDriver = interruptOf(MEMORY) === undefined;
writeFileSync('/sys/bus/pci/drivers/uio_pci_generic/new_id', '1af4 1110');
report('noInterrupt', {
  withoutDriver,
  withoutLine: interruptOf(MEMORY) === undefined && interruptOf('uio:1') === undefined,
});

report('refusals', {
  missing: refusal(() => open('pci:dead:beef')),
  missingUio: refusal(() => open('uio:7')),
  shortBar: refusal(() => open('pci:1af4:1110')),
  shortMap: refusal(() => open('uio:0', 2 << 20)),
});

const asRoot = [makeThreadRealTime(1) ?? 'granted', lockCode() ?? 'granted'];
process.setuid(NOBODY);
report('privileges', {
  asRoot,
  bar: refusal(() => open(MEMORY)),
  interrupt: refusal(() => interruptOf('uio:0')),
  realTime: makeThreadRealTime(50),
  lock: lockCode(),
});
