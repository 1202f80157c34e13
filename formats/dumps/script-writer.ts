import {
  addDumpEntry,
  ALL,
  beginDumpFrame,
  DumpCommand,
  dumpFrameBits,
  dumpFrameWords,
  endDumpFrame,
  FRAME_GAP_BITS,
} from '../scripts/frames.ts';
import { type Script, TRIGGER_BITS } from '../scripts/script.ts';
import { CLOCKS_PER_TICK, DUMP_CLOCKS_PER_TICK } from '../time.ts';
import { DumpCursor, NEVER } from './cursor.ts';
import { MAX_STREAMS, spacingClocks } from './generators.ts';
import type { DumpPlanTable } from './plan-table.ts';

type At = { readonly tick: number };

/** A script concerns its own tick and the start of the next. */
const HORIZON_CLOCKS = 2 * DUMP_CLOCKS_PER_TICK;

/** The dumps of one schedule that are still to be written. */
class Lane {
  readonly dump = new DumpCursor();
  table!: DumpPlanTable;
  firstEntry = 0;
  entries = 0;
  /** After `untilClock`, only a dump exactly at `finalClock` is sent. */
  untilClock = 0;
  finalClock = 0;

  skipDropped(): void {
    const { dump } = this;
    if (dump.clock <= this.untilClock) return;
    while (dump.clock < this.finalClock) dump.advance();
    if (dump.clock !== this.finalClock) dump.clock = NEVER;
  }
}

/** Writes DUMPTRIG scripts. It allocates nothing, and keeps nothing from one call to the next. */
export class DumpScriptWriter {
  private readonly lanes = Array.from({ length: 2 * MAX_STREAMS }, () => new Lane());
  private laneCount = 0;
  private generator = 0;
  private syncClock = NEVER;
  private syncSid = 0;

  /**
   * Replaces `script` with what a generator executes in `at.tick`, and returns false if that is
   * nothing. `outgoing` holds until `incoming` takes over, and is needed up to and in that tick.
   */
  write(
    script: Script,
    generator: number,
    outgoing: DumpPlanTable,
    incoming: DumpPlanTable,
    at: At,
  ): boolean {
    script.clear();
    this.generator = generator;
    this.laneCount = 0;
    this.syncClock = NEVER;
    if (outgoing.uses(generator)) this.addOutgoing(outgoing, incoming, at);
    if (incoming.uses(generator)) {
      this.addLanes(incoming, at, HORIZON_CLOCKS, HORIZON_CLOCKS);
      const syncTicks = outgoing.uses(generator) ? incoming.lateSyncTick : incoming.syncTick;
      this.addSyncTest(incoming, syncTicks, at);
    }

    let clock = this.nextClock();
    for (; clock < DUMP_CLOCKS_PER_TICK; clock = this.nextClock()) {
      const firstBit = 2 * clock - this.frameBitsAt(clock);
      // Otherwise the frames went out at the end of the tick before.
      if (firstBit >= 0) this.writeFrames(script, clock, firstBit);
      else script.preamble(2 * clock);
      script.trigger();
      if (firstBit >= 0 && this.laneCount === 1 && this.syncClock === NEVER) {
        this.writeRepeats(script, this.lanes[0]);
        clock = this.nextClock();
      }
      this.pass(clock);
    }
    const bits = this.frameBitsAt(clock);
    if (clock - DUMP_CLOCKS_PER_TICK < bits >> 1) {
      this.writeFrames(script, clock, CLOCKS_PER_TICK - bits);
    }
    if (script.wordCount === 0) return false;
    script.end();
    return true;
  }

  private addOutgoing(outgoing: DumpPlanTable, incoming: DumpPlanTable, at: At): void {
    const { generator } = this;
    const change = takeOverClock(incoming, at);
    if (change < 0) return;
    const opening = incoming.uses(generator) ? incoming.firstTriggerClock[generator] : NEVER;
    const sharedBits = opening === 0 ? outgoing.frameBits[generator] : 0;
    const room = opening - spacingClocks(incoming.frameBits[generator] + sharedBits);
    const untilClock = change + Math.min(0, room);
    this.addLanes(outgoing, at, untilClock, opening === 0 ? change : untilClock);
    if (outgoing.syncTick[generator] < incoming.fromTick[0]) {
      this.addSyncTest(outgoing, outgoing.syncTick, at);
    }
  }

  private addLanes(table: DumpPlanTable, at: At, untilClock: number, finalClock: number): void {
    const fromClock = Math.max(0, takeOverClock(table, at) + table.fromClock[0]);
    if (fromClock >= HORIZON_CLOCKS) return;
    const end = table.firstSchedule[this.generator + 1];
    for (let schedule = table.firstSchedule[this.generator]; schedule < end; schedule++) {
      const lane = this.lanes[this.laneCount++];
      lane.table = table;
      lane.firstEntry = table.firstEntry[schedule];
      lane.entries = table.firstEntry[schedule + 1] - lane.firstEntry;
      lane.untilClock = untilClock;
      lane.finalClock = finalClock;
      lane.dump.seek(table.schedules, schedule, at, fromClock);
      lane.skipDropped();
    }
  }

  private addSyncTest(table: DumpPlanTable, syncTicks: Float64Array, at: At): void {
    const ticksAhead = syncTicks[this.generator] - at.tick;
    if (ticksAhead !== 0 && ticksAhead !== 1) return;
    this.syncClock = ticksAhead === 0 ? 0 : DUMP_CLOCKS_PER_TICK;
    this.syncSid = table.sid[0];
  }

  private nextClock(): number {
    let clock = this.syncClock;
    for (let i = 0; i < this.laneCount; i++) clock = Math.min(clock, this.lanes[i].dump.clock);
    return clock;
  }

  private frameBitsAt(clock: number): number {
    let bits = clock === this.syncClock ? dumpFrameBits(1) : 0;
    let resetsBlocks = false;
    for (let i = 0; i < this.laneCount; i++) {
      const { dump, entries } = this.lanes[i];
      if (dump.clock !== clock) continue;
      bits += dumpFrameBits(entries);
      resetsBlocks ||= dump.resetsBlocks;
    }
    return resetsBlocks ? bits + dumpFrameBits(1) : bits;
  }

  private writeFrames(script: Script, clock: number, firstBit: number): void {
    script.preamble(firstBit - script.bitCount);
    let resetSid = -1;
    for (let i = 0; i < this.laneCount; i++) {
      const { dump, table, firstEntry, entries } = this.lanes[i];
      if (dump.clock !== clock) continue;
      beginDumpFrame(script, dump.command, this.generator, table.sid[0], entries);
      for (let entry = firstEntry; entry < firstEntry + entries; entry++) {
        addDumpEntry(script, table.entryBb[entry], table.entrySb[entry]);
      }
      endDumpFrame(script, dump.bank, dump.bin);
      script.preamble(FRAME_GAP_BITS);
      if (dump.resetsBlocks) resetSid = table.sid[0];
    }
    if (resetSid >= 0) this.writeToAll(script, DumpCommand.RRC, resetSid);
    if (clock === this.syncClock) this.writeToAll(script, DumpCommand.STF, this.syncSid);
  }

  /** Copies the frame and trigger just written, for the dumps that repeat them. */
  private writeRepeats(script: Script, { dump, entries, untilClock }: Lane): void {
    const count = dump.skipRepeats(Math.min(DUMP_CLOCKS_PER_TICK, untilClock + 1));
    if (count === 0) return;
    const { wordCount } = script;
    const words = dumpFrameWords(entries) + 1;
    const bits = dumpFrameBits(entries) + TRIGGER_BITS;
    const spacingBits = 2 * dump.lengthClocks;
    script.preamble(spacingBits - bits);
    script.copy(wordCount - words, words, bits);
    script.repeat(script.wordCount - wordCount, spacingBits, count - 1);
  }

  private writeToAll(script: Script, command: DumpCommand, sid: number): void {
    beginDumpFrame(script, command, this.generator, sid, 1);
    addDumpEntry(script, ALL, ALL);
    endDumpFrame(script, 0, 0);
    script.preamble(FRAME_GAP_BITS);
  }

  private pass(clock: number): void {
    if (clock === this.syncClock) this.syncClock = NEVER;
    for (let i = 0; i < this.laneCount; i++) {
      const lane = this.lanes[i];
      if (lane.dump.clock !== clock) continue;
      lane.dump.advance();
      lane.skipDropped();
    }
  }
}

/** When a table takes over, from the start of `at.tick`. Far times are cut short to stay small. */
function takeOverClock(table: DumpPlanTable, at: At): number {
  return (Math.max(-1, Math.min(2, table.fromTick[0] - at.tick)) * DUMP_CLOCKS_PER_TICK) | 0;
}
