// From `--device` or `--connect` to a board. Each way in is loaded only when it is used.

import { type Command, Option } from 'commander';
import type { Client } from '../../control/client.ts';
import type { Bench } from '../../control/shell/bench.ts';
import { UsageError } from '../../hal/errors.ts';
import { type DeviceFlags, withDevice, withDeviceFlags } from '../device.ts';

export interface ReachFlags extends Partial<DeviceFlags> {
  readonly connect?: string;
  readonly tokenFile?: string;
}

export function withReachFlags(command: Command): Command {
  for (const option of withDeviceFlags(command).options) option.makeOptionMandatory(false);
  const connect = new Option(
    '--connect <address>',
    'a running board instead: http://HOST:PORT, or serial:PORT[@BAUD]',
  );
  return command
    .addOption(connect.conflicts(['board', 'device', 'map', 'fault']))
    .addOption(new Option('--token-file <file>', "that board's token").conflicts('device'));
}

export async function withBench<T>(
  flags: ReachFlags,
  work: (bench: Bench) => Promise<T>,
): Promise<T> {
  if (flags.connect !== undefined) return closing(await openRemote(flags.connect, flags), work);
  const { localBench } = await import('./local-bench.ts');
  return closing(await localBench(deviceFlags(flags)), work);
}

/** For one access, which should not wait for the runtime's modules to load. */
export async function withRegisters<T>(
  flags: ReachFlags,
  work: (registers: Pick<Bench, 'read' | 'write'>) => Promise<T>,
): Promise<T> {
  if (flags.connect !== undefined) return closing(await openRemote(flags.connect, flags), work);
  const { peek, poke } = await import('../../hal/by-name.ts');
  return withDevice(deviceFlags(flags), (device) =>
    work({
      read: async (name) => peek(device, name),
      write: async (name, value) => poke(device, name, value),
    }),
  );
}

async function closing<T>(bench: Bench, work: (bench: Bench) => Promise<T>): Promise<T> {
  try {
    return await work(bench);
  } finally {
    await bench.close();
  }
}

async function openRemote(address: string, { tokenFile }: ReachFlags): Promise<Bench> {
  const { remoteBench } = await import('../../control/shell/remote-bench.ts');
  return remoteBench(await connect(address, tokenFile));
}

async function connect(address: string, tokenFile?: string): Promise<Client> {
  if (!address.startsWith('serial:')) {
    const { httpClient } = await import('../../control/client.ts');
    const token = tokenFile && (await import('../run/listen.ts')).readToken(tokenFile);
    return httpClient(address, { token });
  }
  if (tokenFile !== undefined) throw new UsageError('a serial console takes no --token-file');
  const { parseSerialAddress } = await import('../../control/console/address.ts');
  const { openCable } = await import('../../control/console/cable.ts');
  const { serialClient } = await import('../../control/console/client.ts');
  const port = parseSerialAddress(address.slice('serial:'.length));
  const warn = (message: string): void => console.error(`warning: ${message}`);
  return serialClient(port.path, (listener) => openCable(port, listener), warn);
}

function deviceFlags({ board, device, map, fault }: ReachFlags): DeviceFlags {
  if (board && device !== undefined) return { board, device, map, fault };
  throw new UsageError('say which board: --board and --device, or --connect');
}
