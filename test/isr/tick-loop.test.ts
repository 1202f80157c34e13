import sinon from 'sinon';
import { describe, expect, test } from 'vitest';
import { Alarms } from '../../boards/alarms.ts';
import { stationBoard } from '../../boards/station/board.ts';
import { reportTickEvents } from '../../boards/tick-events.ts';
import { MappedBus } from '../../hal/mapped-bus.ts';
import { Register } from '../../hal/register.ts';
import { openLink } from '../../isr/link.ts';
import { MemoryTimecode } from '../../isr/memory-timecode.ts';
import { TickLoop } from '../../isr/tick-loop.ts';
import { TickService } from '../../isr/tick-service.ts';
import { scanOf } from '../bench/plans.js';
import { planOf, START } from '../formats/dumps/modes.ts';

const TICK_MICROSECONDS = 10_000;
const { map } = stationBoard;

/** A board whose time passes only while the loop waits or writes. Times are in µs from START. */
function rig({ wired = true, startAt = 0 } = {}) {
  const memory = { bus: new MappedBus(new ArrayBuffer(map.sizeBytes)), map };
  const register = (name) => new Register(memory.bus, map.get(name));
  const timecode = new MemoryTimecode(memory);
  const board = {
    time: startAt,
    line: 'healthy',
    timecodeGood: true,
    writes: new Map(),
    waitedAt: [],
    scriptMicroseconds: 50,
  };
  const tick = () => Math.floor(board.time / TICK_MICROSECONDS);
  board.pass = (microseconds) => {
    board.time += microseconds;
    timecode.show({ tick: START + tick() });
    if (!board.timecodeGood) register('timecode.TICK').write(0);
    register('timecode.CLOCKS_INTO_TICK').set(128 * (board.time % TICK_MICROSECONDS));
  };

  const note = (...write) => board.writes.set(tick(), [...(board.writes.get(tick()) ?? []), write]);
  const bus = {
    read: (offset, bits) => memory.bus.read(offset, bits),
    write(offset, bits, word) {
      memory.bus.write(offset, bits, word);
      if (offset !== map.get('pcmc.IRQ_STATUS').offset) note(offset, word);
    },
    writePort(offset, bits, words, count) {
      note(offset, words.slice(0, count).join());
      board.pass(board.scriptMicroseconds);
    },
  };

  const interrupt = {
    wait(timeoutMilliseconds) {
      const untilNext = TICK_MICROSECONDS - (board.time % TICK_MICROSECONDS) + 30;
      const due = { healthy: untilNext, stuck: 20, silent: Infinity }[board.line];
      board.waitedAt.push(board.time);
      board.pass(Math.min(due, 1000 * timeoutMilliseconds));
      return due <= 1000 * timeoutMilliseconds ? 1 : 0;
    },
    rearm: sinon.spy(),
    close: sinon.spy(),
  };
  const openTimer = sinon.spy((period) => ({
    // It runs 0.3% slow, and so drifts through every phase of the tick.
    wait: () => (board.pass(period + 3), 1),
    latenessMicroseconds: () => 7,
    rearm() {},
    close() {},
  }));

  const link = openLink();
  const { telemetry } = link;
  const dumps = planOf([{ hwIt: 400, r: 4, lta: 5 }]);
  link.mailbox.publish((timetable) => timetable.store(undefined, scanOf(dumps), START));
  const device = { bus, map };
  const loop = new TickLoop({
    device,
    telemetry,
    service: new TickService(device, stationBoard.tasks(device, telemetry), link),
    stopwatch: { now: () => board.time, since: (start) => board.time - start },
    interrupt: wired ? interrupt : undefined,
    openTimer,
  });
  board.writes.clear();
  const alarms = new Alarms();
  return Object.assign(board, {
    telemetry,
    interrupt,
    openTimer,
    enabled: () => register('pcmc.IRQ_ENABLE').get(),
    /** Returns the alarms raised by then. */
    serveUpTo(last) {
      while (board.timecodeGood ? telemetry.tick[0] < START + last : tick() < last) loop.turn();
      reportTickEvents(telemetry, alarms);
      return alarms.list().map(({ name }) => name);
    },
    agedAlarms() {
      for (let poll = 0; poll < 10_000; poll++) alarms.poll(0);
      return alarms.list().map(({ name }) => name);
    },
  });
}

const steady = rig();
const steadyAlarms = steady.serveUpTo(40);

function expectSteadyWrites(board, first, last) {
  for (let tick = first; tick <= last; tick++) {
    expect(board.writes.get(tick).length).toBeGreaterThan(70);
    expect(board.writes.get(tick), `tick ${tick}`).toEqual(steady.writes.get(tick));
  }
}

describe('with an interrupt', () => {
  test("each is served and re-armed, and timed by the board's clock", () => {
    const { servedTicks, wakeLatency, serviceTime } = steady.telemetry;
    expect(steadyAlarms).toEqual([]);
    expect([servedTicks[0], steady.interrupt.rearm.callCount, steady.enabled()]).toEqual([
      40, 40, 1,
    ]);
    expect([wakeLatency.count, wakeLatency.sumMicroseconds]).toEqual([40, 40 * 30]);
    // Two scripts, at 50 µs each.
    expect([serviceTime.count, serviceTime.sumMicroseconds]).toEqual([40, 40 * 100]);
  });

  test.each([50, 1700])(
    'with scripts of %d µs, it stirs once in the last millisecond of each tick, and writes nothing',
    (scriptMicroseconds) => {
      const board = Object.assign(rig(), { scriptMicroseconds });
      expect(board.serveUpTo(20)).toEqual([]);
      const late = board.waitedAt.filter((time) => time % TICK_MICROSECONDS >= 9000);
      expect(late.map((time) => Math.floor(time / TICK_MICROSECONDS))).toEqual([
        ...Array(20).keys(),
      ]);
      expect([...board.writes.keys()]).not.toContain(0);
      expectSteadyWrites(board, 1, 20);
    },
  );

  test('after a miss it writes what a board that never missed writes', () => {
    const board = rig();
    board.serveUpTo(10);
    board.pass(7 * TICK_MICROSECONDS);
    expect(board.serveUpTo(40)).toEqual(['ticks-missed']);
    expect(board.telemetry.missedTicks[0]).toBe(7);
    expectSteadyWrites(board, 18, 40);
  });

  test('F17: one that fires without end is reported and masked, and no tick is lost', () => {
    const board = rig();
    board.serveUpTo(10);
    board.line = 'stuck';
    expect(board.serveUpTo(40)).toEqual(['interrupt-stuck']);
    expect(board.enabled()).toBe(0);
    expect(board.interrupt.close.calledOnce).toBe(true);
    expect(board.interrupt.rearm.callCount).toBeLessThan(100);
    expectSteadyWrites(board, 11, 40);
    expect(board.agedAlarms()).toEqual(['interrupt-stuck']);
  });

  test('a lost TIMECODE is not taken for a stuck interrupt', () => {
    const board = rig();
    board.timecodeGood = false;
    expect(board.serveUpTo(200)).toEqual(['timecode-lost']);
    expect(board.openTimer.called).toBe(false);
  });

  test('a silent one is reported, loses no tick, and is used again when it returns', () => {
    const board = rig();
    board.serveUpTo(10);
    board.line = 'silent';
    expect(board.serveUpTo(30)).toEqual(['interrupt-silent']);
    expect(board.telemetry.wakeLatency.maxMicroseconds).toBeLessThan(2500);
    expect(board.agedAlarms()).toEqual([]);
    board.line = 'healthy';
    expect(board.serveUpTo(40)).toEqual([]);
    expectSteadyWrites(board, 11, 40);
  });
});

describe('with a timer', () => {
  test("each tick is served once, and timed by the timer's lateness", () => {
    const board = rig({ wired: false });
    expect(board.serveUpTo(40)).toEqual([]);
    expectSteadyWrites(board, 1, 40);
    expect(board.telemetry.wakeLatency.maxMicroseconds).toBe(7);
    expect(board.enabled()).toBe(0);
  });

  test('each tick is served early, however the timer drifts', () => {
    const board = rig({ wired: false });
    for (let tick = 1; tick <= 100; tick++) {
      board.serveUpTo(tick);
      expect(board.time - tick * TICK_MICROSECONDS).toBeLessThan(1200);
    }
  });

  test('a tick that is nearly over at the start is left alone', () => {
    const board = rig({ wired: false, startAt: 8950 });
    expect(board.serveUpTo(3)).toEqual([]);
    expect([...board.writes.keys()]).toEqual([1, 2, 3]);
  });
});
