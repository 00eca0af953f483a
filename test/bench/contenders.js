// A contender's `run` does the work once and returns its cost. It gets the turn's number.
// Its `figures` are read afterwards, untimed.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LEAST, leastAt, notebookText } from './work.js';

const milliseconds = ({ user, system }) => (user + system) / 1000;

/**
 * A Node process, timed from start to exit, that writes `output`. `script` is relative to this folder, and
 * `argsAt` gives its arguments for a turn.
 */
export function wholeProcess(script, argsAt, output, figuresOf) {
  const usage = new URL('usage.js', import.meta.url).href;
  const command = ['--import', usage, fileURLToPath(new URL(script, import.meta.url))];
  return {
    run(turn = 0) {
      const args = [...command, ...argsAt(turn)];
      rmSync(output, { force: true });
      const start = performance.now();
      const child = spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
      const wall = performance.now() - start;
      if (child.status !== 0) throw new Error(`${script} failed: ${child.error ?? child.stderr}`);
      const used = JSON.parse(child.output[3]);
      return { wall, cpu: milliseconds(used), memory: used.memory };
    },
    figures: () => figuresOf(output),
  };
}

/** The built command, run on a transaction. If that has the input LEAST, each turn gives it another value. */
export function fanfoldCommand(data, transaction, output, figuresOf, flags = []) {
  const notebook = `${output}.fanfold.yaml`;
  writeFileSync(notebook, notebookText(data, transaction));
  const inputs = (turn) => (transaction.worksheet.includes(LEAST) ? ['--input', `LEAST=${leastAt(turn)}`] : []);
  return wholeProcess(
    '../../dist/bin/fanfold.js',
    (turn) => ['run', notebook, '--strict', '-o', output, ...inputs(turn), ...flags],
    output,
    figuresOf,
  );
}

export function inProcess(work, figuresOf) {
  let outcome;
  return {
    async run(turn) {
      const [start, usage] = [performance.now(), process.cpuUsage()];
      outcome = await work(turn);
      return { wall: performance.now() - start, cpu: milliseconds(process.cpuUsage(usage)) };
    },
    figures: () => figuresOf(outcome),
  };
}
