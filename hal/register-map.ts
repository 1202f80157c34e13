import type { ChipTable, RegisterArraySpec, RegisterSpec, RegisterSpecs } from './chip-table.ts';
import { UsageError } from './errors.ts';
import { Field } from './field.ts';
import { suggestion } from './spelling.ts';

/** One register at its place on a board. */
export interface RegisterInfo<F extends string = string> extends RegisterSpec<F> {
  /** Chip and register, such as `filter3.CONTROL`. */
  readonly name: string;
  readonly chip: string;
  /** Bytes from the start of the board. */
  readonly offset: number;
  readonly fields: Readonly<Record<F, Field>>;
}

export interface PlacedChip {
  readonly name: string;
  /** In the built-in map. A site map moves each register by itself. */
  readonly base: number;
  readonly table: ChipTable;
}

/** In the shape of the chip's table. */
type ChipInfos = Record<string, RegisterInfo | RegisterInfo[]>;

/** Every register of a board, by name. */
export class RegisterMap {
  private listed?: readonly RegisterInfo[];
  private byName?: Map<string, RegisterInfo>;
  /** Filled on first use, so that a command pays only for the chips that it works on. */
  private readonly byChip = new Map<string, ChipInfos>();

  /** With no `moved` registers, each is where its chip's table puts it. */
  constructor(
    readonly board: string,
    readonly sizeBytes: number,
    readonly chips: readonly PlacedChip[],
    private readonly moved?: readonly RegisterInfo[],
  ) {}

  get registers(): readonly RegisterInfo[] {
    return (this.listed ??= this.registersOf(() => true));
  }

  registersOf(isWanted: (chip: string) => boolean): readonly RegisterInfo[] {
    if (this.moved) return this.moved.filter(({ chip }) => isWanted(chip));
    const wanted = this.chips.filter(({ name }) => isWanted(name));
    return wanted.flatMap(({ name }) => Object.values(this.infosOf(name)).flat());
  }

  find(name: string): RegisterInfo | undefined {
    this.byName ??= new Map(this.registers.map((info) => [info.name, info]));
    return this.byName.get(name);
  }

  get(name: string): RegisterInfo {
    const info = this.find(name);
    if (info) return info;
    const hint = suggestion(
      name,
      this.registers.map((each) => each.name),
    );
    throw new UsageError(`the ${this.board} board has no register ${name}; ${hint}`);
  }

  /** Makes one handle for each register of a chip, in the shape of its table. */
  handles<H>(
    chip: string,
    table: ChipTable,
    make: (info: RegisterInfo) => H,
  ): Record<string, H | H[]> {
    const placed = this.moved ? {} : this.infosOf(chip);
    const lookUp = (name: string, spec: RegisterSpecs[string]): ChipInfos[string] =>
      isArray(spec) ? times(spec.count, (index) => this.get(`${name}${index}`)) : this.get(name);
    return Object.fromEntries(
      Object.keys(table.registers).map((name) => {
        const info = placed[name] ?? lookUp(`${chip}.${name}`, table.registers[name]);
        return [name, Array.isArray(info) ? info.map((each) => make(each)) : make(info)];
      }),
    );
  }

  private infosOf(chip: string): ChipInfos {
    const placed = this.chips.find(({ name }) => name === chip);
    const infos = this.byChip.get(chip) ?? (placed ? placeRegisters(placed) : {});
    this.byChip.set(chip, infos);
    return infos;
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  const made: T[] = [];
  for (let index = 0; index < count; index++) made.push(make(index));
  return made;
}

/** Like chips side by side, named with their index. */
export function chipRow(name: string, count: number, base: number, table: ChipTable): PlacedChip[] {
  return times(count, (i) => ({ name: `${name}${i}`, base: base + i * table.sizeBytes, table }));
}

function isArray(spec: RegisterSpecs[string]): spec is RegisterArraySpec {
  return 'count' in spec;
}

/** Like chips share their fields, which keeps the tick path's data small. */
const fieldsBySpec = new WeakMap<RegisterSpec, RegisterInfo['fields']>();

function fieldsOf(spec: RegisterSpec): RegisterInfo['fields'] {
  const fields =
    fieldsBySpec.get(spec) ??
    Object.fromEntries(Object.entries(spec.fields).map(([name, each]) => [name, new Field(each)]));
  fieldsBySpec.set(spec, fields);
  return fields;
}

function placeRegisters({ name: chip, base, table }: PlacedChip): ChipInfos {
  const infos: ChipInfos = {};
  for (const [short, spec] of Object.entries(table.registers)) {
    const { bits, access, reset, staged, meaning } = spec;
    const fields = fieldsOf(spec);
    const place = (name: string, index: number): RegisterInfo => {
      const offset = base + spec.offset + (index * bits) / 8;
      return { name, chip, offset, bits, access, reset, staged, meaning, fields };
    };
    infos[short] = isArray(spec)
      ? times(spec.count, (index) => place(`${chip}.${short}${index}`, index))
      : place(`${chip}.${short}`, 0);
  }
  return infos;
}

/** Hexadecimal as a data sheet writes it. */
export function hex(value: number | bigint, bits = 32): string {
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(16).toUpperCase();
  return `0x${digits.padStart(Math.ceil(bits / 4), '0')}`;
}
