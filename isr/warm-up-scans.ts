// Scans that no observer would ask for. Between them they take every branch of the tick path, with
// values of either sign and every size, because V8 throws compiled code away at the first surprise.

import type { GeneratorPlan } from '../formats/dumps/generators.ts';
import { type DumpSchedule, GAP, type PhasePiece, Placing } from '../formats/dumps/schedule.ts';
import type { ModelSegment } from '../formats/models/types.ts';
import { dumpFrameBits } from '../formats/scripts/frames.ts';
import { DUMP_CLOCKS_PER_TICK, TICKS_PER_DAY } from '../formats/time.ts';
import type { PathScan, Scan } from './scan.ts';

/** How long each scan needs to show all that it has. */
export const SCAN_TICKS = 6;

/** Two variants differ enough for the change from one to the other to be awkward. */
export function warmUpScan(fromTick: number, variant: 0 | 1): Scan {
  return {
    fromTick,
    tag: 2 ** 30 - 1 - variant,
    station: {
      sid: 255,
      paths: [0, 1].slice(variant).map((path) => pathScan(path, fromTick)),
      dumps: { generators: generators(fromTick, variant), generatorOf: [] },
      syncTestTick: fromTick + 2 * variant,
      products: {
        startTick: fromTick,
        untilTick: variant === 0 ? Infinity : fromTick + SCAN_TICKS - 2,
        filters: [1, 2, 3, 35].map((chip) => ({ chip, radar: chip > 1 })),
        statePages: [variant, 2],
        lags: [0, 1, 0].slice(3 * variant).map((y) => ({ x: 0, y, firstBlock: -y, blocks: 1 })),
      },
    },
  };
}

function pathScan(path: number, fromTick: number): PathScan {
  const segment = (ticksIn: number, sign: number, scale: number): ModelSegment => ({
    fromTick: fromTick + ticksIn,
    ssloHz: sign * 48.1e9,
    fShiftHz: sign * 788_301,
    delay: {
      origin: { tick: fromTick - 1, offsetSeconds: 1e-3 },
      coefficients: [sign * 0.1 * scale, sign * 1.1e-6 * scale, 1e-11 * scale],
    },
    offsets: new Map([[1, [sign * 1e-5 * scale, -sign * 1e-9 * scale]]]),
  });
  return {
    path,
    bb: path,
    sampleRateHz: 4.096e9,
    // The third is out of range, and the last is all zeros.
    segments: [segment(0, 1, 1), segment(2, -1, 1), segment(3, 1, 9), segment(4, 0, 0)],
    streams: ([0, 0, 1, -1] as const).map((mixerSign, sb) => ({
      sb,
      latencyClocks: 1001 * sb,
      sampleRateHz: sb === 0 ? 62_500 : 256e6,
      mixerSign,
    })),
    gate:
      path === 1
        ? { periodClocks: 99_699.6, openingClock: 0.3, tick: fromTick - TICKS_PER_DAY }
        : undefined,
  };
}

function generators(startTick: number, variant: number): GeneratorPlan[] {
  const piece = (clocksPerTurn: number, rest?: Partial<PhasePiece>): PhasePiece => ({
    fromClock: -Infinity,
    fromPeriod: -Infinity,
    originPeriod: 0,
    originClock: 0,
    clocksPerTurn,
    coefficients: [],
    ...rest,
  });
  const plain: DumpSchedule = {
    startTick,
    openingClock: 0,
    firstPeriod: 2,
    lastClock: Infinity,
    pieces: [piece(128_000)],
    slices: [{ startTurns: 0, bin: 0 }],
    recirculation: 1,
    // Longer than the hardware allows: it is the variety of dumps that counts, not their number.
    maxDumpClocks: 128_000,
    periodsPerIntegration: 3,
    integrationsPerBurst: 1,
    blankPeriods: 0,
    placing: Placing.Rolling,
  };
  const slices = [0, GAP, 999].map((bin, i) => ({ startTurns: 0.3 * i, bin }));
  const polyco = { originPeriod: 3e11, coefficients: [0.3, -0.2, 1e-4] };
  const nextEntry = { ...polyco, fromClock: 2e6, fromPeriod: 3e11 + 6 };
  const lateTicks = variant === 0 ? TICKS_PER_DAY : 0;
  const modes: Partial<DumpSchedule>[][] = [
    [{}, { placing: Placing.Bypass, pieces: [piece(256_000)], maxDumpClocks: 256_000 }],
    [{ recirculation: 2, periodsPerIntegration: 1, integrationsPerBurst: 2, blankPeriods: 1 }],
    [{ startTick: startTick - lateTicks, pieces: [piece(213_333.3, { originPeriod: -7e11 })] }],
    [{ periodsPerIntegration: 9 }],
    [{ slices, recirculation: 2, placing: Placing.BothBanks, pieces: [piece(500_000.5)] }],
    [
      {
        slices,
        placing: Placing.AlternateBanks,
        pieces: [piece(343_174.2, polyco), piece(343_174.2, nextEntry)],
        lastClock: (SCAN_TICKS - 1.5) * DUMP_CLOCKS_PER_TICK,
      },
    ],
    // It opens late, and its last dump is too close to the next scan's first.
    [{ openingClock: 2.5 * DUMP_CLOCKS_PER_TICK, pieces: [piece(128_000, { originClock: -99 })] }],
    [{ pieces: [piece(1.02e9, { coefficients: [0.999, 0.2] })], maxDumpClocks: 300_000 }],
  ];
  // At the change, one generator starts, one stops, and the rest change their mode.
  return (variant === 0 ? [[], ...modes] : modes.reverse()).map((shared) => ({
    groups: shared.map((mode, sb) => ({
      schedule: { ...plain, ...mode },
      entries: [{ bb: 0, sb }],
    })),
    frameBits: (shared.length + 2) * dumpFrameBits(1),
  }));
}
