// What a maintenance transaction's steps can do to a record, as far as their plan shows.
import { type Assignment, type Join, type PlannedFile, type Slot, type Step } from '../planning/plan.ts';
import { descendants, fileOf, type Node, rootOf, slotsRead } from '../planning/walk.ts';

export function nodesIn(steps: readonly Step[]): Node[] {
  return steps.flatMap((step) => (step.step === 'calculate' ? step.statements.flatMap(descendants) : []));
}

export function assignmentsIn(steps: readonly Step[]): Assignment[] {
  return nodesIn(steps).filter((node) => node.op === 'assign');
}

/** The slots that a statement or an exit may give a value. */
export function slotsWritten(steps: readonly Step[]): Set<Slot> {
  const parameters = steps.flatMap((step) => (step.step === 'exit' ? step.planned.parameters : []));
  const slots = [
    ...assignmentsIn(steps).map(({ target }) => target),
    ...parameters.flatMap(({ slot, fixed }) => (fixed ? [] : slot)),
  ];
  return new Set(slots.map(rootOf));
}

/** The slots whose values can follow from a file that a record is joined to more than once. */
export function linkedSlots(steps: readonly Step[]): Set<Slot> {
  const [slots, files] = [new Set<Slot>(), new Set<PlannedFile | undefined>()];
  const isLinked = (slot: Slot): boolean => slots.has(rootOf(slot)) || files.has(fileOf(slot));
  const join = ({ many, from, file }: Join): unknown => (many || isLinked(from)) && files.add(file);
  const assign = ({ target, value }: Assignment, guarded = false): unknown =>
    (guarded || slotsRead(value).some(isLinked)) && slots.add(rootOf(target));
  for (const step of steps) {
    if (step.step === 'link' || step.step === 'lookup') join(step);
    if (step.step === 'exit' && step.parameters.some(isLinked))
      for (const slot of slotsWritten([step])) slots.add(slot);
    for (const statement of step.step === 'calculate' ? step.statements : []) {
      if (statement.op === 'lookup') join(statement.join);
      if (statement.op === 'assign') assign(statement);
      if (statement.op !== 'if') continue;
      const guarded = slotsRead(statement.condition).some(isLinked);
      for (const each of [...statement.then, ...statement.otherwise]) assign(each, guarded);
    }
  }
  return slots;
}

/** Whether what the steps do to one record can depend on the other records. */
export function looksAcross(steps: readonly Step[]): boolean {
  return (
    steps.some(({ step }) => step === 'top') ||
    nodesIn(steps).some(({ op }) => op === 'stop' || op === 'PERCENT') ||
    [...slotsWritten(steps)].some((slot) => slot.source === 'user' && slot.carry)
  );
}
