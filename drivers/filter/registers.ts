import {
  array,
  field,
  flag,
  identity,
  register,
  type RegisterSpec,
  setting,
  signed,
  unsigned,
} from '../../hal/chip-table.ts';

export const FILTERS_PER_PATH = 18;

/** The mean square of a requantised sample at its usual level, by the number of bits. */
export const SAMPLE_POWER = { 4: 7, 7: 448 } as const;

/** The largest requantised sample. The levels are the whole numbers from minus that to plus that. */
export const TOP_LEVEL = { 4: 7, 7: 63 } as const;

/** The RMS of a wideband sample at its usual level, by the sampler's bits. Levels are odd numbers. */
export const INPUT_RMS = { 3: 3.35, 8: 40 } as const;

export const STAGES = 4;
export const STAGE1_TAPS = 512;
export const TAPS_PER_DECIMATION = 32;
/** The largest tap, and the largest sample between stages. */
export const FULL_SCALE = 32_767;
/** Banks 0 to 3 hold the taps of stages 1 to 4, and this one those of the mixer's quadrature arm. */
export const QUADRATURE_BANK = 4;
export const STATE_COUNTERS = 16;
export const RADAR_SAMPLES = 512;
/** What a capture holds in place of a blanked sample. */
export const BLANKED_SAMPLE = -128;
export const TRIM_OF_ONE = 2 ** 16;

const scale = {
  MANTISSA: field(0, 16, 'Multiply by this'),
  SHIFT: field(16, 6, 'Then divide by 2 to this power, and round'),
};

/** Counts stop at 2^31 − 1. */
const count = (offset: number, meaning: string): RegisterSpec<'VALUE'> =>
  register(offset, 'ro', meaning, unsigned(31));
const sum = (offset: number, meaning: string, fields = unsigned(64)): RegisterSpec<'VALUE'> =>
  register(offset, 'ro', meaning, fields, { bits: 64 });

const laterStage = {
  ENABLE: flag(0, 'Otherwise the stage is bypassed'),
  DECIMATION_LOG2: field(1, 3, 'Divide the band into 1 to 16 slots'),
  SLOT: field(4, 4, 'The slot to pass, counted as the band arrives. An odd one comes out inverted'),
};

export const filterTable = {
  title: 'Filter Chip',
  sizeBytes: 0x100,
  registers: {
    ID: identity('FILT'),
    CONTROL: setting(0x04, 'The signal path', {
      ENABLE: flag(0, 'Pass data'),
      FLIP: flag(1, 'Invert the sub-band before it is requantised'),
      SEVEN_BITS: flag(2, 'Requantise to 7 bits rather than 4'),
      MIXER: flag(3, 'Use the mixer at the input of stage 2'),
      MIXER_ROTATES: flag(4, 'The mixer also removes MIXER_P0 and MIXER_P1'),
      FINE_DELAY_IN_MIXER: flag(
        5,
        'The mixer removes the fine delay phase, and PHASERR is sent as 0',
      ),
    }),
    STAGE1: setting(0x08, 'Polyphase FIR to 128 MHz', {
      SLOT: field(0, 4, 'The slot to pass. An odd one comes out inverted'),
    }),
    STAGE2: setting(0x0c, 'FIR to 8 MHz or more', laterStage),
    STAGE3: setting(0x10, 'FIR to 500 kHz or more', laterStage),
    STAGE4: setting(0x14, 'FIR to 31.25 kHz or more', laterStage),
    MIXER_FREQUENCY: setting(
      0x18,
      'The frequency that the mixer moves to 0 Hz',
      signed(32, '2^-32 of 256 MHz'),
    ),
    FINE_DELAY_SCALE: setting(
      0x1c,
      'Phase for each wideband sample of delay that is left',
      signed(32, '2^-30 turn'),
    ),
    DELAY: register(
      0x20,
      'rw',
      'Sub-band delay at the start of the next tick; 2^30 is half the buffer',
      unsigned(32, '2^-14 wideband sample'),
      { reset: 2 ** 30 },
    ),
    DELAY_RATE: register(
      0x24,
      'rw',
      'Its change over that tick',
      signed(32, '2^-20 wideband sample'),
    ),
    MIXER_P0: register(
      0x28,
      'rw',
      'Mixer phase at the start of the next tick',
      unsigned(32, '2^-32 turn'),
    ),
    MIXER_P1: register(0x2c, 'rw', 'Its step for each sample at 256 MHz', signed(32, '2^-31 turn')),
    TAP_BANK: register(0x30, 'wo', 'Empties a bank of staged taps, for TAP to fill', {
      BANK: field(0, 3, "0 to 3 for stages 1 to 4; 4 for stage 2's quadrature arm"),
    }),
    TAP: register(0x34, 'wo', 'The next tap. Taps wait for the settings latch', signed(16), {
      bits: 16,
    }),
    GAIN: setting(0x38, "From the last stage's output to the requantiser's levels", scale),
    TRIM: register(0x3c, 'rw', 'Acts from the next tick. Cleared when other settings latch', {
      FACTOR: field(0, 24, 'Multiplies GAIN and divides BLANKER_LEVEL, in 2^-16; 0 for no trim'),
    }),
    SCALE: array(STAGES, setting(0x40, "From a stage's sum of products to its 16 bits", scale)),
    BLANKER_LEVEL: setting(0x50, 'Blank from a sample larger than this; 0 for never', unsigned(20)),
    BLANKER_DWELL: setting(0x54, 'Samples blanked, counting that one', unsigned(28)),
    TONE: setting(0x58, 'The tone extractor, whose phase is 0 at each whole second', {
      FREQUENCY: field(0, 28, 'Hz in the requantised stream'),
      ENABLE: flag(28, 'Otherwise TONE_I and TONE_Q stay at 0'),
    }),
    LEVEL: register(
      0x5c,
      'ro',
      "Mean square of the last tick's valid samples, before the requantiser; 0 if it had none",
      unsigned(30),
    ),
    COUNTS_LATCH: register(0x60, 'wo', 'Moves the counts to the registers that follow', {
      NOW: flag(0, 'They cover whole ticks, up to the start of this one, and start again from 0'),
    }),
    COUNTED_TICKS: count(0x64, 'The ticks that they cover. Counts restart when new settings latch'),
    BLANKED: count(0x68, 'Samples blanked'),
    REQUANTISER_CLIPS: count(0x6c, "Valid samples beyond the requantiser's top level"),
    STAGE_CLIPS: array(STAGES, count(0x70, "Samples beyond a stage's 16 bits")),
    POWER_ON: sum(0x80, 'Sum of squares of valid samples before the requantiser, noise diode on'),
    POWER_OFF: sum(0x88, 'The same with the noise diode off'),
    VALID_ON: count(0x90, 'Samples in POWER_ON'),
    VALID_OFF: count(0x94, 'Samples in POWER_OFF'),
    REQUANTISER_POWER: sum(0x98, 'Sum of squares of valid requantised samples'),
    TONE_I: sum(0xa0, 'Sum of valid requantised samples times the cosine', signed(64)),
    TONE_Q: sum(0xa8, 'The same with minus the sine', signed(64)),
    RADAR_ARM: register(0xb0, 'wo', 'Radar mode', {
      NOW: flag(0, 'Capture the first 512 requantised samples of the next tick'),
    }),
    RADAR_STATUS: register(0xb4, 'ro', 'Radar mode', {
      READY: flag(0, 'That tick has ended, and RADAR_DATA is at the first word'),
    }),
    RADAR_DATA: register(
      0xb8,
      'rc',
      'The next four signed bytes of the capture, lowest first; −128 is a blanked sample',
      unsigned(32),
    ),
    STATE: array(
      STATE_COUNTERS,
      count(0xc0, 'Valid samples at level n − 8; at 7 bits, in the eight levels from 8 × (n − 8)'),
    ),
  },
};

/** As a board's map names it. */
export function filterName(path: number, sb: number): string {
  return `filter${path * FILTERS_PER_PATH + sb}`;
}
