// A summary prints no record, so its last steps and its totals can be one loop that writes and sorts none.
import { FanfoldError } from '../../diagnostics/diagnostic.ts';
import { type Plan, type Slot, type SortKey, type Statement, type Step } from '../../planning/plan.ts';
import { rootOf } from '../../planning/walk.ts';
import { calculate, percentsIn } from '../calculate.ts';
import { type Frame } from '../frame.ts';
import { type Setting } from '../kernel/expressions.ts';
import { targetsOf } from '../kernel/program.ts';
import { unselected } from '../late-selection.ts';
import { type Stage } from '../result.ts';
import { type Running } from '../running.ts';
import { sort } from '../sort.ts';
import { Tally } from '../tally.ts';
import { type Cells, findCells, functionsOf } from './cells.ts';

/** A report's records. With `cells`, they are only made if something asks for them. */
export interface Records {
  readonly frame: Frame;
  readonly cells?: Cells;
  /** Has the same values as `frame` in each field whose format may have to grow, in any order. */
  readonly unsorted?: Frame;
}

function statementsOf(step: Step): readonly Statement[] {
  return step.step === 'select' ? [unselected(step.condition)] : step.step === 'calculate' ? step.statements : [];
}

/** Where the selection and the calculation start that can share the loop of the totals, among the steps before the sort. */
function firstInLoop(steps: readonly Step[]): number {
  const last = steps.at(-1);
  const statements = last?.step === 'calculate' ? last.statements : [];
  if (statements.some((each) => each.op === 'lookup' || percentsIn(each).length)) return steps.length;
  const at = steps.length - (statements.length ? 1 : 0);
  const before = at ? steps[at - 1] : undefined;
  // A selection counts the records after a STOP too.
  return before?.step === 'select' && !before.orderBy && statements.every(({ op }) => op !== 'stop') ? at - 1 : at;
}

/** Whether the report needs a field's values in just the records that the statements leave, or as they leave them. */
function needsRecords({ fields }: Plan, keys: readonly SortKey[], targets: readonly Slot[], frame: Frame): boolean {
  const isAssigned = (slot: Slot): boolean => targets.includes(rootOf(slot));
  const mayOutgrow = (slot: Slot): boolean =>
    slot.origin !== 'declared' && (isAssigned(slot) || frame.isCalculated(slot));
  return (
    keys.some(({ slot }) => slot.source === 'subfield' || isAssigned(slot)) ||
    fields.some(({ slot }) => slot.source === 'subfield' || mayOutgrow(slot)) ||
    fields.some((field) => functionsOf(field).has('OLD') && isAssigned(field.slot))
  );
}

/** Does the steps and the totals in one loop, if it can. A fault is left to the steps, which name the first. */
function inOneLoop(
  running: Running,
  steps: readonly Step[],
  keys: readonly SortKey[],
  from: Frame,
): Records | undefined {
  const { plan } = running;
  const statements = steps.flatMap(statementsOf);
  const targets = targetsOf(statements);
  if (statements.length && needsRecords(plan, keys, targets, from)) return undefined;
  // The keys inside the deepest group only decide which record is its last.
  const hasOld = plan.fields.some((field) => functionsOf(field).has('OLD'));
  const deciding = hasOld ? keys : keys.slice(0, keys.findLastIndex(({ control }) => control) + 1);
  const selection = steps.at(-1)?.step === 'calculate' && statements.find((each) => 'isSelection' in each);
  const selected = new Float64Array(2);
  const setting: Setting = running.setting(from);
  let cells: Cells | undefined;
  try {
    for (const { slot } of [...keys, ...plan.fields]) if (slot.source === 'subfield') from.vector(slot);
    cells = findCells(statements, deciding, plan.fields, {
      ...setting,
      counts: selection ? new Map([[selection, selected]]) : undefined,
    });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
  }
  if (!cells) return undefined;

  const count = cells.starts[cells.lasts.length];
  running.passed([
    ...(selection ? [{ step: 'select' as const, count: selected[1] }] : []),
    ...steps.slice(-1).map(({ step }): Stage => ({ step, count })),
    ...(keys.length ? [{ step: 'sort' as const, count }] : []),
  ]);
  const frame = from.deferred(count, targets, () => {
    const records = statements.length ? calculate(statements, { ...setting, tally: new Tally() }) : from;
    return sort(records, keys, setting.collation);
  });
  return { frame, cells, unsorted: from };
}

function canHaveCells({ summary, options, fields }: Plan, steps: readonly Step[]): boolean {
  return (
    summary &&
    !options.outerLoop &&
    steps.slice(0, -1).every(({ step }) => step !== 'sort') &&
    fields.some(({ sort, functions }) => functions.size > 0 || sort?.control) &&
    fields.every(({ slot }) => !slot.dimensions)
  );
}

/** Runs all the steps of a report. */
export async function recordsOf(running: Running, steps: readonly Step[]): Promise<Records> {
  let [frame, done] = [running.start(), 0];
  if (canHaveCells(running.plan, steps)) {
    const last = steps.at(-1);
    const [work, keys] = last?.step === 'sort' ? [steps.slice(0, -1), last.keys] : [steps, []];
    for (const first of new Set([firstInLoop(work), work.length])) {
      frame = await running.through(work.slice(done, first), frame);
      done = first;
      await running.nextStep();
      const records = inOneLoop(running, work.slice(first), keys, frame);
      if (records) return records;
    }
  }
  return { frame: await running.through(steps.slice(done), frame) };
}
