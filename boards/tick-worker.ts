// The entry point of the tick thread. `startTickThread` is the other end.

import { parentPort, workerData } from 'node:worker_threads';
import { Pcmc } from '../drivers/pcmc/pcmc.ts';
import { TimecodeReceiver } from '../drivers/timecode/timecode-receiver.ts';
import { chooseInterrupt, openBus } from '../hal/linux/open.ts';
import { applySiteMap } from '../hal/site-map.ts';
import { RingWriter } from '../hal/trace/ring.ts';
import { TracingBus } from '../hal/trace/tracing-bus.ts';
import { openLink } from '../isr/link.ts';
import { warmUp } from '../isr/warm-up.ts';
import { boardTypes } from './board-types.ts';
import { runTicks, WARM_UP_MILLISECONDS } from './tick-run.ts';
import type { TickThreadLive, TickWorkerData, TickWorkerHint } from './tick-thread.ts';

if (workerData) rehearse(workerData);
parentPort?.once('message', (data?: TickWorkerData) => data && serve(data));

/** Done while the main thread reads its files. It leaves the real warm-up little to do. */
function rehearse({ board, traced }: TickWorkerHint): void {
  const { map, tasks } = boardTypes[board];
  warmUp(map, tasks, WARM_UP_MILLISECONDS, traced);
}

function serve(data: TickWorkerData): void {
  const type = boardTypes[data.board];
  const map = data.site === undefined ? type.map : applySiteMap(type.map, data.site);
  const link = openLink(data.linkBuffer);
  const trace = data.traceRing && new RingWriter(data.traceRing, link.telemetry.tick);
  const bus = openBus(data.device, map.sizeBytes);
  const device = { bus: trace ? new TracingBus(bus, trace) : bus, map };
  try {
    // The loop writes from its first turn, which must never be to some other device.
    const pcmc = new Pcmc(device);
    pcmc.checkIdentity();
    pcmc.checkBoardType(type.name);
    new TimecodeReceiver(device).checkIdentity();
    runTicks({
      type,
      device,
      link,
      trace,
      stopFlag: data.stopFlag,
      openInterrupt: () => chooseInterrupt(data.device, data.interrupt),
      onLive: (warnings, source) =>
        parentPort?.postMessage({ warnings, source } satisfies TickThreadLive),
    });
  } finally {
    trace?.endTurn();
    device.bus.close();
  }
}
