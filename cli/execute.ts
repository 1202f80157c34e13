#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../formats/errors.ts';
import { DeviceFault, UsageError } from '../hal/errors.ts';
import { ExitStatus } from './exit-status.ts';
import { abandonOutputs } from './files.ts';
import { createProgram } from './program.ts';

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  const lost = abandonOutputs();
  if (error.code === 'EPIPE' && lost.length === 0) process.exit();
  const outcome = lost.length > 0 ? `; ${lost.join(', ')} was not written` : '';
  console.error(`cmib: cannot write to standard output: ${error.message}${outcome}`);
  process.exit(ExitStatus.BadInput);
});

try {
  const program = await createProgram(process.argv[2]);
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
