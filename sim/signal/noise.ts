import { mix } from '../hash.ts';

const TABLE_BITS = 12;

/** Equally likely normal deviates, with mean 0 and variance 1. A look-up is ten times a logarithm's speed. */
function drawDeviates(): Float64Array {
  const half = 2 ** (TABLE_BITS - 1);
  const goldenTurn = (Math.sqrt(5) - 1) / 2;
  const drawn = Array.from(
    { length: half },
    (_, i) => Math.sqrt(-2 * Math.log((i + 0.5) / half)) * Math.cos(2 * Math.PI * i * goldenTurn),
  );
  const rms = Math.hypot(...drawn) / Math.sqrt(half);
  return Float64Array.from(drawn.flatMap((value) => [value / rms, -value / rms]));
}

let table: Float64Array | undefined;

/** Adds Gaussian noise to the first `count` values, an even number. It depends only on the keys. */
export function addNoise(
  values: Float64Array,
  count: number,
  rms: number,
  seed: number,
  key: number,
): void {
  const deviates = (table ??= drawDeviates());
  let counter = mix(mix(1, seed), key);
  const stride = (mix(mix(2, key), seed) << 1) | 1;
  for (let i = 0; i < count; i += 2) {
    counter = (counter + stride) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    bits ^= bits >>> 15;
    values[i] += rms * deviates[bits >>> (32 - TABLE_BITS)];
    values[i + 1] += rms * deviates[bits & ((1 << TABLE_BITS) - 1)];
  }
}
