import type { ReportFault } from './faults.ts';
import { mix } from './hash.ts';
import { Integration, Status } from './integration.ts';
import { Command, type DumpFrame } from './lines/dump-decoder.ts';
import { Exposure } from './signal/exposure.ts';

const PLACES_PER_BANK = 1000;
const FIRST_SPEED_PLACE = 2 * PLACES_PER_BANK;
/** 500 µs, and one step of the trigger grid for edges that were rounded apart. */
const LONGEST_DUMP_CLOCKS = 64_002;

/** Whole recirculation cycles, one after another, on their way to the LTA. */
class Cycles {
  toClock: number;
  status = 0;
  /** A sum over the dumps, so that it does not depend on how they were grouped. */
  signature = 0;

  constructor(public fromClock: number) {
    this.toClock = fromClock;
  }

  restart(clock: number): void {
    this.fromClock = this.toClock = clock;
    this.status = this.signature = 0;
  }
}

/**
 * What the dump commands do to one stream, in Correlator Chip and LTA: they cut its samples into
 * integrations. With recirculation, all R blocks are made from the same samples, so a cycle's dumps
 * take effect at its end.
 */
export class Accumulator {
  /** What has arrived and is not yet in the LTA. The owner adds each tick before its dumps. */
  readonly arrived = new Exposure();
  /** Closed since the owner last emptied the list. */
  readonly closed: Integration[] = [];
  private readonly open = new Map<number, Integration>();
  /** By place. */
  private readonly openedClocks = new Map<number, number>();
  private readonly cycle: Cycles;
  private readonly cycleDumps: DumpFrame[] = [];
  private cycleIsUniform = true;
  /** The recirculation block counter. */
  private block = 0;
  /** Nearly every dump repeats the last one's AFS, so a run of them is committed as one. */
  private readonly run: Cycles;
  private runDump: DumpFrame | undefined;
  private closedSinceDiscard = 0;
  private starved = false;

  constructor(
    private readonly blocks: number,
    startClock: number,
    private readonly report: ReportFault,
  ) {
    this.cycle = new Cycles(startClock);
    this.run = new Cycles(startClock);
  }

  /** Whether a later integration has since been begun in the same place. */
  hasReopened({ place, openedClock }: Integration): boolean {
    return (this.openedClocks.get(place) ?? 0) > openedClock;
  }

  /** A chip that is overdue for a dump has overflowed, and what it holds need not be kept. */
  checkOverflow(clock: number): void {
    if (clock - this.cycle.toClock <= LONGEST_DUMP_CLOCKS) return;
    this.cycle.status |= Status.Overflow;
    this.commitRun();
    this.arrived.dropUntil(clock);
  }

  /** Says whether this tick comes without samples. Every dump that it touches is flagged. */
  setStarved(starved: boolean, clock: number): void {
    // The cycle under way holds the end of the last tick, unless it began on the boundary.
    if (this.starved && this.cycle.fromClock < clock) this.cycle.status |= Status.ChipNotReady;
    this.starved = starved;
  }

  /** DD. */
  discard(clock: number): void {
    this.commitRun();
    this.cycle.restart(clock);
    this.arrived.dropUntil(clock);
    this.closedSinceDiscard = 0;
  }

  /** Any command that moves data. Returns false if it ends a cycle and no RRC came with it. */
  dump(frame: DumpFrame, clock: number, withReset: boolean): boolean {
    const { cycle, cycleDumps } = this;
    this.checkOverflow(clock);
    if (this.starved) cycle.status |= Status.ChipNotReady;
    cycle.signature = (cycle.signature + signatureOf(frame, cycle.toClock, clock)) | 0;
    cycle.toClock = clock;
    this.cycleIsUniform = this.block === 0 || (this.cycleIsUniform && frame === cycleDumps[0]);
    cycleDumps[this.block++] = frame;
    if (this.block < this.blocks) return true;
    const inStep = withReset || this.blocks === 1;
    if (!inStep) cycle.status |= Status.BlockCount;
    if (this.cycleIsUniform && frame.command === Command.AFS) this.extendRun(frame);
    else this.commitCycle();
    return inStep;
  }

  /** The same AFS at each of several times, with no RRC. Returns false if `dump` would. */
  dumpEach(frame: DumpFrame, startClock: number, offsetsClocks: readonly number[]): boolean {
    const { run, cycle } = this;
    let next = 0;
    if (this.blocks === 1 && frame === this.runDump && cycle.status === 0 && !this.starved) {
      // Each is a whole cycle that only lengthens the run, until one is overdue.
      let { toClock } = cycle;
      let { signature } = run;
      for (; next < offsetsClocks.length; next++) {
        const clock = startClock + offsetsClocks[next];
        if (clock - toClock > LONGEST_DUMP_CLOCKS) break;
        signature = (signature + signatureOf(frame, toClock, clock)) | 0;
        toClock = clock;
      }
      run.signature = signature;
      run.toClock = toClock;
      cycle.restart(toClock);
    }
    let inStep = true;
    for (; next < offsetsClocks.length; next++)
      if (!this.dump(frame, startClock + offsetsClocks[next], false)) inStep = false;
    return inStep;
  }

  /** RRC. Returns false if it cuts a cycle short. */
  resetBlocks(): boolean {
    if (this.block === 0) return true;
    this.cycle.status |= Status.BlockCount;
    this.commitCycle();
    return false;
  }

  private extendRun(frame: DumpFrame): void {
    const { run, cycle } = this;
    if (frame !== this.runDump) {
      this.commitRun();
      this.runDump = frame;
      run.restart(cycle.fromClock);
    }
    run.toClock = cycle.toClock;
    run.status |= cycle.status;
    run.signature = (run.signature + cycle.signature) | 0;
    cycle.restart(cycle.toClock);
    this.block = 0;
  }

  private commitRun(): void {
    const { run, runDump } = this;
    if (!runDump) return;
    for (let block = 0; block < this.blocks; block++) this.commit(run, runDump, block);
    this.arrived.dropUntil(run.toClock);
    this.runDump = undefined;
  }

  private commitCycle(): void {
    const { cycle, closed } = this;
    const closedBefore = closed.length;
    this.commitRun();
    for (let block = 0; block < this.block; block++)
      this.commit(cycle, this.cycleDumps[block], block);
    if (closed.length > closedBefore) this.closedSinceDiscard++;
    this.arrived.dropUntil(cycle.toClock);
    cycle.restart(cycle.toClock);
    this.block = 0;
  }

  private commit(cycles: Cycles, { command, bank, bin }: DumpFrame, block: number): void {
    const speedDump = command === Command.SPD;
    if (!speedDump && (bin + 1) * this.blocks > PLACES_PER_BANK) {
      return this.report(
        `a dump names a bin beyond the LTA's ${Math.floor(PLACES_PER_BANK / this.blocks)}`,
      );
    }
    const place =
      block + (speedDump ? FIRST_SPEED_PLACE : bank * PLACES_PER_BANK + bin * this.blocks);
    const adds = command === Command.AFS || command === Command.LDS;
    let integration = adds ? this.open.get(place) : undefined;
    if (!integration) {
      integration = new Integration(place, bank, bin, block, speedDump, cycles.toClock);
      if (adds) integration.status = Status.NotOpened;
      this.open.set(place, integration);
      this.openedClocks.set(place, cycles.toClock);
    }
    const { exposure } = integration;
    exposure.addFrom(this.arrived, cycles.fromClock, cycles.toClock);
    integration.status |= cycles.status | (exposure.late ? Status.LateModel : 0);
    integration.signature = (integration.signature + cycles.signature) | 0;
    if (command === Command.FDS || command === Command.AFS) return;
    integration.closedClock = cycles.toClock;
    integration.countSinceDiscard = this.closedSinceDiscard;
    this.open.delete(place);
    this.closed.push(integration);
  }
}

function signatureOf({ command }: DumpFrame, fromClock: number, toClock: number): number {
  return mix(mix(command, fromClock), toClock);
}
