import type { z } from 'zod';
import { InputError } from '../errors.ts';
import { type ByteSource, nextBlock } from './blocks.ts';
import { LastWords, lowBits } from './last-words.ts';
import {
  boardSchema,
  MAGIC,
  mapSchema,
  MAX_BLOCK_BYTES,
  MAX_BOARDS,
  MAX_MAPS,
  MAX_PORT_WORDS,
  MAX_REGISTERS,
  MAX_TICK,
  RELATIVE,
  type StoredMap,
  Tag,
  VERSION,
} from './layout.ts';

export interface StoredBoard {
  readonly name: string;
  /** Boards with equal maps share the object. */
  readonly map: StoredMap;
}

interface Stamp {
  /** 0 until the board has read the time. */
  readonly tick: number;
  readonly board: StoredBoard;
}

export interface StoredAccess extends Stamp {
  readonly kind: 'read' | 'write' | 'port';
  readonly offset: number;
  readonly bits: 8 | 16 | 32;
  /** Unsigned. Only a port has more than one. */
  readonly words: number[];
}

export type TraceRecord =
  | StoredAccess
  | (Stamp & { readonly kind: 'gap'; readonly lost: number })
  /** The last record of a trace that does not end as it should. */
  | { readonly kind: 'cut'; readonly tick: number; readonly reason: string };

/**
 * Holds one block at a time. What a crash or a bad disk can do to a file gives a `cut`; anything
 * else that is wrong throws an `InputError`.
 */
export function* readRecords(file: string, take: ByteSource): Generator<TraceRecord> {
  const opening = take(MAGIC.length + 1);
  if (opening.length <= MAGIC.length || !opening.subarray(0, -1).equals(MAGIC)) {
    throw new InputError('this is not a register trace', { file });
  }
  if (opening.at(-1) !== VERSION) {
    const reason = `the trace has version ${opening.at(-1)}, and this cmib reads version ${VERSION}`;
    throw new InputError(reason, { file });
  }
  const decoder = new Decoder(file);
  for (let position = opening.length; !decoder.ended;) {
    const block = nextBlock(take);
    if (typeof block === 'string') {
      return yield { kind: 'cut', tick: decoder.tick, reason: `${block} at byte ${position}` };
    }
    yield* decoder.records(block.bytes, position);
    position += block.storedBytes;
  }
  if (take(1).length > 0) throw new InputError('more follows the end of the trace', { file });
}

class Decoder {
  tick = 0;
  ended = false;
  private readonly maps: StoredMap[] = [];
  private readonly boards: StoredBoard[] = [];
  private readonly lastReads = new LastWords();
  private selected = 0;
  private offset = 0;
  private block: Buffer = Buffer.alloc(0);
  private blockPosition = 0;
  private at = 0;

  constructor(private readonly file: string) {}

  *records(block: Buffer, position: number): Generator<TraceRecord> {
    [this.block, this.blockPosition, this.at] = [block, position, 0];
    while (this.at < block.length) {
      if (this.ended) this.refuse('a record follows the end mark');
      const record = this.next(this.byte());
      if (record) yield record;
    }
  }

  private next(first: number): TraceRecord | undefined {
    switch (first) {
      case Tag.NextTick:
        return void this.tick++;
      case Tag.Tick:
        return void (this.tick = this.number('a tick', MAX_TICK));
      case Tag.Select:
        return void (this.selected = this.number("a board's number", MAX_BOARDS));
      case Tag.Map:
        return this.addMap();
      case Tag.Board:
        return this.addBoard();
      case Tag.Gap:
        return {
          kind: 'gap',
          tick: this.tick,
          board: this.board(),
          lost: this.number('a gap', Number.MAX_SAFE_INTEGER),
        };
      case Tag.End:
        return void (this.ended = true);
      default:
        return this.access(first);
    }
  }

  private access(first: number): StoredAccess {
    const isStep = (first & 15) === Tag.Reread;
    const kind = isStep ? 'read' : (['read', 'write', 'port'] as const).at(first & 15);
    const bits = 8 * ((first & ~RELATIVE) >> 4);
    if (!kind || (bits !== 8 && bits !== 16 && bits !== 32)) {
      this.refuse(`there is no record of type ${first}`);
    }
    const board = this.board();
    const offset = this.nextOffset(first, board.map.size - bits / 8);
    const words: number[] = [];
    if (kind !== 'port') words.push(this.number('a word', 2 ** bits - 1));
    else {
      const count = this.number("a port's count of words", MAX_PORT_WORDS);
      while (words.length < count) words.push(this.byte() | (this.byte() << 8));
    }
    if (isStep) words[0] = lowBits(words[0] + this.lastReads.get(this.selected, offset), bits);
    if (kind === 'read') this.lastReads.set(this.selected, offset, words[0]);
    return { kind, tick: this.tick, board, offset, bits, words };
  }

  private nextOffset(first: number, max: number): number {
    if ((first & RELATIVE) === 0) return (this.offset = this.number('an offset', max));
    const zigzag = this.number('a step', 2 ** 31);
    this.offset += zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    if (this.offset < 0 || this.offset > max) this.refuse(`an offset is outside 0 to ${max}`);
    return this.offset;
  }

  private addMap(): undefined {
    const map = this.json('a map', mapSchema);
    let registers = 0;
    for (const [chip, , layout] of map.chips) {
      registers += (map.layouts.at(layout) ?? this.refuse(`${chip} has no layout`)).length;
    }
    if (registers > MAX_REGISTERS) this.refuse(`a map has over ${MAX_REGISTERS} registers`);
    if (this.maps.push(map) > MAX_MAPS) this.refuse(`there are over ${MAX_MAPS} maps`);
  }

  private addBoard(): undefined {
    const { name, map } = this.json('a board', boardSchema);
    const board = { name, map: this.maps.at(map) ?? this.refuse(`${name} has no map`) };
    if (this.boards.push(board) > MAX_BOARDS) this.refuse(`there are over ${MAX_BOARDS} boards`);
  }

  private board(): StoredBoard {
    return this.boards[this.selected] ?? this.refuse(`there is no board ${this.selected}`);
  }

  private json<T>(what: string, schema: z.ZodType<T>): T {
    const length = this.number(`the length of ${what}`, MAX_BLOCK_BYTES);
    try {
      return schema.parse(JSON.parse(this.block.toString('utf8', this.at, (this.at += length))));
    } catch {
      this.refuse(`${what} is malformed`);
    }
  }

  private number(what: string, max: number): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 53; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (value > max) break;
      if (byte < 128) return value;
    }
    this.refuse(`${what} is over the limit of ${max}`);
  }

  private byte(): number {
    return this.block[this.at++] ?? this.refuse('a record runs past its end');
  }

  private refuse(reason: string): never {
    throw new InputError(`in the block at byte ${this.blockPosition}, ${reason}`, {
      file: this.file,
    });
  }
}
