import { times } from '../hal/register-map.ts';
import type { SimulatedBaselineBoard } from './baseline-board.ts';
import type { SimulatedBoard, Surroundings } from './board.ts';
import type { Bulletin, Receiver } from './receiver.ts';
import type { SimulatedStationBoard } from './station-board.ts';
import type { SimulatedTimecodeBoard } from './timecode-board.ts';
import type { TimecodeReadings } from './timecode-cables.ts';

/** Gives what a board's CPU does in each tick. */
export type CpuOf = (board: SimulatedBoard) => () => void;

/** What the cables carried in one tick, for the boards that have yet to reach it. */
interface Passage {
  readonly tick: number;
  readonly timecode: TimecodeReadings;
  readonly atBoundary: Bulletin;
  readonly inTick: Bulletin;
}

/**
 * Several ticks, in which each Station Board runs through all of them before the next begins. It then
 * stays in the CPU's caches, as a whole array cannot. Cables run one way, so the result is that of
 * single steps, as long as no Baseline Board latches and so chooses other cables.
 */
export class Stride {
  private readonly passages: readonly Passage[];

  /** Runs the Timecode Boards, which come first. */
  constructor(
    tickCount: number,
    timecodeBoards: readonly SimulatedTimecodeBoard[],
    private readonly surroundings: Surroundings,
    private readonly cpuOf: CpuOf,
  ) {
    const { clock, timecode } = surroundings;
    this.passages = times(tickCount, () => {
      clock.advance();
      for (const board of timecodeBoards) board.executeTick();
      const readings = timecode.read();
      for (const board of timecodeBoards) board.interrupt();
      for (const board of timecodeBoards) cpuOf(board)();
      return { tick: clock.tick, timecode: readings, atBoundary: new Map(), inTick: new Map() };
    });
  }

  /** Those that the receivers have closed. */
  get integrations(): number {
    return this.passages
      .flatMap(({ atBoundary, inTick }) => [...atBoundary.values(), ...inTick.values()])
      .reduce((sum, { closed }) => sum + closed.length, 0);
  }

  /** `receivers` are those on the board's cables. With no board, they find their cables dark. */
  runStation(board: SimulatedStationBoard | undefined, receivers: readonly Receiver[]): void {
    const cpu = board && this.cpuOf(board);
    for (const passage of this.passages) {
      this.returnTo(passage);
      board?.executeTick();
      for (const receiver of receivers) {
        receiver.runBoundary(passage.atBoundary);
        receiver.runTick(passage.inTick);
      }
      board?.interrupt();
      cpu?.();
    }
  }

  /** These come last, and go tick by tick, so that their frames leave in order of time. */
  runBaselines(boards: readonly SimulatedBaselineBoard[]): void {
    const cpus = boards.map(this.cpuOf);
    for (const passage of this.passages) {
      this.returnTo(passage);
      for (const board of boards) board.collect(passage.atBoundary);
      for (const board of boards)
        if (board.beginTick()) throw new Error('a Baseline Board latched within a stride');
      for (const board of boards) board.collect(passage.inTick);
      for (const board of boards) board.ethernet.finishTick();
      for (const board of boards) board.interrupt();
      for (const cpu of cpus) cpu();
    }
  }

  private returnTo({ tick, timecode }: Passage): void {
    this.surroundings.clock.goTo(tick);
    this.surroundings.timecode.show(timecode);
  }
}
