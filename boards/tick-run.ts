import { libc } from '../hal/linux/libc.ts';
import { lockCode, makeThreadRealTime } from '../hal/linux/realtime.ts';
import { openTimer } from '../hal/linux/timer.ts';
import type { RegisterMap } from '../hal/register-map.ts';
import type { Device } from '../hal/register.ts';
import type { TickSource } from '../hal/tick-source.ts';
import type { RingWriter } from '../hal/trace/ring.ts';
import type { Link } from '../isr/link.ts';
import { TickLoop } from '../isr/tick-loop.ts';
import { TickService } from '../isr/tick-service.ts';
import { emptyYoungGeneration, STOPWATCH, WarmUp } from '../isr/warm-up.ts';
import type { BoardType } from './board.ts';

/** Above the kernel's threaded interrupt handlers, at 50, and below its watchdogs, at 99. */
export const TICK_PRIORITY = 80;
/** A restarted board must serve its first tick within a second. */
const WARM_UP_MILLISECONDS = 650;

export interface TickRun {
  readonly type: BoardType;
  readonly device: Device;
  readonly link: Link;
  /** The log of the device's bus, if that is a `TracingBus`. */
  readonly trace?: RingWriter;
  /** One that has been begun, for the same map and trace. */
  readonly warmUp?: WarmUp;
  /** The loop ends after the turn in which this stops being 0. */
  readonly stopFlag: Int32Array;
  /** Called once the thread is warm. With no interrupt, the loop polls. */
  openInterrupt(): TickSource | undefined;
  onLive(warnings: string[], source: 'interrupt' | 'timer'): void;
}

export function warmUpFor(type: BoardType, map: RegisterMap, traced: boolean): WarmUp {
  return new WarmUp(map, type.tasks, WARM_UP_MILLISECONDS, traced);
}

/** Gives the calling thread to the tick path, until it is told to stop. */
export function runTicks(run: TickRun): void {
  const { type, device, link, trace, stopFlag, openInterrupt, onLive } = run;
  const { telemetry } = link;
  const unlocked = lockCode();
  const warmUp = run.warmUp ?? warmUpFor(type, device.map, trace !== undefined);
  const cold = warmUp.finish()
    ? undefined
    : `the tick path was still warming up after ${WARM_UP_MILLISECONDS} ms: its first ticks may be slow`;
  const service = new TickService(device, type.tasks(device, telemetry), link);
  emptyYoungGeneration();
  // The C library would keep the compiler's working memory.
  libc.mallocTrim(0);
  // Only now, or the warm-up would starve the compiler's threads.
  const ordinary = makeThreadRealTime(TICK_PRIORITY);

  const interrupt = openInterrupt();
  const loop = new TickLoop({
    device,
    service,
    telemetry,
    stopwatch: STOPWATCH,
    interrupt,
    openTimer,
  });
  try {
    const warnings = [ordinary, unlocked, cold].filter((warning) => warning !== undefined);
    onLive(warnings, interrupt ? 'interrupt' : 'timer');
    while (Atomics.load(stopFlag, 0) === 0) {
      loop.turn();
      trace?.endTurn();
    }
  } finally {
    loop.close();
  }
}
