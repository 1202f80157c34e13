import { FilterTracker } from '../../drivers/filter/tracker.ts';
import { DelayTask } from '../../isr/tasks/delay-task.ts';
import { DumpTask } from '../../isr/tasks/dump-task.ts';
import { FilterProductTask } from '../../isr/tasks/filter-product-task.ts';
import { GateTask } from '../../isr/tasks/gate-task.ts';
import { PhaseTask } from '../../isr/tasks/phase-task.ts';
import { WidebandTask } from '../../isr/tasks/wideband-task.ts';
import type { BoardType } from '../board.ts';
import { stationChips } from './chips.ts';
import { StationControl } from './control.ts';
import { stationFpgas, stationMap } from './map.ts';

export const stationBoard: BoardType = {
  name: 'station',
  map: stationMap,
  fpgas: stationFpgas,
  tasks(device, telemetry) {
    const { timing, input, wideband, delayModules, filters } = stationChips(device);
    const trackers = filters.map((chips, path) =>
      chips.map((_, sb) => new FilterTracker(device, path, sb)),
    );
    return [
      new DelayTask(delayModules, trackers, telemetry),
      new PhaseTask(timing, trackers),
      new DumpTask(timing),
      new GateTask(timing),
      // Last, so that reading never holds up what must be written in time.
      new WidebandTask(input, wideband, telemetry.products),
      new FilterProductTask(filters.flat(), telemetry.products),
    ];
  },
  control: (context, fpgas) => new StationControl(context, fpgas),
};
