import { type DelayModule, DelayRamp } from '../../drivers/delay-module/delay-module.ts';
import type { FilterTracker } from '../../drivers/filter/tracker.ts';
import { FILTERS_PER_PATH } from '../../drivers/filter/registers.ts';
import { TICK_SECONDS } from '../../formats/time.ts';
import { BASEBAND, ModelPoint, type ModelTable } from '../model-table.ts';
import { type Telemetry, TickEvent } from '../telemetry.ts';
import type { Pipeline, Task } from '../tick-service.ts';
import type { Timetable } from '../timetable.ts';

/** Gives each Delay Module its baseband's delay, and each Filter Chip its sub-band's offset. */
export class DelayTask implements Task {
  private readonly point = new ModelPoint();
  private readonly ramp = new DelayRamp();

  /** Both lists are by data path. */
  constructor(
    private readonly delayModules: readonly DelayModule[],
    private readonly filters: readonly (readonly FilterTracker[])[],
    private readonly telemetry: Telemetry,
  ) {}

  run(timetable: Timetable, { next }: Pipeline): void {
    const { paths } = timetable.scanAt(next);
    this.point.tick = next.tick;
    for (let path = 0; path < paths.length; path++) {
      const { models, sampleRateMhz, streamCount, sb } = paths[path];
      if (sampleRateMhz[0] === 0) continue;
      const segment = models.segmentAt(next);
      if (!this.delayModules[path].track(this.rampOf(models, segment, BASEBAND))) {
        this.telemetry.log(TickEvent.DelayRefused, path);
      }
      for (let i = 0; i < streamCount[0]; i++) {
        const offset = this.rampOf(models, segment, sb[i]);
        if (!this.filters[path][sb[i]].track(offset, sampleRateMhz[0])) {
          this.telemetry.log(TickEvent.OffsetRefused, path * FILTERS_PER_PATH + sb[i]);
        }
      }
    }
  }

  private rampOf(models: ModelTable, segment: number, which: number): DelayRamp {
    const { point, ramp } = this;
    point.offsetSeconds = 0;
    models.evaluate(segment, which, point);
    ramp.startSeconds = point.delaySeconds;
    point.offsetSeconds = TICK_SECONDS;
    models.evaluate(segment, which, point);
    ramp.endSeconds = point.delaySeconds;
    return ramp;
  }
}
