// Compiles into dist/, and removes what no source makes any more. Each file is replaced whole and
// only if it changed, so a board, a test or another build that is using dist/ never misses one.

import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { rolldown } from 'rolldown';
import ts from 'typescript';

const ROOT = import.meta.dirname;
const { dependencies } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));
const made = new Set();

function replace(path, text) {
  made.add(path);
  if (fs.existsSync(path) && fs.readFileSync(path, 'utf8') === text) return;
  fs.mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.draft`;
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, path);
}

/** What is imported lazily stays in files of its own. Libraries stay where npm put them. */
async function bundle(input) {
  const build = await rolldown({ input, platform: 'node', external: Object.keys(dependencies) });
  const { output } = await build.generate({
    format: 'cjs',
    dynamicImportInCjs: false,
    comments: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name].cjs',
  });
  const folder = join(dirname(input), basename(input, '.js'));
  for (const { fileName, code } of output) replace(join(folder, fileName), code);
}

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const program = ts.createProgram(fileNames, options);
const outputs = new Map();
const emitted = program.emit(undefined, (path, text) => outputs.set(resolve(path), text));

const problems = [...errors, ...ts.getPreEmitDiagnostics(program), ...emitted.diagnostics];
if (problems.length > 0) {
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  process.exit(1);
}

for (const [path, text] of outputs) replace(path, text);
for (const path of outputs.keys()) {
  if (dirname(path) === join(options.outDir, 'cli/quick') && path.endsWith('.js'))
    await bundle(path);
}
for (const name of fs.readdirSync(options.outDir, { recursive: true })) {
  const path = resolve(options.outDir, name);
  if (/\.c?(js|ts)$/.test(name) && !made.has(path)) fs.rmSync(path, { force: true });
}
fs.chmodSync(join(options.outDir, 'cli/main.cjs'), 0o755);
