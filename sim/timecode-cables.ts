import { TIMECODE_OUTPUTS } from '../drivers/timecode-generator/registers.ts';
import { times } from '../hal/register-map.ts';
import type { TimecodeInput } from './chips/timecode.ts';
import { decodeTimecode } from './lines/timecode.ts';

/** By output. */
const KINDS_FED = ['station', 'baseline', 'phasing'];

/** One output of a Timecode Board. All its receivers see the same bits, so it decodes them once. */
export class TimecodeCable implements TimecodeInput {
  tick: number | undefined;

  /** With no bits, it is dark. */
  carry(bits: Uint8Array | undefined): void {
    this.tick = bits && decodeTimecode(bits);
  }
}

/** What each cable says in one tick. */
export type TimecodeReadings = readonly TimecodeCable['tick'][];

/** The six cables from the two Timecode Boards. */
export class TimecodeCables {
  /** By set, then by output. */
  readonly sets = times(2, () => times(TIMECODE_OUTPUTS, () => new TimecodeCable()));
  private readonly all = this.sets.flat();

  /** Sets A and B, as a kind of board receives them. */
  into(kind: string): readonly TimecodeInput[] {
    return this.sets.map((outputs) => outputs[KINDS_FED.indexOf(kind)]);
  }

  read(): TimecodeReadings {
    return this.all.map(({ tick }) => tick);
  }

  /** Has them say again what `read` gave. */
  show(readings: TimecodeReadings): void {
    for (let i = 0; i < readings.length; i++) this.all[i].tick = readings[i];
  }
}
