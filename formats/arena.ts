/**
 * Lays typed arrays one after another in a buffer. Two threads that carve the same buffer in the
 * same order see the same tables.
 */
export class Arena {
  private usedBytes = 0;

  /** With no buffer it only measures. */
  constructor(private readonly buffer?: ArrayBufferLike) {}

  /** The size of the buffer that `carve` needs. */
  static bytesFor(carve: (arena: Arena) => unknown): number {
    const arena = new Arena();
    carve(arena);
    return arena.usedBytes;
  }

  /** Makes tables that one thread keeps to itself. */
  static private<T>(carve: (arena: Arena) => T): T {
    return carve(new Arena(new ArrayBuffer(Arena.bytesFor(carve))));
  }

  float64(length: number): Float64Array {
    const offset = this.take(8 * length);
    return this.buffer ? new Float64Array(this.buffer, offset, length) : new Float64Array(0);
  }

  int32(length: number): Int32Array {
    const offset = this.take(4 * length);
    return this.buffer ? new Int32Array(this.buffer, offset, length) : new Int32Array(0);
  }

  uint8(length: number): Uint8Array {
    const offset = this.take(length);
    return this.buffer ? new Uint8Array(this.buffer, offset, length) : new Uint8Array(0);
  }

  private take(bytes: number): number {
    const offset = this.usedBytes;
    this.usedBytes += Math.ceil(bytes / 8) * 8;
    return offset;
  }
}
