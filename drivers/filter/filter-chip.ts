import { Chip, type Device, type Register } from '../../hal/register.ts';
import type { FilterCounts } from './counts.ts';
import { designFilter } from './design.ts';
import { scaleFactors } from './gains.ts';
import {
  filterName,
  filterTable,
  QUADRATURE_BANK,
  RADAR_SAMPLES,
  STAGES,
  STATE_COUNTERS,
  TRIM_OF_ONE,
} from './registers.ts';
import {
  type FilterSetup,
  MIXER_SAMPLE_RATE_HZ,
  route,
  fineDelayTurnsPerSample,
} from './tuning.ts';

/** Cuts one sub-band out of a baseband. Filter n of a data path makes the sub-band with sbid n. */
export class FilterChip extends Chip<typeof filterTable.registers> {
  constructor(device: Device, path: number, sb: number) {
    super(device, filterName(path, sb), filterTable);
  }

  /** With no set-up, the chip is switched off. */
  stage(setup: FilterSetup | undefined): void {
    const { CONTROL, STAGE1, STAGE2, STAGE3, STAGE4 } = this.registers;
    if (!setup) return CONTROL.writeFields({ ENABLE: false });
    const tuning = route(setup);
    STAGE1.writeFields({ SLOT: tuning.stage1Slot });
    [STAGE2, STAGE3, STAGE4].forEach((register, index) => {
      const stage = tuning.stages.at(index);
      register.writeFields(
        stage
          ? { ENABLE: true, DECIMATION_LOG2: Math.log2(stage.decimation), SLOT: stage.slot }
          : {},
      );
    });
    this.registers.MIXER_FREQUENCY.writeFields({
      VALUE: Math.round((tuning.mixerHz / MIXER_SAMPLE_RATE_HZ) * 2 ** 32),
    });
    this.registers.FINE_DELAY_SCALE.writeFields({
      VALUE: Math.round(fineDelayTurnsPerSample(setup) * 2 ** 30),
    });
    this.stageTaps(setup);
    this.stageLevels(setup);
    CONTROL.writeFields({
      ENABLE: true,
      FLIP: tuning.flip,
      SEVEN_BITS: setup.requantBits === 7,
      MIXER: setup.mixer,
      MIXER_ROTATES: setup.mixerRotates,
      FINE_DELAY_IN_MIXER: setup.fineDelayInMixer,
    });
  }

  /**
   * Takes what the chip has counted since the last call, up to the start of this tick. It costs 37
   * reads, and a count fills after 8 s at 128 MHz.
   */
  takeCounts(counts: FilterCounts): void {
    const { registers } = this;
    registers.COUNTS_LATCH.set(1);
    counts.ticks = registers.COUNTED_TICKS.get();
    counts.blanked = registers.BLANKED.get();
    counts.requantiserClips = registers.REQUANTISER_CLIPS.get();
    for (let i = 0; i < STAGES; i++) counts.stageClips[i] = registers.STAGE_CLIPS[i].get();
    for (let i = 0; i < STATE_COUNTERS; i++) counts.states[i] = registers.STATE[i].get();
    counts.valid[0] = registers.VALID_ON.get();
    counts.valid[1] = registers.VALID_OFF.get();
    readSum(registers.POWER_ON, counts.power, 0);
    readSum(registers.POWER_OFF, counts.power, 1);
    readSum(registers.REQUANTISER_POWER, counts.requantiserPower, 0);
    readSum(registers.TONE_I, counts.tone, 0);
    readSum(registers.TONE_Q, counts.tone, 1);
    counts.trim[0] = (registers.TRIM.get() || TRIM_OF_ONE) / TRIM_OF_ONE;
  }

  /** Throws away what the chip has counted before this tick. */
  restartCounts(): void {
    this.registers.COUNTS_LATCH.set(1);
  }

  /** Has the chip keep the first `RADAR_SAMPLES` requantised samples of the next tick. */
  armRadar(): void {
    this.registers.RADAR_ARM.set(1);
  }

  /** Returns false until that tick has ended. It costs a read for each four samples. */
  takeRadar(samples: Int8Array): boolean {
    const { RADAR_STATUS, RADAR_DATA } = this.registers;
    if (RADAR_STATUS.get() === 0) return false;
    for (let i = 0; i < RADAR_SAMPLES; i += 4) {
      const word = RADAR_DATA.read();
      for (let byte = 0; byte < 4; byte++) samples[i + byte] = word >> (8 * byte);
    }
    return true;
  }

  /** The mean square before the requantiser in the last tick; 0 if it had no valid sample. */
  level(): number {
    return this.registers.LEVEL.get();
  }

  /** The factor on the default gain; undefined if none has been set since the settings changed. */
  trim(): number | undefined {
    return this.registers.TRIM.get() / TRIM_OF_ONE || undefined;
  }

  setTrim(factor: number): void {
    this.registers.TRIM.writeFields({ FACTOR: Math.round(factor * TRIM_OF_ONE) });
  }

  private stageTaps(setup: FilterSetup): void {
    const load = (bank: number, taps: Int16Array): void => {
      this.registers.TAP_BANK.set(bank);
      this.registers.TAP.setEach(new Uint16Array(taps.buffer), taps.length);
    };
    designFilter(setup).stages.forEach(({ taps, quadratureTaps }, index) => {
      load(index, taps);
      if (quadratureTaps) load(QUADRATURE_BANK, quadratureTaps);
    });
  }

  private stageLevels(setup: FilterSetup): void {
    const { SCALE, GAIN, BLANKER_LEVEL, BLANKER_DWELL, TONE } = this.registers;
    const { blanker, toneHz, lowHz, bandwidthHz } = setup;
    const { scales, gain, stageRms } = scaleFactors(setup);
    scales.forEach((scale, index) => SCALE[index].writeFields(scale));
    GAIN.writeFields(gain);
    const { levelSigmas = 0, dwellMicroseconds = 0 } = blanker ?? {};
    BLANKER_LEVEL.writeFields({ VALUE: Math.round(levelSigmas * stageRms) });
    BLANKER_DWELL.writeFields({ VALUE: Math.ceil((dwellMicroseconds * 2 * bandwidthHz) / 1e6) });
    TONE.writeFields(
      toneHz === undefined ? {} : { ENABLE: true, FREQUENCY: Math.round(toneHz - lowHz) },
    );
  }
}

/** It goes straight into an array, because a double that is returned is boxed. */
function readSum(register: Register, sums: Float64Array, index: number): void {
  const low = register.read();
  sums[index] = (register.readHigh() | 0) * 2 ** 32 + (low >>> 0);
}
