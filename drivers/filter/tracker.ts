import { Chip, type Device } from '../../hal/register.ts';
import type { DelayRamp } from '../delay-module/delay-module.ts';
import { filterName, filterTable } from './registers.ts';

const MAX_OFFSET_SECONDS = 16e-6;
const HALF_BUFFER_SAMPLES = 65_536;
const DELAY_STEPS_PER_SAMPLE = 2 ** 14;
const RATE_STEPS_PER_SAMPLE = 2 ** 20;

const { DELAY, DELAY_RATE, MIXER_P0, MIXER_P1 } = filterTable.registers;
const trackedTable = { ...filterTable, registers: { DELAY, DELAY_RATE, MIXER_P0, MIXER_P1 } };

/**
 * The registers of a Filter Chip that every tick writes. Apart from the chip's other handles, those of
 * all 36 chips fit a few pages of memory, which the interrupt must fetch afresh each time.
 */
export class FilterTracker extends Chip<typeof trackedTable.registers> {
  constructor(device: Device, path: number, sb: number) {
    super(device, filterName(path, sb), trackedTable);
  }

  /** Sets the sub-band's offset for the next tick. Returns false if it is out of range. */
  track(ramp: DelayRamp, widebandSampleRateMhz: number): boolean {
    const { startSeconds, endSeconds } = ramp;
    const startSamples = startSeconds * 1e6 * widebandSampleRateMhz;
    const endSamples = endSeconds * 1e6 * widebandSampleRateMhz;
    const rate = Math.round((endSamples - startSamples) * RATE_STEPS_PER_SAMPLE);
    const inRange = Math.max(Math.abs(startSeconds), Math.abs(endSeconds)) <= MAX_OFFSET_SECONDS;
    if (!inRange || Math.abs(rate) >= 2 ** 31) return false;
    const steps = Math.round((HALF_BUFFER_SAMPLES + startSamples) * DELAY_STEPS_PER_SAMPLE);
    this.registers.DELAY.set(steps | 0);
    this.registers.DELAY_RATE.set(rate | 0);
    return true;
  }

  /** The phase for the next tick, in PHASEMOD's units. */
  setMixerPhase(p0: number, p1: number): void {
    this.registers.MIXER_P0.set(p0);
    this.registers.MIXER_P1.set(p1);
  }
}
