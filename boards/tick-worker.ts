// The entry point of the tick thread. `startTickThread` is the other end.

import { parentPort, workerData } from 'node:worker_threads';
import { Pcmc } from '../drivers/pcmc/pcmc.ts';
import { TimecodeReceiver } from '../drivers/timecode/timecode-receiver.ts';
import { chooseInterrupt, openBus } from '../hal/linux/open.ts';
import { applySiteMap } from '../hal/site-map.ts';
import { RingWriter } from '../hal/trace/ring.ts';
import { TracingBus } from '../hal/trace/tracing-bus.ts';
import { openLink } from '../isr/link.ts';
import { boardTypes } from './board-types.ts';
import { runTicks, warmUpFor } from './tick-run.ts';
import type { TickThreadLive, TickWorkerData, TickWorkerHint } from './tick-thread.ts';

const hint: TickWorkerHint | undefined = workerData;
// Begun while the main thread reads its files.
const warmUp = hint && warmUpFor(boardTypes[hint.board], boardTypes[hint.board].map, hint.traced);
warmUp?.run();
parentPort?.once('message', (data?: TickWorkerData) => data && serve(data));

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
      warmUp,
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
