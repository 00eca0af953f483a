import { applyChanges, type Change } from '../changes/apply-changes.ts';
import { type Progress } from '../columns/catalog.ts';
import { sequence } from '../columns/vector.ts';
import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type Plan, type PlannedField, type Slot, type Step } from '../planning/plan.ts';
import { type Environment, isPageVariable, SYSTEM_VARIABLES } from '../planning/system-variables.ts';
import { collation } from '../values/collation.ts';
import { type Value } from '../values/value.ts';
import { findBreaks } from './breaks.ts';
import { calculate } from './calculate.ts';
import { Frame } from './frame.ts';
import { bindInputs } from './inputs.ts';
import { type Setting } from './kernel/expressions.ts';
import { withLateSelection } from './late-selection.ts';
import { link } from './link.ts';
import { lookup } from './lookup.ts';
import { fitted, type Result, type ResultField, type Stage } from './result.ts';
import { select } from './select.ts';
import { sort } from './sort.ts';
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

function firstRecords(frame: Frame, count = Infinity): Frame {
  return count < frame.length ? frame.take(sequence(count)) : frame;
}

async function runStep(step: Step, setting: Setting, settings: RunSettings): Promise<Frame> {
  const { maxLinkedRecords = MAX_LINKED_RECORDS } = settings;
  switch (step.step) {
    case 'exit':
      return step.run(setting, settings);
    case 'link':
    case 'lookup':
      return step.many ? link(setting.frame, step, maxLinkedRecords) : lookup(setting.frame, step);
    case 'select':
      return select(step.condition, step.orderBy, setting);
    case 'calculate':
      return calculate(step.statements, setting);
    case 'sort':
      return sort(setting.frame, step.keys, setting.collation);
  }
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
    place: { path: [...plan.path, 'name'] },
  };
  let frame = firstRecords(new Frame(primary.length, [{ file: primary }], constants), options.limit);
  const funnel: Stage[] = [{ step: 'read', count: frame.length }];
  for (const [i, step] of steps.entries()) {
    onProgress?.({ step: 'running', subject: plan.transaction, share: i / steps.length });
    await settings.pause?.();
    const selected = { step: 'select' as const, count: 0 };
    frame = await runStep(step, { ...shared, frame, onSelected: () => void selected.count++ }, settings);
    if (step.step === 'calculate' && step.statements.some((each) => 'isSelection' in each)) funnel.push(selected);
    funnel.push({ step: step.step, count: frame.length, file: 'file' in step ? step.file.name : undefined });
  }
  return { frame, funnel, warnings: [...plan.warnings, ...bound.warnings, ...shared.tally.warnings()] };
}

function periodicGroupOf(slot: PlannedField['slot']): string | undefined {
  const names = slot.groups?.slice(0, slot.groups.findIndex(({ periodic }) => periodic) + 1).map(({ name }) => name);
  return slot.source === 'file' && names?.length ? JSON.stringify([slot.file.index, names]) : undefined;
}

function resultField({ slot, output }: PlannedField, frame: Frame): ResultField {
  const outgrows = slot.origin !== 'declared' && frame.isCalculated(slot);
  const { format } = outgrows ? fitted(frame.values(slot)) : slot;
  const page = isPageVariable(slot) ? (slot.name === '*PAGE-COUNT' ? 'count' : 'number') : undefined;
  return {
    ...output,
    format,
    page,
    dimensions: slot.dimensions,
    periodicGroup: periodicGroupOf(slot),
    values: () => ({ ...frame.values(slot), format }),
  };
}

/** Runs a plan. A fault in the inputs or the data is thrown as a `FanfoldError`. */
export async function runPlan(plan: Plan, settings: RunSettings): Promise<Result> {
  const { transaction, path, title, selection, options, type, summary } = plan;
  const order = collation(options.collation, options.codepage);
  const { frame: sorted, warnings, funnel } = await runSteps(plan, withLateSelection(plan.steps), settings);
  const kept = firstRecords(sorted, options.top);
  const { frame, changed } = applyChanges(kept, plan, settings.changes ?? [], order);
  const fields = new Map(plan.fields.map((planned) => [planned, resultField(planned, frame)]));
  // A subfield can fail on its data, and must do so before any output starts.
  for (const { slot } of plan.fields) if (slot.source === 'subfield') frame.vector(slot);
  const keys = plan.steps.find((step) => step.step === 'sort')?.keys ?? [];
  const inputs = plan.inputs.map((slot) => ({
    name: slot.name,
    format: slot.format,
    value: frame.constants.get(slot) ?? null,
  }));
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
    fields: [...fields.values()].filter((field) => field.sequence),
    count: frame.length,
    funnel: kept === sorted ? funnel : [...funnel, { step: 'top', count: frame.length }],
    origins: (positions) => frame.origins(positions),
    ...findBreaks(frame, keys, fields, order),
    warnings,
  };
  return plan.finish?.(result, frame, order) ?? result;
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
