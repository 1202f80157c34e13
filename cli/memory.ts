// V8 spends memory to save time: more than a board's CPU, or a long simulation, has to spare.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Service } from '../control/service.ts';

const SWEEP_MILLISECONDS = 10;
const MOST_UNSWEPT_BYTES = 2 ** 21;

/** Left alone, V8 lets garbage fill four times the live heap before it collects. */
export function keepHeapFlat(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

/**
 * Call it early, since loading the runtime is enough to make the heap grow; but after the last thread
 * is online, since V8 undoes the first flag whenever it makes a heap.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
  setFlagsFromString('--optimize-for-size');
}

/**
 * Frees the buffers of requests and datagrams promptly. They lie outside the heap, where V8 would
 * let 32 MB of them gather. The tick thread has a heap of its own, and is not held up.
 */
export function sweepBuffers(): Service {
  // Or they would wait for a background thread, which a busy CPU starves.
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  setFlagsFromString('--expose-gc');
  const collect: (options: { type: 'minor' }) => void = runInNewContext('gc');
  let sweptBytes = Infinity;
  const timer = setInterval(() => {
    const bytes = getHeapStatistics().external_memory;
    sweptBytes = Math.min(sweptBytes, bytes);
    if (bytes < sweptBytes + MOST_UNSWEPT_BYTES) return;
    collect({ type: 'minor' });
    sweptBytes = getHeapStatistics().external_memory;
  }, SWEEP_MILLISECONDS);
  return { stop: () => clearInterval(timer) };
}
