// Register accesses beside a C loop over volatile pointers, on one mapping and in one process.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import koffi from 'koffi';
import { stationBoard } from '../../dist/boards/station/board.js';
import { Register } from '../../dist/hal/register.js';
import { inScratch, median } from './harness.js';
import { boardFile } from './plans.js';

const SOURCE = fileURLToPath(new URL('./bus.c', import.meta.url));
const SCRIPT = Uint16Array.from({ length: 2000 }, (_, i) => i);
/** Few enough that other work seldom interrupts a round. */
const ACCESSES = 100_000;
const ROUNDS = 1001;

export function run({ figure, target }) {
  console.log(`\nRegister accesses beside C, median of ${ROUNDS} rounds`);
  return inScratch((folder) => {
    const library = join(folder, 'bus.so');
    execFileSync('cc', ['-O2', '-shared', '-fPIC', '-o', library, SOURCE]);
    const { bus, map } = boardFile(join(folder, 'board'), stationBoard);
    const pairs = Object.entries(contestants(bus, map, koffi.load(library)));
    for (const [name, { count, ours, theirs, most }] of pairs) {
      const rounds = Array.from({ length: ROUNDS }, () =>
        [ours, theirs].map((work) => nanosecondsEach(work, count)),
      );
      const [oursNs, theirsNs] = [0, 1].map((side) => median(rounds.map((pair) => pair[side])));
      figure(`${name}, ours / C`, `${oursNs.toFixed(2)} / ${theirsNs.toFixed(2)} ns`);
      if (most) target(`${name}, over C`, oursNs / theirsNs, most, ' ×');
    }
    bus.close();
  });
}

function contestants(bus, map, library) {
  const reads = library.func('int32_t reads(void *, int, int)');
  const writes = library.func('void writes(void *, int, int)');
  const scattered = library.func('void scattered(void *, void *, int, int)');
  const scripts = library.func('void scripts(void *, int, void *, int, int)');
  // The bus's own view, so that C gets the very same addresses.
  const base = bus.words8;
  const word = map.get('pcmc.SCRATCH');
  const port = map.registers.find(({ name }) => /^timing\.DUMPTRIG/.test(name));
  const [scratch, script] = [word, port].map((info) => new Register(bus, info));
  const delays = map.registers.filter(({ name }) => /^filter\d+\.DELAY$/.test(name));
  const offsets = Int32Array.from(delays, ({ offset }) => offset);
  const handles = delays.map((info) => new Register(bus, info));
  return {
    'a read': {
      count: ACCESSES,
      ours(count) {
        let seen = 0;
        for (let i = 0; i < count; i++) seen ^= scratch.read();
        return seen;
      },
      theirs: (count) => reads(base, word.offset, count),
    },
    'a write': {
      count: ACCESSES,
      most: 3,
      ours(count) {
        for (let i = 0; i < count; i++) scratch.write(i);
      },
      theirs: (count) => writes(base, word.offset, count),
    },
    // As a driver writes: V8 can no longer take the register and its checks as constants.
    'a write among 36': {
      count: ACCESSES - (ACCESSES % handles.length),
      ours(count) {
        for (let i = 0; i < count; i += handles.length)
          for (let j = 0; j < handles.length; j++) handles[j].write(i);
      },
      theirs: (count) => scattered(base, offsets, offsets.length, count),
    },
    'a 2,000-word script': {
      count: ACCESSES / SCRIPT.length,
      most: 3,
      ours(count) {
        for (let i = 0; i < count; i++) script.setEach(SCRIPT, SCRIPT.length);
      },
      theirs: (count) => scripts(base, port.offset, SCRIPT, SCRIPT.length, count),
    },
  };
}

function nanosecondsEach(work, count) {
  const began = performance.now();
  work(count);
  return (1e6 * (performance.now() - began)) / count;
}
