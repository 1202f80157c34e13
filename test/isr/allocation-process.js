// Warms up the built tick path in a fresh V8, as a board does. Then it serves each timetable that it
// is sent, and answers with the bytes allocated. Its callers turn off background compiling and lazy
// feedback, so that V8's own one-off allocations are over when the warm-up is.

import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { stationBoard } from '../../dist/boards/station/board.js';
import { TickHolder } from '../../dist/drivers/timecode/timecode-receiver.js';
import { MappedBus } from '../../dist/hal/mapped-bus.js';
import { ringBuffer, RingReader, RingWriter } from '../../dist/hal/trace/ring.js';
import { TracingBus } from '../../dist/hal/trace/tracing-bus.js';
import { openLink } from '../../dist/isr/link.js';
import { MemoryProducts } from '../../dist/isr/memory-products.js';
import { RING_READINGS } from '../../dist/isr/product-ring.js';
import { MemoryTimecode } from '../../dist/isr/memory-timecode.js';
import { TickService } from '../../dist/isr/tick-service.js';
import { bytesAllocatedBy, emptyYoungGeneration, WarmUp } from '../../dist/isr/warm-up.js';
import { START_TICK } from '../bench/plans.js';

const { map, tasks } = stationBoard;
const traced = process.argv[2] === 'traced';
if (!new WarmUp(map, tasks, 30_000, traced).finish())
  throw new Error('the tick path never stopped allocating');
// Compiling takes from the heap. Without it, code that V8 discards also stays slow, and is seen.
setFlagsFromString('--max-optimized-bytecode-size=0');
// Node 24 has two more compilers.
setFlagsFromString('--no-maglev');
setFlagsFromString('--no-sparkplug');
const link = openLink();
const ring = ringBuffer(2 ** 17);
const trace = traced ? new RingWriter(ring, link.telemetry.tick) : undefined;
const memory = new MappedBus(new ArrayBuffer(map.sizeBytes));
const device = { bus: trace ? new TracingBus(memory, trace) : memory, map };
const service = new TickService(
  device,
  [...tasks(device, link.telemetry), new MemoryProducts(device)],
  link,
);
const timecode = new MemoryTimecode(device);
const boxes = [{}];
const holderOf = (tick) => Object.assign(new TickHolder(), { tick });

let holders = [];
let leak = false;
function serveAll() {
  for (let i = 0; i < holders.length; i++) {
    timecode.show(holders[i]);
    service.serve();
    trace?.endTurn();
    if (leak) boxes[0] = i + 0.5;
  }
}

function measure(job) {
  link.mailbox.publish((timetable) => timetable.store(job.outgoing, job.incoming, job.ticks[0]));
  holders = job.ticks.map(holderOf);
  leak = job.leak;
  link.telemetry.products.leaveRoom(RING_READINGS);
  // So that no collection hides what follows.
  emptyYoungGeneration();
  const before = link.telemetry.servedTicks[0];
  const bytes = bytesAllocatedBy(serveAll);
  const lost = new RingReader(ring).lostAtEnd;
  const kinds = new Set();
  link.telemetry.products.drain(({ kind }) => kinds.add(kind));
  return { bytes, lost, kinds: kinds.size, served: link.telemetry.servedTicks[0] - before };
}

// Ticks with no scan fill the inline caches of this file's own loop. On Node 24 the reading in the
// turn after the first also takes 224 bytes, whatever is served.
for (const tick of [-1005, -1003, -1001]) {
  measure({ ticks: [START_TICK + tick - 1, START_TICK + tick] });
  await setTimeout(10);
}
process.on('message', (job) => process.send(measure(job)));
