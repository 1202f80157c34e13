import { Arena } from '../arena.ts';
import { DumpCommand } from '../scripts/frames.ts';
import { DUMP_CLOCKS_PER_TICK } from '../time.ts';
import { SliceEdges } from './edges.ts';
import { BINS_PER_BANK, GAP, Placing } from './schedule.ts';
import { ScheduleTable } from './table.ts';

/** A `clock` beyond every tick that is asked about. */
export const NEVER = 0x3fff_ffff;

const NO_SCHEDULES = new ScheduleTable(new Arena(), 0, 0);

/**
 * Walks through the dumps of one schedule. `seek` needs only the tick, so what a board sends never
 * depends on when it started. Nothing here allocates.
 */
export class DumpCursor {
  /** The trigger, in 64 MHz clocks from the start of the tick given to `seek`. */
  clock = NEVER;
  command = DumpCommand.DD;
  bank = 0;
  bin = 0;
  /** An RRC goes with this dump. */
  resetsBlocks = false;
  /** The period that this dump lies in, counted from the dump epoch. */
  wholePeriod = NaN;
  phaseBin = 0;

  private table = NO_SCHEDULES;
  private readonly edges = new SliceEdges(NO_SCHEDULES);
  private schedule = 0;
  private period = 0;
  private discarding = false;
  private firstOfIntegration = false;
  /** Those of this integration that follow this one. */
  private periodsLeft = NaN;
  private rollingPlace = 0;
  private slice = 0;
  /** Doubles from the start: a field that turns into one later makes V8 discard compiled code. */
  private sliceStart = NaN;
  private sliceEnd = NaN;
  private sliceDumps = 0;
  /** Counted from 1 within the slice. */
  private dump = 0;

  /** Moves to the first trigger at or after `fromClock` in the tick `at.tick`. */
  seek(
    table: ScheduleTable,
    schedule: number,
    at: { readonly tick: number },
    fromClock: number,
  ): void {
    const { edges } = this;
    this.table = table;
    this.schedule = schedule;
    edges.baseClock = (at.tick - table.startTick[schedule]) * DUMP_CLOCKS_PER_TICK;
    const openingClock = table.openingClock[schedule] - edges.baseClock;
    if (openingClock >= 2 * DUMP_CLOCKS_PER_TICK || edges.baseClock > table.lastClock[schedule]) {
      this.clock = NEVER;
      return;
    }
    const target = Math.max(fromClock, openingClock) | 0;
    edges.attach(table, schedule);

    let period = 0;
    while (edges.clockOf(period, 0) >= target) period--;
    while (edges.clockOf(period + 1, 0) < target) period++;
    let low = 0;
    let high = table.sliceCount[schedule];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (edges.clockOf(period, middle) < target) low = middle;
      else high = middle;
    }
    this.enterPeriod(period);
    this.sliceEnd = edges.clockOf(period, low);
    this.enterSlice(low);
    const passed = (target - 1 - this.sliceStart) / (this.sliceEnd - this.sliceStart);
    this.dump = Math.max(0, Math.floor(passed * this.sliceDumps) - 1) | 0;
    do this.advance();
    while (this.clock < target);
  }

  advance(): void {
    if (this.dump === this.sliceDumps) {
      const periodEnds = this.slice + 1 === this.table.sliceCount[this.schedule];
      if (periodEnds) this.nextPeriod();
      this.enterSlice(periodEnds ? 0 : this.slice + 1);
    }
    this.dump++;
    const length = this.sliceEnd - this.sliceStart;
    this.clock = (this.sliceStart + Math.floor((this.dump * length) / this.sliceDumps + 0.5)) | 0;
    this.describeDump();
  }

  /** The length of this dump, in clocks. */
  get lengthClocks(): number {
    return ((this.sliceEnd - this.sliceStart) / this.sliceDumps) | 0;
  }

  /**
   * Passes the dumps before `limitClock` that repeat this one, each `lengthClocks` after the last, and
   * returns their number. Nearly all of an ordinary integration's are such.
   */
  skipRepeats(limitClock: number): number {
    const { table, schedule, edges, lengthClocks } = this;
    if (this.command !== DumpCommand.AFS || this.sliceDumps > 1 || !edges.areEven()) return 0;
    const lastClock = Math.min(limitClock - 1, table.lastClock[schedule] - edges.baseClock);
    const fitting = Math.floor((lastClock - this.clock) / lengthClocks);
    // The integration's last dump is an LDS.
    const count = Math.max(0, Math.min(fitting, this.periodsLeft - 1)) | 0;
    this.period += count;
    this.wholePeriod += count;
    this.periodsLeft -= count;
    this.clock += count * lengthClocks;
    this.sliceStart += count * lengthClocks;
    this.sliceEnd += count * lengthClocks;
    return count;
  }

  /** Within an integration, this spares the divisions of `enterPeriod`. */
  private nextPeriod(): void {
    if (this.discarding || this.periodsLeft === 0) return this.enterPeriod(this.period + 1);
    this.period++;
    this.wholePeriod++;
    this.periodsLeft--;
    this.firstOfIntegration = false;
  }

  private enterPeriod(period: number): void {
    const { table, schedule } = this;
    const perIntegration = table.periodsPerIntegration[schedule];
    const perBurst = table.integrationsPerBurst[schedule];
    const burstCycle = perIntegration * perBurst + table.blankPeriods[schedule];
    const wholePeriod = this.edges.basePeriod + period;
    const burst = Math.floor(wholePeriod / burstCycle);
    const intoBurst = wholePeriod - burst * burstCycle;
    const integrationInBurst = Math.floor(intoBurst / perIntegration);
    const intoIntegration = intoBurst - integrationInBurst * perIntegration;
    const integration = burst * perBurst + integrationInBurst;
    const places = 2 * this.binsPerBank();

    this.period = period;
    this.wholePeriod = wholePeriod;
    this.discarding = wholePeriod < table.firstPeriod[schedule] || integrationInBurst >= perBurst;
    this.firstOfIntegration = intoIntegration === 0;
    this.periodsLeft = perIntegration - 1 - intoIntegration;
    this.rollingPlace = (integration - Math.floor(integration / places) * places) | 0;
  }

  /** Call it with `sliceEnd` at the end of the slice before. */
  private enterSlice(slice: number): void {
    const { table, schedule } = this;
    this.slice = slice;
    this.phaseBin = table.sliceBin[table.firstSlice[schedule] + slice];
    this.sliceStart = this.sliceEnd;
    this.sliceEnd = this.edges.clockOf(this.period, slice + 1);
    const blocks = this.phaseBin === GAP ? 1 : table.recirculation[schedule];
    const length = this.sliceEnd - this.sliceStart;
    const cycles = Math.ceil(length / (blocks * table.maxDumpClocks[schedule]));
    this.sliceDumps = (Math.max(1, cycles) * blocks) | 0;
    this.dump = 0;
  }

  private describeDump(): void {
    const { table, schedule, dump } = this;
    const blocks = table.recirculation[schedule];
    const placing = table.placing[schedule];
    const wholeClock = this.edges.baseClock + this.clock;
    const isGap = this.phaseBin === GAP;
    this.resetsBlocks = blocks > 1 && (isGap || dump % blocks === 0);
    if (wholeClock > table.lastClock[schedule]) this.clock = NEVER;
    if (this.discarding || isGap) {
      this.command = DumpCommand.DD;
      this.bank = this.bin = 0;
      return;
    }

    const first = this.firstOfIntegration && dump <= blocks;
    const last = this.periodsLeft === 0 && dump > this.sliceDumps - blocks;
    if (placing === Placing.Bypass) this.command = DumpCommand.SPD;
    else if (first) this.command = last ? DumpCommand.SDS : DumpCommand.FDS;
    else this.command = last ? DumpCommand.LDS : DumpCommand.AFS;

    if (placing === Placing.AlternateBanks) {
      this.bank = this.rollingPlace & 1;
      this.bin = this.phaseBin;
    } else {
      const place = placing === Placing.BothBanks ? this.phaseBin : this.rollingPlace;
      const binsPerBank = this.binsPerBank();
      this.bank = place < binsPerBank ? 0 : 1;
      this.bin = place - this.bank * binsPerBank;
    }
  }

  /** Each bin takes a place for each of its R blocks. */
  private binsPerBank(): number {
    return (BINS_PER_BANK / this.table.recirculation[this.schedule]) | 0;
  }
}
