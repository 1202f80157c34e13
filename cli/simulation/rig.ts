import type { Alarm } from '../../boards/alarms.ts';
import { boardTypes } from '../../boards/board-types.ts';
import type { Activation, BoardType, FpgaImages } from '../../boards/board.ts';
import type { ProductWatch } from '../../boards/products/collector.ts';
import { BoardRuntime } from '../../boards/runtime.ts';
import type { ClockSettings } from '../../boards/timecode/settings.ts';
import type { FrameRoute } from '../../drivers/ethernet/ethernet-chip.ts';
import type { BoardKind } from '../../drivers/pcmc/registers.ts';
import { formatLocation, type Location, timecodeBoardLocation } from '../../formats/location.ts';
import type { Bus } from '../../hal/bus.ts';
import type { RegisterMap } from '../../hal/register-map.ts';
import type { Device } from '../../hal/register.ts';
import { openLink } from '../../isr/link.ts';
import { TickService } from '../../isr/tick-service.ts';
import type { SimulatedCorrelator } from '../../sim/correlator.ts';
import { standInImages } from '../../sim/fpga-images.ts';
import { Pace } from './pace.ts';
import { type AnySimulatedBoard, PLUG_IN } from './plug-in.ts';
import { leaveRunning } from './running-timecode.ts';

export interface RigOptions {
  /** Site maps, in place of the built-in ones. */
  readonly maps?: Partial<Record<BoardKind, RegisterMap>>;
  /** In place of the stand-ins. */
  readonly images?: FpgaImages;
  readonly clockSettings?: ClockSettings;
  /** Which data products a Station Board is to read, if any. */
  productsOf?(location: Location): ProductWatch | undefined;
  /** Puts something between a board's runtime and its registers. */
  wrapBus?(
    bus: Bus,
    board: { readonly name: string; readonly map: RegisterMap; tick(): number },
  ): Bus;
  onAlarm?(board: string, alarm: Alarm, raised: boolean): void;
}

/** A simulated board with the real runtime on its CPU. */
export class RiggedBoard {
  readonly name: string;
  /** The registers as the runtime sees them. */
  readonly device: Device;
  link = openLink();
  runtime: BoardRuntime;
  /** While set, the CPU neither serves interrupts nor polls. */
  stalled = false;
  private service: TickService;

  constructor(
    readonly type: BoardType,
    readonly hardware: AnySimulatedBoard,
    private readonly options: RigOptions,
  ) {
    const { location, map, bus } = hardware;
    this.name = formatLocation(location);
    const board = { name: this.name, map, tick: () => hardware.tick };
    this.device = { map, bus: options.wrapBus?.(bus, board) ?? bus };
    [this.runtime, this.service] = this.boot();
  }

  /** Starts the software afresh on the hardware as it stands, as after a crash. */
  restart(): void {
    this.link = openLink();
    [this.runtime, this.service] = this.boot();
  }

  /** Gives the CPU its turn in the present tick. */
  run(): void {
    if (this.stalled || this.hardware.stalled) return;
    const { ticks } = this.hardware;
    if (ticks.wait(0) > 0) {
      this.service.serve();
      ticks.rearm();
    }
    this.runtime.poll();
  }

  private boot(): [BoardRuntime, TickService] {
    const { name, type, options, device, link } = this;
    const { location } = this.hardware;
    const runtime = new BoardRuntime({
      type,
      device,
      location,
      link,
      images: options.images ?? standInImages,
      clockSettings: options.clockSettings,
      route: exampleRoute(location),
      onAlarm: (alarm, raised) => options.onAlarm?.(name, alarm, raised),
    });
    if (runtime.products) runtime.products.watch = options.productsOf?.(location);
    return [runtime, new TickService(device, type.tasks(device, link.telemetry), link)];
  }
}

interface HeldCall {
  readonly tick: number;
  readonly call: () => void;
}

/** Where runtime and simulator meet: any number of boards, on virtual time. */
export class Rig {
  readonly boards = new Map<string, RiggedBoard>();
  private readonly pace = new Pace();
  private held: HeldCall[] | undefined;

  constructor(
    readonly correlator: SimulatedCorrelator,
    private readonly options: RigOptions = {},
  ) {}

  /** The board at that place, which is plugged in if it is not yet there. */
  board(location: Location, kind: BoardKind): RiggedBoard {
    const { correlator, options } = this;
    const board =
      this.boards.get(formatLocation(location)) ??
      new RiggedBoard(
        boardTypes[kind],
        PLUG_IN[kind](correlator, location, options.maps?.[kind]),
        options,
      );
    this.boards.set(board.name, board);
    return board;
  }

  /** Puts the runtime on both Timecode Boards, which it finds running, as after a restart. */
  adoptTimecodeBoards(): void {
    for (const set of [0, 1]) {
      leaveRunning(
        this.board(timecodeBoardLocation(set), 'timecode').hardware,
        this.options.images,
      );
    }
  }

  unplugStationBoard(location: Location): void {
    this.correlator.removeStationBoard(location);
    this.boards.delete(formatLocation(location));
  }

  /** Plugs in every board that the activations use, and gives the list to all. */
  schedule(activations: readonly Activation[]): void {
    for (const { configuration } of activations) {
      const { stationBoards = [], baselineBoards = [], phasingBoards = [] } = configuration ?? {};
      for (const { location } of stationBoards) this.board(location, 'station');
      for (const { location } of baselineBoards) this.board(location, 'baseline');
      for (const { location } of phasingBoards) this.board(location, 'phasing');
    }
    for (const { runtime } of this.boards.values()) runtime.schedule(activations);
  }

  /** Moves the hardware on one tick, then lets each CPU answer. */
  step(): void {
    this.correlator.step();
    for (const board of this.boards.values()) board.run();
  }

  /** Does what some steps would, up to `lastTick` at most, on boards that nobody disturbs. */
  stride(lastTick: number): void {
    const { correlator, boards, pace } = this;
    const lastSteadyTicks = [...boards.values()]
      .filter(({ type }) => type.name === 'baseline')
      .map(({ runtime }) => runtime.earliestLatchTick - 1);
    const ticks = Math.min(Math.min(lastTick, ...lastSteadyTicks) - correlator.tick, pace.ticks);
    // Whatever stands on a bus would see the boards out of turn.
    if (ticks <= 1 || !correlator.canStride || this.options.wrapBus) {
      pace.restart();
      return this.step();
    }
    const held: HeldCall[] = (this.held = []);
    const integrations = correlator.stride(ticks, ({ location }) => {
      const board = boards.get(formatLocation(location));
      return () => board?.run();
    });
    pace.note(ticks, integrations);
    this.held = undefined;
    for (const { call } of held.sort((a, b) => a.tick - b.tick)) call();
  }

  /** Calls a listener of the boards now; or within a stride, at its end and in order of time. */
  inTurn(call: () => void): void {
    if (this.held) this.held.push({ tick: this.correlator.tick, call });
    else call();
  }
}

/** Addresses set aside for documentation (RFC 5737). Nothing is sent to them. */
function exampleRoute({ rack, crate, slot }: Location): FrameRoute {
  const host = 1 + 16 * ((rack - 1) % 100) + 8 * crate + slot;
  return {
    sourceIp: 0xc6336400 + host,
    sourcePort: 12_000,
    destinationIp: 0xc0000201,
    destinationPort: 12_000,
  };
}
