// A trace is a magic line, a version byte, and blocks of whole records. docs/traces.md lists those.

import { z } from 'zod';

export const MAGIC = Buffer.from('CMIBTRACE\n');
export const VERSION = 1;

/** These bound the reader's memory. */
export const MAX_BLOCK_BYTES = 2 ** 20;
export const MAX_PORT_WORDS = 2 ** 16;
export const MAX_BOARDS = 1024;
export const MAX_MAPS = 16;
export const MAX_REGISTERS = 2 ** 15;
/** The last that a 32-bit COUNTPPS can show. */
export const MAX_TICK = 100 * 2 ** 32;

/** The low four bits of a record's first byte. An access has its width in bytes above them. */
export enum Tag {
  Read = 0,
  Write = 1,
  Port = 2,
  NextTick = 3,
  Tick = 4,
  Select = 5,
  Map = 6,
  Board = 7,
  Gap = 8,
  End = 9,
  /** A read, as a step from the last. */
  Reread = 10,
}

/** Set in an access's first byte if its offset is a step from the last, so that like chips pack alike. */
export const RELATIVE = 0x80;

/** No control character may reach a terminal, and no space a VCD. */
const name = z.string().regex(/^[\w-]{1,64}$/);
const whole = (min: number, max: number): z.ZodNumber => z.number().int().min(min).max(max);

const fieldSchema = z.tuple([name, whole(0, 63), whole(1, 64), z.boolean()]);
const registerSchema = z.tuple([
  name,
  whole(-(2 ** 30), 2 ** 30),
  z.literal([8, 16, 32, 64]),
  z.enum(['rw', 'ro', 'wo', 'rc', 'w1c']),
  z.number().min(0).refine(Number.isInteger),
  z.array(fieldSchema).min(1).max(64),
]);

/** Like chips share a layout, which keeps a map to a kilobyte or two. */
export const mapSchema = z.object({
  board: name,
  size: whole(4, 2 ** 30),
  /** Each register as name, offset in the chip, bits, access, reset and fields. */
  layouts: z.array(z.array(registerSchema)),
  /** Each as name, offset and layout. */
  chips: z.array(z.tuple([name, whole(0, 2 ** 30), whole(0, MAX_REGISTERS)])),
});

export const boardSchema = z.object({ name, map: whole(0, MAX_MAPS) });

export type StoredMap = z.infer<typeof mapSchema>;
