import { writeFileSync } from 'node:fs';
import { Tag } from '../../formats/trace/layout.ts';
import { TraceWriter } from '../../formats/trace/writer.ts';
import type { Bus } from '../../hal/bus.ts';
import type { RegisterMap } from '../../hal/register-map.ts';
import { type AccessLog, TracingBus } from '../../hal/trace/tracing-bus.ts';
import { withFile } from '../files.ts';
import { storeMap } from './maps.ts';

export interface RecordedBoard {
  readonly name: string;
  readonly map: RegisterMap;
  tick(): number;
}

export interface RecorderOptions {
  /** Spends less time on packing. */
  readonly quick?: boolean;
  /** While it says so, accesses are only counted, and leave a gap. */
  isFull?(): boolean;
}

/** One board's way into the trace. */
export interface BoardLog extends AccessLog {
  lose(accesses: number): void;
}

/** Records any number of boards in one trace, which it hands to `write` a block at a time. */
export class TraceRecorder {
  private readonly writer: TraceWriter;
  private readonly gapMarkers: (() => void)[] = [];

  constructor(
    write: (bytes: Uint8Array) => void,
    private readonly options: RecorderOptions = {},
  ) {
    this.writer = new TraceWriter(write, options.quick ?? false);
  }

  /** For a `Rig` or a `Simulation`. */
  readonly wrapBus = (bus: Bus, board: RecordedBoard): Bus => new TracingBus(bus, this.log(board));

  log(board: RecordedBoard): BoardLog {
    const { writer, options } = this;
    const number = writer.addBoard(board.name, storeMap(board.map));
    let lost = 0;
    const catchUp = (): void => {
      writer.moveTo(number, board.tick());
      if (lost > 0) writer.gap(lost);
      lost = 0;
    };
    const admit = (accesses: number): boolean => {
      const full = options.isFull?.();
      if (full) lost += accesses;
      else catchUp();
      return !full;
    };
    this.gapMarkers.push(() => lost > 0 && catchUp());
    return {
      read: (offset, bits, word) => admit(1) && writer.access(Tag.Read, offset, bits, word),
      write: (offset, bits, word) => admit(1) && writer.access(Tag.Write, offset, bits, word),
      writePort: (offset, bits, words, count) =>
        admit(count) && writer.port(offset, bits, words, count),
      lose: (accesses) => void (lost += accesses),
    };
  }

  /** Hands over all so far. */
  flush(): void {
    this.writer.flush();
  }

  /** Marks the trace as whole. Nothing may be recorded afterwards. */
  finish(): void {
    for (const markGap of this.gapMarkers) markGap();
    this.writer.end();
  }
}

/** Each block goes straight to its place, so that a run that dies leaves all that led up to it. */
export function recordToFile(path: string): TraceRecorder {
  let flag = 'w';
  return new TraceRecorder((bytes) => {
    withFile('write it', path, () => writeFileSync(path, bytes, { flag }));
    flag = 'a';
  });
}
