// `npm run bench`. A missed target is a finding, not a failure: the exit status stays 0.

import { availableParallelism, cpus, release } from 'node:os';
import { Argument, InvalidArgumentError, program } from 'commander';

/** Each exports `run({ seconds, figure, target })`. */
const PARTS = {
  // First, because V8 compiles a write less well once any bus has been closed, as none has in a tick thread.
  bus: './bus.js',
  peek: './peek.js',
  loop: './loop.js',
  board: './board.js',
  hour: './hour.js',
  samples: './samples.js',
  array: './array.js',
};

// Node 20 parses these at every start, which can take longer than the command. A board has none.
delete process.env.NODE_EXTRA_CA_CERTS;

function wholeSeconds(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, from 1.');
}

function figure(name, text) {
  console.log(`  ${name.padEnd(36)}${text}`);
}

function target(name, value, most, unit) {
  const measured = value === undefined ? 'not measured' : `${Number(value.toFixed(2))}${unit}`;
  const verdict = value === undefined ? '' : value <= most ? 'met' : 'NOT MET';
  figure(name, `${measured.padEnd(14)}${`at most ${most}${unit}`.padEnd(18)}${verdict}`);
}

await program
  .name('npm run bench --')
  .addArgument(
    new Argument('[parts...]', 'what to measure; all by default').choices(Object.keys(PARTS)),
  )
  .option('--seconds <n>', 'the length of each timed run', wholeSeconds, 60)
  .action(async (parts, { seconds }) => {
    const machine = `${availableParallelism()} × ${cpus()[0].model}, Linux ${release()}`;
    console.log(`${machine}, Node ${process.version}`);
    for (const part of parts.length > 0 ? parts : Object.keys(PARTS)) {
      const { run } = await import(PARTS[part]);
      try {
        await run({ seconds, figure, target });
      } catch (error) {
        // The other parts can still be measured.
        console.error(error);
        process.exitCode = 1;
      }
    }
  })
  .parseAsync();
