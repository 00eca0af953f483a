import { type Condition, type Statement, type Step } from '../planning/plan.ts';
import { descendants } from '../planning/walk.ts';

export function canComplain(condition: Condition): boolean {
  return descendants(condition).some(
    (node) =>
      node.op === '/' ||
      node.op === 'VAL' ||
      (node.op === 'field' ? node.slot.source === 'subfield' : 'type' in node && node.type === 'float'),
  );
}

/** A lookup that neither adds nor drops a record, and cannot fail on one. */
function isHarmless(step: Step): boolean {
  return step.step === 'lookup' && !step.many && !step.required && step.from.source !== 'subfield';
}

/** A selection as the first statement of a loop. */
export function unselected(condition: Condition): Statement {
  return { op: 'reject', condition: { op: 'not', operand: condition }, isSelection: true };
}

/**
 * Moves a selection that can fail or warn into the calculation's loop. It then sees no record after a
 * STOP, and the record that a diagnostic names is the first, whichever stage it is met in.
 */
export function withLateSelection(steps: readonly Step[]): readonly Step[] {
  const [from, to] = ['select', 'calculate'].map((name) => steps.findIndex(({ step }) => step === name));
  if (from < 0 || to < from) return steps;
  const [selection, calculation] = [steps[from], steps[to]];
  if (selection.step !== 'select' || calculation.step !== 'calculate') return steps;
  if (selection.orderBy || !steps.slice(from + 1, to).every(isHarmless) || !canComplain(selection.condition))
    return steps;
  return steps
    .with(to, { ...calculation, statements: [unselected(selection.condition), ...calculation.statements] })
    .toSpliced(from, 1);
}
