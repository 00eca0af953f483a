import { valueAt } from '../columns/vector.ts';
import { type Frame } from '../engine/frame.ts';
import { type Misfit } from '../engine/kernel/expressions.ts';
import { type Running } from '../engine/running.ts';
import { type Slot, type Step } from '../planning/plan.ts';
import { rootOf } from '../planning/walk.ts';
import { changedRecords, type ChangedRecords } from './changed-records.ts';
import { nodesIn } from './dependence.ts';
import { enter, newRecords, primaryRows } from './enter.ts';
import { locate, type Located } from './locate.ts';
import { maintenanceOf, type PlannedMaintenance } from './plan.ts';
import { Problems } from './problems.ts';
import { type MaintenanceOrder } from './shapes.ts';
import { readTyped } from './typed.ts';
import { positionsWhere } from './vectors.ts';

/** An order's change, before the file has seen it. */
export interface Worked extends ChangedRecords, Located {
  readonly problems: Problems;
}

/** What a form calls a slot. */
export function fieldName({ form, others }: PlannedMaintenance, slot: Slot): string {
  return [...form, ...others].find((each) => each.slot === slot)?.field.name ?? slot.name;
}

function whyDropped(step: Step): string {
  if (step.step === 'link' || step.step === 'lookup')
    return `No record of ${step.file.name} matches its ${step.from.name}.`;
  if (step.step === 'exit') return `The exit ${step.name} rejects this record.`;
  if (step.step === 'top') return 'It is not among the first records, which options.top keeps.';
  const nodes = nodesIn([step]);
  const files = nodes.flatMap((node) => (node.op === 'lookup' && node.join.required ? node.join.file.name : []));
  if (!files.length) return 'The logic rejects this record.';
  const hasLogic = nodes.some(({ op }) => op === 'reject' || op === 'stop');
  return `No record of ${files.join(' or ')} matches it${hasLogic ? ', or the logic rejects it' : ''}.`;
}

/** Required fields that a statement may fill, or empty. */
function checkRequired(maintenance: PlannedMaintenance, { frame, rows, columns, typedAt, problems }: Worked): void {
  for (const { slot, stored } of maintenance.change === 'delete' ? [] : maintenance.stored) {
    const field = [...maintenance.form, ...maintenance.others].find((each) => each.slot === slot)?.field;
    if (!field?.calculated || !(field.required || stored.required)) continue;
    const [vector, differs] = [frame.vector(slot), columns.find((each) => each.slot === slot)?.differs];
    rows.forEach((row, i) => {
      if ((differs?.[i] || typedAt.has(row)) && valueAt(vector, i, slot.format) === null)
        problems.add(
          { at: typedAt.get(row), row, field: field.name, code: 'required' },
          () => `${field.name} needs a value.`,
        );
    });
  }
}

/** Takes an order's records through the transaction, as far as U. It changes nothing. */
export async function workOut(running: Running, order: MaintenanceOrder): Promise<Worked> {
  const { plan } = running;
  const maintenance = maintenanceOf(plan);
  const { change, finding, changing, afterwards } = maintenance;
  const [{ records = [] }, problems] = [order, new Problems()];
  const typed = readTyped(maintenance, records, plan.options.dates, problems);

  let frame: Frame;
  let located: Located;
  if (change === 'add') {
    frame = running.start(newRecords(maintenance, records.length, running.constants));
    const typedAt = new Map(records.map((_, at) => [at, at]));
    located = { typedAt, excepted: new Set(), conflictCount: 0, conflicts: [] };
  } else {
    frame = await running.through(finding, running.start());
    const where = { likely: primaryRows(frame), length: plan.primary.length };
    located = await locate(maintenance, order, typed, where, problems);
  }
  const { typedAt, excepted } = located;
  const isOnlyTyped = order.records !== undefined && !(order.all && change === 'update');
  const isMeant = (row: number): boolean => (isOnlyTyped ? typedAt.has(row) : !excepted.size || !excepted.has(row));

  // A typed record is never lost in silence.
  const noteDropped = (code: string, message: string): void => {
    if (!typedAt.size) return;
    const left = new Set(primaryRows(frame).filter((row) => typedAt.has(row)));
    for (const [row, at] of typedAt)
      if (!left.has(row) && !problems.has(at)) problems.add({ at, row, code }, () => message);
  };
  const misfit: Misfit = (within, index, target, message) => {
    const [row] = within.origins(Int32Array.of(index))[0].rows;
    const at = typedAt.get(row);
    if (isMeant(row))
      problems.add({ at, row, field: fieldName(maintenance, rootOf(target)), code: 'overflow' }, message);
  };

  noteDropped('not-selected', `${plan.transaction} does not select this record.`);
  if ((isOnlyTyped || excepted.size) && !maintenance.looksAcross) {
    const rows = primaryRows(frame);
    frame = frame.take(positionsWhere(rows.length, (i) => isMeant(rows[i])));
  }
  frame = enter(frame, maintenance, typed, typedAt, problems);
  for (const step of change === 'add' ? [...finding, ...changing] : changing) {
    frame = await running.through([step], frame, misfit);
    if (step.step !== 'sort') noteDropped('rejected', whyDropped(step));
  }
  const worked = { ...changedRecords(plan, maintenance, frame, isMeant), ...located, problems };
  checkRequired(maintenance, worked);
  // Only an exit can make anything of what follows U.
  if (afterwards.some(({ step }) => step === 'exit')) await running.through(afterwards, frame);
  return worked;
}
