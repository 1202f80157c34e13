import { getHeapStatistics } from 'node:v8';
import { TickHolder } from '../drivers/timecode/timecode-receiver.ts';
import { microsecondsSince, monotonicMicroseconds } from '../hal/linux/realtime.ts';
import { openTimer } from '../hal/linux/timer.ts';
import { MappedBus } from '../hal/mapped-bus.ts';
import type { RegisterMap } from '../hal/register-map.ts';
import { type Device, Register } from '../hal/register.ts';
import { ringBuffer, RingReader, RingWriter } from '../hal/trace/ring.ts';
import { TracingBus } from '../hal/trace/tracing-bus.ts';
import { type Link, openLink } from './link.ts';
import { SLOTS } from './mailbox.ts';
import { MemoryProducts } from './memory-products.ts';
import { MemoryTimecode } from './memory-timecode.ts';
import { RING_READINGS } from './product-ring.ts';
import type { Telemetry } from './telemetry.ts';
import { TickLoop } from './tick-loop.ts';
import { type Task, TickService } from './tick-service.ts';
import { SCAN_TICKS, warmUpScan } from './warm-up-scans.ts';

/** The second scan starts in 2038, as COUNTPPS outgrows a signed word. */
const CHANGE_TICK = 100 * 2 ** 31;
/** Enough for the code that waits to be compiled as soon as the rest. Each costs system calls. */
const WAKES_PER_PLAY = 4;
/** It takes the first ticks of a play and then overflows, so that both ways are compiled. */
const TRACE_RING_HALVES = 2 ** 13;

/** The same for the rehearsal as for the real loop, whose compiled code relies on that. */
export const STOPWATCH = { now: monotonicMicroseconds, since: microsecondsSince };

export type TaskMaker = (device: Device, telemetry: Telemetry) => Task[];

/**
 * Runs the tick path over plain memory until V8 has compiled it, which shows as an end to its
 * allocating. Make the real service afterwards: V8 rebuilds older objects at their first use, if it
 * has since learnt more of their fields.
 */
export class WarmUp {
  private readonly rehearsal: Rehearsal;
  private readonly work = (): void => this.rehearsal.round();

  constructor(
    map: RegisterMap,
    makeTasks: TaskMaker,
    private leftMilliseconds: number,
    traced = false,
  ) {
    this.rehearsal = new Rehearsal(map, makeTasks, traced);
  }

  /** Plays at least one round. Returns false if the time of all its calls together ran out first. */
  run(): boolean {
    const deadline = performance.now() + this.leftMilliseconds;
    let warm: boolean;
    do warm = bytesAllocatedBy(this.work) === 0;
    while (!warm && performance.now() < deadline);
    this.leftMilliseconds = deadline - performance.now();
    return warm;
  }

  /** Runs it once more, for whatever has happened since. */
  finish(): boolean {
    const warm = this.run();
    this.rehearsal.close();
    return warm;
  }
}

/**
 * Makes garbage until it is collected. V8 takes a little memory whenever it compiles, and if the
 * young generation were nearly full, that would start a collection in some later tick.
 */
export function emptyYoungGeneration(): void {
  const garbage: unknown[] = [];
  // What is in use leaves only at its second collection.
  for (let collections = 0; collections < 2; collections++) {
    while (bytesAllocatedBy(() => (garbage[0] = new Array(4096))) > 0);
  }
}

/** Negative, or too low, if a collection intervenes. */
export function bytesAllocatedBy(work: () => void): number {
  const first = getHeapStatistics().used_heap_size;
  const before = getHeapStatistics().used_heap_size;
  work();
  // Each reading takes a little of the heap itself.
  return getHeapStatistics().used_heap_size - before - (before - first);
}

function leaveAsItIs(): void {}

/** A board that is only memory, served by the same classes as a real one. */
class Rehearsal {
  private readonly link: Link = openLink();
  private readonly now = new TickHolder();
  private readonly service: TickService;
  private readonly loop: TickLoop;
  private readonly timecode: MemoryTimecode;
  private readonly tickRegister: Register;
  private readonly setsRegister: Register;
  private readonly trace?: { writer: RingWriter; reader: RingReader };

  constructor(map: RegisterMap, makeTasks: TaskMaker, traced: boolean) {
    const { link } = this;
    if (traced) {
      const ring = ringBuffer(TRACE_RING_HALVES);
      this.trace = {
        writer: new RingWriter(ring, link.telemetry.tick),
        reader: new RingReader(ring),
      };
    }
    const memory = new MappedBus(new ArrayBuffer(map.sizeBytes));
    const device = { bus: this.trace ? new TracingBus(memory, this.trace.writer) : memory, map };
    this.timecode = new MemoryTimecode(device);
    this.tickRegister = new Register(device.bus, map.get('timecode.TICK'));
    this.setsRegister = new Register(device.bus, map.get('timecode.SETS'));
    const overrun: Task = {
      run: (_, { next }) => {
        if (next.tick === CHANGE_TICK) this.timecode.show(next);
      },
    };
    const tasks = makeTasks(device, link.telemetry);
    // A board with no tasks has no data products either.
    if (tasks.length > 0) tasks.push(new MemoryProducts(device));
    this.service = new TickService(device, [...tasks, overrun], link);
    this.loop = new TickLoop({
      device,
      service: this.service,
      telemetry: link.telemetry,
      stopwatch: STOPWATCH,
      interrupt: undefined,
      openTimer: () => openTimer(1),
    });

    const first = warmUpScan(CHANGE_TICK - SCAN_TICKS, 0);
    const second = warmUpScan(CHANGE_TICK, 1);
    const idle = { fromTick: CHANGE_TICK, tag: 1 };
    // A start, a change and a stop: one in each slot, where it stays.
    for (const [outgoing, incoming] of [
      [undefined, second],
      [first, second],
      [first, idle],
    ]) {
      link.mailbox.publish((timetable) => timetable.store(outgoing, incoming, first.fromTick));
      link.mailbox.latest();
    }
  }

  round(): void {
    // Each timetable with the ring of products full, and then with room in it.
    for (let play = 0; play < 2 * SLOTS; play++) {
      this.link.mailbox.publish(leaveAsItIs);
      this.trace?.reader.discard();
      this.link.telemetry.products.leaveRoom(play < SLOTS ? 0 : RING_READINGS);
      this.play();
    }
  }

  close(): void {
    this.loop.close();
  }

  private play(): void {
    for (let tick = -SCAN_TICKS - 3; tick < SCAN_TICKS; tick++) {
      this.showTick(tick);
      this.service.serve();
      this.trace?.writer.endTurn();
      this.link.telemetry.serviceTime.record(100 * tick);
    }
    // Missed ticks, and then wake-ups that bring nothing new.
    this.showTick(SCAN_TICKS + 2);
    for (let wake = 0; wake < WAKES_PER_PLAY; wake++) this.loop.turn();
    // No TIMECODE, with the other set bad and then good; and no device.
    this.serveFault(0, 0);
    this.serveFault(0, -1);
    this.serveFault(-1, -1);
  }

  private showTick(ticksFromChange: number): void {
    this.now.tick = CHANGE_TICK + ticksFromChange;
    this.timecode.show(this.now);
  }

  private serveFault(tickWord: number, setsWord: number): void {
    this.tickRegister.write(tickWord);
    this.setsRegister.write(setsWord);
    this.service.serve();
  }
}
