import { applyChanges, type Change } from '../changes/apply-changes.ts';
import { type Diagnostic, fault } from '../diagnostics/diagnostic.ts';
import { wouldChange } from '../maintenance/report.ts';
import { type Plan } from '../planning/plan.ts';
import { refuseForbidden } from '../profiles/allowance.ts';
import { collation } from '../values/collation.ts';
import { findBreaks } from './breaks.ts';
import { withLateSelection } from './late-selection.ts';
import { resultField } from './result-field.ts';
import { type Result, type Stage } from './result.ts';
import { Running, type RunSettings } from './running.ts';
import { type Records, recordsOf } from './summary/summarise.ts';

export { MAX_LINKED_RECORDS, type RunSettings } from './running.ts';

/**
 * Runs a plan. A fault in the inputs or the data is thrown as a `FanfoldError`. It writes nothing: the result of a
 * maintenance transaction is its records before and after.
 */
export async function runPlan(plan: Plan, settings: RunSettings): Promise<Result> {
  const { transaction, path, title, selection, options, type, summary } = plan;
  const order = collation(options.collation, options.codepage);
  const running = new Running(plan, settings);
  const unedited = await running.ending(async (): Promise<Records> =>
    plan.maintenance ? { frame: await wouldChange(running) } : recordsOf(running, withLateSelection(plan.steps)),
  );
  const [warnings, { funnel }] = [running.warnings(), running];
  const keys = plan.steps.find((step) => step.step === 'sort')?.keys ?? [];
  const inputs = plan.inputs.map((slot) => ({
    name: slot.name,
    format: slot.format,
    value: unedited.frame.constants.get(slot) ?? null,
  }));
  const reportOf = (records: Records, own: Pick<Result, 'changed' | 'funnel' | 'warnings'>): Result => {
    const { frame, unsorted = frame } = records;
    const fields = new Map(plan.fields.map((planned) => [planned, resultField(planned, frame, unsorted)]));
    // A subfield can fail on its data, and must do so before any output starts.
    for (const { slot } of plan.fields)
      if (slot.source === 'subfield' || (slot.source === 'user' && slot.sizes)) unsorted.vector(slot);
    const result: Result = {
      transaction,
      path,
      title,
      selection,
      inputs: [...(plan.inheritedInputs ?? []), ...inputs],
      now: settings.environment.now,
      options,
      type,
      summary,
      ...own,
      withChanges,
      only: (positions) => reportOf({ frame: frame.apart(positions) }, { funnel: [], warnings: [] }),
      editable: [...fields.values()],
      fields: [...fields.values()].filter((field) => field.sequence),
      count: frame.length,
      allowance: plan.allowance,
      origins: (positions) => frame.origins(positions),
      ...findBreaks(records, keys, fields, order, options),
    };
    return plan.finish?.(result, frame, order) ?? result;
  };
  const withChanges = (changes: readonly Change[]): Result => {
    if (changes.length) refuseForbidden(plan, 'dataChange');
    if (changes.length && plan.maintenance)
      throw fault('bad-change', `${transaction} is a maintenance transaction, whose values are typed in its form.`);
    const { frame, changed, warnings: edited = [] } = applyChanges(unedited.frame, plan, changes, order);
    return reportOf(changed ? { frame } : unedited, { changed, funnel, warnings: [...warnings, ...edited] });
  };
  return withChanges(settings.changes ?? []);
}

/** How many records the link and the selection find, before the later stages drop or add any. */
export async function countSelected(
  plan: Plan,
  settings: RunSettings,
): Promise<{ count: number; warnings: Diagnostic[]; funnel: Stage[] }> {
  const steps = plan.steps.slice(0, plan.steps.findLastIndex(({ step }) => step === 'link' || step === 'select') + 1);
  const running = new Running(plan, settings);
  const frame = await running.ending(() => running.through(steps, running.start()));
  return { count: frame.length, warnings: running.warnings(), funnel: running.funnel };
}
