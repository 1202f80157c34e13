import type { FilterTracker } from '../../drivers/filter/tracker.ts';
import { SCRIPT_RAM_WORDS } from '../../drivers/timing/registers.ts';
import type { TimingChip } from '../../drivers/timing/timing-chip.ts';
import { addPhaseEntry, beginPhaseFrame, endPhaseFrame } from '../../formats/scripts/frames.ts';
import { Script } from '../../formats/scripts/script.ts';
import { PhaseLine } from '../phase-line.ts';
import type { Pipeline, Task } from '../tick-service.ts';
import type { Timetable } from '../timetable.ts';

/** The receivers lock on to 100 preambles before the frame. */
const LEAD_IN_BITS = 200;

/** Gives each stream its phase: by PHASEMOD to the Correlator Chips, or else to its own mixer. */
export class PhaseTask implements Task {
  private readonly line = new PhaseLine();
  private readonly script = new Script(SCRIPT_RAM_WORDS);

  /** `filters` is by data path. */
  constructor(
    private readonly timing: TimingChip,
    private readonly filters: readonly (readonly FilterTracker[])[],
  ) {}

  run(timetable: Timetable, pipeline: Pipeline): void {
    this.steerMixers(timetable, pipeline);
    this.sendPhaseFrame(timetable, pipeline);
  }

  private steerMixers(timetable: Timetable, { next }: Pipeline): void {
    const { line } = this;
    const { paths } = timetable.scanAt(next);
    for (let index = 0; index < paths.length; index++) {
      const path = paths[index];
      for (let stream = 0; stream < path.streamCount[0]; stream++) {
        if (path.mixerSign[stream] === 0) continue;
        line.fit(path, stream, next);
        this.filters[index][path.sb[stream]].setMixerPhase(line.p0, line.p1);
      }
    }
  }

  private sendPhaseFrame(timetable: Timetable, { afterNext }: Pipeline): void {
    const { line, script } = this;
    const { paths, sid } = timetable.scanAt(afterNext);
    const entries = paths[0].streamCount[0] + paths[1].streamCount[0];
    if (entries === 0) return;
    script.clear();
    script.preamble(LEAD_IN_BITS);
    beginPhaseFrame(script, sid[0], entries);
    for (let index = 0; index < paths.length; index++) {
      const path = paths[index];
      for (let stream = 0; stream < path.streamCount[0]; stream++) {
        if (path.mixerSign[stream] === 0) line.fit(path, stream, afterNext);
        else line.p0 = line.p1 = 0;
        addPhaseEntry(script, path.bb[0], path.sb[stream], line.p0, line.p1);
      }
    }
    endPhaseFrame(script);
    script.end();
    this.timing.loadPhaseScript(script);
  }
}
