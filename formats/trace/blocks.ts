// A block of a trace: its length, its CRC-32, and that many bytes of Brotli stream.

import { brotliCompressSync, brotliDecompressSync, constants, crc32 } from 'node:zlib';
import { MAX_BLOCK_BYTES } from './layout.ts';

const HEAD_BYTES = 8;
/** It holds a whole block. Brotli's own would take 4 MB and more of a board's memory. */
const WINDOW_BITS = 18;

/** Gives the next `count` bytes, or fewer at the end. */
export type ByteSource = (count: number) => Buffer;

/** `quality` is Brotli's, from 0 (quick) to 11 (small). */
export function packBlock(records: Uint8Array, quality: number): Buffer {
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_LGWIN]: WINDOW_BITS,
  };
  const packed = brotliCompressSync(records, { params });
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt32LE(packed.length);
  head.writeUInt32LE(crc32(packed), 4);
  return Buffer.concat([head, packed]);
}

/** Or why there is none. */
export function nextBlock(take: ByteSource): { bytes: Buffer; storedBytes: number } | string {
  const head = take(HEAD_BYTES);
  if (head.length < HEAD_BYTES) return 'the file stops with no end mark';
  const [length, crc] = [head.readUInt32LE(), head.readUInt32LE(4)];
  const tooLong = `a block is over the limit of ${MAX_BLOCK_BYTES / 2 ** 20} MiB`;
  const damaged = 'a block is damaged';
  if (length > MAX_BLOCK_BYTES) return tooLong;
  const packed = take(length);
  if (packed.length < length) return 'the file stops within the block';
  if (crc32(packed) !== crc) return damaged;
  try {
    const bytes = brotliDecompressSync(packed, { maxOutputLength: MAX_BLOCK_BYTES });
    return { bytes, storedBytes: HEAD_BYTES + length };
  } catch (error) {
    return error instanceof RangeError ? tooLong : damaged;
  }
}
