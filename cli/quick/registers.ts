// People run these two in loops.

import { addPeekCommand } from '../commands/peek.ts';
import { addPokeCommand } from '../commands/poke.ts';
import { execute, programOf } from '../execute.ts';

const { stdout } = process;
const program = programOf([addPeekCommand, addPokeCommand]).hook(
  'preAction',
  async (_, command) => {
    // Making a simulated board would set V8's optimiser to work, which one access never repays.
    if (command.opts().device === 'sim')
      (await import('node:v8')).setFlagsFromString('--no-turbofan');
  },
);

// An exit once all is written spares Node's slow dismantling of its heap.
void execute(program).then(() => stdout.write('', (error) => error ?? process.exit()));
