// A PERCENT needs its total first, so it gets a loop of its own with just the statements that bear on that.
import { collectingPass, percentsIn } from '../engine/calculate.ts';
import { type Instruction } from '../engine/kernel/program.ts';
import { type Slot, type Statement } from '../planning/plan.ts';
import { field } from '../planning/types.ts';
import { type Node, rootOf, slotsRead } from '../planning/walk.ts';
import { comment } from './code.ts';
import { camelCase } from './names.ts';
import { Pass, type Source } from './pass.ts';
import { type Routine } from './routine.ts';
import { writeStatements } from './statements.ts';

/** Leaves out, from the end back, what neither the total nor a `STOP` depends on. `needed` grows as it goes. */
function pruned(instructions: readonly Instruction[], needed: Set<Slot>): Instruction[] {
  const kept: Instruction[] = [];
  const keep = (instruction: Instruction, reads: Node): void => {
    kept.unshift(instruction);
    for (const slot of slotsRead(reads)) needed.add(slot);
  };
  for (const each of instructions.toReversed()) {
    if (each.op === 'if') {
      const [then, otherwise] = [pruned(each.then, needed), pruned(each.otherwise, needed)];
      if (then.length || otherwise.length) keep({ ...each, then, otherwise }, each.condition);
    } else if (each.op === 'assign') {
      if (needed.has(rootOf(each.target))) keep(each, each.value);
    } else if (each.op === 'lookup') {
      if (kept.length) keep(each, field(each.join.from));
    } else if ('condition' in each) {
      if (kept.length || each.op === 'stop') keep(each, each.condition);
    } else keep(each, each.value);
  }
  return kept;
}

function essential(instructions: readonly Instruction[]): Instruction[] {
  // What a carried field holds at the start was stored at the end, for the record before.
  for (let carried: Slot[] = []; ;) {
    const needed = new Set(carried);
    const kept = pruned(instructions, needed);
    const now = [...needed].filter((slot) => slot.source === 'user' && slot.carry);
    if (now.length === carried.length) return kept;
    carried = now;
  }
}

function targetsIn(instructions: readonly Instruction[]): Slot[] {
  return instructions.flatMap((each) =>
    each.op === 'assign' ? [rootOf(each.target)] : each.op === 'if' ? targetsIn([...each.then, ...each.otherwise]) : [],
  );
}

export function hasPercents(statements: readonly Statement[]): boolean {
  return statements.some((statement) => percentsIn(statement).length);
}

/** The loop for each `PERCENT` among some statements. */
export function percentLoops(routine: Routine, statements: readonly Statement[], source: Source): string[] {
  return statements.flatMap(percentsIn).map((percent) => {
    const { operand: value, loops = [], place } = percent;
    const addition: Instruction = { op: 'add-exact', value, loops, add: () => undefined };
    const instructions = essential(collectingPass(statements, percent, addition, routine.totals));
    const total = routine.names.claim(camelCase(`total ${value.op === 'field' ? value.slot.name : ''}`));
    const pass = new Pass(routine, source);
    const typed = routine.spec[place?.path?.at(-1) === 'logic' ? 'logic' : 'calculation'];
    pass.before.push(
      comment(`${typed?.slice(place?.span?.from, place?.span?.to)} needs the sum over all the records that reach it.`),
      `let ${total} = Decimal.ZERO;`,
    );
    pass.carrying(targetsIn(instructions), () => writeStatements(pass, instructions, total), true);
    routine.totals.set(percent, total);
    return pass.code();
  });
}
