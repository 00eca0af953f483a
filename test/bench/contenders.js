// A contender's `run` does the work once and returns its cost. Its `figures` are read afterwards, untimed.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { notebookText } from './work.js';

const milliseconds = ({ user, system }) => (user + system) / 1000;

/** A Node process, timed from start to exit, that writes `output`. `script` is relative to this folder. */
export function wholeProcess(script, args, output, figuresOf) {
  const usage = new URL('usage.js', import.meta.url).href;
  const command = ['--import', usage, fileURLToPath(new URL(script, import.meta.url)), ...args];
  return {
    run() {
      rmSync(output, { force: true });
      const start = performance.now();
      const child = spawnSync(process.execPath, command, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
      const wall = performance.now() - start;
      if (child.status !== 0) throw new Error(`${script} failed: ${child.error ?? child.stderr}`);
      const used = JSON.parse(child.output[3]);
      return { wall, cpu: milliseconds(used), memory: used.memory };
    },
    figures: () => figuresOf(output),
  };
}

/** The built command, run on a transaction. */
export function fanfoldCommand(data, transaction, output, figuresOf, flags = []) {
  const notebook = `${output}.fanfold.yaml`;
  writeFileSync(notebook, notebookText(data, transaction));
  return wholeProcess(
    '../../dist/bin/fanfold.js',
    ['run', notebook, '--strict', '-o', output, ...flags],
    output,
    figuresOf,
  );
}

export function inProcess(work, figuresOf) {
  let outcome;
  return {
    async run() {
      const [start, usage] = [performance.now(), process.cpuUsage()];
      outcome = await work();
      return { wall: performance.now() - start, cpu: milliseconds(process.cpuUsage(usage)) };
    },
    figures: () => figuresOf(outcome),
  };
}
