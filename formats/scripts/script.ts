/** Bits 15-11 of a script word. */
export const Opcode = {
  SBIT: 0x0800,
  FOD: 0x1000,
  CRC: 0x1800,
  END: 0x2000,
  TRIG: 0x2800,
  NOP: 0x8000,
} as const;

export const TRIGGER_BITS = 2;

const MAX_PAIRS_PER_NOP = 32_768;

/** The word that sends a field of up to 8 bits. */
export function fieldWord(value: number, bits: number): number {
  return Opcode.FOD | ((bits - 1) << 8) | (value & 0xff);
}

/** A Timing Chip script being written. It is made once and reused, so writing allocates nothing. */
export class Script {
  readonly words: Uint16Array;
  wordCount = 0;
  /** The bits that the words so far will send. */
  bitCount = 0;

  constructor(capacityWords: number) {
    this.words = new Uint16Array(capacityWords);
  }

  clear(): void {
    this.wordCount = 0;
    this.bitCount = 0;
  }

  /** An even number of bits. */
  preamble(bits: number): void {
    for (let pairs = bits >> 1; pairs > 0; pairs -= MAX_PAIRS_PER_NOP) {
      const now = Math.min(pairs, MAX_PAIRS_PER_NOP);
      this.add(Opcode.NOP | (now - 1), 2 * now);
    }
  }

  startFrame(): void {
    this.add(Opcode.SBIT, 3);
  }

  /** A field of up to 8 bits. */
  field(value: number, bits: number): void {
    this.add(fieldWord(value, bits), bits);
  }

  /** A field of 32 bits, low byte first. */
  longField(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.field(value >> shift, 8);
  }

  endFrame(): void {
    this.add(Opcode.CRC, 4);
  }

  trigger(): void {
    this.add(Opcode.TRIG, TRIGGER_BITS);
  }

  end(): void {
    this.add(Opcode.END, 0);
  }

  /** Sends again the `count` words from `first`, which make `bits` bits. */
  copy(first: number, count: number, bits: number): void {
    this.words.copyWithin(this.reserve(count, bits), first, first + count);
  }

  /** Sends the last `count` words, which make `bits` bits, `times` more times. */
  repeat(count: number, bits: number, times: number): void {
    const first = this.wordCount - count;
    for (let held = 1; held <= times; held *= 2) {
      const copies = Math.min(held, times + 1 - held);
      this.copy(first, copies * count, copies * bits);
    }
  }

  /** Makes room for words that the caller fills in, and returns where they start. */
  reserve(words: number, bits: number): number {
    const at = this.wordCount;
    this.wordCount = at + words;
    this.bitCount += bits;
    return at;
  }

  private add(word: number, bits: number): void {
    this.words[this.reserve(1, bits)] = word;
  }
}
