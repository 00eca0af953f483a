import { type Vector } from '../../columns/vector.ts';
import { type Assignment, type Condition, type Expression, type Slot, type Statement } from '../../planning/plan.ts';
import { type Frame } from '../frame.ts';
import { emitAssignment } from './assignments.ts';
import { emitCondition } from './conditions.ts';
import { Expressions, type Setting } from './expressions.ts';
import { spelled } from './fractions.ts';
import { Kernel } from './kernel.ts';
import { Variables } from './variables.ts';

/** A statement of the plan, or the adding up of a value for `PERCENT`. */
export type Instruction =
  | Assignment
  | {
      readonly op: 'if';
      readonly condition: Condition;
      readonly then: readonly Instruction[];
      readonly otherwise: readonly Instruction[];
    }
  | Extract<Statement, { op: 'reject' | 'stop' }>
  | { readonly op: 'add-float'; readonly value: Expression; readonly add: (value: number) => void }
  | { readonly op: 'add-exact'; readonly value: Expression; readonly add: (top: bigint, bottom: bigint) => void };

function emit(expressions: Expressions, instructions: readonly Instruction[]): void {
  const { kernel } = expressions;
  for (const instruction of instructions) {
    if (instruction.op === 'assign') emitAssignment(expressions, instruction);
    else if (instruction.op === 'if') {
      const { condition, then, otherwise } = instruction;
      kernel.branch(
        emitCondition(expressions, condition),
        () => emit(expressions, then),
        () => emit(expressions, otherwise),
      );
    } else if ('condition' in instruction) {
      kernel.emit(
        `if (${emitCondition(expressions, instruction.condition)}) ${instruction.op === 'stop' ? 'break' : 'continue'};`,
      );
      const { onSelected } = expressions.setting;
      if (instruction.isSelection && onSelected) kernel.emit(`${expressions.call(onSelected)};`);
    } else {
      kernel.branch(`!(${expressions.emptyWhen(instruction.value) ?? 'false'})`, () => {
        const value = instruction.op === 'add-exact' && expressions.exact(instruction.value);
        const operands = value
          ? [value.top, expressions.fractions.denominator(value)].map((part) => spelled(part, true))
          : [expressions.float(instruction.value)];
        kernel.emit(`${expressions.call(instruction.add, ...operands)};`);
      });
    }
  }
}

function targetsOf(instructions: readonly Instruction[]): Slot[] {
  return instructions.flatMap((each) =>
    each.op === 'assign' ? [each.target] : each.op === 'if' ? targetsOf([...each.then, ...each.otherwise]) : [],
  );
}

function compile(
  instructions: readonly Instruction[],
  setting: Setting,
  targets: ReadonlyMap<Slot, bigint>,
): Expressions {
  const kernel = new Kernel(setting.place);
  const expressions = new Expressions(kernel, new Variables(kernel, setting.frame, targets), setting);
  emit(expressions, instructions);
  return expressions;
}

/**
 * Runs statements as one generated loop over the frame's columns. Carried fields, STOP and the first
 * fault therefore fall exactly where they would for one record at a time.
 */
export function runProgram(instructions: readonly Instruction[], setting: Setting): Frame {
  const { frame } = setting;
  // A first draft finds how large each field can get, which decides between a double and a BigInt.
  const draft = compile(instructions, setting, new Map(targetsOf(instructions).map((slot) => [slot, 0n])));
  const reaches = new Map([...draft.variables.locals].map(([slot, { bound }]) => [slot, bound]));
  const { kernel, variables } = reaches.size ? compile(instructions, setting, reaches) : draft;

  const positions = new Int32Array(frame.length);
  const results: (count: number) => Map<Slot, Vector> = variables.write();
  kernel.emit(`${kernel.parameter(positions)}[kept++] = i;`);
  const kept = kernel.run(frame.length);
  return (kept === frame.length ? frame : frame.take(positions.subarray(0, kept))).with(results(kept));
}
