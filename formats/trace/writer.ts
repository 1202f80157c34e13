import { packBlock } from './blocks.ts';
import { LastWords, lowBits } from './last-words.ts';
import {
  MAGIC,
  MAX_BLOCK_BYTES,
  MAX_PORT_WORDS,
  RELATIVE,
  type StoredMap,
  Tag,
  VERSION,
} from './layout.ts';

/** A longer block would pack little better, and a cut would cost more. */
const BLOCK_BYTES = 2 ** 17;
/** The first block holds the maps and all of a short run, and is worth ten times the work. */
const QUALITY = { quick: 2, usual: 5, first: 10 };

/** Turns accesses into a trace. It adds nothing of its own, so equal runs give equal bytes. */
export class TraceWriter {
  private readonly block = Buffer.alloc(MAX_BLOCK_BYTES);
  private usedBytes = 0;
  private begun = false;
  private readonly maps: string[] = [];
  private readonly boards: string[] = [];
  private readonly lastReads = new LastWords();
  private board = 0;
  private tick = 0;
  /** Of the last access, if that was by this board in this tick. */
  private offset?: number;

  constructor(
    private readonly write: (bytes: Uint8Array) => void,
    private readonly isQuick: boolean,
  ) {}

  /** Returns the board's number, which is its old one if it has been plugged in before. */
  addBoard(name: string, map: StoredMap): number {
    return this.define(Tag.Board, this.boards, { name, map: this.define(Tag.Map, this.maps, map) });
  }

  /** Says whose accesses follow, and when. */
  moveTo(board: number, tick: number): void {
    if (tick === this.tick + 1) this.begin(Tag.NextTick);
    else if (tick !== this.tick) this.begin(Tag.Tick).number(tick);
    if (board !== this.board) this.begin(Tag.Select).number(board);
    if (board !== this.board || tick !== this.tick) this.offset = undefined;
    this.board = board;
    this.tick = tick;
  }

  access(tag: Tag.Read | Tag.Write, offset: number, bits: number, word: number): void {
    const last = tag === Tag.Read ? this.lastReads.get(this.board, offset) : 0;
    this.beginAccess(last === 0 ? tag : Tag.Reread, bits, offset);
    this.number(lowBits(word - last, bits));
    if (tag === Tag.Read) this.lastReads.set(this.board, offset, lowBits(word, bits));
  }

  port(offset: number, bits: number, words: Uint16Array, count: number): void {
    const mask = bits === 8 ? 0xff : 0xffff;
    for (let from = 0; from < count; from += MAX_PORT_WORDS) {
      const to = Math.min(count, from + MAX_PORT_WORDS);
      this.beginAccess(Tag.Port, bits, offset);
      this.number(to - from);
      for (let i = from; i < to; i++) {
        this.block[this.usedBytes++] = words[i];
        this.block[this.usedBytes++] = (words[i] & mask) >> 8;
      }
    }
  }

  gap(lostAccesses: number): void {
    this.begin(Tag.Gap).number(lostAccesses);
  }

  /** Ends the block, so that all so far can be read even if nothing follows. */
  flush(): void {
    if (this.usedBytes === 0) return;
    const quality = QUALITY[this.isQuick ? 'quick' : this.begun ? 'usual' : 'first'];
    const block = packBlock(this.block.subarray(0, this.usedBytes), quality);
    const opening = this.begun ? [] : [MAGIC, Uint8Array.of(VERSION)];
    this.begun = true;
    this.usedBytes = 0;
    this.write(Buffer.concat([...opening, block]));
  }

  /** A trace without this mark was cut short. */
  end(): void {
    this.begin(Tag.End).flush();
  }

  private beginAccess(tag: Tag, bits: number, offset: number): void {
    const first = tag | ((bits / 8) << 4);
    if (this.offset === undefined) this.begin(first).number(offset);
    else {
      const step = offset - this.offset;
      this.begin(first | RELATIVE).number(step < 0 ? -2 * step - 1 : 2 * step);
    }
    this.offset = offset;
  }

  private begin(firstByte: number): this {
    if (this.usedBytes >= BLOCK_BYTES) this.flush();
    this.block[this.usedBytes++] = firstByte;
    return this;
  }

  /** LEB128. A tick needs more than 32 bits, so it divides. */
  private number(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) {
      this.block[this.usedBytes++] = 128 | (value & 127);
    }
    this.block[this.usedBytes++] = value;
  }

  /** Returns the value's place among those `known`, and writes it if it is new. */
  private define(tag: Tag, known: string[], value: object): number {
    const text = JSON.stringify(value);
    if (known.includes(text)) return known.indexOf(text);
    this.begin(tag).number(Buffer.byteLength(text));
    this.usedBytes += this.block.write(text, this.usedBytes);
    return known.push(text) - 1;
  }
}
