import { type DataFile } from '../columns/catalog.ts';
import { type Diagnostic, FanfoldError, type Path } from '../diagnostics/diagnostic.ts';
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

/** For the report of a reader: those of the diagnostics that are about a transaction's own keys say its name. */
export function handedOn(diagnostics: readonly Diagnostic[], path: Path, transaction: string): Diagnostic[] {
  const isOwn = (each: Diagnostic): boolean => path.every((step, i) => each.path?.[i] === step);
  return diagnostics.map((each) => (isOwn(each) ? { ...each, message: `In ${transaction}: ${each.message}` } : each));
}

export function earlierOf(plan: Plan, result: Result): Earlier {
  const diagnostics = handedOn(result.warnings, plan.path, plan.transaction);
  return { file: resultFile(plan, result), diagnostics, inputs: result.inputs };
}

/** A plan's result on no records, with no input and no exit. */
export function idleResult(plan: Plan): Promise<Result> {
  const steps = plan.steps.filter(({ step }) => step !== 'exit');
  const idle = { ...plan, options: { ...plan.options, limit: 0 }, inputs: [], steps, maintenance: undefined };
  return runPlan(idle, { environment: { now: 0 } });
}

/** The fields that a plan would give. */
export async function fieldsOnly({ plan, diagnostics }: Planning): Promise<Earlier> {
  if (!plan) return { diagnostics };
  try {
    return { file: resultFile(plan, await idleResult(plan)), diagnostics };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { diagnostics: [...diagnostics, ...thrown.diagnostics] };
  }
}
