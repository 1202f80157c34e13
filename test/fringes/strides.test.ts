import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseFault } from '../../cli/simulation/faults.ts';
import { Simulation } from '../../cli/simulation/simulation.ts';
import { ROOT } from '../support/cli.ts';
import { modelsFor, vci } from '../support/documents.ts';
import { jobOf } from '../support/simulate.ts';

const MODES = join(ROOT, 'examples/modes');
const SIDS = [1, 2, 3];
const TWO_BANDS = [vci({ sids: SIDS, subBands: [{}, { centralFreq: 192e6 }] }), modelsFor(SIDS)];
const integration = { recirculation: 128, minIntegTime: 100, ltaIntegFactor: 1 };
const slow = { bw: 1e6, centralFreq: 1.5e6, channels: 4096, integration, interFrameDelay: 150 };
const OVERLOADED = [vci({ subBands: [slow] }), modelsFor([1, 2])];

/** All that a run gives, each stream in its own order; and the calls that it took. */
function outcome(move, job, options = {}) {
  const frames = createHash('sha256');
  const told = [];
  const simulation = new Simulation(job, {
    onFrame: (payload, sent) => frames.update(payload).update(JSON.stringify(sent)),
    onProduct: (record) => told.push(JSON.stringify(record)),
    onAlarm: (board, { name }, raised) => told.push(`${board} ${name} ${raised}`),
    ...options,
  });
  let calls = 1;
  while (simulation[move]()) calls++;
  return { calls, given: { ...simulation.finish().summary, bytes: frames.digest('hex'), told } };
}

test.each([
  ['two sub-bands, with data products', TWO_BANDS, 2.2],
  ['a full LTA', OVERLOADED, 0.3],
  ...readdirSync(MODES).map((name) => [name, [readFileSync(join(MODES, name))], 0.12]),
])('strides give what single steps give: %s', (_, documents, durationSeconds) => {
  const job = jobOf(documents, { durationSeconds });
  const [steps, strides] = ['step', 'stride'].map((move) => outcome(move, job));
  expect(steps.given.frames.received).toBeGreaterThan(0);
  expect(strides.given).toEqual(steps.given);
  expect(strides.calls).toBeLessThan(steps.calls / 4);
});

test.each([
  ['a fault', { faults: [parseFault('stall:sid=1,at=50ms,for=25ms')] }],
  ['a probe', { onProbe: () => {} }],
  ['something on the bus', { wrapBus: (bus) => bus }],
])('a run with %s goes tick by tick', (_, options) => {
  const job = jobOf(TWO_BANDS, { durationSeconds: 0.1 });
  expect(outcome('stride', job, options)).toEqual(outcome('step', job, options));
});

test('strides stay short where each tick closes many integrations, which they must hold', () => {
  const lastStrideTicks = (ltaIntegFactor) => {
    const integration = { minIntegTime: 200, ltaIntegFactor, cbeIntegFactor: 100 };
    const band = (sb) => ({ centralFreq: 64e6 + 128e6 * sb, integration });
    const job = jobOf([vci({ subBands: [0, 1, 2, 3].map(band) })], { durationSeconds: 10 });
    const simulation = new Simulation(job, { noise: false });
    const { correlator } = simulation.rig;
    while (correlator.tick < job.startTick + 50) simulation.stride();
    const before = correlator.tick;
    simulation.stride();
    return correlator.tick - before;
  };
  expect(lastStrideTicks(500)).toBe(50);
  // 16 streams close 50 each in a tick, and a stride may hold 10,000.
  expect(lastStrideTicks(1)).toBe(12);
});

test('a stride across a latch is refused, since its cables would be the wrong ones', () => {
  const { rig } = new Simulation(jobOf(TWO_BANDS));
  const cpuOf = (hardware) => () =>
    [...rig.boards.values()].find((board) => board.hardware === hardware).run();
  expect(() => rig.correlator.stride(200, cpuOf)).toThrow(/latched within a stride/);
});
