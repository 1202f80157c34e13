import type { AccessBits, Bus } from '../hal/bus.ts';
import type { ChipTable } from '../hal/chip-table.ts';
import { UsageError } from '../hal/errors.ts';
import { hex, type RegisterInfo, type RegisterMap } from '../hal/register-map.ts';
import { BusLines } from './bus-lines.ts';
import type { ReportFault } from './faults.ts';
import { ModelRegister, type ModelRegisters, SILENCE } from './register.ts';

/** What answers at one address. */
interface Address {
  readonly index: number;
  readonly bits: AccessBits;
  readonly half: 'whole' | 'low' | 'high';
  readonly strayMask: number;
}

type Direction = 'read' | 'write';

/** Boards of one kind share their address decoder. */
const decoders = new WeakMap<RegisterMap, Map<number, Address>>();

function decoderOf(map: RegisterMap): Map<number, Address> {
  const known = decoders.get(map);
  if (known) return known;
  const decoder = new Map<number, Address>();
  map.registers.forEach(({ offset, bits, fields }, index) => {
    if (bits === 64) {
      decoder.set(offset, { index, bits: 32, half: 'low', strayMask: 0 });
      decoder.set(offset + 4, { index, bits: 32, half: 'high', strayMask: 0 });
    } else {
      let used = 0;
      for (const name in fields) used |= fields[name].mask;
      decoder.set(offset, { index, bits, half: 'whole', strayMask: ~used & allOnes(bits) });
    }
  });
  decoders.set(map, decoder);
  return decoder;
}

function allOnes(bits: AccessBits): number {
  return bits === 32 ? -1 : (1 << bits) - 1;
}

/**
 * A board's registers, as strict as a bus can be. A bad access is reported and has no effect, and a
 * bad read gives all ones. Nothing is thrown, because hardware does not throw.
 */
export class RegisterFile implements Bus {
  readonly sizeBytes: number;
  /** While set, nothing answers: reads give all ones, and writes are lost. */
  absent = false;
  readonly lines = { data: new BusLines(), address: new BusLines() };
  private readonly report: ReportFault;
  private readonly registers: ModelRegister[];
  private readonly byChip = new Map<string, ModelRegister[]>();
  private readonly decoder: Map<number, Address>;
  /** The other half of each 64-bit access that is under way. */
  private readonly heldWords = {
    read: new Map<ModelRegister, number | undefined>(),
    write: new Map<ModelRegister, number | undefined>(),
  };
  private closed = false;

  constructor(
    private readonly map: RegisterMap,
    report: ReportFault,
  ) {
    const { data, address } = this.lines;
    // What a stuck line garbles is no mistake of the software's.
    this.report = (text) => {
      if (data.areSound && address.areSound) report(text);
    };
    this.sizeBytes = map.sizeBytes;
    this.decoder = decoderOf(map);
    this.registers = map.registers.map((info) => new ModelRegister(info, this.report));
    for (const { name } of map.chips) this.byChip.set(name, []);
    for (const register of this.registers) this.byChip.get(register.info.chip)?.push(register);
  }

  /** The registers that a chip's model works with. */
  chip<T extends ChipTable>(name: string, table: T): ModelRegisters<T> {
    const find = ({ offset }: RegisterInfo): ModelRegister =>
      this.registers[(this.decoder.get(offset) as Address).index];
    return this.map.handles(name, table, find) as ModelRegisters<T>;
  }

  registersOf(chip: string): readonly ModelRegister[] {
    return this.byChip.get(chip) ?? [];
  }

  /** Puts every staged register in force. */
  latch(): void {
    for (const register of this.registers) register.liveWord = register.word;
  }

  read(offset: number, bits: AccessBits): number {
    const address = this.admit(offset, bits, 'read');
    return this.carry(address ? this.fetch(address) : -1, offset, bits);
  }

  write(offset: number, bits: AccessBits, word: number): void {
    const address = this.admit(offset, bits, 'write');
    if (address) this.store(address, this.carry(word, offset, bits));
  }

  writePort(offset: number, bits: AccessBits, words: Uint16Array, count: number): void {
    const address = this.admit(offset, bits, 'write');
    if (!address) return;
    const { onWords } = this.registers[address.index];
    const arrivesWhole = bits === 16 && address.strayMask === 0 && this.lines.data.areSound;
    if (onWords && arrivesWhole) return onWords(words, count);
    for (let i = 0; i < count; i++) this.store(address, this.carry(words[i], offset, bits));
  }

  close(): void {
    this.closed = true;
  }

  /** A narrow access uses the byte lanes of its address. */
  private carry(word: number, offset: number, bits: AccessBits): number {
    return this.lines.data.carry(word, 8 * (offset & 3)) & allOnes(bits);
  }

  private admit(offset: number, bits: AccessBits, direction: Direction): Address | undefined {
    if (this.closed) throw new UsageError(`the simulated ${this.map.board} board's bus is closed`);
    if (this.absent) return undefined;
    const address = this.decoder.get(this.lines.address.carry(offset));
    if (!address) {
      this.report(`${hex(offset)}: ${direction} of an unmapped address`);
      return undefined;
    }
    const register = this.registers[address.index];
    const objection =
      bits === address.bits
        ? (forbidden(register.info, direction) ?? register.refusal?.())
        : `${bits}-bit ${direction} of a ${register.info.bits}-bit register`;
    if (objection === undefined) return address;
    if (objection !== SILENCE) register.fault(objection);
    return undefined;
  }

  private fetch({ index, half }: Address): number {
    const register = this.registers[index];
    if (half === 'high') return this.release(register, 'read') ?? -1;
    register.onRead?.();
    if (half === 'low') this.heldWords.read.set(register, register.highWord);
    const { word } = register;
    if (register.info.access === 'rc') register.word = register.liveWord = 0;
    return word;
  }

  private store({ index, half, strayMask }: Address, word: number): void {
    const register = this.registers[index];
    if (half === 'whole') {
      if (word & strayMask)
        register.fault(`write sets ${hex(word & strayMask)}, outside every field`);
      register.accept(word & ~strayMask);
    } else if (half === 'low') {
      const held = this.heldWords.write;
      if (held.get(register) !== undefined)
        register.fault('low word written twice, with no high word');
      held.set(register, word);
    } else {
      const low = this.release(register, 'write');
      if (low === undefined) return;
      register.highWord = word;
      register.accept(low);
    }
  }

  private release(register: ModelRegister, direction: Direction): number | undefined {
    const held = this.heldWords[direction];
    const word = held.get(register);
    held.set(register, undefined);
    if (word === undefined) register.fault(`${direction} of the high word before the low word`);
    return word;
  }
}

function forbidden({ access }: RegisterInfo, direction: Direction): string | undefined {
  if (direction === 'read') return access === 'wo' ? 'read of a write-only register' : undefined;
  return access === 'ro' || access === 'rc' ? 'write to a read-only register' : undefined;
}
