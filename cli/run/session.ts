// `cmib run`: one board, from start-up to a signal.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { boardTypes, designNames } from '../../boards/board-types.ts';
import type { BoardType, FpgaImages } from '../../boards/board.ts';
import type { ClockSettings } from '../../boards/timecode/settings.ts';
import { Agenda } from '../../control/agenda.ts';
import type { SerialAddress } from '../../control/console/address.ts';
import { createLog, logAlarms } from '../../control/log.ts';
import { createModelIntake } from '../../control/model-intake.ts';
import type { RunningBoard } from '../../control/running-board.ts';
import type { Service, ServiceContext } from '../../control/service.ts';
import type { StateFolder } from '../../control/state-folder.ts';
import type { AddressTest } from '../../control/subnets.ts';
import type { UdpAddress } from '../../control/udp-address.ts';
import { planModelPort, receiveByUdp } from '../../control/udp-receiver.ts';
import { InputError } from '../../formats/errors.ts';
import { formatLocation, type Location, usualKindAt } from '../../formats/location.ts';
import { type DeviceSpec, formatDeviceSpec } from '../../hal/device-spec.ts';
import { type DeviceFlags, deviceSpecOf, loadMap } from '../device.ts';
import { readInputFile, withFile } from '../files.ts';
import type { Endpoint } from '../frames/endpoint.ts';
import type { HostOptions } from './host.ts';
import { type ListenFlags, readHttpOptions } from './listen.ts';
import { sweepBuffers } from '../memory.ts';
import { openState, readStartUp, type StartUp, submitStartUp } from './start-up.ts';

const POLL_MILLISECONDS = 100;
const POLLS_PER_SECOND = 10;

export interface RunFlags extends DeviceFlags, ListenFlags {
  readonly location: Location;
  readonly interrupt?: DeviceSpec | 'timer';
  readonly images?: string;
  readonly config?: string[];
  readonly state?: string;
  readonly console?: SerialAddress;
  readonly models?: UdpAddress;
  readonly modelsFrom?: AddressTest;
  readonly setTime?: ClockSettings['time'];
  readonly outputs?: ClockSettings['outputs'];
  readonly probe?: string;
  readonly trace?: string;
  readonly frames?: Endpoint;
  readonly vdifTo?: Endpoint;
  readonly framesFrom?: Endpoint;
}

/** `worker` is from `loadTickWorker`. */
export async function runBoard(flags: RunFlags, worker?: Worker): Promise<void> {
  const { location } = flags;
  const type = boardTypes[flags.board];
  const hasFixedRacks = type.name === 'station' || type.name === 'baseline';
  if (hasFixedRacks && usualKindAt(location) !== type.name) {
    const racks = type.name === 'station' ? '1 to 8' : '101 to 108';
    throw new InputError(
      `${formatLocation(location)} is no place for a ${type.name} board, whose racks are ${racks}`,
    );
  }
  const { frames, framesFrom } = flags;
  if (frames && type.name !== 'baseline') {
    throw new InputError('only a Baseline Board makes lag frames, so leave out --frames');
  }
  if ((flags.setTime !== undefined || flags.outputs) && type.name !== 'timecode') {
    throw new InputError('--set-time and --outputs are for a Timecode Board');
  }
  if (flags.vdifTo && type.name !== 'phasing') {
    throw new InputError('only a Phasing Board makes VDIF, so leave out --vdif-to');
  }
  const device = deviceSpecOf(flags);
  if (flags.probe !== undefined && (device.kind !== 'sim' || type.name !== 'station')) {
    throw new InputError('--probe needs a simulated Station Board');
  }
  if (flags.modelsFrom && !flags.models) throw new InputError('--models-from needs --models');
  const modelPort = flags.models && planModelPort(flags.models, flags.modelsFrom, location);
  const log = createLog(formatLocation(location));
  const warn = (message: string): void => log.warn(message);
  if (flags.vdifTo && device.kind === 'sim') {
    warn(
      'no VDIF will be sent: on the wall clock the simulator has no samples; try cmib sim --signal samples',
    );
  }
  const http = readHttpOptions(flags);
  const startUp = readStartUp(flags.config ?? []);
  const { map, site } = loadMap(type.name, flags.map);
  const images = flags.images === undefined ? undefined : readImages(flags.images, type);
  // Its lock comes first, so that a second process never touches the board.
  const folder =
    flags.state === undefined ? undefined : await openState(flags.state, type, location);

  const trace =
    flags.trace === undefined
      ? undefined
      : new (await import('../trace/live.ts')).LiveTrace(flags.trace, warn);

  let onFailure!: (error: unknown) => void;
  const ended = new Promise<NodeJS.Signals>((resolve, reject) => {
    onFailure = reject;
    process.once('SIGTERM', resolve).once('SIGINT', resolve);
  });
  // A failure while services are starting is thrown once they have started.
  ended.catch(() => {});
  const options: HostOptions = {
    type,
    location,
    map,
    images,
    frames: frames ?? flags.vdifTo,
    clockSettings: { time: flags.setTime, outputs: flags.outputs },
    probeFile: flags.probe,
    trace,
    faults: flags.fault,
    warn,
    onFailure,
    onAlarm: logAlarms(log),
  };
  // The trace stops last, and also holds a start that fails.
  const services: Service[] = trace ? [trace] : [];
  try {
    const board =
      device.kind === 'sim'
        ? (await import('./simulated-host.ts')).startSimulated(options)
        : await (
            await import('./hardware-host.ts')
          ).startHardware(
            { ...options, device, site, framesFrom, interrupt: flags.interrupt },
            worker,
          );
    log.info({ event: 'started', board: type.name, device: formatDeviceSpec(device) }, 'started');
    services.push(board);
    if (folder?.isSwitchedOff) board.runtime.switchOff();

    const agenda = new Agenda(board, startUp.inputs, (all) => folder?.store(all));
    folder?.restore(agenda);
    const context: ServiceContext = {
      board,
      agenda,
      intake: createModelIntake(agenda),
      log,
      storeSwitch: (isOff) => folder?.storeSwitch(isOff),
    };
    services.push(supervise(context, startUp, folder, onFailure));
    // Each is loaded only now, so that none delays the first tick.
    if (http) {
      const { startHttp } = await import('../../control/http/server.ts');
      services.push(await startHttp(context, http));
    }
    if (modelPort) services.push(await receiveByUdp(modelPort, context));
    if (http || modelPort) services.push(sweepBuffers());
    const serialPort = flags.console;
    if (serialPort) {
      const { openCable } = await import('../../control/console/cable.ts');
      const { serveConsole } = await import('../../control/console/server.ts');
      services.push(await serveConsole(context, (listener) => openCable(serialPort, listener)));
    }
    if (process.env.NOTIFY_SOCKET) {
      const { reportToSystemd } = await import('../../control/systemd.ts');
      services.push(reportToSystemd(process.env, () => board.telemetry.servedTicks[0], warn));
    }

    const signal = await ended;
    const { servedTicks, missedTicks, overruns } = board.telemetry;
    const counts = {
      servedTicks: servedTicks[0],
      missedTicks: missedTicks[0],
      overruns: overruns[0],
    };
    log.info({ event: 'stopped', signal, ...counts }, 'stopped');
  } finally {
    for (const service of services.reverse()) await service.stop();
  }
}

/** Submits the start-up files once the time is known, keeps the agenda going, and logs each state. */
function supervise(
  { board, agenda, log }: ServiceContext,
  startUp: StartUp,
  folder: StateFolder | undefined,
  onFailure: (error: unknown) => void,
): Service {
  let configured = false;
  let polls = 0;
  let reported = '';
  const timer = setInterval(() => {
    try {
      if (!configured && board.runtime.tick > 0) {
        configured = true;
        for (const warning of startUp.warnings) log.warn(warning);
        const submit = (): void => submitStartUp(agenda, startUp, (message) => log.warn(message));
        if (folder) folder.applyOnce(startUp.vciText, submit);
        else submit();
      }
      if (polls++ % POLLS_PER_SECOND === 0) {
        agenda.poll();
        folder?.report(board.runtime.alarms);
      }
      const state = stateOf(board);
      if (JSON.stringify(state) !== reported) log.info({ event: 'state', ...state }, state.state);
      reported = JSON.stringify(state);
    } catch (error) {
      onFailure(error);
    }
  }, POLL_MILLISECONDS);
  return { stop: () => clearInterval(timer) };
}

function stateOf({ runtime }: RunningBoard): {
  state: string;
  configId?: string;
  sinceTick?: number;
} {
  const { state, active } = runtime;
  return { state, configId: active?.configuration?.configId, sinceTick: active?.startTick };
}

/** `DESIGN.bin` for each design that the folder has. */
export function readImages(folder: string, type: BoardType): FpgaImages {
  withFile('read the folder', folder, () => readdirSync(folder));
  const pathOf = (design: string): string => join(folder, `${design}.bin`);
  const present = designNames(type).filter((design) => existsSync(pathOf(design)));
  if (present.length === 0) {
    const names = designNames(type)
      .map((design) => `${design}.bin`)
      .join(', ');
    throw new InputError(`it holds none of ${names}`, { file: folder });
  }
  const images = new Map(present.map((design) => [design, readInputFile(pathOf(design)).bytes]));
  return (design) => images.get(design);
}
