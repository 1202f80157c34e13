import {
  correlatorTable,
  LAGS_PER_CELL,
  TEST_SAMPLES,
} from '../../drivers/correlator/registers.ts';
import type { BusyPlaces } from '../busy-places.ts';
import type { Receiver } from '../receiver.ts';
import type { RegisterFile } from '../register-file.ts';
import type { ModelRegister, ModelRegisters } from '../register.ts';
import type { LtaModel, LtaSettings } from './lta.ts';
import type { RecirculatorModel } from './recirculator.ts';

/** A cell as one latch set it up. Frames that await readout keep it alive past the next latch. */
export interface Cell extends LtaSettings {
  readonly chip: CorrelatorChipModel;
  readonly index: number;
  readonly xInput: number;
  readonly yInput: number;
  readonly x: Receiver;
  readonly y: Receiver;
  readonly startBlock: number;
  readonly chainBlocks: number;
  readonly blockLags: number;
  readonly busy: BusyPlaces;
  framesSent: number;
}

/** A Correlator Chip's registers. They answer only while its LTA has it running. */
export class CorrelatorChipModel {
  /** Set it to invert one bit of one lag's in-phase sum in a test. */
  badLag?: { readonly cell: number; readonly lag: number; readonly bit: number };
  private testSums?: { readonly i: Int16Array; readonly q: Int16Array };
  private readonly registers: ModelRegisters<typeof correlatorTable>;
  private readonly all: readonly ModelRegister[];

  constructor(
    file: RegisterFile,
    readonly index: number,
    readonly lta: LtaModel,
    private readonly row: RecirculatorModel,
    private readonly column: RecirculatorModel,
  ) {
    this.registers = file.chip(`corr${index}`, correlatorTable);
    const refusal = (): string | undefined =>
      lta.runningSinceClock < Infinity ? undefined : 'accessed before the chip runs';
    this.all = file.registersOf(`corr${index}`);
    for (const register of this.all) register.refusal = refusal;
    this.registers.TEST_START.onWrite = () => this.runTest();
    this.registers.TEST_SELECT.onWrite = () => this.showLag();
  }

  /** What it was set to do does not outlast its power. */
  reset(): void {
    for (const register of this.all) register.reset();
    this.testSums = undefined;
  }

  /** Whether a cell takes samples from that Recirculation FPGA. */
  listensTo({ index }: Cell, recirculator: RecirculatorModel): boolean {
    return (
      recirculator === this.row ||
      (recirculator === this.column && !this.registers.CELL[index].isSet('AUTO'))
    );
  }

  /** Those that are enabled. Call it once the Recirculation FPGAs have latched. */
  cells(busy: BusyPlaces): Cell[] {
    const { exponent, keep, skip } = this.lta.settings();
    return this.registers.CELL.flatMap((register, index) => {
      if (!register.isSet('ENABLE')) return [];
      const xInput = register.get('X_INPUT');
      const yInput = register.get('Y_INPUT');
      const x = this.row.inputs[xInput];
      const ySide = register.isSet('AUTO') ? this.row : this.column;
      const y = ySide.inputs[yInput];
      if (!this.row.hasSettings || !ySide.hasSettings) return [];
      if (!x || !y) {
        register.fault('enabled on an input that is off');
        return [];
      }
      return {
        chip: this,
        index,
        xInput,
        yInput,
        x,
        y,
        startBlock: register.get('START_BLOCK'),
        chainBlocks: register.get('LAST_BLOCK') + 1,
        blockLags: register.isSet('SHORT') ? 64 : 128,
        exponent,
        keep,
        skip,
        busy,
        framesSent: 0,
      };
    });
  }

  noteOutOfStep({ index, xInput, yInput }: Cell): void {
    this.registers.XSTATUS.raise('VALUE', 1 << xInput);
    this.registers.YSTATUS.raise('VALUE', 1 << yInput);
    this.registers.DESSR.raise('VALUE', 1 << index);
  }

  /** As the chip does it: Y moves along a shift register, and each X sample meets all of it. */
  private runTest(): void {
    const [x, y] = [this.row.testVector(), this.column.testVector()];
    const [i, q] = [new Int16Array(LAGS_PER_CELL), new Int16Array(LAGS_PER_CELL)];
    const taps = Int8Array.from(i, () => y.next().value);
    for (let n = 0; n < TEST_SAMPLES; n++) {
      const [real, imaginary] = [x.next().value, x.next().value];
      for (let lag = 0; lag < LAGS_PER_CELL; lag++) {
        i[lag] += real * taps[lag];
        q[lag] += imaginary * taps[lag];
      }
      taps.copyWithin(0, 1)[LAGS_PER_CELL - 1] = y.next().value;
    }
    this.testSums = { i, q };
    this.registers.TEST_STATUS.put('DONE', true);
    this.showLag();
  }

  private showLag(): void {
    const { badLag, testSums } = this;
    if (!testSums) return;
    const { TEST_SELECT, TEST_LAG } = this.registers;
    const lag = TEST_SELECT.get('LAG');
    const isBad = badLag?.lag === lag && badLag.cell === TEST_SELECT.get('CELL');
    TEST_LAG.put('I', testSums.i[lag] ^ (isBad ? 1 << badLag.bit : 0));
    TEST_LAG.put('Q', testSums.q[lag]);
  }
}
