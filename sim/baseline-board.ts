import { baselineFpgas, CHIP_ROWS, CHIPS } from '../boards/baseline/map.ts';
import { BOARD_TYPES } from '../drivers/pcmc/registers.ts';
import type { Location } from '../formats/location.ts';
import { UsageError } from '../hal/errors.ts';
import { type RegisterMap, times } from '../hal/register-map.ts';
import { SimulatedBoard, type Surroundings } from './board.ts';
import { BusyPlaces } from './busy-places.ts';
import { CoreSwitches } from './chips/core-switches.ts';
import { type Cell, CorrelatorChipModel } from './chips/correlator-chip.ts';
import { EthernetModel, type FrameListener } from './chips/ethernet.ts';
import { LtaModel } from './chips/lta.ts';
import { type Connect, RecirculatorModel } from './chips/recirculator.ts';
import { FrameEncoder } from './frame-encoder.ts';
import { Page } from './page.ts';
import type { Bulletin, Receiver } from './receiver.ts';
import type { ModelRegister } from './register.ts';
import type { LagEngine } from './signal/engine.ts';

const CORE_VOLTS = 1;
/** The most core supplies that may be rising at once. */
const MAX_INRUSH_CHIPS = 8;

export interface BaselineSurroundings extends Surroundings {
  readonly engine: LagEngine;
  readonly connect: Connect;
  readonly onFrame: FrameListener | undefined;
}

export class SimulatedBaselineBoard extends SimulatedBoard {
  readonly ethernet: EthernetModel;
  /** Each once, however many inputs share it. */
  receivers: readonly Receiver[] = [];
  readonly recirculators: readonly RecirculatorModel[];
  private readonly settlingLtas = new Set<LtaModel>();
  private readonly ltas = times(
    CHIPS,
    (index) =>
      new LtaModel(
        this.file,
        index,
        this.clock,
        (control) => this.powerChip(index, control),
        this.settlingLtas,
      ),
  );
  readonly chips: readonly CorrelatorChipModel[];
  private readonly connect: Connect;
  private page = new Page([]);
  private chipsRising = 0;

  constructor(location: Location, map: RegisterMap, surroundings: BaselineSurroundings) {
    super(location, map, BOARD_TYPES.baseline, baselineFpgas, surroundings);
    const { file, clock } = this;
    const rows = times(CHIP_ROWS, (index) => new RecirculatorModel(file, 'x', index));
    const columns = times(CHIP_ROWS, (index) => new RecirculatorModel(file, 'y', index));
    this.recirculators = [...rows, ...columns];
    this.chips = this.ltas.map((lta, index) => {
      return new CorrelatorChipModel(
        file,
        index,
        lta,
        rows[Math.floor(index / CHIP_ROWS)],
        columns[index % CHIP_ROWS],
      );
    });
    const encoder = new FrameEncoder(surroundings.engine, clock, this.pcmc.serial);
    this.ethernet = new EthernetModel(file, clock, encoder, surroundings.onFrame);
    this.connect = surroundings.connect;
    for (let index = 0; index < CHIPS; index++) this.adc.add(`corr${index}`, CORE_VOLTS);
    this.adc.spare = new CoreSwitches(file, clock, (index) =>
      this.ltas[index].powerIsGood ? this.adc.level(`corr${index}`) : 0,
    );
    this.wireResets();
  }

  /** Its core supply fails, and stays down until it is revived. */
  killCorrelatorChip(index: number): void {
    this.ltaOf(index).setChipDead(true);
  }

  reviveCorrelatorChip(index: number): void {
    this.ltaOf(index).setChipDead(false);
  }

  /** Returns whether new settings have latched. */
  beginTick(): boolean {
    this.chipsRising = 0;
    for (const lta of this.settlingLtas) lta.beginTick();
    if (!this.pcmc.latchSettings()) return false;
    for (const recirculator of this.recirculators) recirculator.latch(this.connect);
    const inputs = this.recirculators.flatMap((recirculator) => recirculator.inputs);
    this.receivers = [...new Set(inputs.filter((input) => input !== undefined))];
    const busy = new BusyPlaces();
    this.page = new Page(this.chips.flatMap((chip) => chip.cells(busy)));
    return true;
  }

  /** Takes what the receivers made of one part of the tick. */
  collect(bulletin: Bulletin): void {
    if (bulletin.size === 0) return;
    for (const recirculator of this.recirculators) recirculator.takeNotes(bulletin);
    for (const frame of this.page.readyFrames(bulletin)) this.ethernet.offer(frame);
  }

  protected override objectionToCut(): string | undefined {
    const running = this.ltas.findIndex((lta) => lta.runningSinceClock < Infinity);
    return running < 0 ? undefined : `wrong power order: cut while corr${running} runs`;
  }

  private ltaOf(index: number): LtaModel {
    if (!(index in this.ltas))
      throw new UsageError(`the simulated board has no Correlator Chip ${index}`);
    return this.ltas[index];
  }

  /** A cell whose LTA or input is reset makes nothing more until settings latch again. */
  private wireResets(): void {
    const gige = this.fpgas.get('gige');
    gige.onReset = () => {
      this.ethernet.reset(gige.done);
      this.page.cells.at(0)?.busy.clear();
    };
    for (const recirculator of this.recirculators) {
      this.fpgas.get(recirculator.name).onReset = () => {
        recirculator.reset();
        this.dropCells((cell) => cell.chip.listensTo(cell, recirculator));
      };
    }
    this.ltas.forEach((lta, index) => {
      this.fpgas.get(`lta${index}`).onReset = () => {
        lta.reset();
        this.resetChip(index);
      };
    });
  }

  private powerChip(index: number, control: ModelRegister): void {
    if (++this.chipsRising > MAX_INRUSH_CHIPS) {
      control.fault(
        `too much inrush: more than ${MAX_INRUSH_CHIPS} chips were powered in one tick`,
      );
    }
    this.resetChip(index);
  }

  private resetChip(index: number): void {
    this.chips[index].reset();
    this.dropCells((cell) => cell.chip.index === index);
  }

  private dropCells(isLost: (cell: Cell) => boolean): void {
    const { cells } = this.page;
    if (cells.some(isLost)) this.page = new Page(cells.filter((cell) => !isLost(cell)));
  }
}
