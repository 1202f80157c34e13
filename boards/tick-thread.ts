import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { BoardKind } from '../drivers/pcmc/registers.ts';
import type { DeviceSpec } from '../hal/device-spec.ts';
import { DeviceFault, UsageError } from '../hal/errors.ts';
import type { Link } from '../isr/link.ts';

/** Only the warm-up makes garbage, so the thread needs no more. */
export const TICK_THREAD_LIMITS = { maxYoungGenerationSizeMb: 3 };

export interface TickThreadOptions {
  readonly board: BoardKind;
  readonly device: DeviceSpec;
  /** A site map, as parsed JSON. */
  readonly site?: unknown;
  /** By default the device's own if it has one, and else the timer. */
  readonly interrupt?: DeviceSpec | 'timer';
  readonly link: Link;
  /** Where the thread logs its accesses, if they are traced. */
  readonly traceRing?: SharedArrayBuffer;
  /** The thread has died after going live, and no tick is being served. */
  onFailure(error: Error): void;
}

export interface TickThreadLive {
  /** What may make ticks late, and how to mend it. */
  readonly warnings: string[];
  readonly source: 'interrupt' | 'timer';
}

export interface TickThread extends TickThreadLive {
  /** Lets the tick in hand finish, so that no script is left half written. May be called twice. */
  stop(): Promise<void>;
}

export interface TickWorkerData extends Omit<TickThreadOptions, 'link' | 'onFailure'> {
  readonly linkBuffer: SharedArrayBuffer;
  readonly stopFlag: Int32Array;
}

/** Lets the thread warm up while it waits to be started. It must then be given no site map. */
export interface TickWorkerHint {
  readonly board: BoardKind;
  readonly traced: boolean;
}

/** A thread that loads the tick path's code, and touches nothing until it is started or dismissed. */
export function loadTickWorker(hint?: TickWorkerHint): Worker {
  // By the package's own name for it, since it is a bundle of its own.
  return new Worker(createRequire(import.meta.url).resolve('#tick-worker'), {
    workerData: hint,
    resourceLimits: TICK_THREAD_LIMITS,
  });
}

/** Lets it end, if it was never started. */
export function dismissTickWorker(worker: Worker): void {
  worker.postMessage(undefined);
  worker.unref();
}

/** Starts the interrupt loop on a thread of its own, and resolves when that is warm and live. */
export function startTickThread(
  options: TickThreadOptions,
  worker = loadTickWorker(),
): Promise<TickThread> {
  const { board, device, site, interrupt, link, traceRing } = options;
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const workerData: TickWorkerData = {
    board,
    device,
    site,
    interrupt,
    linkBuffer: link.buffer,
    traceRing,
    stopFlag,
  };
  worker.postMessage(workerData);
  const exited = new Promise<void>((resolve) => worker.once('exit', () => resolve()));
  const stop = (): Promise<void> => {
    Atomics.store(stopFlag, 0, 1);
    return exited;
  };

  return new Promise((resolve, reject) => {
    let fail: (error: Error) => void = reject;
    worker.once('error', (error) => fail(withItsClass(error)));
    worker.once('message', (live: TickThreadLive) => {
      fail = (error) => options.onFailure(error);
      resolve({ ...live, stop });
    });
  });
}

/** An error keeps its name when it crosses from another thread, but not its class. */
function withItsClass(error: Error): Error {
  const Class = [DeviceFault, UsageError].find(({ name }) => name === error.name);
  return Class ? new Class(error.message, { cause: error }) : error;
}
