// Makes the accesses that an optimising compiler likes to drop, narrow or merge.

import { parseDeviceSpec } from '../../../../dist/hal/device-spec.js';
import { openBus } from '../../../../dist/hal/linux/open.js';
import { report } from './result.js';

const WARM_UP_ROUNDS = 100_000;
const TRACED_ROUNDS = 100;
const TURBOFAN = 1 << 6;
const optimisationStatus = new Function('f', 'return %GetOptimizationStatus(f)');

/** Enough for two turns of the unrolled loop, and one left over. */
const words = Uint16Array.of(7, 7, 7, 7, 1, 2, 3, 4, 0x1234);

/** A function of its own for each width, so that the compiler sees the width as a constant. */
const exercises = [8, 16, 32].map(
  (bits) =>
    new Function(
      'bus',
      'words',
      `bus.read(0, ${bits});
       const masked = bus.read(4, ${bits}) & 1;
       bus.read(4, ${bits});
       bus.write(8, ${bits}, -2);
       bus.write(8, ${bits}, -2);
       bus.writePort(4, ${bits}, words, 9);
       return masked;`,
    ),
);

function run(bus, rounds) {
  for (let round = 0; round < rounds; round++) {
    for (const exercise of exercises) exercise(bus, words);
  }
}

const untraced = openBus(parseDeviceSpec('pci:1af4:1110,bar=2'), 16);
const traced = openBus(parseDeviceSpec('pci:8086:25ab'), 16);
run(untraced, WARM_UP_ROUNDS);
run(traced, TRACED_ROUNDS);
report('accesses', {
  rounds: TRACED_ROUNDS,
  optimised: exercises.map((exercise) => (optimisationStatus(exercise) & TURBOFAN) !== 0),
});
