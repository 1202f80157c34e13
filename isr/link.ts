import { Arena } from '../formats/arena.ts';
import { Mailbox } from './mailbox.ts';
import { Telemetry } from './telemetry.ts';
import { Timetable } from './timetable.ts';

/** All that the tick path shares with the rest of the runtime, in one buffer. */
export interface Link {
  readonly buffer: SharedArrayBuffer;
  readonly mailbox: Mailbox<Timetable>;
  readonly telemetry: Telemetry;
}

function carve(arena: Arena): Omit<Link, 'buffer'> {
  return {
    telemetry: new Telemetry(arena),
    mailbox: new Mailbox(arena, (slot) => new Timetable(slot)),
  };
}

let linkBytes: number | undefined;

/** Makes a link; or, given the buffer of one, its other end. */
export function openLink(
  buffer = new SharedArrayBuffer((linkBytes ??= Arena.bytesFor(carve))),
): Link {
  return { buffer, ...carve(new Arena(buffer)) };
}
