import { Arena } from '../formats/arena.ts';
import type { LagFrame } from '../formats/lag-frame.ts';
import { LagTransform } from './lag-transform.ts';
import type { LagWindow } from './window.ts';

const BUFFER_BYTES = 2 ** 18;

/** How a product's lags are cut into frames. Products of one shape share a transform and buffers. */
export class LagShape {
  readonly transform: LagTransform;
  /** The run of blocks that holds the central 2 × `channels` lags. */
  readonly firstBlock: number;
  readonly neededBlocks: number;
  private readonly unusedLagsEachSide: number;
  private readonly spares: LagSet[] = [];

  constructor(
    readonly channels: number,
    readonly blockCount: number,
    readonly lagsPerBlock: number,
    readonly backendFactor: number,
    window?: LagWindow,
  ) {
    this.transform = new LagTransform(channels, window);
    this.unusedLagsEachSide = (blockCount * lagsPerBlock) / 2 - channels;
    this.firstBlock = Math.floor(this.unusedLagsEachSide / lagsPerBlock);
    this.neededBlocks = blockCount - 2 * this.firstBlock;
  }

  needs(block: number): boolean {
    return block >= this.firstBlock && block < this.firstBlock + this.neededBlocks;
  }

  /** Where a block's first lag falls among the central ones; negative if before them. */
  startOf(block: number): number {
    return block * this.lagsPerBlock - this.unusedLagsEachSide;
  }

  take(): LagSet {
    return this.spares.pop() ?? this.makeSets();
  }

  recycle(set: LagSet): void {
    set.clear();
    this.spares.push(set);
  }

  /** Several share a buffer: a whole array needs 20,000 sets, and buffers are slow to make. */
  private makeSets(): LagSet {
    const setBytes = Arena.bytesFor((arena) => new LagSet(this, arena));
    const count = Math.ceil(BUFFER_BYTES / setBytes);
    const arena = new Arena(new ArrayBuffer(count * setBytes));
    for (let i = 1; i < count; i++) this.spares.push(new LagSet(this, arena));
    return new LagSet(this, arena);
  }
}

/** The lags of one product and phase bin, summed over one back-end integration. */
export class LagSet {
  /** Real and imaginary parts in turn. */
  readonly lags: Float64Array;
  private readonly validSamples: Float64Array;
  /** A mark for each LTA integration and needed block. */
  private readonly arrived: Uint8Array;
  private arrivals = 0;
  private secondsSum = 0;

  constructor(
    private readonly shape: LagShape,
    arena: Arena,
  ) {
    this.validSamples = arena.float64(shape.neededBlocks);
    this.arrived = arena.uint8(shape.neededBlocks * shape.backendFactor);
    this.lags = arena.float64(4 * shape.channels);
  }

  get complete(): boolean {
    return this.arrivals === this.arrived.length;
  }

  /** What a whole integration would have gathered. A pulsar's bins drift in length, so a mean. */
  get nominalSeconds(): number {
    return (this.secondsSum / this.arrivals) * this.shape.backendFactor;
  }

  get leastValidSamples(): number {
    let least = Infinity;
    for (const samples of this.validSamples) least = Math.min(least, samples);
    return least;
  }

  /** Notes a block of the set's `step`-th LTA integration. False if it had come already. */
  mark(step: number, block: number, seconds: number): boolean {
    const slot = step * this.shape.neededBlocks + block - this.shape.firstBlock;
    if (this.arrived[slot]) return false;
    this.arrived[slot] = 1;
    this.arrivals++;
    this.secondsSum += seconds;
    return true;
  }

  add(frame: LagFrame): void {
    const { lags, shape } = this;
    const words = frame.lagWords;
    const scale = 2 ** frame.exponent;
    const start = 2 * shape.startOf(frame.blockY);
    const end = Math.min(lags.length, start + 2 * shape.lagsPerBlock);
    for (let i = Math.max(0, start); i < end; i++) lags[i] += words[i - start] * scale;
    this.validSamples[frame.blockY - shape.firstBlock] += frame.validCentre;
  }

  /** Turns sums into coefficients. Each block has its own count, as each may have lost frames. */
  normalise(samplePower: number): void {
    const { lags, shape } = this;
    for (let block = 0; block < shape.neededBlocks; block++) {
      const scale = 1 / (this.validSamples[block] * samplePower);
      const start = 2 * shape.startOf(shape.firstBlock + block);
      const end = Math.min(lags.length, start + 2 * shape.lagsPerBlock);
      for (let i = Math.max(0, start); i < end; i++) lags[i] *= scale;
    }
  }

  clear(): void {
    this.lags.fill(0);
    this.validSamples.fill(0);
    this.arrived.fill(0);
    this.arrivals = 0;
    this.secondsSum = 0;
  }
}
