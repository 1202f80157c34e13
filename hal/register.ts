import type { AccessBits, Bus } from './bus.ts';
import type { ChipTable, RegisterArraySpec, RegisterSpec, RegisterSpecs } from './chip-table.ts';
import { DeviceFault, UsageError } from './errors.ts';
import { type Field, firstOf } from './field.ts';
import { hex, type RegisterInfo, type RegisterMap } from './register-map.ts';

/** A bus, and where things are on it. */
export interface Device {
  readonly bus: Bus;
  readonly map: RegisterMap;
}

/**
 * A driver's handle on one register. The first group of methods is for the tick path: it neither
 * checks nor allocates. The second checks that each value fits.
 */
export class Register<F extends string = string> {
  readonly fields: Readonly<Record<F, Field>>;
  // Only declared: a field that starts as `undefined` has its type checked by V8 at every access.
  declare private readonly bus: Bus;
  declare private readonly offset: number;
  declare private readonly accessBits: AccessBits;
  private readonly first: Field;

  constructor(
    bus: Bus,
    readonly info: RegisterInfo<F>,
  ) {
    this.bus = bus;
    this.fields = info.fields;
    this.offset = info.offset;
    this.accessBits = info.bits === 64 ? 32 : info.bits;
    this.first = firstOf(info.fields);
  }

  read(): number {
    return this.bus.read(this.offset, this.accessBits);
  }

  write(word: number): void {
    this.bus.write(this.offset, this.accessBits, word);
  }

  /** The value of a register that has one field. */
  get(): number {
    return this.first.decode(this.read());
  }

  set(value: number): void {
    this.write(this.first.encode(value));
  }

  /** The high word of a 64-bit register, which is held from the `read` of its low word. */
  readHigh(): number {
    return this.bus.read(this.offset + 4, 32);
  }

  /** Sets a 64-bit register, which takes both words when the high one arrives. */
  setHalves(high: number, low: number): void {
    this.bus.write(this.offset, 32, low);
    this.bus.write(this.offset + 4, 32, high);
  }

  /** Feeds a port. */
  setEach(values: Uint16Array, count: number): void {
    if (this.first.lsb === 0) this.bus.writePort(this.offset, this.accessBits, values, count);
    else for (let i = 0; i < count; i++) this.set(values[i]);
  }

  readFields(): Record<F, number> {
    const word = this.read();
    const entries = Object.entries<Field>(this.fields);
    return Object.fromEntries(entries.map(([name, each]) => [name, each.decode(word)])) as Record<
      F,
      number
    >;
  }

  /** One write and no read: fields left out are written as 0. */
  writeFields(values: Partial<Record<F, number | boolean>>): void {
    let word = 0;
    for (const name in values) {
      const { min, max } = this.fields[name];
      const value = Number(values[name]);
      if (!Number.isInteger(value) || value < min || value > max) {
        throw new UsageError(`${this.info.name}.${name} takes ${min} to ${max}, not ${value}`);
      }
      word |= this.fields[name].encode(value);
    }
    this.write(word);
  }

  /** The whole register, unsigned, whatever its width. */
  readWhole(): bigint {
    const low = BigInt(this.read() >>> 0);
    if (this.info.bits < 64) return low;
    return (BigInt(this.bus.read(this.offset + 4, 32) >>> 0) << 32n) | low;
  }

  /** A negative value is written in two's complement. */
  writeWhole(value: bigint): void {
    const { bits, name } = this.info;
    if (BigInt.asUintN(bits, value) !== value && BigInt.asIntN(bits, value) !== value) {
      throw new UsageError(`${value} does not fit the ${bits} bits of ${name}`);
    }
    const low = Number(BigInt.asIntN(32, value));
    if (bits === 64) this.setHalves(Number(BigInt.asIntN(32, value >> 32n)), low);
    else this.write(low);
  }
}

/** The handles of a chip whose table has the registers `R`. */
export type Registers<R extends RegisterSpecs> = {
  readonly [N in keyof R]: R[N] extends RegisterArraySpec<infer F>
    ? readonly Register<F>[]
    : R[N] extends RegisterSpec<infer F>
      ? Register<F>
      : never;
};

/** By chip. Handles have no state, so the drivers of one chip share them. */
type Handles = Record<string, object>;
const handles = new WeakMap<Device, WeakMap<ChipTable, Handles>>();

function handlesOn(device: Device, table: ChipTable): Handles {
  const byTable = handles.get(device) ?? new WeakMap();
  const made = byTable.get(table) ?? {};
  handles.set(device, byTable.set(table, made));
  return made;
}

/** What every driver starts from: its registers, and a way to know that the chip is there. */
export class Chip<R extends RegisterSpecs> {
  protected readonly registers: Registers<R>;
  private readonly id: Register;

  constructor(
    device: Device,
    readonly name: string,
    private readonly table: ChipTable<R>,
  ) {
    const handle = (info: RegisterInfo): Register => new Register(device.bus, info);
    const made = handlesOn(device, table);
    this.registers = (made[name] ??= device.map.handles(name, table, handle)) as Registers<R>;
    this.id = handle(device.map.get(`${name}.ID`));
  }

  checkIdentity(): void {
    const { name, reset } = this.id.info;
    const seen = this.id.get();
    if (seen === reset) return;
    const hint =
      seen === 0xffffffff
        ? 'all ones means that nothing answers'
        : 'check the device, the kind of board and the site map';
    throw new DeviceFault(
      `${name} reads ${hex(seen)}, but a ${this.table.title} reads ${hex(reset)}: ${hint}`,
    );
  }
}
