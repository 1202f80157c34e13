import type { Spectrum } from '../../backend/backend.ts';
import type { Fringes } from '../../backend/fringes.ts';
import type { LagWindow } from '../../backend/window.ts';
import type { Activation } from '../../boards/board.ts';
import { isOverloaded } from '../../boards/planning/correlations.ts';
import { type Job, subArrayOf } from '../../boards/planning/job.ts';
import { InputError } from '../../formats/errors.ts';
import { LagFrame } from '../../formats/lag-frame.ts';
import { formatLocation } from '../../formats/location.ts';
import type { UdpRoute } from '../../formats/pcap.ts';
import type { ProductRecord } from '../../formats/products.ts';
import {
  atTick,
  formatTick,
  type Instant,
  secondsBetween,
  tickAtOrAfter,
} from '../../formats/time.ts';
import { SimulatedCorrelator } from '../../sim/correlator.ts';
import type { VdifListener } from '../../sim/phasing/board.ts';
import { SampleEngine } from '../../sim/samples/engine.ts';
import { Sky, type SkyExtras } from '../../sim/sky.ts';
import { AlarmLog } from './alarm-log.ts';
import { FaultSchedule } from './fault-schedule.ts';
import type { Fault } from './faults.ts';
import { type Judge, judgeOf } from './judge.ts';
import { pulsarOf, type Pulse } from './pulse.ts';
import { Rig, type RiggedBoard, type RigOptions } from './rig.ts';

/** Power comes on this long before the start: bring-up must wait up to a second for a 1PPS. */
const BRING_UP_TICKS = 200;
const PROBE_LEAD_TICKS = 2;
/** The boards run on a little, so that the last ticks of the run are like all the others. */
const RUN_ON_TICKS = 3;

export type Signal = 'analytic' | 'samples';

export interface SimulationOptions extends RigOptions {
  readonly signal?: Signal;
  /** The source's correlation coefficient, if not the usual. */
  readonly correlation?: number;
  readonly noise?: boolean;
  readonly seed?: number;
  readonly extras?: SkyExtras;
  /** By sid, how far the sky's delay exceeds the model. */
  readonly residualSeconds?: ReadonlyMap<number, number>;
  readonly window?: LagWindow;
  /** With none, the source is steady. */
  readonly pulse?: Pulse;
  readonly faults?: readonly Fault[];
  /** Changes of configuration. Each starts where the job before it ends. */
  readonly laterJobs?: readonly Job[];
  /** What the sky really does, where that is not what the boards are told. */
  readonly truth?: Job['segmentsOf'];
  onSpectrum?(spectrum: Spectrum): void;
  /** With none, the Station Boards read no data products. The last come in `finish`. */
  onProduct?(record: ProductRecord): void;
  /** `onProduct` gets only `subBand` records, which cost the least. */
  readonly subBandsOnly?: boolean;
  onFrame?(payload: Uint8Array, sent: Instant, route: UdpRoute): void;
  readonly onVdif?: VdifListener;
  /** A line of `probe.jsonl`. */
  onProbe?(probe: object): void;
}

/** `summary.json`, but for the wall time. */
export interface Summary {
  readonly ok: boolean;
  readonly start: string;
  readonly ticks: number;
  readonly missedTicks: number;
  readonly frames: {
    sent: number;
    received: number;
    bad: number;
    flagged: number;
    dropped: number;
  };
  readonly worstCoherence: number | null;
  readonly worstPhaseDeg: number | null;
  readonly stations: Fringes['stations'];
  /** One for each binned sub-band. */
  readonly profiles: Fringes['profiles'];
  readonly faults: string[];
}

/** One job from power-on to its verdict: boards, sky and back end, on virtual time. */
export class Simulation {
  readonly rig: Rig;
  readonly warnings: string[];
  /** What every board is told, and must be told again after a restart. */
  readonly activations: readonly Activation[];
  private readonly jobs: readonly Job[];
  private readonly end: Instant;
  private readonly judges: readonly Judge[];
  private readonly frame = new LagFrame();
  private readonly sky: Sky;
  private readonly alarms = new AlarmLog();
  readonly faults: FaultSchedule;
  private readonly stopTick: number;

  constructor(
    private readonly job: Job,
    private readonly options: SimulationOptions = {},
  ) {
    const { noise = true, seed = 1, residualSeconds = new Map(), laterJobs = [] } = options;
    const { startTick } = job;
    const { end } = laterJobs.at(-1) ?? job;
    this.jobs = [job, ...laterJobs];
    this.end = end;
    const feeds = this.jobs.flatMap(({ configuration }) => configuration.feeds);
    for (const sid of residualSeconds.keys()) {
      if (feeds.some((feed) => feed.sid === sid)) continue;
      throw new InputError(`a residual is given for station ${sid}, which is not in the run`);
    }

    this.judges = this.jobs.map((each) => judgeOf(each, options));
    this.warnings = this.judges.flatMap(({ warnings }) => warnings);
    this.sky = new Sky([], { ...options.extras, seed, noise, correlation: options.correlation });
    // A board needs its antenna's 1PPS before its first job starts.
    for (const each of this.jobs.toReversed()) this.aimSky(each);
    const correlator = new SimulatedCorrelator({
      firstTick: startTick - BRING_UP_TICKS,
      sky: this.sky,
      sampleEngine:
        options.signal === 'samples'
          ? (clock) =>
              new SampleEngine(this.sky.options, clock, { fromTick: startTick, until: end })
          : undefined,
      onVdif: options.onVdif,
      onFrame: (payload, sent, route) => {
        this.judgeFor(payload).backend.receive(payload);
        options.onFrame?.(payload, sent, route);
      },
    });
    const overloaded = this.jobs
      .flatMap(({ configuration }) => configuration.baselineBoards)
      .filter(isOverloaded)
      .map(({ location }) => formatLocation(location));
    const { onProduct, subBandsOnly } = options;
    const onRecord = (record: ProductRecord): void => this.rig.inTurn(() => onProduct?.(record));
    this.rig = new Rig(correlator, {
      ...options,
      productsOf: () => onProduct && { onRecord, subBandsOnly, untilTick: tickAtOrAfter(end) },
      onAlarm: (board, alarm, raised) =>
        this.rig.inTurn(() => {
          const foreseen = alarm.name === 'lta-full' && overloaded.includes(board);
          if (raised && !foreseen) this.alarms.add(board, alarm);
          options.onAlarm?.(board, alarm, raised);
        }),
    });
    this.stopTick = end.tick + RUN_ON_TICKS;
    this.activations = [...this.jobs, { startTick: this.stopTick, segmentsOf: () => [] }];
    this.rig.schedule(this.activations);
    this.rig.adoptTimecodeBoards();
    const targets = [...this.rig.boards.values()].map(({ name, hardware }) => ({
      hardware,
      sids: feeds.filter(({ board }) => formatLocation(board) === name).map(({ sid }) => sid),
    }));
    this.faults = new FaultSchedule(options.faults ?? [], targets, {
      powerOnTick: startTick - BRING_UP_TICKS,
      startTick,
      endTick: tickAtOrAfter(end),
    });
  }

  /** From 0 to 1. */
  get progress(): number {
    const { startTick } = this.job;
    const done = (this.rig.correlator.tick - startTick) / (this.stopTick - startTick);
    return Math.min(1, Math.max(0, done));
  }

  /** Moves on one tick. Returns false once the boards have stopped and every frame is read out. */
  step(): boolean {
    const { rig, job, options } = this;
    this.faults.prepare(rig.correlator.tick + 1);
    const starting = options.laterJobs?.find((each) => each.startTick === rig.correlator.tick + 1);
    if (starting) this.aimSky(starting);
    rig.step();
    const { tick } = rig.correlator;
    if (options.onProbe && tick >= job.startTick - PROBE_LEAD_TICKS && tick <= this.end.tick) {
      for (const { hardware } of rig.boards.values()) {
        if ('probe' in hardware) options.onProbe(hardware.probe());
      }
    }
    if (tick === this.end.tick) for (const { runtime } of rig.boards.values()) runtime.inspect();
    return tick <= this.stopTick || rig.correlator.framesWaiting() > 0;
  }

  /** Like `step`, but it may move on many ticks, which is faster. Nothing else may touch the boards. */
  stride(): boolean {
    const { rig, options } = this;
    const lastTick = this.job.end.tick - 1;
    if (lastTick <= rig.correlator.tick || options.faults?.length || options.onProbe)
      return this.step();
    rig.stride(lastTick);
    return true;
  }

  /** Call it when a job's `segmentsOf` would give a new answer. */
  modelsChanged(): void {
    const { correlator, boards } = this.rig;
    this.aimSky(this.jobs.findLast(({ startTick }) => startTick <= correlator.tick) ?? this.job);
    for (const { runtime } of boards.values()) runtime.modelsChanged();
  }

  /** Runs whatever is left, and judges the run. `fringes` and `stations` are the first job's. */
  finish(): { summary: Summary; fringes: Fringes } {
    while (this.step());
    const { job, judges } = this;
    const { correlator, boards } = this.rig;
    for (const { backend } of judges) backend.flush();
    const found = judges.map(({ finder }) => finder.result());
    const [fringes] = found;
    const faults = [
      ...correlator.faults,
      ...this.unservedBoards(),
      ...this.alarms.describe(),
      ...this.lostFrames(),
      ...judges.flatMap(({ backend }, i) => [...backend.problems(), ...found[i].faults]),
    ];
    const [received, bad, flagged] = (['received', 'bad', 'flagged'] as const).map((kind) =>
      judges.reduce((sum, { backend }) => sum + backend.counts[kind], 0),
    );
    const coherences = found.flatMap(({ worstCoherence }) => worstCoherence ?? []);
    const phasesDeg = found.flatMap(({ worstPhaseDeg }) => worstPhaseDeg ?? []);
    const summary = {
      ok: faults.length === 0,
      start: formatTick(job.startTick),
      ticks: tickAtOrAfter(this.end) - job.startTick,
      missedTicks: [...boards.values()].reduce(
        (sum, board) => sum + Math.round(board.runtime.missedTicks + this.ticksBehind(board)),
        0,
      ),
      frames: {
        sent: correlator.framesSent,
        received,
        bad,
        flagged,
        dropped: correlator.framesDropped,
      },
      worstCoherence: coherences.length > 0 ? Math.min(...coherences) : null,
      worstPhaseDeg: phasesDeg.length > 0 ? Math.max(...phasesDeg) : null,
      stations: fringes.stations,
      profiles: found.flatMap(({ profiles }) => profiles),
      faults,
    };
    return { summary, fringes };
  }

  private aimSky(job: Job): void {
    const { configuration, segmentsOf } = job;
    const { truth = segmentsOf, residualSeconds, pulse } = this.options;
    for (const feed of configuration.feeds) {
      this.sky.set({
        ...feed,
        sampleRateHz: 2 * feed.pair.bandwidthHz,
        segments: truth(feed),
        residualSeconds: residualSeconds?.get(feed.sid) ?? 0,
        pulsar: pulse && pulsarOf(feed.pair, subArrayOf(job, feed.sid), pulse),
      });
    }
  }

  /** A frame carries the time of its last dump, so one at a change belongs to the job before. */
  private judgeFor(payload: Uint8Array): Judge {
    const { judges, frame } = this;
    if (judges.length === 1 || frame.read(payload)) return judges[0];
    const time = frame.time();
    return (
      judges.findLast(({ job }) => secondsBetween(atTick(job.startTick), time) > 0) ?? judges[0]
    );
  }

  /** A runtime counts missed ticks at its next interrupt, which may not have come by the end. */
  private ticksBehind({ runtime }: RiggedBoard): number {
    return Math.max(0, tickAtOrAfter(this.end) - Math.max(this.job.startTick, runtime.tick + 1));
  }

  /** A CPU that is still held up cannot raise its own alarm. */
  private unservedBoards(): string[] {
    return [...this.rig.boards.values()]
      .filter(({ hardware }) => hardware.stalled)
      .map(
        (board) => `${board.name}: the last ${this.ticksBehind(board)} interrupt(s) were missed`,
      );
  }

  private lostFrames(): string[] {
    return [...this.rig.boards.values()].flatMap(({ name, hardware }) => {
      const sent = 'ethernet' in hardware ? hardware.ethernet.framesSent : 0;
      const lost = this.judges.reduce(
        (left, { backend }) => left - backend.framesFrom(hardware.serial),
        sent,
      );
      return lost > 0
        ? [`${name}: ${lost} of its ${sent} lag frames did not reach the back end`]
        : [];
    });
  }
}
