// An hour of a simulated Station Board on virtual time, wired as `cmib run` wires it. It needs
// --expose-gc, and prints what it holds after each minute's full collection, as JSON.

import { keepHeapSmall } from '../../dist/cli/memory.js';
import { openState } from '../../dist/cli/run/start-up.js';
import { Agenda } from '../../dist/control/agenda.js';
import { createModelIntake } from '../../dist/control/model-intake.js';
import { readVciText } from '../../dist/control/orders.js';
import { statusOf } from '../../dist/control/status.js';
import { delayModel, scanOrder } from './orders.js';
import { riggedStation } from './rigged-station.js';

const MINUTES = 60;
/** The simulator's time goes with the streams, and a leak would show with any number. */
const SUB_BANDS = 2;

keepHeapSmall();
const { rig, board } = riggedStation();
const { runtime } = board;
const folder = await openState(process.argv[2], board.type, board.location);
const agenda = new Agenda(board, { vci: [], models: [], pulsar: [] }, (all) => folder.store(all));
const intake = createModelIntake(agenda);
const ignore = () => {};

const minutes = [];
for (let minute = 0; minute < MINUTES; minute++) {
  const order = scanOrder(minute, { tick: runtime.tick + 500, subBands: SUB_BANDS });
  agenda.submitVci(order, readVciText(order, 'order', ignore), ignore);
  for (let second = 0; second < 60; second++) {
    if (second % 10 === 0) intake.receiveModels(Buffer.from(delayModel(runtime.tick + 200)), 'udp');
    for (let tick = 0; tick < 100; tick++) rig.step();
    agenda.poll();
  }
  const { activeConfigId } = statusOf({ board, agenda, intake });
  if (activeConfigId !== `scan${minute}`) throw new Error(`scan${minute} did not start`);
  globalThis.gc();
  const { rss, heapUsed, external } = process.memoryUsage();
  minutes.push({ residentBytes: rss, liveBytes: heapUsed + external });
}
console.log(JSON.stringify(minutes));
