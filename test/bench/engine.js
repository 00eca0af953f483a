// The two sides of an engine case. Each starts with its columns in memory.
import { readFile } from 'node:fs/promises';
import { table } from 'arquero';
import { FanfoldError, parseNotebook, planTransaction, runPlan } from '../../dist/lib/core/index.js';
import { createCatalog } from '../../dist/lib/datasets/index.js';
import { inProcess } from './contenders.js';
import { ROWS, salesColumns, salesFile } from './sales.js';
import { LEAST, leastAt, notebookText } from './work.js';

/** Runs a plan, and times that together with `valuesOf`, since a result gathers its columns on demand. */
export async function kernels(folder, transaction, valuesOf) {
  const worksheet = [...transaction.worksheet, LEAST];
  const { document } = parseNotebook(
    notebookText(salesFile(folder, ROWS), { ...transaction, worksheet }),
    'bench',
  ).notebook;
  const catalog = createCatalog(document, { readPath: async (name) => ({ name, bytes: await readFile(name) }) });
  const { plan, diagnostics } = await planTransaction(document, 0, catalog);
  if (!plan) throw new FanfoldError(diagnostics);
  return inProcess(
    async (turn) =>
      valuesOf(await runPlan(plan, { environment: { now: 0 }, inputs: { LEAST: String(leastAt(turn)) } })),
    Array.from,
  );
}

export function lastField(result) {
  return result.fields.at(-1).values().vector.values;
}

export function verbs(work) {
  const sales = table(salesColumns(ROWS));
  return inProcess((turn) => work(sales.params({ least: leastAt(turn) })), Array.from);
}
