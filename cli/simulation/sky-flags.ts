// The flags that add a tone, a noise diode, interference or a slope to the simulated sky.

import { type Command, Option } from 'commander';
import { InputError } from '../../formats/errors.ts';
import { parseDurationSeconds, parseFrequencyHz, parseNumber } from '../../formats/numbers.ts';
import type { Interference, NoiseDiode, SkyExtras, Tone } from '../../sim/sky.ts';
import { flagValue } from '../arguments.ts';
import { namedValues } from './pairs.ts';

const USUAL_TONE = 'amplitude=0.05,phase=0';
const USUAL_INTERFERENCE = 'level=10,for=10us,every=100us';
const USUAL_DIODE_FRACTION = '0.05';
const WIDEST_BASEBAND_HZ = 2.048e9;
const SHORTEST_PERIOD_SECONDS = 1e-6;
const CORRELATIONS = { least: 0.001, most: 0.9 };
const STEEPEST_SLOPE_DB = 20;

export interface SkyFlags {
  readonly tone?: Tone;
  readonly noiseDiode?: NoiseDiode;
  readonly rfi?: Interference;
  readonly slope?: number;
  readonly correlation?: number;
}

export function withSkyFlags(command: Command): Command {
  return command
    .option(
      '--correlation <rho>',
      "the source's correlation coefficient (default: 0.1)",
      flagValue(parseCorrelation),
    )
    .option(
      '--tone <frequency>',
      `add a tone to every baseband, such as 200MHz or 200MHz,${USUAL_TONE} (of the noise's RMS; turns)`,
      flagValue(parseTone),
    )
    .addOption(
      new Option(
        '--noise-diode [fraction]',
        'switch this much of the system power on and off at 10 Hz',
      )
        .preset(USUAL_DIODE_FRACTION)
        .argParser(flagValue(parseNoiseDiode)),
    )
    .addOption(
      new Option('--rfi [bursts]', 'add bursts of interference, at a level in system powers')
        .preset(USUAL_INTERFERENCE)
        .argParser(flagValue(parseInterference)),
    )
    .option(
      '--slope <dB>',
      'tilt the spectrum across each baseband, such as 6dB',
      flagValue(parseSlopeDb),
    );
}

export function extrasOf({ tone, noiseDiode, rfi, slope }: SkyFlags): SkyExtras {
  return { tone, noiseDiode, interference: rfi, slopeDb: slope };
}

export function parseTone(text: string): Tone {
  const [frequency, ...rest] = text.split(',');
  const given = namedValues(
    USUAL_TONE,
    rest.join(','),
    ['amplitude', 'phase'],
    `write it as in 200MHz,${USUAL_TONE}`,
  );
  const frequencyHz = Math.round(parseFrequencyHz(frequency));
  const amplitude = parseNumber(given.amplitude, 'amplitude');
  if (frequencyHz <= 0 || frequencyHz >= WIDEST_BASEBAND_HZ)
    throw new InputError('the frequency is in the baseband, between 0 and 2048MHz');
  if (amplitude <= 0) throw new InputError('amplitude must be above 0');
  return { frequencyHz, amplitude, phaseTurns: parseNumber(given.phase, 'phase') };
}

export function parseNoiseDiode(text: string): NoiseDiode {
  const fraction = parseNumber(text, 'the fraction (files go before --noise-diode)');
  if (fraction <= 0 || fraction > 1) throw new InputError('the fraction is above 0 and at most 1');
  return { fraction };
}

export function parseInterference(text: string): Interference {
  const given = namedValues(
    USUAL_INTERFERENCE,
    text,
    ['level', 'for', 'every'],
    `write any part of ${USUAL_INTERFERENCE} (files go before --rfi)`,
  );
  const level = parseNumber(given.level, 'level');
  const durationSeconds = parseDurationSeconds(given.for);
  const periodSeconds = parseDurationSeconds(given.every);
  if (level <= 0) throw new InputError('level must be above 0');
  if (periodSeconds < SHORTEST_PERIOD_SECONDS || periodSeconds > 1)
    throw new InputError('every must be from 1us to 1s');
  if (durationSeconds <= 0 || durationSeconds > periodSeconds)
    throw new InputError('for must be above 0, and no longer than every');
  return { level, durationSeconds, periodSeconds };
}

function parseCorrelation(text: string): number {
  const { least, most } = CORRELATIONS;
  const correlation = parseNumber(text, 'the coefficient');
  if (correlation < least || correlation > most)
    throw new InputError(`it is from ${least} to ${most}`);
  return correlation;
}

export function parseSlopeDb(text: string): number {
  const slopeDb = parseNumber(text.replace(/dB\s*$/i, ''), 'the slope');
  if (Math.abs(slopeDb) > STEEPEST_SLOPE_DB)
    throw new InputError(`the limit is ±${STEEPEST_SLOPE_DB}dB`);
  return slopeDb;
}
