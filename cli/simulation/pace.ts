/** Long enough that bringing a board into the CPU's caches hardly counts. */
const MOST_TICKS = 50;
const LEAST_TICKS = 2;
/** A stride holds all the integrations that it closes, at about 1 kB each. */
const MOST_INTEGRATIONS = 10_000;

/** Chooses the length of each stride from what the last one held. */
export class Pace {
  ticks = LEAST_TICKS;

  /** For when new settings may have latched. */
  restart(): void {
    this.ticks = LEAST_TICKS;
  }

  note(ticks: number, integrations: number): void {
    const fitting = Math.floor((ticks * MOST_INTEGRATIONS) / integrations);
    this.ticks = Math.max(LEAST_TICKS, Math.min(fitting, 2 * this.ticks, MOST_TICKS));
  }
}
