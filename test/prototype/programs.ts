// Generates programs into a consumer's project, compiles them together, and runs them.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathsFrom } from '../../server/files/read-file.ts';
import { openExits } from '../../server/exits/open-exits.ts';
import { programOf } from '../../server/runs/program-of.ts';
import { notebookOf } from '../../server/runs/run-notebook.ts';
import { FanfoldError, parseNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { ROOT } from '../support/command.ts';
import { NOW } from '../support/run.ts';

/** Stricter than `strict`, and with neither Node's types nor a browser's. */
const COMPILER_OPTIONS = {
  strict: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2022'],
  types: [],
};

/** Starts each program as Node would, but all in one process, which loads the package once. */
const RUNNER = `
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
const ended = [];
for (const [n, [name, ...args]] of JSON.parse(readFileSync('runs.json', 'utf8')).entries()) {
  const said = { stdout: [], stderr: [] };
  for (const [stream, chunks] of Object.entries(said))
    process[stream].write = (chunk, done) => (chunks.push(Buffer.from(chunk)), done?.(), true);
  process.argv = [process.execPath, resolve(name + '.js'), ...args];
  process.exitCode = 0;
  await import('./' + name + '.js?' + n);
  await new Promise(setImmediate);
  await once(process, 'beforeExit');
  process.stdout.removeAllListeners('error');
  ended.push({ status: process.exitCode, stdout: String(Buffer.concat(said.stdout)), stderr: String(Buffer.concat(said.stderr)) });
}
process.exitCode = 0;
writeFileSync('ended.json', JSON.stringify(ended));
`;

export function node(cwd, ...args) {
  return spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 300_000 });
}

/** Makes a folder into a project that has installed the package. */
export function consumer(folder, options = {}) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/fanfold'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options } }),
  );
  return folder;
}

/** What the compiler says of the project. It writes JavaScript beside each program. */
export function compile(project, ...flags) {
  const { stdout, stderr } = node(project, join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags);
  return stdout + stderr;
}

/** Each run is a program's name, then its arguments. */
export function runAll(project, runs) {
  writeFileSync(join(project, 'runs.json'), JSON.stringify(runs));
  writeFileSync(join(project, 'runner.js'), RUNNER);
  const { status, stderr } = node(project, 'runner.js');
  if (status !== 0) throw new Error(`A program crashed: ${stderr}`);
  return JSON.parse(readFileSync(join(project, 'ended.json'), 'utf8'));
}

/** A case is a notebook's `text`, and perhaps its `directory`, `transaction`, `inputs`, `exits`, and `files` as bytes. */
export function programFor({ text, directory = '.', transaction, exits, files = {} }) {
  const replacements = new Map(Object.entries(files).map(([name, bytes]) => [name, { name, bytes }]));
  const sources = { readPath: pathsFrom(directory), replacements, exits: openExits({ exits }) };
  return programOf({ notebook: notebookOf(text, 'notebook'), sources, transaction }, { folder: directory, exits });
}

const FORMATS = ['json', 'text'];

/** The figures, and the kinds of warning: a program words its own, and those of planning come when it is generated. */
function comparable([json, text], planned = []) {
  const { warnings, ...figures } = JSON.parse(json);
  const codes = [...planned, ...warnings].map(({ code }) => code).filter((code) => code !== 'unknown-format');
  return { figures, warnings: [...new Set(codes)].sort(), text };
}

async function engineOutcome({ text, directory, ...options }) {
  try {
    const result = await runTransaction(parseNotebook(text, { directory }), { ...options, now: NOW });
    return comparable(
      await Promise.all(FORMATS.map(async (format) => (await renderResult(result, { format })).text())),
    );
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { fault: thrown.diagnostics.find(({ severity }) => severity === 'error').code };
  }
}

function programOutcome(ended, planned) {
  const failed = ended.find(({ status }) => status);
  return failed
    ? { fault: /: error ([\w-]+):/.exec(failed.stderr)?.[1] }
    : comparable(
        ended.map(({ stdout }) => stdout),
        planned,
      );
}

/** What the compiler says, and for each case its `source`, and what the `program` and the `engine` made of it. */
export async function compared(project, cases) {
  const [programs, engine] = [[], []];
  for (const [n, each] of cases.entries()) {
    programs.push(await programFor(each));
    writeFileSync(join(project, `case-${n}.ts`), programs[n].text);
    engine.push(await engineOutcome(each));
  }
  const complaints = compile(project);
  const runs = cases.flatMap(({ inputs = {}, files = {} }, n) => {
    const given = Object.entries(inputs).flatMap(([name, value]) => ['--input', `${name}=${value}`]);
    for (const [name, bytes] of Object.entries(files)) {
      writeFileSync(join(project, `${name}-${n}`), bytes);
      given.push('--file', `${name}=${name}-${n}`);
    }
    return FORMATS.map((format) => [`case-${n}`, '--now', NOW, '--format', format, ...given]);
  });
  const ended = runAll(project, runs);
  const outcomes = cases.map((_, n) => ({
    source: programs[n].text,
    engine: engine[n],
    program: programOutcome(ended.slice(n * FORMATS.length, (n + 1) * FORMATS.length), programs[n].warnings),
  }));
  return { complaints, outcomes };
}
