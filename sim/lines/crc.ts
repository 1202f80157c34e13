/** x^4 + x + 1, less its highest term. */
const POLYNOMIAL = 0b0011;

function shiftIn(crc: number, bits: number, width: number): number {
  for (let bit = 0; bit < width; bit++) {
    const feedback = ((crc >> 3) ^ (bits >> bit)) & 1;
    crc = ((crc << 1) & 15) ^ (feedback * POLYNOMIAL);
  }
  return crc;
}

/** What `shiftIn` has given so far, plus 16. Filling it at once would slow every start. */
const known = new Uint8Array(9 << 12);

/** The CRC-4 register after up to 8 more bits, of which bit 0 comes first. */
export function crcAfter(crc: number, bits: number, width: number): number {
  return (known[(width << 12) | (crc << 8) | bits] ||= 16 + shiftIn(crc, bits, width)) & 15;
}

/** The register as it goes on the line, highest term first. Fed back in, these bits leave 0. */
export function crcBits(crc: number): number {
  return ((crc & 1) << 3) | ((crc & 2) << 1) | ((crc & 4) >> 1) | (crc >> 3);
}
