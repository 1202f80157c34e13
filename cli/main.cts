#!/usr/bin/env node
// CommonJS, because Node's loader of ES modules would take longer than all of a peek.

/** The commands that must start quickly. The build bundles each file of `quick/` into a folder. */
const BUNDLES = new Map([
  ['peek', 'registers'],
  ['poke', 'registers'],
  ['run', 'run'],
]);

const chosen = process.argv[2];
const bundle = BUNDLES.get(chosen);
// eslint-disable-next-line @typescript-eslint/no-require-imports
if (bundle) require(`./quick/${bundle}/${bundle}.cjs`);
else void import('./program.ts').then(({ runProgram }) => runProgram(chosen));
