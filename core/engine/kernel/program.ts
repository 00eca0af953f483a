import { type Placed } from '../../columns/placed.ts';
import { sequence } from '../../columns/vector.ts';
import {
  type Assignment,
  type Condition,
  type Expression,
  type Join,
  type Loop,
  type Slot,
  type Statement,
} from '../../planning/plan.ts';
import { rootOf } from '../../planning/walk.ts';
import { type Frame } from '../frame.ts';
import { emitAssignment } from './assignments.ts';
import { emitCondition } from './conditions.ts';
import { Expressions, type Setting } from './expressions.ts';
import { spelled } from './fractions.ts';
import { emitJoin } from './joins.ts';
import { Kernel } from './kernel.ts';
import { emitLoops } from './loops.ts';
import { rowCode } from './placed.ts';
import { Variables } from './variables.ts';
import { writeIntegers, writeValues } from './writers.ts';

/** The adding up of a value for `PERCENT`. */
type Addition = { readonly value: Expression; readonly loops: readonly Loop[] } & (
  | { readonly op: 'add-float'; readonly add: (value: number) => void }
  | { readonly op: 'add-exact'; readonly add: (top: bigint, bottom: bigint) => void }
);

export type Instruction =
  | Assignment
  | {
      readonly op: 'if';
      readonly condition: Condition;
      readonly then: readonly Instruction[];
      readonly otherwise: readonly Instruction[];
    }
  | Extract<Statement, { op: 'reject' | 'stop' | 'lookup' }>
  | Addition;

/** `require` drops a record that has no row in a joined file. */
export type Program = readonly (Instruction | { readonly op: 'require'; readonly rows: Placed['rows'] })[];

function emitAddition(expressions: Expressions, addition: Addition): void {
  const { kernel, fractions } = expressions;
  const add = (): void => {
    const value = addition.op === 'add-exact' && expressions.exact(addition.value);
    const operands = value
      ? [value.top, fractions.denominator(value)].map((part) => spelled(part, true))
      : [expressions.float(addition.value)];
    kernel.emit(`${expressions.call(addition.add, ...operands)};`);
  };
  emitLoops(expressions, addition.loops, () =>
    kernel.branch(`!(${expressions.emptyWhen(addition.value) ?? 'false'})`, add),
  );
}

function emit(expressions: Expressions, instructions: Program): void {
  const { kernel, setting } = expressions;
  for (const instruction of instructions) {
    const counts = setting.counts?.get(instruction);
    if (counts && instruction.op === 'lookup') kernel.emit(`${kernel.parameter(counts)}[0]++;`);
    if (instruction.op === 'assign') emitAssignment(expressions, instruction);
    else if (instruction.op === 'lookup') emitJoin(expressions, instruction.join);
    else if (instruction.op === 'require') kernel.emit(`if (${rowCode(kernel, instruction.rows)} < 0) continue;`);
    else if (instruction.op === 'if') {
      const { condition, then, otherwise } = instruction;
      kernel.branch(
        emitCondition(expressions, condition),
        () => emit(expressions, then),
        () => emit(expressions, otherwise),
      );
    } else if ('condition' in instruction) {
      const holds = emitCondition(expressions, instruction.condition);
      kernel.emit(`if (${holds}) ${instruction.op === 'stop' ? 'break records' : 'continue'};`);
    } else emitAddition(expressions, instruction);
    if (counts) kernel.emit(`${kernel.parameter(counts)}[1]++;`);
  }
}

export function targetsOf(instructions: Program): Slot[] {
  return instructions.flatMap((each) =>
    each.op === 'assign' ? [rootOf(each.target)] : each.op === 'if' ? targetsOf([...each.then, ...each.otherwise]) : [],
  );
}

function joinsIn(instructions: Program): Join[] {
  return instructions.flatMap((each) => (each.op === 'lookup' ? [each.join] : []));
}

/** A loop's body up to where a record has passed the instructions. */
export function compileProgram(instructions: Program, setting: Setting): Expressions {
  const [{ frame }, joins] = [setting, joinsIn(instructions)];
  const compile = (targets: ReadonlyMap<Slot, bigint>): Expressions => {
    const kernel = new Kernel(setting.place);
    const expressions = new Expressions(kernel, new Variables(kernel, frame, targets), setting);
    expressions.variables.declare((slot) => !joins.some(({ file }) => slot.source === 'file' && slot.file === file));
    emit(expressions, instructions);
    return expressions;
  };
  // A first draft finds how large each field can get, which decides between a double and a BigInt.
  const draft = compile(new Map(targetsOf(instructions).map((slot) => [slot, 0n])));
  const reaches = new Map([...draft.variables.locals].map(([slot, { bound }]) => [slot, bound]));
  return reaches.size ? compile(reaches) : draft;
}

/**
 * Runs statements as one generated loop over the frame's columns. Carried fields, STOP and the first
 * fault therefore fall exactly where they would for one record at a time.
 */
export function runProgram(instructions: Program, setting: Setting): Frame {
  const { frame } = setting;
  const { kernel, variables } = compileProgram(instructions, setting);
  const most = joinsIn(instructions).some(({ many }) => many) ? undefined : frame.length;
  const results = [...variables.locals].map(([slot, local]) => [slot, writeValues(kernel, slot, local, most)] as const);
  const rows = [...variables.rows].map(([file, row]) => [file, writeIntegers(kernel, row, most)] as const);
  const positions = instructions.some(({ op }) => op !== 'assign' && op !== 'if')
    ? writeIntegers(kernel, 'i', most)
    : sequence;
  kernel.emit('kept++;');
  const kept = kernel.run(frame.length);
  return rows
    .reduce(
      (joined, [file, written]) => joined.joined(file, written(kept)),
      kept === most ? frame : frame.take(positions(kept)),
    )
    .with(new Map(results.map(([slot, written]) => [slot, written(kept)])));
}
