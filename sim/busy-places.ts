import { CELLS_PER_CHIP } from '../drivers/correlator/registers.ts';
import type { Cell } from './chips/correlator-chip.ts';

/** More than both banks and the places of speed dumps. */
const PLACES_PER_CELL = 4096;

/** When the frames in a board's LTA places left, from one latch to the next. */
export class BusyPlaces {
  // One map for all cells: a small one would be made anew whenever it emptied.
  private readonly untilClocks = new Map<number, number>();

  wasBusyAt(cell: Cell, place: number, clock: number): boolean {
    return (this.untilClocks.get(keyOf(cell, place)) ?? -Infinity) > clock;
  }

  holdUntil(cell: Cell, place: number, clock: number): void {
    this.untilClocks.set(keyOf(cell, place), clock);
  }

  forget(cell: Cell, place: number): void {
    this.untilClocks.delete(keyOf(cell, place));
  }

  clear(): void {
    this.untilClocks.clear();
  }
}

function keyOf({ chip, index }: Cell, place: number): number {
  return (chip.index * CELLS_PER_CHIP + index) * PLACES_PER_CELL + place;
}
