import { expect, test } from 'vitest';
import { boardImage } from '../support/board-image.ts';
import { cmib, scratch } from '../support/cli.ts';

const LIST_REQUIRED = `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`;
const source = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
const HOOK = `import { writeSync } from 'node:fs';
  export function load(url, context, next) { writeSync(2, url + '\\n'); return next(url, context); }`;
const REGISTER = `import { register } from 'node:module'; register("${source(HOOK)}");`;

/** Gives a search of the files that the command loads. */
function loadedBy(args, nodeOptions) {
  const { status, stderr } = cmib(args, {
    cwd: scratch({ bar: boardImage(), 'list.cjs': LIST_REQUIRED }),
    env: { ...process.env, NODE_OPTIONS: nodeOptions },
  });
  expect(status).toBe(0);
  return (pattern) => [...new Set([...stderr.matchAll(pattern)].map(([, name]) => name))].sort();
}

test.each([
  ['file:bar', 'open', ['commander', 'koffi']],
  ['sim', 'lone-board', ['commander', 'fft.js']],
])('peek on %s loads its bundle, the part %s, and only %j', (device, part, libraries) => {
  const args = ['peek', 'pcmc.ID', '--board=station', `--device=${device}`];
  const loaded = loadedBy(args, '--require=./list.cjs');
  expect(loaded(/node_modules\/([^/@]+)/g)).toEqual(libraries);
  expect(loaded(/dist\/.*\/([\w-]+)\.c?js/g)).toEqual(
    ['by-name', 'main', part, 'registers'].sort(),
  );
});

test("any other command loads no other's modules, and no runtime that it does not need", () => {
  const loaded = loadedBy(['map', '--board=timecode'], `--import=${source(REGISTER)}`);
  expect(loaded(/dist\/cli\/commands\/(\w+)/g)).toEqual(['map']);
  expect(loaded(/dist\/(isr|control|backend)\//g)).toEqual([]);
});

test('a misspelt command is still matched against them all', () => {
  expect(cmib(['peke']).stderr).toMatch(/Did you mean .*peek/);
});
