import { type Command, Option } from 'commander';
import { InputError } from '../../formats/errors.ts';
import { parseDurationSeconds, parseNumber } from '../../formats/numbers.ts';
import { flagValue, parseSid, wholeNumber, withExample, withJobFlags } from '../arguments.ts';
import { withFaultFlag } from '../device.ts';
import { parseEndpoint } from '../frames/endpoint.ts';
import { namedValues } from '../simulation/pairs.ts';
import type { Pulse } from '../simulation/pulse.ts';
import type { SimFlags } from '../simulation/session.ts';
import { withSkyFlags } from '../simulation/sky-flags.ts';
import { windowOption } from '../simulation/window-flag.ts';

/** Far beyond any lag chain, and well within a tick. */
const MAX_RESIDUAL_SECONDS = 1e-3;
const USUAL_PULSE = 'phase=0.3,width=0.05';

export function addSimCommand(program: Command): void {
  const command = program
    .command('sim')
    .description('run the real runtime on simulated boards, and look for fringes')
    .argument('[file...]', 'a VCI configuration, and any models (default: the packaged example)');
  withExample(
    withSkyFlags(withFaultFlag(withJobFlags(command))),
    'cmib sim vci.xml observation.xml antennas.xml --out run',
  )
    .option(
      '--residual <sid=time>',
      "the sky's delay exceeds the model by this, such as 2=12.5ns (repeatable)",
      flagValue(addResidual),
    )
    .addOption(
      new Option(
        '--pulse [shape]',
        "pulse the source, by the run's phase model unless you add, say, period=5.36ms",
      )
        .preset(USUAL_PULSE)
        .argParser(flagValue(parsePulse)),
    )
    .addOption(
      new Option(
        '--signal <engine>',
        'work the lags out, or make them from real samples (milliseconds only)',
      )
        .choices(['analytic', 'samples'])
        .default('analytic'),
    )
    .addOption(windowOption())
    .option('--no-noise', 'leave the noise out')
    .option('--seed <n>', 'the same seed gives the same bytes', flagValue(parseSeed), 1)
    .option(
      '--map <file>',
      'a site map, for runtime and simulator alike (repeatable: one for each kind of board)',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option('--out <dir>', 'write summary.json and report.html there')
    .option('--spectra', 'also write spectra.jsonl')
    .option('--wideband', 'also write wideband.jsonl: the sub-bands stitched, over the whole run')
    .option('--probe', 'also write probe.jsonl: what the Station Boards did in each tick')
    .option('--products', "also write products.jsonl: the Station Boards' data products")
    .option('--pcap', 'also write frames.pcap')
    .option('--trace', 'also write registers.trace: every register access, for cmib trace')
    .option('--vdif', "also write each Phasing Board's frames, as p201-t-0.vdif")
    .option(
      '--vdif-to <udp://host:port>',
      'send those frames there (default: nowhere)',
      flagValue((text) => parseEndpoint(text)),
    )
    .option('--json', 'print the summary as JSON')
    .action(async (files: string[], flags: SimFlags) => {
      const { runSession } = await import('../simulation/session.ts');
      process.exitCode = await runSession(files, flags);
    });
}

export function parseSeed(text: string): number {
  return wholeNumber(text, 0, 2 ** 32 - 1);
}

export function parsePulse(text: string): Pulse {
  const given = namedValues(
    USUAL_PULSE,
    text,
    ['phase', 'width', 'period'],
    `write any part of ${USUAL_PULSE},period=5.36ms (files go before --pulse)`,
  );
  const centreTurns = parseNumber(given.phase, 'phase');
  const widthTurns = parseNumber(given.width, 'width');
  const periodSeconds = given.period ? parseDurationSeconds(given.period) : undefined;
  if (centreTurns < 0 || centreTurns > 1) throw new InputError('phase is in turns, from 0 to 1');
  if (widthTurns <= 0 || widthTurns > 1)
    throw new InputError('width is in turns, above 0 and at most 1');
  if (periodSeconds !== undefined && periodSeconds <= 0)
    throw new InputError('period must be above 0');
  return { centreTurns, widthTurns, periodSeconds };
}

export function addResidual(
  text: string,
  earlier: Map<number, number> = new Map(),
): Map<number, number> {
  const [sidText, delay, ...rest] = text.split('=');
  if (delay === undefined || rest.length > 0) throw new InputError('write it as in 2=12.5ns');
  const sid = parseSid(sidText);
  const seconds = parseDurationSeconds(delay);
  if (earlier.has(sid)) throw new InputError(`station ${sid} already has a residual`);
  if (Math.abs(seconds) > MAX_RESIDUAL_SECONDS) throw new InputError('the limit is ±1ms');
  return earlier.set(sid, seconds);
}
