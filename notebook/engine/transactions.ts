import {
  countSelected,
  type Diagnostic,
  FanfoldError,
  isError,
  named,
  type NotebookDocument,
  planTransaction,
  type Result,
  runPlan,
  type RunSettings,
  type Stage,
} from '../../core/index.ts';
import { type Pages, printingWarnings, standardPages } from '../../layouts/index.ts';
import { type Files } from './files.ts';
import type { TransactionOutcome } from './outcomes.ts';
import { describeQuery } from './queries.ts';

export interface Report {
  readonly id: string;
  readonly result: Result;
  readonly pages: Pages;
  /** What the files were when it ran. */
  readonly fileKeys: ReadonlySet<string>;
}

export interface Finished {
  readonly outcome: TransactionOutcome;
  readonly report?: Report;
}

function selectedIn(funnel: readonly Stage[]): TransactionOutcome['selected'] {
  const at = funnel.findLastIndex(({ step }) => step === 'read' || step === 'link' || step === 'select');
  return { count: funnel[at].count, of: funnel[funnel[at].step === 'select' ? at - 1 : at].count };
}

/** Values left over from an input that was removed are no fault here. */
function ownInputs(document: NotebookDocument, index: number, settings: RunSettings): RunSettings {
  const names = (document.transactions[index].worksheet ?? []).filter((row) => row.input).map((row) => row.field);
  return {
    ...settings,
    inputs: Object.fromEntries(
      Object.entries(settings.inputs ?? {}).filter(([name]) => named(name, names, String).length),
    ),
  };
}

/** Counts what the selection finds, with all that comes after it taken away. */
async function countAlone(
  document: NotebookDocument,
  index: number,
  files: Files,
  settings: RunSettings,
): Promise<TransactionOutcome['selected']> {
  const { name, file, sql, link, lookups, selection, options, worksheet = [] } = document.transactions[index];
  const rows = worksheet
    .filter((row) => row.define)
    .map(({ field, define, of, offset, input, default: given }) => ({
      field,
      define,
      of,
      offset,
      input,
      default: given,
    }));
  const transactions = document.transactions.with(index, {
    name,
    file,
    sql,
    link,
    lookups,
    selection,
    options,
    worksheet: rows,
  });
  const { plan } = await planTransaction({ ...document, transactions }, index, files, undefined, settings.inputs);
  try {
    return plan && selectedIn((await countSelected(plan, settings)).funnel);
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return undefined;
    throw thrown;
  }
}

export async function runTransaction(
  document: NotebookDocument,
  index: number,
  files: Files,
  given: RunSettings,
): Promise<Finished> {
  const settings = ownInputs(document, index, given);
  const fileKeys = new Set(Object.keys(document.files).map((name) => files.keyOf(name)));
  const planning = await planTransaction(document, index, files, undefined, settings.inputs);
  const query = await describeQuery(document, index, files, settings.inputs ?? {});
  let diagnostics: readonly Diagnostic[] = planning.diagnostics;
  try {
    if (planning.plan) {
      const result = await runPlan(planning.plan, settings);
      await settings.pause?.();
      const pages = standardPages(result);
      const { funnel, count } = result;
      const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
      const report = { id, pages: pages.count, paper: pages.layout.paper, count, funnel };
      return {
        report: { id, result, pages, fileKeys },
        outcome: {
          report,
          query,
          selected: selectedIn(funnel),
          diagnostics: [...result.warnings, ...printingWarnings(result)],
        },
      };
    }
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    diagnostics = [...diagnostics, ...thrown.diagnostics];
  }
  const countable = !diagnostics.some((each) => isError(each) && each.path?.[2] === 'selection');
  return {
    outcome: {
      diagnostics,
      query,
      selected: countable ? await countAlone(document, index, files, settings) : undefined,
    },
  };
}
