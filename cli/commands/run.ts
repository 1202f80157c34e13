import { once } from 'node:events';
import type { Command } from 'commander';
import { dismissTickWorker, loadTickWorker } from '../../boards/tick-thread.ts';
import { parseOutputs, parseTimeSource } from '../../boards/timecode/settings.ts';
import { parseSerialAddress } from '../../control/console/address.ts';
import { parseListenAddress } from '../../control/http/address.ts';
import { addressTest } from '../../control/subnets.ts';
import { parseUdpAddress } from '../../control/udp-address.ts';
import { parseLocation } from '../../formats/location.ts';
import { flagValue, withExample } from '../arguments.ts';
import { interruptOption, withDeviceFlags } from '../device.ts';
import { parseEndpoint } from '../frames/endpoint.ts';
import { keepHeapSmall } from '../memory.ts';
import type { RunFlags } from '../run/session.ts';

export function addRunCommand(program: Command): void {
  const command = program.command('run').description('run one board, until SIGTERM');
  withExample(
    withDeviceFlags(command),
    'cmib run --board station --location s001-t-0 --device uio:0 --config vci.xml',
    'cmib run --board station --location s001-t-0 --device sim --listen 8080',
  )
    .requiredOption(
      '--location <place>',
      'where the board is plugged in, such as s001-t-0',
      flagValue((text) => parseLocation(text)),
    )
    .addOption(interruptOption())
    .option('--images <dir>', 'FPGA bitstreams, named DESIGN.bin')
    .option('--config <file...>', 'a VCI configuration to start with, and any sources of delay')
    .option('--state <dir>', 'keep there what the board acknowledges, and resume from it')
    .option(
      '--listen <[host:]port>',
      'serve HTTP there (default host: 127.0.0.1)',
      flagValue(parseListenAddress),
    )
    .option('--token-file <file>', 'the token that every change over HTTP must bring')
    .option('--allow-host <name...>', 'other names by which HTTP clients reach the board')
    .option(
      '--console <port[@baud]>',
      'serve the shell on a serial port (default speed: 115200)',
      flagValue(parseSerialAddress),
    )
    .option(
      '--frames <udp://host:port>',
      'where a Baseline Board sends lag frames (default: nowhere)',
      flagValue((text) => parseEndpoint(text)),
    )
    .option(
      '--vdif-to <udp://host:port>',
      'where a Phasing Board sends VDIF (default: nowhere)',
      flagValue((text) => parseEndpoint(text)),
    )
    .option(
      '--frames-from <udp://host:port>',
      "on hardware, the Ethernet chip's own address",
      flagValue((text) => parseEndpoint(text)),
    )
    .option(
      '--models <udp://host[:port]>',
      "receive delay models there (default port: the board's own, by the VLA's plan)",
      flagValue(parseUdpAddress),
    )
    .option(
      '--models-from <senders>',
      'who may send them, such as 192.0.2.5,198.51.100.0/24',
      flagValue((text) => addressTest(text.split(','))),
    )
    .option(
      '--set-time <utc|external>',
      "the time of the next 1PPS, if a Timecode Board's clock is stopped (default: external)",
      flagValue(parseTimeSource),
    )
    .option(
      '--outputs <list|none>',
      'the outputs that it then drives (default: 0,1,2)',
      flagValue(parseOutputs),
    )
    .option(
      '--probe <file>',
      'append a line of probe.jsonl for each tick of a simulated Station Board',
    )
    .option('--trace <file>', 'record every register access; an older file there becomes FILE.1')
    .action(async (flags: RunFlags) => {
      // First, so that the two threads load their code side by side.
      const { board, map, trace } = flags;
      const hint = map === undefined ? { board, traced: trace !== undefined } : undefined;
      const worker = flags.device === 'sim' ? undefined : loadTickWorker(hint);
      try {
        if (worker) await once(worker, 'online');
        keepHeapSmall();
        const { runBoard } = await import('../run/session.ts');
        await runBoard(flags, worker);
      } finally {
        if (worker) dismissTickWorker(worker);
      }
    });
}
