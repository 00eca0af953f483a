import { type DataFile } from '../columns/catalog.ts';
import { type Diagnostic, FanfoldError } from '../diagnostics/diagnostic.ts';
import { type Result } from '../engine/result.ts';
import { runPlan } from '../engine/run.ts';
import { type Planning } from '../planning/plan-transaction.ts';
import { type Plan } from '../planning/plan.ts';
import { resultFile } from './result-file.ts';

/** What a transaction hands to those that read it. */
export interface Earlier {
  /** Missing if it has no plan. It has fields but no records if the transaction was only checked, or failed. */
  readonly file?: DataFile;
  readonly diagnostics: readonly Diagnostic[];
  readonly inputs?: Result['inputs'];
}

/** Says which transaction a diagnostic is about, for the report of one that reads it. */
export function attributed(diagnostic: Diagnostic, transaction: string): Diagnostic {
  return { ...diagnostic, message: `In ${transaction}: ${diagnostic.message}` };
}

export function earlierOf(plan: Plan, result: Result): Earlier {
  const isOwn = ({ path = [] }: Diagnostic): boolean => plan.path.every((step, i) => path[i] === step);
  return {
    file: resultFile(plan, result),
    diagnostics: result.warnings.map((each) => (isOwn(each) ? attributed(each, plan.transaction) : each)),
    inputs: result.inputs,
  };
}

/** The fields that a plan would give, found by running it on no records, with no input and no exit. */
export async function fieldsOnly({ plan, diagnostics }: Planning): Promise<Earlier> {
  if (!plan) return { diagnostics };
  const steps = plan.steps.filter(({ step }) => step !== 'exit');
  const idle = { ...plan, options: { ...plan.options, limit: 0 }, inputs: [], steps };
  try {
    return { file: resultFile(plan, await runPlan(idle, { environment: { now: 0 } })), diagnostics };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { diagnostics: [...diagnostics, ...thrown.diagnostics] };
  }
}
