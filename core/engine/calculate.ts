import { fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import {
  type Assignment,
  type Condition,
  type Expression,
  type PlannedFile,
  type Slot,
  type Statement,
} from '../planning/plan.ts';
import { field, whole } from '../planning/types.ts';
import { descendants, fileOf, rootOf, slotsRead } from '../planning/walk.ts';
import { pow10 } from '../values/decimal.ts';
import { type Frame } from './frame.ts';
import { type Setting } from './kernel/expressions.ts';
import { MAX_WORKING_DIGITS } from './kernel/fractions.ts';
import { type Instruction, runProgram } from './kernel/program.ts';
import { Tally } from './tally.ts';

type Percent = Extract<Expression, { operand: Expression }>;

/** Each takes a pass over the records. */
const MAX_PERCENTS = 50;

export function percentsIn(node: Statement | Condition | Expression): Percent[] {
  return descendants(node).filter((each): each is Percent => each.op === 'PERCENT');
}

function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return a;
}

/** An instruction that adds up a PERCENT's operand, and what the PERCENT comes to once it has run. */
function collector({ operand: value, type, place, loops = [] }: Percent): {
  instruction: Instruction;
  share: () => Expression;
} {
  const share = (factor: bigint, total: Expression): Expression => {
    return { op: '/', left: { op: '*', left: value, right: whole(factor), type }, right: total, type, place };
  };
  if (type === 'float') {
    let total = 0;
    return {
      instruction: { op: 'add-float', value, loops, add: (float) => void (total += float) },
      share: () => share(100n, { op: 'float', value: total, type }),
    };
  }
  const tops = new Map<bigint, bigint>();
  return {
    instruction: {
      op: 'add-exact',
      value,
      loops,
      add: (top, bottom) => void tops.set(bottom, (tops.get(bottom) ?? 0n) + top),
    },
    share() {
      let common = 1n;
      for (const bottom of tops.keys()) {
        common = (common / gcd(common, bottom)) * bottom;
        if (common <= pow10(MAX_WORKING_DIGITS)) continue;
        const message = `The exact sum for this PERCENT passes the limit of ${grouped(MAX_WORKING_DIGITS)} digits. Store its operand in a field first.`;
        throw fault('limit', message, place);
      }
      return share(100n * common, whole([...tops].reduce((sum, [bottom, top]) => sum + top * (common / bottom), 0n)));
    },
  };
}

/**
 * The statements that decide which records reach a PERCENT, with `collect` in its place. What depends on
 * a total that is not known yet is left out, so a STOP on a running share does not shorten its own base.
 */
export function collectingPass(
  statements: readonly Statement[],
  percent: Percent,
  collect: Instruction,
  known: ReadonlyMap<Expression, unknown>,
): Instruction[] {
  const unsure = new Set<Slot>();
  const unjoined = new Set<PlannedFile | undefined>();
  const isUnsure = (node: Condition | Expression): boolean =>
    percentsIn(node).some((each) => !known.has(each)) ||
    slotsRead(node).some((slot) => unsure.has(slot) || unjoined.has(fileOf(slot)));
  let [reached, filtered] = [false, false];
  const collectAt = (node: Condition | Expression, guarded: boolean): Instruction[] => {
    if (!percentsIn(node).includes(percent)) return [];
    if (guarded || isUnsure(percent.operand))
      throw fault('cycle', 'This PERCENT depends on its own result, through a carried field.', percent.place);
    reached = true;
    return [collect];
  };
  const assignment = (each: Assignment, guarded: boolean): Instruction[] => {
    const collecting = collectAt(each.value, guarded);
    if (!guarded && !filtered && !isUnsure(each.value) && !unjoined.has(fileOf(each.target)))
      return [...collecting, each];
    unsure.add(rootOf(each.target));
    return collecting;
  };
  const statement = (each: Statement): Instruction[] => {
    if (each.op === 'assign') return assignment(each, false);
    if (each.op === 'lookup') {
      if (!filtered && !isUnsure(field(each.join.from))) return [each];
      unjoined.add(each.join.file);
      filtered ||= reached && (each.join.many || each.join.required);
      return [];
    }
    const collecting = collectAt(each.condition, false);
    const guarded = filtered || isUnsure(each.condition);
    if (each.op !== 'if') {
      filtered ||= guarded && reached;
      return guarded ? collecting : [...collecting, each];
    }
    const [then, otherwise] = [each.then, each.otherwise].map((branch) =>
      branch.flatMap((inner) => assignment(inner, guarded)),
    );
    return guarded ? collecting : [...collecting, { ...each, then, otherwise }];
  };
  // A carried field brings its doubt round to the first statement again.
  for (let carried = 0; ;) {
    [reached, filtered] = [false, false];
    const instructions = statements.flatMap(statement);
    for (const slot of unsure) if (!(slot.source === 'user' && slot.carry)) unsure.delete(slot);
    if (unsure.size === carried) return instructions;
    carried = unsure.size;
  }
}

/** The calculation and the logic. Each PERCENT first takes a pass of its own, to find its total. */
export function calculate(statements: readonly Statement[], setting: Setting): Frame {
  const percents = new Map<Expression, Expression>();
  const all = statements.flatMap(percentsIn);
  if (all.length > MAX_PERCENTS)
    throw fault(
      'limit',
      `This PERCENT is past the limit of ${MAX_PERCENTS} in a transaction.`,
      all[MAX_PERCENTS].place,
    );
  for (const percent of all) {
    const { instruction, share } = collector(percent);
    runProgram(collectingPass(statements, percent, instruction, percents), {
      ...setting,
      percents,
      tally: new Tally(),
      counts: undefined,
    });
    percents.set(percent, share());
  }
  return runProgram(statements, { ...setting, percents });
}
