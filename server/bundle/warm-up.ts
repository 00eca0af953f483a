// The build runs this once, so that the compiled code that `launch` keeps has the functions of the usual reports.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { packageRoot } from '../files/installation.ts';

/** Each function that is kept costs every start a little, so rarer features are left to be compiled when they run. */
const REPORTS = [
  ['02-selection', 'list.csv'],
  ['03-control-breaks', 'breaks.txt'],
  ['03-control-breaks', 'breaks.pdf'],
  ['04-summary', 'summary.txt'],
  ['05-calculation', 'calculation.txt'],
  ['06-logic', 'logic.txt'],
  ['07-link', 'link.txt'],
  ['08-lookups', 'lookups.txt'],
  ['01-first-list', 'list.parquet'],
];

async function fanfold(...args: string[]): Promise<void> {
  const { createProgram } = await import('../cli/program.ts');
  await (await createProgram(args)).parseAsync(args, { from: 'user' });
}

async function warmUp(folder: string): Promise<void> {
  const samples = join(packageRoot(), 'datasets', 'demo', 'samples');
  for (const [sample, output] of REPORTS)
    await fanfold('run', join(samples, `${sample}.fanfold.yaml`), '-o', join(folder, output));
  await fanfold('run', join(folder, 'list.parquet'), '-o', join(folder, 'list.txt'));
}

// The cache would note what reached the baseline compiler here, and every start would wait for that to be compiled. These
// flags are put back, since V8 takes a cache only under the flags that it was saved with.
const SUSPENDED = ['baseline-batch-compilation', 'sparkplug', 'flush-bytecode'];

const folder = mkdtempSync(join(tmpdir(), 'fanfold-'));
for (const flag of SUSPENDED) setFlagsFromString(`--no-${flag}`);
void warmUp(folder).finally(() => {
  for (const flag of SUSPENDED.toReversed()) setFlagsFromString(`--${flag}`);
  rmSync(folder, { recursive: true, force: true });
});
