#!/usr/bin/env node
// CommonJS, because Node's loader of ES modules would take longer than all of a peek or a poke.

const QUICK_COMMANDS = ['peek', 'poke'];
const chosen = process.argv[2];

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the build's bundle of quick.ts
if (QUICK_COMMANDS.includes(chosen)) require('./quick/quick.cjs');
else void import('./program.ts').then(({ runProgram }) => runProgram(chosen));
