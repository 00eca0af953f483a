import { type NotebookDocument } from '../../core/index.ts';
import { type Outline, outlineOf } from '../../layouts/index.ts';
import { type Parts } from './parts.ts';
import { type Runs } from './runs.ts';
import { type Report } from './transactions.ts';
import { unlessSuperseded } from './turns.ts';

/** A transaction's elements with their items. A layout with a fault is placed on a run without it, so that it can be mended. */
export async function outlineFor(
  parts: Parts,
  index: number,
  runs: Runs | undefined,
  runsOf: (parts: Parts) => Runs | undefined,
): Promise<Outline | undefined> {
  const run = (own?: Runs): Promise<{ report?: Report } | undefined> =>
    unlessSuperseded<{ report?: Report }>(own?.test(index) ?? own?.of(index));
  const finished = await run(runs);
  if (finished?.report) return outlineOf(finished.report.result);
  const document = parts.documents.at(index);
  const spec = document?.transactions[index];
  if (!finished || !document || !spec?.layout) return undefined;
  const bare: NotebookDocument = {
    ...document,
    transactions: document.transactions.with(index, { ...spec, layout: undefined }),
  };
  const plain = await run(runsOf({ ...parts, documents: parts.documents.with(index, bare) }));
  return plain?.report && outlineOf(plain.report.result, spec.layout);
}
