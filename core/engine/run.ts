import { applyChanges, type Change } from '../changes/apply-changes.ts';
import { type Progress } from '../columns/catalog.ts';
import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type Plan, type Slot, type Step } from '../planning/plan.ts';
import { type Environment, SYSTEM_VARIABLES } from '../planning/system-variables.ts';
import { refuseForbidden, refuseManyRecords } from '../profiles/allowance.ts';
import { collation } from '../values/collation.ts';
import { type Value } from '../values/value.ts';
import { findBreaks } from './breaks.ts';
import { Frame } from './frame.ts';
import { bindInputs } from './inputs.ts';
import { withLateSelection } from './late-selection.ts';
import { resultField } from './result-field.ts';
import { type Result, type Stage } from './result.ts';
import { firstRecords, runStep } from './steps.ts';
import { Tally } from './tally.ts';

/** A link or 1:n lookup may make this many records, or as many as its larger file has. */
export const MAX_LINKED_RECORDS = 20_000_000;

export interface RunSettings {
  readonly environment: Environment;
  /** Each input's value as it would be typed. */
  readonly inputs?: Readonly<Record<string, string>>;
  readonly changes?: readonly Change[];
  readonly maxLinkedRecords?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Awaited between stages. It can end a run that is no longer wanted, by throwing. */
  readonly pause?: () => Promise<void>;
}

async function runSteps(
  plan: Plan,
  steps: readonly Step[],
  settings: RunSettings,
): Promise<{ frame: Frame; warnings: Diagnostic[]; funnel: Stage[] }> {
  const { environment, inputs = {}, onProgress } = settings;
  const { primary, options } = plan;
  const bound = bindInputs(plan, inputs);
  const constants = new Map<Slot, Value>(bound.values);
  for (const slot of plan.constants.filter((each) => !constants.has(each))) {
    constants.set(
      slot,
      (slot.source === 'user' ? slot.initial : SYSTEM_VARIABLES[slot.name].value?.(environment, plan)) ?? null,
    );
  }
  const shared = {
    tally: new Tally(),
    collation: collation(options.collation, options.codepage),
    dates: options.dates,
    maxRecords: settings.maxLinkedRecords ?? MAX_LINKED_RECORDS,
    place: { path: [...plan.path, 'name'] },
  };
  let frame = firstRecords(new Frame(primary.length, [{ file: primary }], constants), options.limit);
  const funnel: Stage[] = [{ step: 'read', count: frame.length }];
  refuseManyRecords(plan, funnel);
  try {
    for (const [i, step] of steps.entries()) {
      onProgress?.({ step: 'running', subject: plan.transaction, share: i / steps.length });
      await settings.pause?.();
      frame = await runStep(step, { ...shared, frame }, settings, funnel, options.outerLoop);
      refuseManyRecords(plan, funnel);
    }
  } finally {
    for (const step of steps) if (step.step === 'exit') step.end(settings);
  }
  return { frame, funnel, warnings: [...plan.warnings, ...bound.warnings, ...shared.tally.warnings()] };
}

/** Runs a plan. A fault in the inputs or the data is thrown as a `FanfoldError`. */
export async function runPlan(plan: Plan, settings: RunSettings): Promise<Result> {
  const { transaction, path, title, selection, options, type, summary } = plan;
  const order = collation(options.collation, options.codepage);
  const { frame: unedited, warnings, funnel } = await runSteps(plan, withLateSelection(plan.steps), settings);
  const keys = plan.steps.find((step) => step.step === 'sort')?.keys ?? [];
  const inputs = plan.inputs.map((slot) => ({
    name: slot.name,
    format: slot.format,
    value: unedited.constants.get(slot) ?? null,
  }));
  const withChanges = (changes: readonly Change[]): Result => {
    if (changes.length) refuseForbidden(plan, 'dataChange');
    const { frame, changed, warnings: edited = [] } = applyChanges(unedited, plan, changes, order);
    const fields = new Map(plan.fields.map((planned) => [planned, resultField(planned, frame)]));
    // A subfield can fail on its data, and must do so before any output starts.
    for (const { slot } of plan.fields)
      if (slot.source === 'subfield' || (slot.source === 'user' && slot.sizes)) frame.vector(slot);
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
      changed,
      withChanges,
      editable: [...fields.values()],
      fields: [...fields.values()].filter((field) => field.sequence),
      count: frame.length,
      funnel,
      allowance: plan.allowance,
      origins: (positions) => frame.origins(positions),
      ...findBreaks(frame, keys, fields, order, options),
      warnings: [...warnings, ...edited],
    };
    return plan.finish?.(result, frame, order) ?? result;
  };
  return withChanges(settings.changes ?? []);
}

/** How many records the link and the selection find, before the later stages drop or add any. */
export async function countSelected(
  plan: Plan,
  settings: RunSettings,
): Promise<{ count: number; warnings: Diagnostic[]; funnel: Stage[] }> {
  const steps = plan.steps.slice(0, plan.steps.findLastIndex(({ step }) => step === 'link' || step === 'select') + 1);
  const { frame, ...rest } = await runSteps(plan, steps, settings);
  return { count: frame.length, ...rest };
}
