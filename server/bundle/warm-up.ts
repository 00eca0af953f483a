// The build runs this once, so that the compiled code that `launch` keeps has the functions of the usual reports.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createProgram } from '../cli/program.ts';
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
  await (await createProgram(args)).parseAsync(args, { from: 'user' });
}

async function warmUp(folder: string): Promise<void> {
  const samples = join(packageRoot(), 'datasets', 'demo', 'samples');
  for (const [sample, output] of REPORTS)
    await fanfold('run', join(samples, `${sample}.fanfold.yaml`), '-o', join(folder, output));
  await fanfold('run', join(folder, 'list.parquet'), '-o', join(folder, 'list.txt'));
}

const folder = mkdtempSync(join(tmpdir(), 'fanfold-'));
void warmUp(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
