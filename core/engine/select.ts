import { type Condition, type Slot } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { type Setting } from './kernel/expressions.ts';
import { runProgram } from './kernel/program.ts';
import { sort } from './sort.ts';

export function select(condition: Condition, orderBy: Slot | undefined, setting: Setting): Frame {
  const selected = runProgram([{ op: 'reject', condition: { op: 'not', operand: condition } }], setting);
  return orderBy
    ? sort(selected, [{ slot: orderBy, descending: false, level: 1, control: false }], setting.collation)
    : selected;
}
