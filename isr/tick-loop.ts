import { Pcmc } from '../drivers/pcmc/pcmc.ts';
import { TimecodeReceiver } from '../drivers/timecode/timecode-receiver.ts';
import { TICKS_PER_SECOND } from '../formats/time.ts';
import type { Device } from '../hal/register.ts';
import type { TickSource } from '../hal/tick-source.ts';
import { type Telemetry, TickEvent } from './telemetry.ts';

const TICK_MICROSECONDS = 1e6 / TICKS_PER_SECOND;
/** A timer is not locked to TIMECODE, so it must look often to catch each tick early. */
const POLL_MILLISECONDS = 1;
/** The loop stirs this long into a tick, so that the interrupt finds its CPU and caches awake. */
const STIR_MILLISECONDS = 9;
/** From then to just over a tick, so that a tick whose interrupt never comes is served in time. */
const PATIENCE_MILLISECONDS = 3;
/** Fewer may be a race between the time-out and the interrupt. */
const SILENT_TICKS = 3;
/** A healthy line wakes the loop 10 times in the window, even with no TIMECODE. */
const STORM_WAKES = 40;
const STORM_WINDOW_MICROSECONDS = 100_000;
/** The first wake-up may come at any moment, and a script must not straddle two ticks. */
const LATEST_START_MICROSECONDS = TICK_MICROSECONDS / 2;

/** In whole microseconds. */
export interface Stopwatch {
  now(): number;
  since(start: number): number;
}

export interface TickLoopParts {
  readonly device: Device;
  readonly service: { serve(): boolean };
  readonly telemetry: Telemetry;
  readonly stopwatch: Stopwatch;
  /** Absent on a board that has none wired. The loop closes it. */
  readonly interrupt?: TickSource;
  openTimer(periodMicroseconds: number): TickSource;
}

/** Waits, serves and measures. It holds only small integers, and so never allocates. */
export class TickLoop {
  private readonly pcmc: Pcmc;
  private readonly timecode: TimecodeReceiver;
  private source: TickSource;
  private started = false;
  private overdue = false;
  /** 0 once the loop has stirred in this tick. */
  private dozeMilliseconds = STIR_MILLISECONDS;
  private silentTicks = 0;
  private idleWakes = 0;
  private windowStart = 0;

  constructor(private readonly parts: TickLoopParts) {
    this.pcmc = new Pcmc(parts.device);
    this.timecode = new TimecodeReceiver(parts.device);
    this.source = parts.interrupt ?? this.openTimer();
    if (parts.interrupt) this.pcmc.enableInterrupt(true);
  }

  /** Waits for one wake-up, for less than a tick, and does all the work that it brings. */
  turn(): void {
    const { source, dozeMilliseconds } = this;
    const patience = this.overdue ? POLL_MILLISECONDS : PATIENCE_MILLISECONDS;
    const woken = source.wait(dozeMilliseconds || patience) > 0;
    const start = this.parts.stopwatch.now();
    this.dozeMilliseconds = woken ? STIR_MILLISECONDS : 0;
    if (!woken && dozeMilliseconds > 0) return;
    const served = this.serve(woken, start);
    this.overdue = !woken;
    if (source === this.parts.interrupt) this.watchLine(woken, served);
    if (woken) this.source.rearm();
  }

  close(): void {
    this.source.close();
  }

  private serve(woken: boolean, start: number): boolean {
    const { source } = this;
    const { service, stopwatch, telemetry } = this.parts;
    if (!this.started && this.tooLateToStart()) {
      this.pcmc.acknowledgeInterrupt();
      return false;
    }
    const latency =
      woken && source.latenessMicroseconds
        ? source.latenessMicroseconds()
        : this.timecode.microsecondsIntoTick();
    if (!service.serve()) return false;
    const microseconds = stopwatch.since(start);
    this.dozeMilliseconds = Math.max(0, this.dozeMilliseconds - ((microseconds / 1000) | 0));
    telemetry.serviceTime.record(microseconds);
    telemetry.wakeLatency.record(latency);
    this.started = true;
    return true;
  }

  /** A clock that reads beyond the tick is broken, and the service will say how. */
  private tooLateToStart(): boolean {
    const microseconds = this.timecode.microsecondsIntoTick();
    return microseconds > LATEST_START_MICROSECONDS && microseconds < TICK_MICROSECONDS;
  }

  private watchLine(woken: boolean, served: boolean): void {
    if (woken) this.silentTicks = 0;
    if (woken && !served && this.isStorm()) this.maskInterrupt();
    if (!woken && served) {
      if (this.silentTicks < SILENT_TICKS) this.silentTicks++;
      if (this.silentTicks === SILENT_TICKS) this.parts.telemetry.log(TickEvent.InterruptSilent, 0);
    }
  }

  /** Counts a wake-up that brought no new tick. */
  private isStorm(): boolean {
    const { stopwatch } = this.parts;
    if (this.idleWakes === 0 || stopwatch.since(this.windowStart) > STORM_WINDOW_MICROSECONDS) {
      this.windowStart = stopwatch.now();
      this.idleWakes = 0;
    }
    return ++this.idleWakes >= STORM_WAKES;
  }

  /** At the board, and at the kernel too, by never re-arming it. */
  private maskInterrupt(): void {
    this.pcmc.enableInterrupt(false);
    this.source.close();
    this.source = this.openTimer();
    this.parts.telemetry.log(TickEvent.InterruptStuck, 0);
  }

  private openTimer(): TickSource {
    return this.parts.openTimer(1000 * POLL_MILLISECONDS);
  }
}
