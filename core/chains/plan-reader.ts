import { type Catalog, type DataFile, type Progress } from '../columns/catalog.ts';
import { type Diagnostic, error, isError, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { withEachDriftOnce } from '../drift/drift.ts';
import { planWithDrift } from '../drift/plan-with-drift.ts';
import { type Result } from '../engine/result.ts';
import { nameKey } from '../language/names.ts';
import { type Planning } from '../planning/plan-transaction.ts';
import { type Plan } from '../planning/plan.ts';
import { type GivenInputs } from '../planning/query.ts';
import { type ChainCatalog, joinSpecs } from '../planning/sources.ts';
import { valueText } from '../values/value.ts';
import { type Earlier } from './earlier.ts';
import { cycleOf, directReads, transactionRead } from './reads.ts';

/** The first `file` key with which one transaction reads another. */
function readingPlace(document: NotebookDocument, reader: number, read: number): Path {
  const [spec, path] = [document.transactions[reader], ['transactions', reader]];
  const join = joinSpecs(spec, path).find(({ file }) => transactionRead(document, file) === read);
  return [...(transactionRead(document, spec.file) === read ? path : (join?.path ?? path)), 'file'];
}

function cycleError(document: NotebookDocument, index: number, cycle: readonly number[]): Diagnostic {
  const { name } = document.transactions[index];
  const message =
    cycle.length === 1
      ? `${name} reads itself, and there is no file ${name} under files. Let it read a file or another transaction.`
      : `${name} reads ${cycle.map((at) => document.transactions[at].name).join(', which reads ')}. That is a cycle, so none of them can run first. Let one of them read something else.`;
  return error('transaction-cycle', message, { path: readingPlace(document, index, cycle[0]) });
}

/** Two ways can lead to one file or transaction. */
function eachOnce(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ message, path, span, line }: Diagnostic): string => JSON.stringify([message, path, span, line]);
  return withEachDriftOnce([...new Map(diagnostics.map((each) => [keyOf(each), each])).values()]);
}

/** An input shows once. Where two transactions have other defaults for it, the earlier one's has that one's name. */
function inheritedInputs(plan: Plan, read: ReadonlyMap<string, Earlier>, given: GivenInputs): Result['inputs'] {
  const typed = new Set(Object.keys(given ?? {}).map(nameKey));
  const shown = new Map(plan.inputs.map((slot) => [nameKey(slot.name), valueText(slot.initial ?? null, slot.format)]));
  return [...read].flatMap(([transaction, { inputs = [] }]) =>
    inputs.flatMap((input) => {
      const [key, text] = [nameKey(input.name), valueText(input.value, input.format)];
      if (shown.has(key))
        return typed.has(key) || shown.get(key) === text ? [] : { ...input, name: `${transaction}.${input.name}` };
      shown.set(key, text);
      return input;
    }),
  );
}

/** Plans a transaction. `earlier` is asked for each one that it reads directly, unless that would lead in a circle. */
export async function planReader(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  earlier: (index: number) => Promise<Earlier>,
  inputs?: GivenInputs,
  onProgress?: (progress: Progress) => void,
): Promise<Planning> {
  const reads = directReads(document, index);
  if (!reads.length) return planWithDrift(document, index, catalog, onProgress, inputs);
  const cycle = cycleOf(document, index);
  if (cycle) return { diagnostics: [cycleError(document, index, cycle)] };

  const read = new Map<string, Earlier>();
  for (const at of reads) read.set(document.transactions[at].name, await earlier(at));
  const transaction = (name: string): DataFile | undefined => read.get(name)?.file;
  const chained = Object.assign(Object.create(catalog) as ChainCatalog, { transaction });
  const planning = await planWithDrift(document, index, chained, onProgress, inputs);

  // A transaction has no entry under files. What is wrong with a mask that it hands on, it has said itself.
  const placed = (diagnostic: Diagnostic): Diagnostic[] => {
    const [root, name] = diagnostic.path ?? [];
    const at = root === 'files' ? transactionRead(document, String(name)) : undefined;
    if (at === undefined) return [diagnostic];
    return diagnostic.code === 'mask-fill' ? [] : [{ ...diagnostic, path: readingPlace(document, index, at) }];
  };
  const inherited = [...read.values()].flatMap((each) => each.diagnostics);
  const diagnostics = eachOnce([...inherited, ...planning.diagnostics.flatMap(placed)]);
  if (!planning.plan || diagnostics.some(isError)) return { diagnostics };
  const warnings = diagnostics.filter(({ drift }) => drift?.impact !== 'harmless');
  // A page must not claim all records, when another transaction has chosen them.
  const { primary, selection: own } = planning.plan;
  const selection = read.has(primary.name) ? [`by ${primary.name}`, own].filter(Boolean).join(', then ') : own;
  return {
    plan: { ...planning.plan, selection, warnings, inheritedInputs: inheritedInputs(planning.plan, read, inputs) },
    diagnostics,
  };
}
