// People run these two in loops.

import { addPeekCommand } from '../commands/peek.ts';
import { addPokeCommand } from '../commands/poke.ts';
import { execute, programOf } from '../execute.ts';

// An exit once all is written spares Node's slow dismantling of its heap.
void execute(programOf([addPeekCommand, addPokeCommand])).then(() =>
  process.stdout.write('', () => process.exit()),
);
