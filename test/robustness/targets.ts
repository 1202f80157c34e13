// Each parser of the project, with damaged inputs for it and the work that its result goes on to.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import fc from 'fast-check';
import { boardTypes } from '../../boards/board-types.ts';
import { planJob } from '../../boards/planning/job.ts';
import { withJsonFile } from '../../cli/device.ts';
import { readInventory } from '../../cli/fleet/inventory.ts';
import { BareSpectra } from '../../cli/frames/bare-spectra.ts';
import { Census, frameText } from '../../cli/frames/census.ts';
import { createProgram } from '../../cli/program.ts';
import { readScenarios } from '../../cli/regress/scenario.ts';
import { readPasted } from '../../cli/scripts/pasted.ts';
import { simulatedBench } from '../../cli/shell/simulated-bench.ts';
import { Simulation } from '../../cli/simulation/simulation.ts';
import { readTrace } from '../../cli/trace/entries.ts';
import { runLine } from '../../control/shell/interpreter.ts';
import { decodeState, encodeState, fromStored } from '../../control/state-format.ts';
import { readInputs } from '../../formats/inputs.ts';
import { LagFrame } from '../../formats/lag-frame.ts';
import { CaptureReader } from '../../formats/pcap-reader.ts';
import { pcapHeader, pcapRecord } from '../../formats/pcap.ts';
import { disassemble } from '../../formats/scripts/disassemble.ts';
import { packBlock } from '../../formats/trace/blocks.ts';
import { MAGIC } from '../../formats/trace/layout.ts';
import { toSiteJson } from '../../hal/site-json.ts';
import { applySiteMap } from '../../hal/site-map.ts';
import { diffSnapshots, readSnapshot } from '../../hal/snapshot.ts';
import { ROOT } from '../support/cli.ts';
import { damagedBytes, damagedJson, damagedText } from './mutations.ts';
import { CALC, FLAGS, INVENTORY, POLYCO, SCRIPT_WORDS, SHELL_LINES } from './originals.ts';

const ignore = () => {};
const bytesOf = (path) => readFileSync(join(ROOT, path));
const textOf = (path) => bytesOf(path).toString();
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

const MODES = filesIn('examples/modes', '.xml').map(textOf);
const [ANTENNAS, OBSERVATION] = filesIn('examples/demo', '.xml').map(textOf);
export const NARROW = textOf('scenarios/inputs/narrow.xml');
const MODELS = textOf('scenarios/inputs/models.xml') + textOf('scenarios/inputs/ea03.xml');
const SUMMED = textOf('examples/phasing/vci.xml');
export const BINNING = textOf('examples/modes/binning.xml');

export function plan(texts, options = {}) {
  const files = texts.map((text, i) => ({ name: `file${i}`, bytes: Buffer.from(text) }));
  return planJob(readInputs(files, ignore), options, ignore);
}

/** A good capture, from a short simulation. */
function capture() {
  const packets = [];
  const onFrame = (payload, sent, route) =>
    packets.push({ frame: Buffer.from(payload), record: pcapRecord(sent, route, payload) });
  const simulation = new Simulation(plan([NARROW]), { noise: false, seed: 1, onFrame });
  while (packets.length < 2 && simulation.step());
  return packets.slice(0, 2);
}

function pcapngOf(packets) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const block = (type, body) => {
    const padded = Buffer.concat([body], 4 * Math.ceil(body.length / 4));
    return Buffer.concat([words(type, padded.length + 12), padded, words(padded.length + 12)]);
  };
  const packet = (bytes) =>
    block(6, Buffer.concat([words(0, 0, 0, bytes.length, bytes.length), bytes]));
  return Buffer.concat([
    block(0x0a0d0d0a, words(0x1a2b3c4d, 1, -1, -1)),
    block(1, words(1, 65535)),
    ...packets.map(({ record }) => packet(record.subarray(16))),
  ]);
}

/** Damage inside a block, where the checksum of its packing would else stop nearly all. */
function damagedTraces() {
  const trace = bytesOf('test/fixtures/traces/version-1.trace');
  const start = MAGIC.length + 1;
  const end = start + 8 + trace.readUInt32LE(start);
  const repacked = damagedBytes([brotliDecompressSync(trace.subarray(start + 8, end))]).map(
    (block) => Buffer.concat([trace.subarray(0, start), packBlock(block, 1), trace.subarray(end)]),
  );
  return fc.oneof(damagedBytes([trace]), repacked, repacked);
}

const station = boardTypes.station;
const SNAPSHOT = textOf('test/fixtures/snapshots/version-1.json');
const STATE = textOf('test/fixtures/state/version-1/state.json');

/** With a true checksum, so that the damage gets past it. */
function sealed(text) {
  try {
    return encodeState(JSON.parse(text));
  } catch {
    return text;
  }
}

function siteMap() {
  const whole = toSiteJson(station.map);
  return JSON.stringify({ ...whole, registers: whole.registers.slice(0, 5) });
}

/** Only the flags are parsed: no command is run. */
async function parseFlags(line) {
  const [name, ...words] = line.split(' ');
  const command = (await createProgram(name)).commands.find((each) => each.name() === name);
  command?.configureOutput({ writeOut: ignore, writeErr: ignore }).parseOptions(words);
}

/** `saved` puts the input in a file, for the readers that take a path. */
export function targetsIn(folder) {
  const saved = (content) => {
    const path = join(folder, 'input');
    writeFileSync(path, content);
    return path;
  };
  const packets = capture();
  const readCapture = (bytes) => {
    const reader = new CaptureReader('capture', ignore);
    for (let at = 0; at < bytes.length; at += 333) reader.push(bytes.subarray(at, at + 333));
    reader.end();
  };
  const bench = simulatedBench(station, station.map);
  const { signal } = new AbortController();
  return {
    VCI: [damagedText([...MODES, NARROW, SUMMED]), (text) => plan([text])],
    'delay models': [damagedText([MODELS]), (text) => plan([NARROW, text])],
    Observation: [damagedText([OBSERVATION]), (text) => plan([NARROW, ANTENNAS, text])],
    'antenna table': [damagedText([ANTENNAS]), (text) => plan([NARROW, OBSERVATION, text])],
    CALC: [damagedText([CALC]), (text) => plan([NARROW, text], { ssloHz: 1e9 })],
    polyco: [damagedText([POLYCO]), (text) => plan([BINNING, text])],
    pcap: [
      damagedBytes([Buffer.concat([pcapHeader(), ...packets.map((p) => p.record)])]),
      readCapture,
    ],
    pcapng: [damagedBytes([pcapngOf(packets)]), readCapture],
    'lag frames': [
      damagedBytes(packets.map(({ frame }) => frame)),
      (bytes) => {
        const [frame, spectra] = [new LagFrame(), new BareSpectra(ignore)];
        const defect = frame.read(bytes);
        new Census().add(frame, defect);
        frameText(frame, defect);
        if (!defect) spectra.receive(bytes);
        spectra.flush();
      },
    ],
    traces: [damagedTraces(), (bytes) => [...readTrace(saved(bytes))]],
    'site maps': [
      damagedJson([siteMap()]),
      (text) => withJsonFile(saved(text), (json) => applySiteMap(station.map, json)),
    ],
    snapshots: [
      damagedJson([SNAPSHOT]),
      (text) =>
        diffSnapshots(readSnapshot(JSON.parse(SNAPSHOT)), withJsonFile(saved(text), readSnapshot)),
    ],
    'state files': [
      fc.oneof(
        damagedJson([STATE]),
        damagedJson([JSON.stringify(JSON.parse(STATE).state)]).map(sealed),
      ),
      (text) => {
        const state = decodeState(text, 'state.json');
        if (state) fromStored(state);
      },
    ],
    scenarios: [
      damagedText(
        ['events', 'faults', 'modes']
          .flatMap((kind) => filesIn(`scenarios/${kind}`, '.yaml'))
          .map(textOf),
      ),
      (text) => readScenarios(saved(text)),
    ],
    inventories: [damagedText([INVENTORY]), (text) => readInventory(saved(text))],
    'script words': [
      fc.oneof(
        damagedText(SCRIPT_WORDS),
        damagedJson(SCRIPT_WORDS.filter((text) => text[0] === '{')),
      ),
      (text) => readPasted(text, 'words').map(({ words }) => disassemble(words)),
    ],
    'shell commands': [
      damagedText(SHELL_LINES),
      (line) => runLine({ bench, signal, print: ignore }, line),
    ],
    flags: [damagedText(FLAGS), parseFlags],
  };
}
