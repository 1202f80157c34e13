import { MAX_PULSAR_TERMS } from '../models/types.ts';
import { DUMP_CLOCK_HZ } from '../time.ts';
import { PIECES_HELD, type ScheduleTable } from './table.ts';

const CLOCKS_PER_MINUTE = 60 * DUMP_CLOCK_HZ;
/** The polynomial is a small correction, so Newton's method needs few steps to meet a clock. */
const NEWTON_STEPS = 3;

/**
 * Finds when slices start. Each edge comes from the phase model alone, so errors never add up.
 *
 * Clocks and periods are counted from a base nearby. They then stay small integers, which V8 passes
 * between functions without allocating.
 */
export class SliceEdges {
  baseClock = NaN;
  basePeriod = NaN;
  private firstPiece = 0;
  private lastPiece = 0;
  private firstSlice = 0;
  private sliceCount = 0;

  constructor(private table: ScheduleTable) {}

  /** Call it with `baseClock` set. It chooses a `basePeriod` close to that. */
  attach(table: ScheduleTable, schedule: number): void {
    this.table = table;
    this.firstPiece = schedule * PIECES_HELD;
    this.lastPiece = this.firstPiece + table.pieceCount[schedule] - 1;
    this.firstSlice = table.firstSlice[schedule];
    this.sliceCount = table.sliceCount[schedule];
    let piece = this.lastPiece;
    while (piece > this.firstPiece && this.baseClock < table.fromClock[piece]) piece--;
    const sinceOrigin = this.baseClock - table.originClock[piece];
    const minutes = sinceOrigin / CLOCKS_PER_MINUTE;
    let turns = 0;
    for (let i = table.termCount[piece] - 1; i >= 0; i--) {
      turns = turns * minutes + table.terms[piece * MAX_PULSAR_TERMS + i];
    }
    turns += sinceOrigin / table.clocksPerTurn[piece];
    this.basePeriod = table.originPeriod[piece] + Math.floor(turns);
  }

  /** Whether every period is one slice, of the same whole number of clocks. */
  areEven(): boolean {
    const { table, firstPiece } = this;
    const isPlain = this.sliceCount === 1 && firstPiece === this.lastPiece;
    const clocksPerTurn = table.clocksPerTurn[firstPiece];
    return (
      isPlain && table.termCount[firstPiece] === 0 && clocksPerTurn === Math.floor(clocksPerTurn)
    );
  }

  /** The start of a slice, to the nearest clock. One past the last slice is the next period's first. */
  clockOf(period: number, slice: number): number {
    const { table } = this;
    const wraps = slice === this.sliceCount;
    const wholePeriod = this.basePeriod + period + (wraps ? 1 : 0);
    let piece = this.lastPiece;
    while (piece > this.firstPiece && wholePeriod < table.fromPeriod[piece]) piece--;

    const startTurns = table.sliceStartTurns[this.firstSlice + (wraps ? 0 : slice)];
    const turns = wholePeriod - table.originPeriod[piece] + startTurns;
    const clocksPerTurn = table.clocksPerTurn[piece];
    const termCount = table.termCount[piece];
    let clocks = turns * clocksPerTurn;
    for (let step = 0; termCount > 0 && step < NEWTON_STEPS; step++) {
      const minutes = clocks / CLOCKS_PER_MINUTE;
      let correction = 0;
      let slope = 0;
      for (let i = termCount - 1; i >= 0; i--) {
        slope = slope * minutes + correction;
        correction = correction * minutes + table.terms[piece * MAX_PULSAR_TERMS + i];
      }
      const excessTurns = clocks / clocksPerTurn + correction - turns;
      clocks -= excessTurns / (1 / clocksPerTurn + slope / CLOCKS_PER_MINUTE);
    }
    return table.originClock[piece] - this.baseClock + Math.floor(clocks + 0.5);
  }
}
