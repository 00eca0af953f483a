// Which carried fields can bring a value from one document's records into another's.
import { assignmentsIn, slotsWritten } from '../maintenance/dependence.ts';
import {
  type Assignment,
  type Condition,
  type Slot,
  type Statement,
  type Step,
  type UserSlot,
} from '../planning/plan.ts';
import { type Node, rootOf, slotsRead } from '../planning/walk.ts';

/** The carried fields that may still hold what another document's record left. */
type Stale = ReadonlySet<Slot>;

function isField(node: Node, slot: Slot): boolean {
  return node.op === 'field' && node.slot === slot;
}

/** What runs on every record for which the first of these statements holds. */
function sureToFollow([first, ...rest]: readonly Statement[]): Assignment[] {
  const end = rest.findIndex(({ op }) => op === 'reject' || op === 'lookup');
  const later = rest.slice(0, end < 0 ? undefined : end).filter((each) => each.op === 'assign');
  return [...(first.op === 'if' ? first.then : []), ...later];
}

/** `keys` tell the documents apart, and `shown` are the fields that they print. */
export function crossingFields(steps: readonly Step[], keys: readonly Slot[], shown: readonly Slot[]): UserSlot[] {
  const carried = [...slotsWritten(steps)].filter((slot) => slot.source === 'user').filter(({ carry }) => carry);
  const [assignments, crossing] = [assignmentsIn(steps), new Set<Slot>()];
  const read = (slots: readonly Slot[], stale: Stale): void => {
    for (const slot of slots.map(rootOf)) if (stale.has(slot)) crossing.add(slot);
  };
  const afterAll = (all: readonly Assignment[], before: Stale): Stale =>
    all.reduce((stale, { target, value }) => {
      read(slotsRead(value), stale);
      return new Set([...stale].filter((slot) => slot !== target));
    }, before);

  /** Such as `CUSTOMER NE LAST`, where LAST is given CUSTOMER alone: it holds for each document's first record. */
  const startsDocument = (condition: Condition, following: readonly Assignment[], stale: Stale): boolean => {
    const tests = condition.op === 'or' ? condition.parts : [condition];
    const keepsLast = (node: Node, key: Slot): boolean =>
      node.op === 'field' &&
      stale.has(node.slot) &&
      following.some(({ target }) => target === node.slot) &&
      assignments.every(({ target, value }) => rootOf(target) !== node.slot || isField(value, key));
    const changes = (test: Condition, key: Slot): boolean => {
      if (test.op !== 'not' || test.operand.op !== '=') return false;
      const { left, right } = test.operand;
      return (isField(left, key) && keepsLast(right, key)) || (isField(right, key) && keepsLast(left, key));
    };
    return keys.length > 0 && keys.every((key) => tests.some((test) => changes(test, key)));
  };

  const afterStatement = (stale: Stale, statement: Statement, at: number, all: readonly Statement[]): Stale => {
    if (statement.op === 'assign') return afterAll([statement], stale);
    if (statement.op !== 'if') return (read(slotsRead(statement), stale), stale);
    const then = afterAll(statement.then, stale);
    if (startsDocument(statement.condition, sureToFollow(all.slice(at)), stale))
      return (afterAll(statement.otherwise, then), then);
    read(slotsRead(statement.condition), stale);
    return new Set([...then, ...afterAll(statement.otherwise, stale)]);
  };
  const afterStep = (stale: Stale, step: Step): Stale => {
    if (step.step === 'calculate') return step.statements.reduce(afterStatement, stale);
    if (step.step === 'exit') read(step.parameters, stale);
    if (step.step === 'lookup') read([step.from], stale);
    return stale;
  };
  read(shown, steps.reduce(afterStep, new Set(carried)));
  return carried.filter((slot) => crossing.has(slot));
}
