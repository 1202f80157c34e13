import type { Cell } from './chips/correlator-chip.ts';
import { type Integration, Status } from './integration.ts';
import type { Bulletin, Receiver } from './receiver.ts';

/** An LTA place that is ready for readout. Its lags are not formed until then. */
export interface ReadyFrame {
  readonly cell: Cell;
  readonly x: Integration;
  /** Undefined if Y closed no such place on that trigger. */
  readonly y: Integration | undefined;
  readonly status: number;
}

interface Listeners {
  readonly receiver: Receiver;
  readonly asX: Cell[];
  readonly asY: Cell[];
}

/** A board's cells from one latch to the next: it pairs what their X and Y streams have closed. */
export class Page {
  private readonly listeners: readonly Listeners[];

  constructor(readonly cells: readonly Cell[]) {
    const byReceiver = new Map<Receiver, Listeners>();
    const listenersOf = (receiver: Receiver): Listeners => {
      const listeners = byReceiver.get(receiver) ?? { receiver, asX: [], asY: [] };
      byReceiver.set(receiver, listeners);
      return listeners;
    };
    for (const cell of cells) {
      listenersOf(cell.x).asX.push(cell);
      listenersOf(cell.y).asY.push(cell);
    }
    this.listeners = [...byReceiver.values()];
  }

  /** The frames that one part of the tick made ready, in order of time. */
  readyFrames(bulletin: Bulletin): ReadyFrame[] {
    const closedBy = (receiver: Receiver): readonly Integration[] =>
      bulletin.get(receiver)?.closed ?? [];
    const frames: ReadyFrame[] = [];
    for (const { receiver, asX, asY } of this.listeners) {
      const closed = closedBy(receiver);
      for (let i = 0; i < closed.length; i++) {
        for (const cell of asY)
          if (!twinOf(closed[i], i, closedBy(cell.x))) cell.chip.noteOutOfStep(cell);
        for (const cell of asX) {
          const frame = pair(cell, closed[i], twinOf(closed[i], i, closedBy(cell.y)));
          if (isWanted(frame)) frames.push(frame);
        }
      }
    }
    return frames.sort((a, b) => a.x.closedClock - b.x.closedClock);
  }
}

/** What another stream closed in the same place on the same trigger. In step, it is the same `index`. */
function twinOf(
  { place, closedClock }: Integration,
  index: number,
  closed: readonly Integration[],
): Integration | undefined {
  const likely = closed.at(index);
  if (likely?.place === place && likely.closedClock === closedClock) return likely;
  return closed.find((each) => each.place === place && each.closedClock === closedClock);
}

function pair(cell: Cell, x: Integration, y: Integration | undefined): ReadyFrame {
  let status = x.status | (y?.status ?? 0);
  if (x.signature !== y?.signature) {
    status |= Status.OutOfStep;
    cell.chip.noteOutOfStep(cell);
  }
  if (cell.chip.lta.runningSinceClock > x.openedClock) status |= Status.ChipNotReady;
  return { cell, x, y, status };
}

/** Not if its block is past the end of the lag chain, or falls between the LTA's bursts. */
function isWanted({ cell, x }: ReadyFrame): boolean {
  if (cell.startBlock + x.block >= cell.chainBlocks) return false;
  return (
    cell.keep === 0 || x.speedDump || x.countSinceDiscard % (cell.keep + cell.skip) < cell.keep
  );
}
