import { CLOCK_HZ, CLOCKS_PER_TICK, type Instant } from '../formats/time.ts';

/** Virtual time. A "clock" is a count of 128 MHz cycles from the first tick, exact for two years. */
export class Clock {
  /** The tick last executed. */
  tick: number;
  /** Where that tick starts. */
  startClock = -CLOCKS_PER_TICK;

  constructor(readonly firstTick: number) {
    this.tick = firstTick - 1;
  }

  get endClock(): number {
    return this.startClock + CLOCKS_PER_TICK;
  }

  advance(): void {
    this.goTo(this.tick + 1);
  }

  goTo(tick: number): void {
    this.tick = tick;
    this.startClock = (tick - this.firstTick) * CLOCKS_PER_TICK;
  }

  instantAt(clock: number): Instant {
    const ticks = Math.floor(clock / CLOCKS_PER_TICK);
    const offsetSeconds = (clock - ticks * CLOCKS_PER_TICK) / CLOCK_HZ;
    return { tick: this.firstTick + ticks, offsetSeconds };
  }
}
