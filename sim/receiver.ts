import type { Location } from '../formats/location.ts';
import { Accumulator } from './accumulator.ts';
import type { Cable } from './cable.ts';
import type { Gate } from './chips/timing.ts';
import type { Clock } from './clock.ts';
import type { ReportFault } from './faults.ts';
import type { Integration } from './integration.ts';
import { Command, type DumpFrame, type Trigger } from './lines/dump-decoder.ts';
import { PhaseFollower } from './phase-follower.ts';
import type { LagEngine } from './signal/engine.ts';
import type { SignalState } from './signal/state.ts';

/** The settings of one input of a Recirculation FPGA. */
export interface InputSettings {
  readonly board: Location;
  readonly path: number;
  readonly filter: number;
  readonly sid: number;
  readonly bb: number;
  readonly sb: number;
  readonly blocks: number;
  readonly serialPhase: boolean;
}

/** What a receiver can notice, as bits. */
export enum Seen {
  Damage = 1,
  WrongSource = 2,
  WrongBlockCount = 4,
  SyncPassed = 8,
  SyncFailed = 16,
}

/** What a receiver has to tell of one part of a tick. */
export interface News {
  readonly seen: number;
  readonly closed: readonly Integration[];
}

/** The news of one part of a tick, from the few receivers that have any. */
export type Bulletin = Map<Receiver, News>;

/**
 * The end of a cable: it follows one stream's phase and dumps. Inputs that were given the same
 * settings on the same tick behave alike, so they share one receiver, whatever board they are on.
 *
 * A tick has two parts, because settings latch between them.
 */
export class Receiver {
  readonly accumulator: Accumulator;
  private seen = 0;
  private cable: Cable | undefined;
  private generator: number | undefined;
  private readonly follower: PhaseFollower;

  constructor(
    readonly settings: InputSettings,
    private readonly findCable: () => Cable | undefined,
    private readonly clock: Clock,
    engine: LagEngine,
    report: ReportFault,
  ) {
    this.accumulator = new Accumulator(settings.blocks, clock.startClock, report);
    const serialPhase = settings.serialPhase && settings.blocks > 1;
    this.follower = new PhaseFollower(settings, serialPhase, clock, engine);
  }

  runBoundary(bulletin: Bulletin): void {
    this.takeBoundaryDump();
    this.tell(bulletin);
  }

  runTick(bulletin: Bulletin): void {
    this.takeTick();
    this.tell(bulletin);
  }

  private tell(bulletin: Bulletin): void {
    const { seen } = this;
    const { closed } = this.accumulator;
    if (seen === 0 && closed.length === 0) return;
    bulletin.set(this, { seen, closed: closed.splice(0) });
    this.seen = 0;
  }

  /** A dump at bit 0 holds the last tick's data, so it comes on the last tick's generator. */
  private takeBoundaryDump(): void {
    if (this.generator === undefined) return;
    const trigger = this.cable?.timing.dumps[this.generator].triggers.at(0);
    if (trigger?.offsetClocks !== 0) return;
    for (const frame of trigger.frames) {
      if (movesData(frame) && this.isNamedIn(frame) && frame.sid === this.settings.sid) {
        this.obey(frame, trigger);
      }
    }
  }

  private takeTick(): void {
    const cable = (this.cable ??= this.findCable());
    this.generator = cable?.generator;
    if (!cable || this.generator === undefined) {
      this.seen |= Seen.WrongSource;
      return;
    }
    const { sid, bb, sb } = this.settings;
    const { output, timing, band } = cable;
    const dumps = timing.dumps[this.generator];
    if (output.sid !== sid || output.bb !== bb || cable.sb !== sb) this.seen |= Seen.WrongSource;
    if (dumps.damaged || timing.phases.damaged) this.seen |= Seen.Damage;
    this.accumulator.checkOverflow(this.clock.startClock);
    this.accumulator.setStarved(!band, this.clock.startClock);
    if (band) {
      this.admit(this.follower.follow(cable, band), cable.gate);
      if (this.follower.heardStranger) this.seen |= Seen.WrongSource;
    }
    for (const trigger of dumps.triggers) this.act(trigger);
  }

  private act(trigger: Trigger): void {
    for (const frame of trigger.frames) {
      const obeyedAtBoundary = trigger.offsetClocks === 0 && movesData(frame);
      if (obeyedAtBoundary || frame.command === Command.RRC || !this.isNamedIn(frame)) continue;
      if (frame.sid === this.settings.sid) this.obey(frame, trigger);
      else this.seen |= Seen.WrongSource;
    }
    if (trigger.resetsBlocks && !this.accumulator.resetBlocks()) this.seen |= Seen.WrongBlockCount;
    if (trigger.repeatClocks.length > 0) this.repeat(trigger.frames[0], trigger.repeatClocks);
  }

  private repeat(frame: DumpFrame, offsetsClocks: readonly number[]): void {
    if (!this.isNamedIn(frame)) return;
    if (frame.sid !== this.settings.sid) this.seen |= Seen.WrongSource;
    else if (!this.accumulator.dumpEach(frame, this.clock.startClock, offsetsClocks))
      this.seen |= Seen.WrongBlockCount;
  }

  private isNamedIn(frame: DumpFrame): boolean {
    return ((frame.streams[this.settings.bb] >> this.settings.sb) & 1) === 1;
  }

  private obey(frame: DumpFrame, { offsetClocks, resetsBlocks }: Trigger): void {
    const clock = this.clock.startClock + offsetClocks;
    if (frame.command === Command.STF)
      this.seen |= offsetClocks === 0 ? Seen.SyncPassed : Seen.SyncFailed;
    else if (frame.command === Command.DD) this.accumulator.discard(clock);
    else if (!this.accumulator.dump(frame, clock, resetsBlocks)) this.seen |= Seen.WrongBlockCount;
  }

  /** Lets this tick's samples through the pulsar gate. */
  private admit(state: SignalState, { periodClocks, widthClocks, opensClock }: Gate): void {
    const { arrived } = this.accumulator;
    const { startClock, endClock } = this.clock;
    if (widthClocks >= periodClocks) return arrived.add(startClock, endClock, state);
    const first = opensClock + Math.floor((startClock - opensClock) / periodClocks) * periodClocks;
    for (let opens = first; opens < endClock; opens += periodClocks) {
      const from = Math.max(startClock, opens);
      const to = Math.min(endClock, opens + widthClocks);
      if (to > from) arrived.add(from, to, state);
    }
  }
}

function movesData({ command }: DumpFrame): boolean {
  return command !== Command.DD && command !== Command.RRC && command !== Command.STF;
}
