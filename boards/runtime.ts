import { Pcmc } from '../drivers/pcmc/pcmc.ts';
import { TimecodeReceiver } from '../drivers/timecode/timecode-receiver.ts';
import { TICKS_PER_SECOND } from '../formats/time.ts';
import { faultOf, UsageError } from '../hal/errors.ts';
import { type Procedure, waitFor, waitTicks } from '../hal/procedure.ts';
import type { Link } from '../isr/link.ts';
import { type AlarmListener, Alarms } from './alarms.ts';
import type {
  Activation,
  BoardContext,
  BoardControl,
  BoardType,
  Monitor,
  SyncTestResult,
} from './board.ts';
import { checkChipsApart, checkDataLines, checkLowAddressLines } from './bus-check.ts';
import { Chore } from './chore.ts';
import { Fpgas } from './fpgas.ts';
import { Monitors } from './monitors.ts';
import type { ProductCollector } from './products/collector.ts';
import { Sequencer } from './sequencer.ts';
import { reportTickEvents } from './tick-events.ts';
import type { BoardClock } from './timecode/clock.ts';
import { Upkeep } from './upkeep.ts';

export type BoardState = 'booting' | 'idle' | 'running' | 'fault' | 'off';

export interface RuntimeOptions extends Omit<BoardContext, 'alarms'> {
  readonly type: BoardType;
  /** To the tick path, wherever that runs. */
  readonly link: Link;
  readonly onAlarm?: AlarmListener;
}

/**
 * All that a board's CPU does outside the interrupt: bring-up, staging and watching. It has no
 * clock or thread of its own; its owner calls `poll` about once a tick.
 */
export class BoardRuntime {
  readonly alarms: Alarms;
  private readonly control: BoardControl;
  private readonly pcmc: Pcmc;
  private readonly timecode: TimecodeReceiver;
  private readonly fpgas: Fpgas;
  private readonly sequencer: Sequencer;
  private readonly setUp: Chore;
  private readonly watch: Chore;
  private readonly upkeep: Upkeep;
  private readonly sensors: Monitors;
  private readonly monitoring: Chore;
  /** The PCMC has shown that this is the right kind of board, and has answered ever since. */
  private isIdentified = false;
  private hasGone = false;
  private isUp = false;

  constructor(private readonly options: RuntimeOptions) {
    this.alarms = new Alarms(options.onAlarm);
    const { device, type, images } = options;
    const fpgas = (this.fpgas = new Fpgas(device, type.fpgas, images));
    this.control = type.control({ ...options, alarms: this.alarms }, fpgas);
    this.pcmc = new Pcmc(device);
    this.timecode = new TimecodeReceiver(device);
    this.sequencer = new Sequencer(this.control, this.pcmc, options.link);
    this.setUp = new Chore('set-up', this.alarms, () => this.advance());
    this.watch = new Chore('watch', this.alarms, () => this.inspectSoon());
    this.upkeep = new Upkeep(fpgas, this.control, this.pcmc, this.alarms, () => {
      // Staging may be half-way through a chip that has gone, and the tick path must leave it alone.
      this.setUp.restart();
      this.sequencer.publish();
    });
    this.sensors = new Monitors(device, this.control.sensors ?? [], this.alarms, this.upkeep);
    this.monitoring = new Chore('monitor', this.alarms, () => this.sensors.sweep());
  }

  get state(): BoardState {
    if (this.upkeep.isOff && !this.hasGone) return 'off';
    if (this.setUp.failing || this.hasGone || this.upkeep.hasFailed) return 'fault';
    if (!this.isUp || this.upkeep.isSwitchingOn) return 'booting';
    return this.active ? 'running' : 'idle';
  }

  /** The last tick that TIMECODE gave; 0 before the first. */
  get tick(): number {
    return this.options.link.telemetry.tick[0];
  }

  get missedTicks(): number {
    return this.options.link.telemetry.missedTicks[0];
  }

  /** The activation in force, if the board has a part in it. */
  get active(): Activation | undefined {
    return this.sequencer.active;
  }

  get earliestLatchTick(): number {
    return this.sequencer.earliestLatchTick;
  }

  /** The latest readings, in volts and °C. */
  get monitors(): readonly Monitor[] {
    return this.sensors.list();
  }

  /** By rising sid. Only a Baseline Board has any. */
  get syncTests(): readonly SyncTestResult[] {
    return this.control.syncTests ?? [];
  }

  /** The frames that full LTAs had dropped by the last inspection. */
  get droppedFrames(): number {
    return this.control.droppedFrames ?? 0;
  }

  /** Only a Station Board has any. Set its `watch` before the first `schedule`. */
  get products(): ProductCollector | undefined {
    return this.control.products;
  }

  /** Only a Timecode Board has one. */
  get clock(): BoardClock | undefined {
    return this.control.clock;
  }

  /** Replaces the whole list, which should still hold the activation in force. */
  schedule(activations: readonly Activation[]): void {
    this.sequencer.schedule(activations);
    this.retry();
  }

  /** Powers the board down in the next few ticks, with no alarm, until `recover`. */
  switchOff(): void {
    this.upkeep.switchOff();
  }

  /**
   * Ends a power-down, once the board has cooled, and tries again all that has failed. `commit` is
   * called once that is allowed, and may still throw to call it off.
   */
  recover(commit?: () => void): void {
    const { isPoweredDown, isMeantOff } = this.upkeep;
    const heat = isPoweredDown && this.sensors.overheating();
    if (heat) throw new UsageError(`the board must cool before its power is restored: ${heat}`);
    commit?.();
    if (isPoweredDown || isMeantOff) this.upkeep.restorePower();
    this.retry();
  }

  /** Call it when `segmentsOf` would give a new answer. */
  modelsChanged(): void {
    this.sequencer.publish();
  }

  /** Sends an STF on each generator in use. Returns the first tick at which it may go out. */
  requestSyncTest(): number {
    return this.sequencer.requestSyncTest();
  }

  poll(): void {
    this.alarms.poll(this.tick);
    reportTickEvents(this.options.link.telemetry, this.alarms);
    this.sequencer.keepSupplied();
    if (!this.answers()) return;
    if (this.isIdentified) {
      this.upkeep.step();
      this.watchSpareTimecode();
      this.monitoring.step();
      this.watch.step();
    }
    this.setUp.step();
    if (this.isUp) this.control.adjust?.(this.sequencer.latchedActivation, this.tick);
    this.products?.collect(this.options.link.telemetry.products, this.active, this.tick);
  }

  /** Turns what the chips have noticed into alarms. `poll` does this once a second. */
  inspect(): void {
    if (!this.isUp || !this.answers({ thorough: true })) return;
    this.control.inspect(this.sequencer.latchedActivation?.configuration, this.tick);
    this.upkeep.inspect();
  }

  private retry(): void {
    for (const work of [this.setUp, this.upkeep, this.monitoring]) work.retry();
  }

  /** While the device is gone, nothing that it seems to say is believed. It is then found anew. */
  private answers({ thorough = this.hasGone } = {}): boolean {
    if (!this.isIdentified && !this.hasGone) return true;
    const fault = faultOf(() => {
      this.pcmc.checkIdentity();
      if (thorough) checkDataLines(this.options.device);
    });
    if (fault && !this.hasGone) {
      this.isIdentified = this.isUp = false;
      this.sensors.forget();
      this.setUp.restart();
      // Writes that arrive garbled would give wrong data with no flag. With none, it is flagged.
      if (this.pcmc.isOnBus()) this.upkeep.withdraw();
    }
    this.hasGone = fault !== undefined;
    this.alarms.set('device-gone', fault);
    return !this.hasGone;
  }

  /** The interrupt tells of the set in use. Nothing else would miss the other until it was needed. */
  private watchSpareTimecode(): void {
    const { timecode, alarms } = this;
    const inUse = timecode.selectedSet();
    const isAlone = timecode.setIsGood(inUse) && !timecode.setIsGood(1 - inUse);
    const isNews = isAlone && !alarms.list().some(({ name }) => name === 'timecode-switched');
    alarms.set(
      'timecode-spare',
      isNews ? `the spare TIMECODE set, ${'BA'[inUse]}, is bad` : undefined,
    );
  }

  private *advance(): Procedure {
    if (!this.isUp) yield* this.bringUp();
    if (!this.upkeep.isPoweredDown) yield* this.sequencer.advance();
  }

  private *bringUp(): Procedure {
    if (!this.isIdentified) this.identify();
    yield* waitFor('an interrupt with a good TIMECODE', TICKS_PER_SECOND, () => this.tick > 0);
    while (!this.upkeep.hasTriedAll) yield;
    const isUnused = this.pcmc.settingsInForce() === 0;
    if (isUnused) checkChipsApart(this.options.device, (name) => this.fpgas.isUp({ name }));
    this.isUp = true;
  }

  /** The interrupt reads TIMECODE, so it is enabled only once the receiver has answered. */
  private identify(): void {
    const { device, type } = this.options;
    this.pcmc.checkIdentity();
    checkDataLines(device);
    checkLowAddressLines(device);
    this.pcmc.checkBoardType(type.name);
    this.timecode.checkIdentity();
    this.pcmc.enableInterrupt(true);
    this.upkeep.adopt();
    this.isIdentified = true;
  }

  private *inspectSoon(): Procedure {
    yield* waitTicks(TICKS_PER_SECOND - 1);
    this.inspect();
  }
}
