// From a list of commands to an exit status.

import { Command, CommanderError } from 'commander';
import { InputError } from '../formats/errors.ts';
import { DeviceFault, UsageError } from '../hal/errors.ts';
import { ExitStatus } from './exit-status.ts';
import { abandonOutputs } from './files.ts';

export type AddCommand = (program: Command) => void;

export function programOf(commands: readonly AddCommand[]): Command {
  const program = new Command('cmib').exitOverride();
  for (const add of commands) add(program);
  return program;
}

/** Runs the process's own command line. */
export async function execute(program: Command): Promise<void> {
  process.stdout.on('error', endOnLostOutput);
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? ExitStatus.Ok : ExitStatus.BadInput;
    } else if ([InputError, UsageError, DeviceFault].some((kind) => error instanceof kind)) {
      console.error(`cmib: ${(error as Error).message}`);
      process.exitCode = error instanceof DeviceFault ? ExitStatus.Fault : ExitStatus.BadInput;
    } else {
      throw error;
    }
  }
}

/** A reader such as `head` may close the pipe once it has seen enough. */
function endOnLostOutput(error: NodeJS.ErrnoException): never {
  const lost = abandonOutputs();
  if (error.code === 'EPIPE' && lost.length === 0) process.exit();
  const outcome = lost.length > 0 ? `; ${lost.join(', ')} was not written` : '';
  console.error(`cmib: cannot write to standard output: ${error.message}${outcome}`);
  process.exit(ExitStatus.BadInput);
}
