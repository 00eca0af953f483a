import { FanfoldError, type NotebookDocument, runOnDummyData, type RunSettings } from '../../core/index.ts';
import { printingWarnings } from '../../layouts/index.ts';
import { type Files } from './files.ts';
import type { TransactionOutcome } from './outcomes.ts';
import { type Report, reportOf, summaryOf } from './transactions.ts';

export interface Tested {
  /** What takes the place of the real outcome's. */
  readonly outcome: Pick<TransactionOutcome, 'report' | 'diagnostics' | 'inherited'>;
  readonly report?: Report;
}

export async function testTransaction(
  document: NotebookDocument,
  index: number,
  files: Files,
  settings: RunSettings,
): Promise<Tested> {
  const { plan, result, files: read, diagnostics } = await runOnDummyData(document, index, files, settings);
  const failed = (all = diagnostics): Tested => ({ outcome: { report: undefined, diagnostics: all, inherited: [] } });
  if (!plan || !result || !read) return failed();
  try {
    const report = { ...reportOf(result, { plan, read, fileKeys: new Set(), data: {} }), dummy: true };
    const warnings = [...diagnostics, ...printingWarnings(result)];
    return { report, outcome: { report: summaryOf(report), diagnostics: warnings, inherited: [] } };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return failed([...diagnostics, ...thrown.diagnostics]);
  }
}
