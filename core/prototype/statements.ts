// The calculation and the logic, each statement under a comment with its source.
import { type Instruction } from '../engine/kernel/program.ts';
import { interfieldStatements } from '../planning/interfield.ts';
import { type Assignment, type Expression, type Slot } from '../planning/plan.ts';
import { isMoment } from '../planning/types.ts';
import { rootOf, slotsRead } from '../planning/walk.ts';
import { characterCount, withoutTrailingBlanks } from '../values/characters.ts';
import { block, fits, list, method, quote } from './code.ts';
import { ifCode } from './conditions.ts';
import { typeOf } from './constants.ts';
import { hasMoments, momentCode, numberCode, operandCode, textCode } from './expressions.ts';
import { writeJoin } from './joins.ts';
import { camelCase } from './names.ts';
import { type Pass } from './pass.ts';
import { overPlaces, type Turns, turnsOf } from './ranges.ts';
import { type Routine } from './routine.ts';

/** A statement as it was typed. */
function sourceOf({ spec, plan }: Routine, instruction: Instruction): string | undefined {
  const { path = [], span } = ('place' in instruction && instruction.place) || {};
  const editor = path.at(-1);
  if (editor === 'calculation' || editor === 'logic') {
    const typed = spec[editor] ?? '';
    const indent = /[ \t]*$/.exec(typed.slice(Math.max(0, (span?.from ?? 0) - 100), span?.from))?.[0] ?? '';
    const remark = /^[ \t]*\/\*.*/.exec(typed.slice(span?.to))?.[0] ?? '';
    return (typed.slice(span?.from, span?.to) + remark).replaceAll(`\n${indent}`, '\n');
  }
  if (editor !== 'arithmetic') return undefined;
  const implied = plan.steps
    .flatMap((step) => (step.step === 'calculate' ? step.statements : []))
    .filter((each) => each.op === 'assign' && each.place.path?.at(-1) === editor);
  const rows = (spec.worksheet ?? []).map(({ field, arithmetic }) => ({ name: field, arithmetic }));
  const statement = interfieldStatements(rows).at(implied.indexOf(instruction as Assignment));
  return `Interfield arithmetic: ${statement && 'text' in statement ? statement.text : ''}`;
}

function storedCode(pass: Pass, { target, value, rounded }: Assignment): string {
  const { format, origin } = target;
  if (value.op === 'empty') return pass.missing(target);
  if (value.op === 'text' && format.type === 'A') {
    const text = withoutTrailingBlanks(value.value);
    if (origin !== 'declared' || characterCount(text) <= (format.length ?? Infinity)) return quote(text);
  }
  const type = typeOf({ format });
  const code = type === 'string' ? textCode : type === 'Moment' && isMoment(value.type) ? momentCode : operandCode;
  const verb = rounded && type === 'Decimal' ? 'round' : 'fit';
  return list(`${pass.routine.declarations.field(target)}.${verb}(`, [code(pass, value)], ')');
}

/** Gives a field, or one of its occurrences, a value that fits it. `into` is the list that the occurrence is in. */
export function store(pass: Pass, target: Slot, value: string, into?: string): void {
  if (target.source !== 'pick') return pass.set(target, value);
  const places = `[${target.indexes.map((index) => pass.place(index)).join(', ')}]`;
  const given = [into ?? pass.whole(target.of), places, value];
  pass.set(target.of, list(`${pass.routine.declarations.field(target)}.put(`, given, ')'));
}

/** A statement that is the only one of a branch or a loop stands on its line. */
export function governed(head: string, lines: readonly string[]): string {
  const line = `${head} ${lines.join('\n')}`;
  return fits(line) || (lines.length === 1 && /^(continue|break)\b/.test(lines[0]) && head.includes('\n'))
    ? line
    : block(head, lines);
}

function inLoops(pass: Pass, turns: readonly Turns[], work: () => void): void {
  const nested = (lines: string[], { over, variable }: Turns): string[] => [
    governed(`for (const ${variable} of ${over})`, lines),
  ];
  pass.add(...turns.reduceRight(nested, pass.collect(work)));
}

function writeAssignment(pass: Pass, assignment: Assignment): void {
  const { target, value, loops } = assignment;
  if (!loops.length) return store(pass, target, storedCode(pass, assignment));
  const root = rootOf(target);
  pass.prepare(root);
  const variable = pass.whole(root);
  // A range that is given new values is worked out from its old ones.
  const readsOld = slotsRead(value).includes(root) && (target.dimensions ?? 0) >= loops.length;
  // An inner loop takes its length from the list as it was, too.
  const measuresOld = loops
    .slice(1)
    .some(({ turns }) => typeof turns !== 'number' && turns.some(({ slot }) => slot.of === root));
  if (readsOld || measuresOld) {
    const old = pass.routine.names.claim(camelCase(`old ${root.name}`));
    pass.add(`const ${old} = ${variable};`);
    pass.held.set(root, old);
  }
  const turns = target.dimensions ? overPlaces(pass, loops) : turnsOf(pass, loops, value);
  if (!readsOld) pass.held.set(root, variable);
  inLoops(pass, turns, () => store(pass, target, storedCode(pass, assignment), variable));
  pass.held.set(root, variable);
}

function writeAddition(
  pass: Pass,
  total: string,
  { value, loops }: { value: Expression; loops: Assignment['loops'] },
): void {
  const add = (): void =>
    pass.add(`${total} = ${method(total, 'plus', numberCode(pass, value) + (hasMoments(value) ? '.orZero()' : ''))};`);
  inLoops(pass, turnsOf(pass, loops, value), add);
}

function writeIf(pass: Pass, { condition, then, otherwise }: Extract<Instruction, { op: 'if' }>, total: string): void {
  for (const each of [...then, ...otherwise]) if (each.op === 'assign') pass.prepare(rootOf(each.target));
  const before = new Set(pass.narrowed);
  const head = ifCode(pass, then.length ? condition : { op: 'not', operand: condition });
  const [first, second] = (then.length ? [then, otherwise] : [otherwise, then]).map((branch) =>
    pass.collect(() => branch.forEach((each) => write(pass, each, total))),
  );
  pass.add(second.length ? `${block(head, first)} ${block('else', second)}` : governed(head, first));
  pass.narrowed = before;
}

function write(pass: Pass, instruction: Instruction, total: string): void {
  switch (instruction.op) {
    case 'assign':
      return writeAssignment(pass, instruction);
    case 'if':
      return writeIf(pass, instruction, total);
    case 'lookup':
      return writeJoin(pass, instruction.join);
    case 'reject':
    case 'stop':
      return pass.add(
        governed(ifCode(pass, instruction.condition), [instruction.op === 'stop' ? pass.stop() : 'continue;']),
      );
    default:
      return writeAddition(pass, total, instruction);
  }
}

/** `total` is the variable that a `PERCENT`'s operand is added to, in the loop that finds its total. */
export function writeStatements(pass: Pass, instructions: readonly Instruction[], total = ''): void {
  for (const instruction of instructions) {
    const source = sourceOf(pass.routine, instruction);
    if (source) pass.explain(source);
    write(pass, instruction, total);
  }
}
