import { createHash } from 'node:crypto';
import type { Pcmc } from '../drivers/pcmc/pcmc.ts';
import { TICKS_PER_SECOND } from '../formats/time.ts';
import { type Procedure, waitTicks } from '../hal/procedure.ts';
import type { Link } from '../isr/link.ts';
import type { Scan } from '../isr/scan.ts';
import type { Activation, BoardControl, StagedPart } from './board.ts';

/** Staging starts this long ahead: on a board just powered, it must wait for the antenna's 1PPS. */
const STAGING_TICKS = 3 * TICKS_PER_SECOND;
/** A first scan latches this early, so that its cables are proven by an STF before data counts. */
const EARLY_LATCH_TICKS = 8;
/** The interrupt works two ticks ahead, and may be running now. */
const PIPELINE_TICKS = 3;

interface StagedScan {
  readonly activation: Activation;
  readonly part: StagedPart;
  readonly fromTick: number;
  readonly tag: number;
}

/**
 * Brings a board in line with a list of activations. It compares what is wanted with what is
 * latched, so a late start, a restart and a change of mind all take the same path.
 */
export class Sequencer {
  private wanted: readonly Activation[] = [];
  private latched?: StagedScan;
  private upcoming?: StagedScan;
  private syncTestTick = 0;
  private publishByTick = Infinity;

  constructor(
    private readonly control: BoardControl,
    private readonly pcmc: Pcmc,
    private readonly link: Link,
  ) {}

  /** The activation in force, if the board has a part in it. */
  get active(): Activation | undefined {
    const { activation, part } = this.latched ?? {};
    return part?.settings && activation && activation.startTick <= this.now
      ? activation
      : undefined;
  }

  /** What the chips are set up for, which may be a few ticks before it is in force. */
  get latchedActivation(): Activation | undefined {
    return this.latched?.activation;
  }

  /** No settings latch before this tick, unless a chip is lost or the list changes. */
  get earliestLatchTick(): number {
    if (this.latched && this.pcmc.restagingIsOwed()) return this.now;
    return (this.remaining().at(0)?.startTick ?? Infinity) - EARLY_LATCH_TICKS;
  }

  private get now(): number {
    return this.link.telemetry.tick[0];
  }

  schedule(activations: readonly Activation[]): void {
    this.wanted = activations.toSorted((a, b) => a.startTick - b.startTick);
  }

  /** Returns the first tick at which the STF may go out. */
  requestSyncTest(): number {
    this.syncTestTick = this.now + 2 * PIPELINE_TICKS;
    this.publish();
    return this.syncTestTick;
  }

  /** Does the next thing that needs doing, if there is one. */
  *advance(): Procedure {
    const { upcoming } = this;
    if (upcoming && this.now >= upcoming.fromTick && this.pcmc.settingsInForce() === upcoming.tag) {
      this.latched = upcoming;
      this.upcoming = undefined;
      this.publish();
    }
    const target = this.target();
    const owed = this.pcmc.restagingIsOwed();
    if (!owed && target === this.upcoming?.activation) return;
    if (this.upcoming) {
      if (this.upcoming.fromTick <= this.now + PIPELINE_TICKS) return;
      // Its latch must be called off before the staged registers are written over.
      this.upcoming = undefined;
      this.publish();
      return yield* waitTicks(1);
    }
    const isDue = target !== undefined && target.startTick <= this.now;
    if (owed && this.latched && !isDue) return yield* this.restage(this.latched);
    if (!target) return;
    const first = !this.latched && target === this.wanted[0];
    const part = yield* this.control.stage(target);
    const fromTick = target.startTick - (first ? EARLY_LATCH_TICKS : 0);
    this.upcoming = { activation: target, part, fromTick, tag: settingsTag(target, part) };
    this.publish();
    if (!owed) return;
    if (this.pcmc.settingsInForce() === this.upcoming.tag) yield* this.relatch();
    this.pcmc.oweRestaging(false);
  }

  /** Hands the tick path its scans again if their models are about to run out. */
  keepSupplied(): void {
    if (this.now >= this.publishByTick) this.publish();
  }

  /** Hands the tick path its scans, with the latest models. */
  publish(): void {
    const { latched, upcoming, now } = this;
    const [outgoing, incoming] = upcoming ? [latched, upcoming] : [undefined, latched];
    this.link.mailbox.publish((timetable) => {
      this.publishByTick = timetable.store(this.scanOf(outgoing), this.scanOf(incoming), now);
    });
  }

  /** Gives chips that have just come up the settings that the others already have. */
  private *restage(latched: StagedScan): Procedure {
    this.latched = { ...latched, part: yield* this.control.stage(latched.activation) };
    this.publish();
    yield* this.relatch();
    this.pcmc.oweRestaging(false);
  }

  /** Waits first, so that no chip passes data before its delay and phase reach it. */
  private *relatch(): Procedure {
    yield* waitTicks(PIPELINE_TICKS);
    this.pcmc.relatchSettings();
    // Nothing else may be staged until the latch has happened.
    yield* waitTicks(1);
  }

  /** The activation to stage next: the latest that is due, else the first that is near. */
  private target(): Activation | undefined {
    const remaining = this.remaining();
    return (
      remaining.findLast(({ startTick }) => startTick <= this.now) ??
      remaining.find(({ startTick }) => startTick <= this.now + STAGING_TICKS)
    );
  }

  private remaining(): readonly Activation[] {
    return this.wanted.slice(
      this.wanted.findIndex((each) => each === this.latched?.activation) + 1,
    );
  }

  private scanOf(staged: StagedScan | undefined): Scan | undefined {
    if (!staged) return undefined;
    const { fromTick, tag, part } = staged;
    const syncTestTick = Math.max(fromTick + 2, this.syncTestTick);
    const tracking = part.tracking?.();
    return { fromTick, tag, station: tracking && { ...tracking, syncTestTick } };
  }
}

/** The same after a restart, so that the PCMC sees no change and latches nothing. */
function settingsTag({ startTick }: Activation, { settings }: StagedPart): number {
  const digest = createHash('sha256')
    .update(JSON.stringify([startTick, settings]))
    .digest();
  return digest.readUInt32BE() >>> 2 || 1;
}
