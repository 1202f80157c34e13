import { brotliCompressSync, constants, crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stationMap } from '../../boards/station/map.ts';
import { readTrace, valueOf } from '../../cli/trace/index.ts';
import { InputError } from '../../formats/errors.ts';
import { applySiteMap } from '../../hal/site-map.ts';
import { START_TICK } from '../support/documents.ts';
import { traceOfBench, traceOfRun, VERSION_1 } from './support.ts';

const read = (bytes) => [...readTrace({ name: 't', bytes })];

const threeBlocks = traceOfBench('t', (bench) => {
  for (let i = 0; i < 3; i++, bench.tick++) {
    bench.at('pcmc.SCRATCH').write(-1 - i);
    if (i < 2) bench.recorder.flush();
  }
});

function withBlock(records) {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 1 };
  const packed = brotliCompressSync(Buffer.from(records), { params });
  const head = Buffer.alloc(8);
  head.writeUInt32LE(packed.length);
  head.writeUInt32LE(crc32(packed), 4);
  return Buffer.concat([threeBlocks.blocks[0], head, packed]);
}

test('a version 1 trace opens', () => {
  const entries = [...readTrace(VERSION_1)];
  expect(entries.every(({ kind }) => ['read', 'write', 'port'].includes(kind))).toBe(true);
  const [first] = entries.filter(({ name }) => name === 'pcmc.ID');
  expect(first).toMatchObject({ board: 's001-t-0', tick: START_TICK - 200, words: [0x50434d43] });
  expect(entries.some(({ name }) => name === 'timing.PHASEMOD_PORT')).toBe(true);
});

test('two runs give the same few kilobytes', () => {
  const { bytes } = traceOfRun('a');
  expect(traceOfRun('b').bytes.equals(bytes)).toBe(true);
  expect(bytes.length).toBeLessThan(10_000);
});

test("a site's map travels with the trace", () => {
  const registers = [
    { name: 'pcmc.SCRATCH_WIDE', offset: 0xf000 },
    {
      name: 'timing.PHASEMOD_PORT',
      offset: 0xf010,
      bits: 32,
      fields: [{ name: 'VALUE', lsb: 16 }],
    },
  ];
  const work = ({ at }) => {
    at('pcmc.SCRATCH_WIDE').writeWhole(0xfedcba9876543210n);
    at('timing.PHASEMOD_PORT').setEach(Uint16Array.of(0x8001, 0x2000), 2);
  };
  const map = applySiteMap(stationMap, { registers });
  const [wide, script] = read(traceOfBench('t', work, { map }).bytes);
  expect([wide.name, wide.offset]).toEqual(['pcmc.SCRATCH_WIDE', 0xf000]);
  expect(valueOf(wide)).toBe(0xfedcba9876543210n);
  expect(script).toMatchObject({ kind: 'port', words: [0x80010000, 0x20000000] });
});

test('a trace cut anywhere gives its whole blocks, and says that it was cut', () => {
  const { bytes, blocks } = threeBlocks;
  const ends = [blocks[0].length, blocks[0].length + blocks[1].length];
  for (const length of [11, 12, ...Array.from({ length: 30 }, (_, i) => ends[0] - 2 + i)]) {
    const kinds = read(bytes.subarray(0, length)).map(({ kind }) => kind);
    expect(kinds).toEqual([...ends.filter((end) => end <= length).map(() => 'write'), 'cut']);
  }
});

test('no damaged byte passes unseen', () => {
  const { bytes } = threeBlocks;
  const accesses = (entries) => entries.map(({ tick, name, words }) => [tick, name, words]);
  const truth = accesses(read(bytes));
  const damage = fc.property(fc.integer({ min: 11, max: bytes.length - 1 }), (at) => {
    const entries = read(Buffer.from(bytes).fill(bytes[at] ^ 0xff, at, at + 1));
    expect(entries.pop().kind).toBe('cut');
    expect(accesses(entries)).toEqual(truth.slice(0, entries.length));
  });
  fc.assert(damage, { seed: 1, numRuns: 60 });
});

test.each([
  [Buffer.from('<vci>not a trace</vci>'), 't: this is not a register trace'],
  [Buffer.from('CMIBTRACE\n\x02'), 'has version 2, and this cmib reads version 1'],
  [withBlock([15]), 'no record of type 15'],
  [withBlock([5, 7, 0x40, 0, 0]), 'there is no board 7'],
  [withBlock([0x40, 255, 255, 127, 0]), 'an offset is over the limit of 65532'],
  [withBlock([0x22, 0, 255, 255, 127]), 'count of words is over the limit of 65536'],
  [withBlock([0x22, 0, 9, 1]), 'runs past its end'],
  [withBlock([6, 2, ...Buffer.from('{}')]), 'a map is malformed'],
  [Buffer.concat([threeBlocks.bytes, Buffer.of(0)]), 'more follows the end'],
])('a bad file is refused: case %#', (bytes, message) => {
  expect(() => read(bytes)).toThrow(InputError);
  expect(() => read(bytes)).toThrow(message);
});

test('a block that unpacks to too much is not unpacked', () => {
  expect(read(withBlock(Buffer.alloc(2 ** 21, 3))).at(-1).reason).toMatch('limit of 1 MiB');
});
