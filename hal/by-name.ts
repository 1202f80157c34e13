// Registers and fields by name, for people at a bench. It makes only the accesses that it must.

import { UsageError } from './errors.ts';
import type { Field } from './field.ts';
import { hex, type RegisterInfo, type RegisterMap } from './register-map.ts';
import { type Device, Register } from './register.ts';
import { suggestion } from './spelling.ts';

/** A register, or one of its fields. */
export interface Target {
  /** As the map spells it. */
  readonly name: string;
  readonly register: RegisterInfo;
  readonly field?: Field;
}

/** What was read or written, fit for JSON: a number beyond 2^53 is a decimal string. */
export interface Reading {
  readonly name: string;
  readonly offset: number;
  /** A whole register is unsigned. A field has its own sign. */
  readonly value: number | string;
  readonly hex: string;
  /** All of the register's, since reading one may have cleared the rest. */
  readonly fields: Readonly<Record<string, number | string>>;
}

/** Finds `chip.REGISTER` or `chip.REGISTER.FIELD`, in any case. */
export function findTarget(map: RegisterMap, text: string): Target {
  const parts = text.split('.');
  const wanted = parts.slice(0, 2).join('.');
  const ofChip = map.registersOf((chip) => sameName(chip, parts[0]));
  const register = ofChip.find(({ name }) => sameName(name, wanted)) ?? map.get(wanted);
  if (parts.length === 2) return { name: register.name, register };
  const wantedField = parts.slice(2).join('.');
  const known = Object.keys(register.fields);
  const field = known.find((name) => sameName(name, wantedField));
  if (field) return { name: `${register.name}.${field}`, register, field: register.fields[field] };
  throw new UsageError(
    `${register.name} has no field "${wantedField}"; ${suggestion(wantedField, known)}`,
  );
}

/** Reads decimal, `0x` or `0b`, with or without a sign, and with `_` between digits. */
export function parseValue(text: string): bigint {
  const bare = text.trim().replace(/(?<=[\da-f])_(?=[\da-f])/gi, '');
  const match = /^([+-]?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(bare);
  if (!match) throw new UsageError(`"${text}" is not a whole number such as 42, 0x2A, 0b101 or -1`);
  return match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]);
}

/** Whether it can be read, and with no effect. */
export function isQuietToRead({ access }: RegisterInfo): boolean {
  return access !== 'rc' && access !== 'wo';
}

export function peek({ bus, map }: Device, name: string): Reading {
  const target = findTarget(map, name);
  const { register } = target;
  if (register.access === 'wo') throw new UsageError(`${register.name} is write-only`);
  return readingOf(target, new Register(bus, register).readWhole());
}

/** Returns what was written; it does not read it back. */
export function poke({ bus, map }: Device, name: string, value: bigint): Reading {
  const target = findTarget(map, name);
  const { register, field } = target;
  if (register.access === 'ro' || register.access === 'rc') {
    throw new UsageError(`${register.name} is read-only`);
  }
  if (field && field.extract(field.place(value)) !== value) {
    const min = field.signed ? -(1n << BigInt(field.width - 1)) : 0n;
    const max = min + (1n << BigInt(field.width)) - 1n;
    throw new UsageError(`${target.name} takes ${min} to ${max}, not ${value}`);
  }
  const handle = new Register(bus, register);
  const whole = field ? bitsToKeep(handle, field) | field.place(value) : value;
  handle.writeWhole(whole);
  return readingOf(target, BigInt.asUintN(register.bits, whole));
}

/** Only `rw` reads back what was written. Writing back the bits of a `w1c` would clear them. */
function bitsToKeep(register: Register, field: Field): bigint {
  const { access, bits } = register.info;
  return access === 'rw' && field.width < bits ? register.readWhole() & ~field.place(-1n) : 0n;
}

export function readingOf({ name, register, field }: Target, whole: bigint): Reading {
  const value = field ? field.extract(whole) : whole;
  const fields = Object.entries(register.fields).map(([name, each]) => [
    name,
    forJson(each.extract(whole)),
  ]);
  return {
    name,
    offset: register.offset,
    value: forJson(value),
    hex: hex(value, field?.width ?? register.bits),
    fields: Object.fromEntries(fields),
  };
}

function forJson(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
