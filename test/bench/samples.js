// `cmib sim --signal samples`, timed as a user would see it: from the command's start to its exit.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CMIB = fileURLToPath(new URL('../../dist/cli/main.cjs', import.meta.url));
const EXAMPLE = fileURLToPath(new URL('../../examples/samples', import.meta.url));
const SAMPLERS = { '8 bits': 'bw="1024MHz" inQuant="8"', '3 bits': 'bw="2048MHz" inQuant="3"' };
const RUNS = 3;

export function run({ target }) {
  console.log(`Samples: 2 ms of two stations, both polarisations, 128 MHz; median of ${RUNS} runs`);
  const folder = mkdtempSync(join(tmpdir(), 'cmib-'));
  try {
    for (const [name, sampler] of Object.entries(SAMPLERS)) {
      const files = readdirSync(EXAMPLE).map((file) => {
        const text = readFileSync(join(EXAMPLE, file), 'utf8');
        writeFileSync(join(folder, file), text.replace(SAMPLERS['8 bits'], sampler));
        return join(folder, file);
      });
      const seconds = Array.from({ length: RUNS }, () => secondsFor(files)).sort((a, b) => a - b);
      target(`Wall time at ${name}`, seconds[RUNS >> 1], 5, ' s');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Throws unless the run finds its fringes. */
function secondsFor(files) {
  const began = performance.now();
  execFileSync(process.execPath, [CMIB, 'sim', ...files, '--signal=samples', '--duration=2ms']);
  return (performance.now() - began) / 1000;
}
