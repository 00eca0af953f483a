import { takeIntegers } from '../columns/vector.ts';
import { Running, type RunSettings } from '../engine/running.ts';
import { type Join, type Plan, type Statement, type Step } from '../planning/plan.ts';
import { firstPositions } from './changed-records.ts';
import { primaryRows } from './enter.ts';
import { maintenanceOf } from './plan.ts';
import { type Form, type RecordWindow } from './shapes.ts';
import { positionsIn, refuseShowing, textsAsStored } from './showing.ts';
import { positionsWhere } from './vectors.ts';

/** The steps without what drops a record. The logic judges what is typed, so a record that it rejects can be mended. */
function keepingAll(steps: readonly Step[]): Step[] {
  const optional = <T extends Join>(join: T): T => ({ ...join, required: false });
  const lenient = (statement: Statement): Statement[] => {
    if (statement.op === 'lookup') return [{ ...statement, join: optional(statement.join) }];
    return statement.op === 'reject' ? [] : [statement];
  };
  return steps.flatMap((step): Step[] => {
    if (step.step === 'calculate') return [{ ...step, statements: step.statements.flatMap(lenient) }];
    return step.step === 'exit' ? [] : [step.step === 'lookup' ? optional(step) : step];
  });
}

/** A maintenance transaction's fields, and some of the records that it offers. */
export async function formOf(plan: Plan, settings: RunSettings, window: RecordWindow = {}): Promise<Form> {
  const { kind, change, file, form, finding, changing, looksAcross } = maintenanceOf(plan);
  refuseShowing(plan);
  const running = new Running(plan, settings);
  const fields = form.map(({ field }) => field);
  const about = { transaction: plan.transaction, kind, file: file.name, fields, dates: plan.options.dates ?? 'iso' };
  const offset = window.offset ?? 0;
  if (change === 'add') return { ...about, count: 0, offset, records: [], warnings: running.warnings() };

  const steps = [...finding, ...(change === 'update' && !looksAcross ? keepingAll(changing) : changing)];
  // A value that does not fit is a problem of the change, and the form is where it gets mended.
  const frame = await running.ending(() => running.through(steps, running.start(), () => undefined));
  const firsts = firstPositions(primaryRows(frame));
  const each = positionsWhere(frame.length, (i) => firsts[i] === i);
  const shown = frame.take(takeIntegers(each, positionsIn(window, each.length), -1));
  const { ids, stamps } = await file.marks(primaryRows(shown));
  const records = textsAsStored(form, shown).map((values, i) => ({ id: ids[i], stamp: stamps[i], values }));
  return { ...about, count: each.length, offset, records, warnings: running.warnings() };
}
