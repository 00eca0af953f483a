import {
  type Catalog,
  chainOf,
  type Diagnostic,
  type DummyRun,
  isError,
  type NotebookDocument,
  runOnDummyData,
} from '../../../core/index.ts';
import { environmentOf } from '../../runs/environment.ts';

/** Faults that stay whatever fields and formats the data turns out to have. */
const LASTING = new Set([
  'syntax',
  'unknown-function',
  'unknown-file',
  'unknown-key',
  'unknown-level',
  'missing-key',
  'duplicate-name',
  'duplicate-value',
  'cycle',
  'transaction-cycle',
  'bad-sequence',
  'empty-report',
  'page-variable',
]);

function lasts(document: NotebookDocument, { code, path = [] }: Diagnostic): boolean {
  // What an earlier transaction hands on may be every field of data that is not here.
  if (code === 'unknown-field') return typeof path[1] === 'number' && !chainOf(document, path[1]).length;
  if (code === 'bad-value') return path[2] === 'worksheet' && path[4] === 'default';
  return LASTING.has(code);
}

/** Checks transactions that lack data on made-up fields, and gives the errors that no data could mend. */
export async function templateErrors(
  document: NotebookDocument,
  indexes: readonly number[],
  catalog: Catalog,
): Promise<Diagnostic[]> {
  const [errors, earlier] = [[] as Diagnostic[], new Map<number, DummyRun>()];
  for (const index of indexes) {
    const run = await runOnDummyData(
      document,
      index,
      catalog,
      { environment: environmentOf('SERVER', undefined) },
      earlier,
    );
    errors.push(...run.diagnostics.filter((each) => isError(each) && lasts(document, each)));
  }
  return errors;
}
