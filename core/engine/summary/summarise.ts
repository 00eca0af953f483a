// A summary prints no record, so its last steps and its totals can be one loop that writes and sorts none.
import { FanfoldError } from '../../diagnostics/diagnostic.ts';
import { type Plan, type Slot, type SortKey, type Step } from '../../planning/plan.ts';
import { rootOf } from '../../planning/walk.ts';
import { type Frame } from '../frame.ts';
import { runProgram, targetsOf } from '../kernel/program.ts';
import { type Running } from '../running.ts';
import { sort } from '../sort.ts';
import { Tally } from '../tally.ts';
import { type Cells, findCells, functionsOf } from './cells.ts';
import { firstInLoop, lastSteps } from './last-steps.ts';

/** A report's records. With `cells`, they are only made if something asks for them. */
export interface Records {
  readonly frame: Frame;
  readonly cells?: Cells;
  /** Has the same values as `frame` in each field whose format may have to grow, in any order. */
  readonly unsorted?: Frame;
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
  const last = lastSteps(steps, from);
  if (!last) return undefined;
  const { frame: unsorted, instructions, counts } = last;
  const targets = targetsOf(instructions);
  if (instructions.length && needsRecords(plan, keys, targets, unsorted)) return undefined;
  // The keys inside the deepest group only decide which record is its last.
  const hasOld = plan.fields.some((field) => functionsOf(field).has('OLD'));
  const deciding = hasOld ? keys : keys.slice(0, keys.findLastIndex(({ control }) => control) + 1);
  const setting = running.setting(unsorted);
  let cells: Cells | undefined;
  try {
    for (const { slot } of [...keys, ...plan.fields]) if (slot.source === 'subfield') unsorted.vector(slot);
    cells = findCells(instructions, deciding, plan.fields, { ...setting, counts });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
  }
  if (!cells) return undefined;

  const count = cells.starts[cells.lasts.length];
  running.passed([...last.stages(count), ...(keys.length ? [{ step: 'sort' as const, count }] : [])]);
  const frame = unsorted.deferred(count, targets, () => {
    const records = instructions.length ? runProgram(instructions, { ...setting, tally: new Tally() }) : unsorted;
    return sort(records, keys, setting.collation);
  });
  return { frame, cells, unsorted };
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
