import { type Checker } from '../planning/checker.ts';
import { type Slot, type Step } from '../planning/plan.ts';
import { descendants } from '../planning/walk.ts';
import { EXIT_PLACES, isCalledOnce } from './places.ts';

function assigns(step: Step, slot: Slot): boolean {
  const nodes = step.step === 'calculate' ? step.statements.flatMap(descendants) : [];
  return nodes.some((node) => node.op === 'assign' && node.target === slot);
}

/**
 * An exit gets all its records before the next stage gets any. So it cannot see what that stage carries over from the
 * record before, as it would if the records passed one by one.
 */
export function checkCarrying(checker: Checker, steps: readonly Step[]): void {
  steps.forEach((exit, at) => {
    if (exit.step !== 'exit' || isCalledOnce(EXIT_PLACES[exit.place - 1])) return;
    const sort = steps.findIndex(({ step }, i) => i > at && step === 'sort');
    const later = steps.slice(at + 1, sort < 0 ? undefined : sort);
    exit.parameters.forEach((slot, i) => {
      if (slot.source !== 'user' || !slot.carry || !later.some((step) => assigns(step, slot))) return;
      const message = `${slot.name} is calculated after the exit ${exit.name}, which does not see the value carried from the record before. Choose a later place, or let the exit alone keep the field.`;
      checker.warn('exit-carry', message, { path: [...exit.path, 'parameters', i] });
    });
  });
}
