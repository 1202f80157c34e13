import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CMIB = fileURLToPath(new URL('../../dist/cli/main.cjs', import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Gives `work` a folder, and removes it afterwards. */
export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'cmib-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
