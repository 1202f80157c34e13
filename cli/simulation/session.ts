// `cmib sim`: a simulation with its files, its progress bar and its verdict.

import { join } from 'node:path';
import { spectrumLine } from '../../backend/backend.ts';
import type { LagWindow } from '../../backend/window.ts';
import { InputError } from '../../formats/errors.ts';
import { pcapHeader, pcapRecord } from '../../formats/pcap.ts';
import { PRODUCTS_VERSION } from '../../formats/products.ts';
import { TICK_SECONDS } from '../../formats/time.ts';
import type { JobFlags } from '../arguments.ts';
import { loadMaps } from '../device.ts';
import { ExitStatus } from '../exit-status.ts';
import { OutputFolder } from '../files.ts';
import { exampleFiles, loadJob } from '../load-job.ts';
import { keepHeapFlat } from '../memory.ts';
import { ProductDigest } from '../report/products.ts';
import { renderReport } from '../report/report.ts';
import { reportStop, stepUntilSignal } from '../signals.ts';
import { formatSeconds, printJson, printWarnings, showProgress } from '../terminal.ts';
import type { Fault } from './faults.ts';
import { recordToFile } from '../trace/recorder.ts';
import type { Pulse } from './pulse.ts';
import { refuseLongRun } from './sample-cost.ts';
import { type Signal, Simulation, type SimulationOptions, type Summary } from './simulation.ts';
import { extrasOf, type SkyFlags } from './sky-flags.ts';
import { Stitching } from './stitching.ts';
import { refuseEmptyVdif, type VdifFlags, VdifOutput } from './vdif-output.ts';

const EXTRA_FILES = ['spectra', 'wideband', 'probe', 'products', 'pcap', 'trace', 'vdif'] as const;
const TRACE_FILE = 'registers.trace';
const OUTPUT_NAMES =
  /^(summary\.json|report\.html|(spectra|wideband|probe|products)\.jsonl|frames\.pcap|[a-z]\d+-[tb]-\d\.vdif)$/;

export interface SimFlags
  extends JobFlags, SkyFlags, VdifFlags, Partial<Record<(typeof EXTRA_FILES)[number], boolean>> {
  readonly residual?: ReadonlyMap<number, number>;
  readonly pulse?: Pulse;
  readonly fault?: readonly Fault[];
  readonly signal: Signal;
  readonly window: LagWindow;
  readonly noise: boolean;
  readonly seed: number;
  readonly map?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

/** Returns the exit status. */
export async function runSession(files: readonly string[], flags: SimFlags): Promise<number> {
  const began = performance.now();
  const homeless = EXTRA_FILES.find((name) => flags[name] && flags.out === undefined);
  if (homeless) throw new InputError(`--${homeless} writes a file, so it needs --out DIR`);
  const sampled = flags.signal === 'samples';
  if (sampled && !flags.noise)
    throw new InputError(
      'real samples are noise, so --no-noise needs --signal analytic; for a clearer fringe, try --correlation 0.5',
    );
  const example = sampled ? 'samples' : 'demo';
  const { job, warnings } = loadJob(files.length > 0 ? files : exampleFiles(example), flags);
  refuseEmptyVdif(flags, job.configuration, sampled);
  if (sampled) refuseLongRun(job);
  const maps = loadMaps(flags.map ?? []);
  const folder = flags.out === undefined ? undefined : new OutputFolder(flags.out);
  const trace = folder && flags.trace ? recordToFile(join(folder.path, TRACE_FILE)) : undefined;
  const vdif = new VdifOutput(flags, job.configuration, folder);
  try {
    const { noise, seed, pulse, residual: residualSeconds } = flags;
    const digest = new ProductDigest();
    const recording = folder && recorders(folder, flags, digest);
    const stitching = new Stitching(job.configuration, {
      window: flags.window,
      idealFilters: !sampled && flags.slope === undefined,
      allProducts: flags.wideband === true,
    });
    keepHeapFlat();
    const simulation = new Simulation(job, {
      noise,
      seed,
      signal: flags.signal,
      correlation: flags.correlation,
      extras: extrasOf(flags),
      pulse,
      residualSeconds,
      maps,
      faults: flags.fault,
      onVdif: vdif.take,
      wrapBus: trace?.wrapBus,
      window: flags.window,
      ...(recording && stitching.listeningTo(recording)),
    });
    warnings.push(...simulation.warnings);
    printWarnings(warnings);
    folder?.setAside((name) => OUTPUT_NAMES.test(name) || (name === TRACE_FILE && !trace));
    const signal = await stepUntilSignal(
      () => simulation.stride(),
      () => showProgress(simulation.progress),
    ).finally(showProgress);
    if (signal) return reportStop(signal, trace && `only ${TRACE_FILE}, so far,`);

    const result = simulation.finish();
    trace?.finish();
    const vdifWarnings = await vdif.finish();
    warnings.push(...vdifWarnings);
    printWarnings(vdifWarnings);
    if (flags.fault && result.summary.ok) {
      const unseen = 'no --fault was noticed: it did no harm, or ended before a monitor came round';
      warnings.push(unseen);
      printWarnings([unseen]);
    }
    const wallSeconds = Math.round(performance.now() - began) / 1000;
    const summary = { version: 1, ...result.summary, warnings, wallSeconds };
    const widebands = stitching.finish(
      flags.wideband ? folder?.create('wideband.jsonl') : undefined,
    );
    const title = job.configuration.configId;
    folder?.create('report.html').write(
      renderReport({
        title,
        summary,
        fringes: result.fringes,
        products: digest.records,
        widebands,
      }),
    );
    folder?.create('summary.json').write(`${JSON.stringify(summary, null, 2)}\n`);
    folder?.finish();
    if (flags.json) printJson(summary);
    else printVerdict(summary, result.fringes.baselines.length, flags.out);
    return summary.ok ? ExitStatus.Ok : ExitStatus.Fault;
  } finally {
    vdif.close();
    folder?.abandon();
    trace?.flush();
  }
}

function recorders(
  folder: OutputFolder,
  flags: SimFlags,
  digest: ProductDigest,
): SimulationOptions {
  const spectra = flags.spectra ? folder.create('spectra.jsonl') : undefined;
  const probe = flags.probe ? folder.create('probe.jsonl') : undefined;
  const products = flags.products ? folder.create('products.jsonl') : undefined;
  const pcap = flags.pcap ? folder.create('frames.pcap') : undefined;
  pcap?.write(pcapHeader());
  return {
    onSpectrum: spectra && ((spectrum) => spectra.write(`${spectrumLine(spectrum)}\n`)),
    onProbe: probe && ((line) => probe.write(`${JSON.stringify(line)}\n`)),
    subBandsOnly: !products,
    onProduct:
      products &&
      ((record) => {
        digest.add(record);
        products.write(`${JSON.stringify({ version: PRODUCTS_VERSION, ...record })}\n`);
      }),
    onFrame: pcap && ((payload, sent, route) => pcap.write(pcapRecord(sent, route, payload))),
  };
}

function printVerdict(
  summary: Summary & { wallSeconds: number },
  baselines: number,
  out: string | undefined,
): void {
  const { ok, ticks, frames, worstCoherence, worstPhaseDeg, faults, wallSeconds } = summary;
  for (const fault of faults) console.log(`fault: ${fault}`);
  const measured = worstCoherence !== null && worstPhaseDeg !== null;
  const verdict = !ok
    ? `FAILED, with ${faults.length} fault(s)`
    : measured
      ? `Fringes on ${baselines} baseline(s)`
      : 'No faults, and no cross products to measure';
  const worst = measured
    ? `: worst coherence ${worstCoherence.toFixed(4)}, worst phase ${worstPhaseDeg.toFixed(2)}°`
    : '';
  console.log(`${verdict}${worst}.`);
  if (frames.dropped > 0) console.log(`The LTAs were full, and dropped ${frames.dropped} frames.`);
  console.log(
    `${formatSeconds(ticks * TICK_SECONDS)} from ${summary.start}, ${frames.received} lag frames, in ${wallSeconds.toFixed(1)} s.`,
  );
  console.log(
    out === undefined ? 'Add --out DIR for a report.' : `Report: ${join(out, 'report.html')}`,
  );
}
