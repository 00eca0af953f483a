// The steps before a summary's sort, as instructions of the loop that adds up its totals.
import { type Step } from '../../planning/plan.ts';
import { percentsIn } from '../calculate.ts';
import { type Frame } from '../frame.ts';
import { indexedMatches, isIndexed, repeatsKeys } from '../join-index.ts';
import { type Program } from '../kernel/program.ts';
import { canComplain, unselected } from '../late-selection.ts';
import { type Stage } from '../result.ts';

export interface LastSteps {
  /** The records before the steps, with their rows in the files that the steps join. */
  readonly frame: Frame;
  readonly instructions: Program;
  readonly counts: ReadonlyMap<object, Float64Array>;
  /** Once the loop has run and left so many records. */
  readonly stages: (left: number) => Stage[];
}

/** Whether a step does the same when each record goes on to the next step at once. */
function passesOn(step: Step): boolean {
  if (step.step === 'select') return !step.orderBy && !canComplain(step.condition);
  if (step.step !== 'link' && step.step !== 'lookup') return false;
  return step.from.source === 'file' && isIndexed(step) && !(step.many && repeatsKeys(step));
}

/** The first of the last steps that can share the loop. */
export function firstInLoop(steps: readonly Step[]): number {
  const last = steps.at(-1);
  const firstOfPassing = (some: readonly Step[]): number => some.findLastIndex((step) => !passesOn(step)) + 1;
  if (last?.step !== 'calculate') return firstOfPassing(steps);
  if (last.statements.some((each) => each.op === 'lookup' || percentsIn(each).length)) return steps.length;
  // The earlier stages count the records after a STOP too.
  return last.statements.some(({ op }) => op === 'stop') ? steps.length - 1 : firstOfPassing(steps.slice(0, -1));
}

/** Undefined if a key turns out to be too wide for its index. */
export function lastSteps(steps: readonly Step[], from: Frame): LastSteps | undefined {
  const instructions: Program[number][] = [];
  const counts = new Map<object, Float64Array>();
  const stages: (Omit<Stage, 'count'> & { passed?: Float64Array })[] = [];
  const count = (instruction: object): Float64Array => {
    const passed = new Float64Array(2);
    counts.set(instruction, passed);
    return passed;
  };
  let frame = from;
  for (const step of steps) {
    let own: Program = [];
    if (step.step === 'select') own = [unselected(step.condition)];
    if (step.step === 'calculate') own = step.statements;
    if (step.step === 'link' || step.step === 'lookup') {
      const rows = indexedMatches(frame, step)?.rows;
      if (!rows) return undefined;
      frame = frame.joined(step.file, rows);
      if (step.required) own = [{ op: 'require', rows }];
      stages.push({ step: step.step, file: step.file.name, passed: own.map(count).at(0) });
    }
    for (const each of own) if ('isSelection' in each) stages.push({ step: 'select', passed: count(each) });
    instructions.push(...own);
  }
  const counted = (left: number): Stage[] => {
    let last = from.length;
    const all = stages.map(({ passed, ...stage }) => ({ ...stage, count: (last = passed?.[1] ?? last) }));
    return steps.at(-1)?.step === 'calculate' ? [...all, { step: 'calculate', count: left }] : all;
  };
  return { frame, instructions, counts, stages: counted };
}
