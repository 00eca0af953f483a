import { sequence } from '../columns/vector.ts';
import { type Join, type Statement, type Step } from '../planning/plan.ts';
import { calculate } from './calculate.ts';
import { flatten } from './flatten.ts';
import { type Frame } from './frame.ts';
import { type Setting } from './kernel/expressions.ts';
import { runProgram } from './kernel/program.ts';
import { link } from './link.ts';
import { lookup } from './lookup.ts';
import { type Stage } from './result.ts';
import type { RunSettings } from './running.ts';
import { select } from './select.ts';
import { sort } from './sort.ts';

export function firstRecords(frame: Frame, count = Infinity): Frame {
  return count < frame.length ? frame.take(sequence(count)) : frame;
}

/** Equal values are matched a column at a time; a prefix or a repeating key, a record at a time. */
async function joined(join: Join, setting: Setting): Promise<Frame> {
  if (join.prefix || join.loops.length || join.to.dimensions) return runProgram([{ op: 'lookup', join }], setting);
  return join.many ? link(setting.frame, join, setting.maxRecords) : lookup(setting.frame, join);
}

/** A selection or a lookup that runs inside the loop is still a stage of its own. */
function calculated(statements: readonly Statement[], setting: Setting, funnel: Stage[]): Frame {
  const counts = new Map(
    statements
      .filter((each) => each.op === 'lookup' || 'isSelection' in each)
      .map((each) => [each, new Float64Array(2)]),
  );
  const frame = calculate(statements, { ...setting, counts });
  for (const [statement, [reached, passed]] of counts) {
    if (statement.op !== 'lookup') funnel.push({ step: 'select', count: passed });
    else
      funnel.push(
        { step: 'calculate', count: reached },
        { step: 'lookup', count: passed, file: statement.join.file.name },
      );
  }
  return frame;
}

/** Runs a step, and adds to the funnel how many records it leaves. */
export async function runStep(
  step: Step,
  setting: Setting,
  settings: RunSettings,
  funnel: Stage[],
  outerLoop?: boolean,
): Promise<Frame> {
  const work = (): Frame | Promise<Frame> => {
    switch (step.step) {
      case 'exit':
        return step.run(setting, settings);
      case 'link':
      case 'lookup':
        return joined(step, setting);
      case 'select':
        return select(step.condition, step.orderBy, setting);
      case 'calculate':
        return calculated(step.statements, setting, funnel);
      case 'flatten':
        return flatten(setting.frame, step, setting.maxRecords, outerLoop);
      case 'sort':
        return sort(setting.frame, step.keys, setting.collation);
      case 'top':
        return firstRecords(setting.frame, step.count);
    }
  };
  const frame = await work();
  const file = step.step === 'exit' ? step.name : 'file' in step ? step.file.name : undefined;
  if (step.step !== 'top' || frame !== setting.frame) funnel.push({ step: step.step, count: frame.length, file });
  return frame;
}
