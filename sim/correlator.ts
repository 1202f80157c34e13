import { baselineMap } from '../boards/baseline/map.ts';
import { phasingMap } from '../boards/phasing/map.ts';
import { stationMap } from '../boards/station/map.ts';
import { timecodeMap } from '../boards/timecode/map.ts';
import { formatLocation, type Location, timecodeBoardLocation } from '../formats/location.ts';
import { UsageError } from '../hal/errors.ts';
import type { RegisterMap } from '../hal/register-map.ts';
import { type BaselineSurroundings, SimulatedBaselineBoard } from './baseline-board.ts';
import type { Cable } from './cable.ts';
import type { FrameListener } from './chips/ethernet.ts';
import type { CableChoice } from './chips/recirculator.ts';
import { Clock } from './clock.ts';
import { FaultLog, type ReportFault } from './faults.ts';
import {
  type PhasingSurroundings,
  SimulatedPhasingBoard,
  type VdifListener,
} from './phasing/board.ts';
import { type Bulletin, type InputSettings, Receiver } from './receiver.ts';
import type { SampleEngine } from './samples/engine.ts';
import { AnalyticEngine } from './signal/analytic.ts';
import type { Sky } from './sky.ts';
import { SimulatedStationBoard } from './station-board.ts';
import { type CpuOf, Stride } from './stride.ts';
import { SimulatedTimecodeBoard } from './timecode-board.ts';
import { TimecodeCables } from './timecode-cables.ts';

export interface CorrelatorOptions {
  /** The tick that the first `step` executes. */
  readonly firstTick: number;
  readonly sky: Sky;
  /** Makes the engine of real samples. With none, the signal is analytic. */
  readonly sampleEngine?: (clock: Clock) => SampleEngine;
  readonly onFrame?: FrameListener;
  readonly onVdif?: VdifListener;
  /** Called once for each distinct fault. */
  readonly onFault?: ReportFault;
}

/** Boards and the cables between them, on virtual time. */
export class SimulatedCorrelator {
  private readonly surroundings: BaselineSurroundings & PhasingSurroundings;
  private readonly stationBoards = new Map<string, SimulatedStationBoard>();
  private readonly baselineBoards = new Map<string, SimulatedBaselineBoard>();
  /** By set. */
  private readonly timecodeBoards: SimulatedTimecodeBoard[] = [];
  private readonly phasingBoards = new Map<string, SimulatedPhasingBoard>();
  /** By the Station Board that they listen to. */
  private readonly receivers = new Map<string, readonly Receiver[]>();
  /** Those made in this tick, by their settings. */
  private readonly newReceivers = new Map<string, Receiver>();

  constructor({ firstTick, sky, sampleEngine, onFrame, onVdif, onFault }: CorrelatorOptions) {
    const clock = new Clock(firstTick);
    const samples = sampleEngine?.(clock);
    this.surroundings = {
      clock,
      sky,
      faults: new FaultLog(onFault),
      timecode: new TimecodeCables(),
      engine: samples ?? new AnalyticEngine(sky.options, clock),
      wideband: samples?.wideband,
      filterMeter: samples && ((cable) => samples.meterOf(cable)),
      connect: (settings, report) => this.connect(settings, report),
      onFrame,
      samples,
      findCable: (choice) => this.findCable(choice),
      onVdif,
    };
    for (const set of [0, 1]) this.addTimecodeBoard(timecodeBoardLocation(set)).preset();
  }

  /** The tick last executed, which is the one that TIMECODE shows. */
  get tick(): number {
    return this.surroundings.clock.tick;
  }

  /** Each names a board and a register. */
  get faults(): readonly string[] {
    return this.surroundings.faults.texts;
  }

  get framesSent(): number {
    return this.total('framesSent');
  }

  /** Lost because their LTA bin still awaited readout. */
  get framesDropped(): number {
    return this.total('framesDropped');
  }

  /** Real samples and Phasing Boards need all stations at the same tick. */
  get canStride(): boolean {
    return !this.surroundings.samples && this.phasingBoards.size === 0;
  }

  /** Ready, but not yet sent. */
  framesWaiting(): number {
    return this.total('framesWaiting');
  }

  /** It takes the place of the running board that has made its set so far. */
  addTimecodeBoard(location: Location, map: RegisterMap = timecodeMap): SimulatedTimecodeBoard {
    const board = new SimulatedTimecodeBoard(location, map, this.surroundings);
    return (this.timecodeBoards[board.set] = board);
  }

  addStationBoard(location: Location, map: RegisterMap = stationMap): SimulatedStationBoard {
    return plugIn(this.stationBoards, new SimulatedStationBoard(location, map, this.surroundings));
  }

  /** Pull it out only once no input listens to it. */
  removeStationBoard(location: Location): void {
    this.stationBoards.delete(formatLocation(location));
  }

  addBaselineBoard(location: Location, map: RegisterMap = baselineMap): SimulatedBaselineBoard {
    return plugIn(
      this.baselineBoards,
      new SimulatedBaselineBoard(location, map, this.surroundings),
    );
  }

  addPhasingBoard(location: Location, map: RegisterMap = phasingMap): SimulatedPhasingBoard {
    return plugIn(this.phasingBoards, new SimulatedPhasingBoard(location, map, this.surroundings));
  }

  /**
   * Begins the next tick: takes what was written, executes all of the tick, and raises the
   * interrupts. The caller then serves each board, and what it writes is for the tick after.
   */
  step(): void {
    const { stationBoards, baselineBoards } = this;
    this.surroundings.clock.advance();
    for (const board of this.timecodeBoards) board.executeTick();
    for (const board of stationBoards.values()) board.executeTick();
    this.surroundings.engine.noteTick?.();
    this.runReceivers('runBoundary');
    this.latchBaselineBoards();
    this.runReceivers('runTick');
    for (const board of baselineBoards.values()) board.ethernet.finishTick();
    for (const board of this.phasingBoards.values()) board.executeTick();
    for (const board of this.timecodeBoards) board.interrupt();
    for (const board of stationBoards.values()) board.interrupt();
    for (const board of baselineBoards.values()) board.interrupt();
    for (const board of this.phasingBoards.values()) board.interrupt();
  }

  /**
   * Does what `tickCount` steps would, with each CPU's turn after each, but far faster on a large array.
   * No Baseline Board may latch in that time, and `canStride` must hold. Returns the number of
   * integrations that it had to hold.
   */
  stride(tickCount: number, cpuOf: CpuOf): number {
    const { stationBoards, receivers } = this;
    const stride = new Stride(tickCount, this.timecodeBoards, this.surroundings, cpuOf);
    for (const name of new Set([...stationBoards.keys(), ...receivers.keys()]))
      stride.runStation(stationBoards.get(name), receivers.get(name) ?? []);
    stride.runBaselines([...this.baselineBoards.values()]);
    return stride.integrations;
  }

  private runReceivers(part: 'runBoundary' | 'runTick'): void {
    const bulletin: Bulletin = new Map();
    for (const receivers of this.receivers.values())
      for (const receiver of receivers) receiver[part](bulletin);
    for (const board of this.baselineBoards.values()) board.collect(bulletin);
  }

  private latchBaselineBoards(): void {
    const boards = [...this.baselineBoards.values()];
    if (!boards.map((board) => board.beginTick()).includes(true)) return;
    this.receivers.clear();
    for (const receiver of new Set(boards.flatMap((board) => board.receivers))) {
      const name = formatLocation(receiver.settings.board);
      this.receivers.set(name, [...(this.receivers.get(name) ?? []), receiver]);
    }
    this.newReceivers.clear();
  }

  private connect(settings: InputSettings, report: ReportFault): Receiver {
    const { clock, engine } = this.surroundings;
    const key = JSON.stringify(settings);
    const findCable = (): Cable | undefined => this.findCable(settings);
    const receiver =
      this.newReceivers.get(key) ?? new Receiver(settings, findCable, clock, engine, report);
    this.newReceivers.set(key, receiver);
    return receiver;
  }

  private findCable({ board, path, filter }: CableChoice): Cable | undefined {
    return this.stationBoards.get(formatLocation(board))?.cable(path, filter);
  }

  private total(count: 'framesSent' | 'framesDropped' | 'framesWaiting'): number {
    let sum = 0;
    for (const board of this.baselineBoards.values()) sum += board.ethernet[count];
    return sum;
  }
}

function plugIn<B extends { location: Location }>(boards: Map<string, B>, board: B): B {
  const name = formatLocation(board.location);
  if (boards.has(name)) throw new UsageError(`there is already a simulated board at ${name}`);
  boards.set(name, board);
  return board;
}
