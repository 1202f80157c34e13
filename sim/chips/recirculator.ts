import { recirculatorTable } from '../../drivers/recirculator/registers.ts';
import type { ReportFault } from '../faults.ts';
import { type Bulletin, type InputSettings, type Receiver, Seen } from '../receiver.ts';
import type { RegisterFile } from '../register-file.ts';
import type { ModelRegisters } from '../register.ts';
import { type StuckBit, withStuckBit } from './stuck-bit.ts';

const MAX_FACTOR_LOG2 = 8;

/** Gives the receiver for an input whose settings latch in this tick. */
export type Connect = (settings: InputSettings, report: ReportFault) => Receiver;

/** The cable that a crossbar gives an input, and the label that the input expects on it. */
export type CableChoice = Omit<InputSettings, 'blocks' | 'serialPhase'>;

type Inputs = ModelRegisters<typeof recirculatorTable>;

export function cableChoiceOf(
  source: Inputs['SOURCE'][number],
  stream: Inputs['STREAM'][number],
): CableChoice {
  return {
    board: { rack: source.get('RACK'), crate: source.get('CRATE'), slot: source.get('SLOT') },
    path: source.get('PATH'),
    filter: source.get('FILTER'),
    sid: stream.get('SID'),
    bb: stream.get('BB'),
    sb: stream.get('SB'),
  };
}

/** A Recirculation FPGA: the crossbar, and what its receivers have seen. */
export class RecirculatorModel {
  readonly name: string;
  /** Undefined where an input is off. */
  inputs: readonly (Receiver | undefined)[] = [];
  /** False from a reset until settings have been written and latched. */
  hasSettings = false;
  /** Set it to spoil one bit of one word of the memory. */
  badBit?: StuckBit & { readonly address: number };
  private readonly memory: number[] = [];
  private readonly registers: ModelRegisters<typeof recirculatorTable>;

  constructor(file: RegisterFile, axis: 'x' | 'y', index: number) {
    this.name = `recirc_${axis}${index}`;
    this.registers = file.chip(this.name, recirculatorTable);
    const { MEMORY_ADDRESS, MEMORY_WRITE, MEMORY_READ } = this.registers;
    const show = (): void => void (MEMORY_READ.value = this.memory[MEMORY_ADDRESS.value] ?? 0);
    MEMORY_ADDRESS.onWrite = show;
    MEMORY_WRITE.onWrite = () => {
      const address = MEMORY_ADDRESS.value;
      const badBit = this.badBit?.address === address ? this.badBit : undefined;
      this.memory[address] = withStuckBit(MEMORY_WRITE.value, badBit);
      show();
    };
  }

  /** What it sends to a Correlator Chip that is under test. */
  *testVector(): Generator<number, never> {
    for (let state = this.registers.TEST_SEED.value; ;) {
      state = (1_664_525 * state + 1_013_904_223) % 2 ** 32;
      const nibble = Math.floor(state / 2 ** 28);
      yield nibble < 8 ? nibble : nibble - 16;
    }
  }

  reset(): void {
    this.inputs = [];
    this.hasSettings = false;
  }

  latch(connect: Connect): void {
    const { RECIRCULATION, SOURCE, STREAM } = this.registers;
    this.hasSettings ||= RECIRCULATION.takeWritten();
    const factorLog2 = RECIRCULATION.get('FACTOR_LOG2');
    if (factorLog2 > MAX_FACTOR_LOG2) RECIRCULATION.fault('R is 256 at most');
    this.inputs = SOURCE.map((source, input) => {
      if (!source.isSet('ENABLE') || factorLog2 > MAX_FACTOR_LOG2) return undefined;
      const stream = STREAM[input];
      const settings = {
        ...cableChoiceOf(source, stream),
        blocks: 2 ** factorLog2,
        serialPhase: RECIRCULATION.isSet('SERIAL_PHASE'),
      };
      return connect(settings, (text) => stream.fault(text));
    });
  }

  /** Adds what its receivers have just seen to the registers. */
  takeNotes(bulletin: Bulletin): void {
    this.inputs.forEach((receiver, input) => {
      const seen = receiver && bulletin.get(receiver)?.seen;
      if (seen) this.note(seen, 1 << input);
    });
  }

  private note(seen: number, inputBit: number): void {
    const { ERRORS, SYNC_TEST } = this.registers;
    if (seen & Seen.Damage) ERRORS.raise('CRC', inputBit);
    if (seen & Seen.WrongSource) ERRORS.raise('SOURCE', inputBit);
    if (seen & Seen.WrongBlockCount) ERRORS.raise('BLOCK_COUNT', inputBit);
    if (seen & Seen.SyncPassed) SYNC_TEST.raise('PASSED', inputBit);
    if (seen & Seen.SyncFailed) SYNC_TEST.raise('FAILED', inputBit);
  }
}
