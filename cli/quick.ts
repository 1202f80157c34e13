// The commands that people run in loops. The build bundles this file, so that few others need loading.

import { addPeekCommand } from './commands/peek.ts';
import { addPokeCommand } from './commands/poke.ts';
import { execute, programOf } from './execute.ts';

void execute(programOf([addPeekCommand, addPokeCommand]));
