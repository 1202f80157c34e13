// People run these two in loops.

import { addPeekCommand } from '../commands/peek.ts';
import { addPokeCommand } from '../commands/poke.ts';
import { execute, programOf } from '../execute.ts';

void execute(programOf([addPeekCommand, addPokeCommand]));
