import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OutputFolder, writeOutputFile } from '../../cli/files.ts';
import { CMIB, cmib, ROOT, scratch } from '../support/cli.ts';
import { INVENTORY } from './originals.ts';

const NARROW = join(ROOT, 'scenarios/inputs/narrow.xml');
const TRACE = join(ROOT, 'test/fixtures/traces/version-1.trace');
const listing = (folder) => fs.readdirSync(folder).sort();

test.each([
  [['sim', NARROW, '--pcap', '--out', '.']],
  [['trace', 'vcd', TRACE, '--out', 'a.vcd']],
  [['snapshot', 'save', 'a.json', '--board', 'station', '--device', 'sim']],
  [['fleet', 'targets', '-i', 'boards.yaml', '--out', 'a.json']],
])('with no room, %j says so and leaves no file', (args) => {
  const cwd = scratch({ 'boards.yaml': INVENTORY });
  const limited = ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, CMIB, ...args];
  const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
  expect(stderr).toMatch(/cannot write it: file too large\n$/);
  expect(status).toBe(2);
  expect(listing(cwd)).toEqual(['boards.yaml']);
});

test.each([
  [['sim', NARROW, '--out', '.']],
  [['trace', 'vcd', TRACE, '--out', 'a.vcd']],
  [['run', '--board=station', '--location=s001-t-0', '--device=sim', '--state=.']],
])('in a folder that it may not write, %j says so', (args) => {
  const cwd = scratch();
  fs.chmodSync(cwd, 0o555);
  // Root may write anywhere, unless it gives that right up.
  const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
  const [program, ...rest] = [...asUser, process.execPath, CMIB, ...args];
  const { status, stderr } = spawnSync(program, rest, { cwd, encoding: 'utf8', timeout: 30_000 });
  expect(stderr).toMatch(/cannot .*: permission denied\n$/);
  expect(status).toBe(2);
});

test('a pipe that closes early is reported if it costs a file, and leaves none', () => {
  const cwd = scratch();
  expect(cmib(['sim', NARROW, '--pcap', '--duration=5s', '--out=run'], { cwd }).status).toBe(0);
  const frames = ['frames', 'run/frames.pcap', NARROW, '--list', '--out=spectra'];
  const piped = ['-c', '"$@" | true', 'sh', process.execPath, CMIB, ...frames];
  const { stderr } = spawnSync('sh', piped, { cwd, encoding: 'utf8' });
  expect(stderr).toMatch(/EPIPE; spectra.spectra.jsonl was not written\n$/);
  expect(listing(join(cwd, 'spectra'))).toEqual([]);
});

test.each([[['peek', 'pcmc.ID']], [['poke', 'pcmc.SCRATCH', '1']]])(
  '%j fails if its answer finds no room',
  (args) => {
    const stdio = ['ignore', fs.openSync('/dev/full', 'w'), 'pipe'];
    const { status, stderr } = cmib([...args, '--board=timecode', '--device=sim'], { stdio });
    fs.closeSync(stdio[1]);
    expect(stderr).toMatch(/cannot write to standard output: ENOSPC/);
    expect(status).toBe(2);
  },
);

test('if the last file of a folder fails, the first does not appear', () => {
  const path = scratch();
  fs.symlinkSync('/dev/full', join(path, 'last'));
  const folder = new OutputFolder(path);
  for (const name of ['first', 'last']) folder.create(name).write('text');
  expect(() => folder.finish()).toThrow('no space left on device');
  folder.abandon();
  expect(listing(path)).toEqual(['last']);
});

test('a link is written through, and not replaced', () => {
  const path = scratch({ target: 'old' });
  fs.symlinkSync('target', join(path, 'link'));
  writeOutputFile(join(path, 'link'), 'new');
  expect(fs.readFileSync(join(path, 'target'), 'utf8')).toBe('new');
});

test("an earlier run's files are set aside, and no others", () => {
  const out = scratch({ 'summary.json': '', 'spectra.jsonl': '', 'notes.txt': '' });
  expect(cmib(['sim', NARROW, '--out', out]).status).toBe(0);
  expect(listing(out)).toEqual(['notes.txt', 'report.html', 'spectra.jsonl.old', 'summary.json']);
});

test("after Ctrl-C, an earlier run's summary does not pass for this one's", async () => {
  const out = scratch({ 'summary.json': '' });
  const args = [CMIB, 'sim', NARROW, '--duration', '1h', '--spectra', '--out', out];
  const child = spawn(process.execPath, args, { stdio: 'ignore' });
  await expect
    .poll(() => fs.statSync(join(out, 'spectra.jsonl.partial')).size, { timeout: 50_000 })
    .toBeGreaterThan(0)
    .finally(() => child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(listing(out)).toEqual(['summary.json.old']);
});
