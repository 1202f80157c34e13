import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { type AddCommand, execute, programOf } from './execute.ts';

/** In the order of `cmib --help`. */
const COMMANDS: Record<string, () => Promise<AddCommand>> = {
  sim: async () => (await import('./commands/sim.ts')).addSimCommand,
  check: async () => (await import('./commands/check.ts')).addCheckCommand,
  run: async () => (await import('./commands/run.ts')).addRunCommand,
  models: async () => (await import('./commands/models.ts')).addModelsCommand,
  fleet: async () => (await import('./commands/fleet.ts')).addFleetCommand,
  route: async () => (await import('./commands/route.ts')).addRouteCommand,
  map: async () => (await import('./commands/map.ts')).addMapCommand,
  peek: async () => (await import('./commands/peek.ts')).addPeekCommand,
  poke: async () => (await import('./commands/poke.ts')).addPokeCommand,
  selftest: async () => (await import('./commands/selftest.ts')).addSelftestCommand,
  shell: async () => (await import('./commands/shell.ts')).addShellCommand,
  snapshot: async () => (await import('./commands/snapshot.ts')).addSnapshotCommand,
  trace: async () => (await import('./commands/trace.ts')).addTraceCommand,
  dumps: async () => (await import('./commands/dumps.ts')).addDumpsCommand,
  filter: async () => (await import('./commands/filter.ts')).addFilterCommand,
  decode: async () => (await import('./commands/decode.ts')).addDecodeCommand,
  frames: async () => (await import('./commands/frames.ts')).addFramesCommand,
  regress: async () => (await import('./commands/regress.ts')).addRegressCommand,
};

/**
 * Holds only the command that `chosen` names, so that it starts quickly. For any other word it
 * holds them all, to list them or to suggest one.
 */
export async function createProgram(chosen = ''): Promise<Command> {
  const loaders = Object.hasOwn(COMMANDS, chosen) ? [COMMANDS[chosen]] : Object.values(COMMANDS);
  const { description, version } = createRequire(import.meta.url)('widar-cmib/package.json');
  return programOf(await Promise.all(loaders.map((load) => load())))
    .description(description)
    .version(version)
    .addHelpText('after', '\nExample:\n  cmib sim --out run');
}

export async function runProgram(chosen?: string): Promise<void> {
  await execute(await createProgram(chosen));
}
