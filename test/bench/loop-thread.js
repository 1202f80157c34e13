// The product's tick thread, but for its source of ticks, and with an eye on the garbage collector.

import { GCProfiler } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { stationBoard } from '../../dist/boards/station/board.js';
import { runTicks } from '../../dist/boards/tick-run.js';
import { openBus } from '../../dist/hal/linux/open.js';
import { openTimer } from '../../dist/hal/linux/timer.js';
import { openLink } from '../../dist/isr/link.js';
import { MemoryProducts } from '../../dist/isr/memory-products.js';
import { MemoryTimecode } from '../../dist/isr/memory-timecode.js';
import { Pipeline } from '../../dist/isr/tick-service.js';

/** Stands in for the board: an interrupt every 10 ms, with TIMECODE and measurements moving on. */
class TimecodeTimer {
  timer = openTimer(10_000);
  /** The warm-up has compiled `MemoryProducts` for this class. */
  pipeline = new Pipeline();
  now = this.pipeline.now;

  constructor(device, startTick) {
    this.timecode = new MemoryTimecode(device);
    this.products = new MemoryProducts(device);
    this.now.tick = startTick;
  }

  wait(timeoutMilliseconds) {
    const ticks = this.timer.wait(timeoutMilliseconds);
    this.now.tick += ticks;
    this.timecode.show(this.now);
    return ticks;
  }

  latenessMicroseconds() {
    return this.timer.latenessMicroseconds();
  }

  rearm() {
    this.products.run(undefined, this.pipeline);
    this.timer.rearm();
  }

  close() {
    this.timer.close();
  }
}

const { path, linkBuffer, stopFlag, startTick } = workerData;
const { map } = stationBoard;
const device = { bus: openBus({ kind: 'file', path }, map.sizeBytes), map };
const profiler = new GCProfiler();
runTicks({
  type: stationBoard,
  device,
  link: openLink(linkBuffer),
  stopFlag,
  openInterrupt: () => new TimecodeTimer(device, startTick),
  onLive(warnings) {
    parentPort.postMessage(warnings);
    profiler.start();
  },
});
parentPort.postMessage(profiler.stop().statistics.length);
device.bus.close();
