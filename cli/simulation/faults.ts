// The text of `--fault`, as plain data. It loads none of the simulator.

import { InputError } from '../../formats/errors.ts';
import { formatLocation, parseLocation } from '../../formats/location.ts';
import { parseDurationSeconds, parseNumber } from '../../formats/numbers.ts';
import { parseSid, positiveDuration, wholeNumber } from '../arguments.ts';
import { readPairs } from './pairs.ts';

/** Reads a key's value, which is undefined if the key is left out. */
type Reader<T> = (text: string | undefined) => T;

const name: Reader<string> = (text) => text ?? missing('give a name');
const number: Reader<number> = (text) => parseNumber(text ?? missing('give a number'), 'it');
const level: Reader<number> = (text = '0') => wholeNumber(text, 0, 1);

/** Each kind, with the keys that it has beside those of every fault. */
const KINDS = {
  stall: {},
  'timecode-lost': { set: oneOf('both', 'A', 'B') },
  'bit-error': { line: oneOf('dumptrig', 'phasemod', 'timecode') },
  'reference-lost': { signal: oneOf('clock', 'pps', 'timecode') },
  'stuck-data': { bit: bitFrom(0, 31), level },
  'stuck-address': { bit: bitFrom(2, 31), level },
  'dead-fpga': { chip: name },
  'fpga-reset': { chip: name },
  'dead-chip': { chip: name },
  supply: { name, volts: number },
  'over-temperature': { name: oneOf('board', 'inlet'), celsius: (text = '90') => number(text) },
  vanish: {},
  'drop-frames': { every: (text = '1') => wholeNumber(text, 1, 1e9) },
} satisfies Record<string, Record<string, Reader<unknown>>>;

export type FaultKind = keyof typeof KINDS;

export const FAULT_KINDS = Object.keys(KINDS) as FaultKind[];

type Settings<K extends FaultKind> = {
  readonly [Key in keyof (typeof KINDS)[K]]: (typeof KINDS)[K][Key] extends Reader<infer T>
    ? T
    : never;
};

export type Fault = {
  /** As it was written. */
  readonly text: string;
  /** Every Station Board of this station. */
  readonly sid?: number;
  /** Such as `b101-t-0`. */
  readonly board?: string;
  /** From the start. With none, the fault is there from power-on. */
  readonly atSeconds?: number;
  /** With none, it stays. */
  readonly forSeconds?: number;
} & { [K in FaultKind]: { readonly kind: K } & Settings<K> }[FaultKind];

/** These are over in one tick, unless `for` says otherwise. */
const EVENTS: readonly FaultKind[] = ['bit-error', 'fpga-reset'];
const EVENT_SECONDS = 0.01;

/** Reads `KIND:key=value,...`. Whether it names anything is for the run to judge. */
export function parseFault(text: string): Fault {
  const [, word, list] = /^([^:]*):?(.*)$/s.exec(text.trim()) as RegExpExecArray;
  const kind = FAULT_KINDS.find((each) => each === word);
  if (!kind) {
    throw new InputError(`"${word}" is no kind of fault; the kinds are ${FAULT_KINDS.join(', ')}`);
  }
  const readers: [string, Reader<unknown>][] = Object.entries(KINDS[kind]);
  const keys = ['sid', 'board', 'at', 'for', ...readers.map(([key]) => key)];
  const given = readPairs(
    list,
    keys,
    (item) => `"${item}" is not key=value with a key of ${kind}: ${keys.join(', ')}`,
  );
  const read = <T>(key: string, reader: Reader<T>): T => {
    try {
      return reader(given.get(key));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
    }
  };
  const optional = <T>(key: string, reader: (value: string) => T): T | undefined =>
    read(key, (value) => (value === undefined ? undefined : reader(value)));

  if (given.has('sid') && given.has('board')) throw new InputError('give sid or board, not both');
  const forSeconds =
    optional('for', positiveDuration) ?? (EVENTS.includes(kind) ? EVENT_SECONDS : undefined);
  return {
    text,
    kind,
    sid: optional('sid', parseSid),
    board: optional('board', (value) => formatLocation(parseLocation(value))),
    atSeconds: optional('at', parseDurationSeconds) ?? (forSeconds === undefined ? undefined : 0),
    forSeconds,
    ...Object.fromEntries(readers.map(([key, reader]) => [key, read(key, reader)])),
  } as Fault;
}

/** The first is the default. */
function oneOf<const T extends string>(...choices: T[]): Reader<T> {
  return (text = choices[0]) => {
    const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
    if (choice) return choice;
    throw new InputError(`"${text}" is not one of ${choices.join(', ')}`);
  };
}

function bitFrom(first: number, last: number): Reader<number> {
  return (text) => wholeNumber(text ?? missing(`give one from ${first} to ${last}`), first, last);
}

function missing(advice: string): never {
  throw new InputError(`it is missing; ${advice}`);
}
