// A board that restarts must serve its first tick within a second.

import { addRunCommand } from '../commands/run.ts';
import { execute, programOf } from '../execute.ts';

void execute(programOf([addRunCommand]));
