import type { AccessBits, Bus } from './bus.ts';
import { UsageError } from './errors.ts';
import { hex } from './register-map.ts';

/**
 * Registers that are mapped into memory.
 *
 * JavaScript has no `volatile`, and only two forms reach the bus as one access of the right width:
 * `Atomics.load`, and a plain element store. An optimised plain load is dropped or narrowed,
 * `Atomics.store` reads first, and Buffer, DataView and `set()` split or widen. The system test
 * holds this class to that with a bus trace.
 */
export class MappedBus implements Bus {
  // Only declared, for speed, as in `Register`.
  declare readonly sizeBytes: number;
  declare private readonly words8: Uint8Array;
  declare private readonly words16: Uint16Array;
  declare private readonly words32: Int32Array;
  /** 0 once closed. */
  declare private openWords: number;
  private closed = false;

  /** `release` unmaps the memory. The first `close` calls it. */
  constructor(
    memory: ArrayBufferLike,
    private readonly release?: () => void,
  ) {
    this.sizeBytes = memory.byteLength;
    this.words8 = new Uint8Array(memory);
    this.words16 = new Uint16Array(memory, 0, this.sizeBytes >>> 1);
    this.words32 = new Int32Array(memory, 0, this.sizeBytes >>> 2);
    this.openWords = this.words32.length;
  }

  read(offset: number, bits: AccessBits): number {
    this.check(offset, bits);
    if (bits === 32) return Atomics.load(this.words32, offset >> 2);
    if (bits === 16) return Atomics.load(this.words16, offset >> 1);
    return Atomics.load(this.words8, offset);
  }

  write(offset: number, bits: AccessBits, word: number): void {
    const index = offset >>> 2;
    // Nearly every register has 32 bits, and for those this is all of `check`.
    if (bits === 32 && index << 2 === offset && index < this.openWords) {
      this.words32[index] = word;
      return;
    }
    this.check(offset, bits);
    this.store(offset, bits, word);
  }

  writePort(offset: number, bits: AccessBits, words: Uint16Array, count: number): void {
    this.check(offset, bits);
    if (count > words.length) throw tooFewWords(count, words);
    // Scripts are nearly all of a tick's accesses. V8 checks both arrays anew in each turn of a loop.
    const { words16 } = this;
    const index = offset >> 1;
    let i = 0;
    for (; bits === 16 && i + 4 <= count; i += 4) {
      words16[index] = words[i];
      words16[index] = words[i + 1];
      words16[index] = words[i + 2];
      words16[index] = words[i + 3];
    }
    for (; i < count; i++) this.store(offset, bits, words[i]);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.openWords = 0;
    this.release?.();
  }

  private store(offset: number, bits: AccessBits, word: number): void {
    if (bits === 32) this.words32[offset >> 2] = word;
    else if (bits === 16) this.words16[offset >> 1] = word;
    else this.words8[offset] = word;
  }

  /** A typed array would ignore a bad store, and fault on memory that has been unmapped. */
  private check(offset: number, bits: AccessBits): void {
    const bytes = bits >> 3;
    const aligned = (offset & -bytes) === offset;
    if (this.closed || !aligned || offset < 0 || offset + bytes > this.sizeBytes) {
      throw this.refusal(offset, bits);
    }
  }

  private refusal(offset: number, bits: AccessBits): UsageError {
    if (this.closed) return new UsageError('the bus is closed');
    const place = Number.isInteger(offset) && offset >= 0 ? hex(offset) : offset;
    const reason =
      offset % (bits / 8) === 0
        ? `is outside the ${this.sizeBytes} bytes that are mapped`
        : 'is misaligned';
    return new UsageError(`an access of ${bits} bits at ${place} ${reason}`);
  }
}

function tooFewWords(count: number, words: Uint16Array): UsageError {
  return new UsageError(`cannot write ${count} words from an array of ${words.length}`);
}
