import { pickOf } from '../planning/occurrences.ts';
import { type Condition, type Expression, type PickSlot } from '../planning/plan.ts';
import { isMoment } from '../planning/types.ts';
import { descendants, type Node } from '../planning/walk.ts';
import { withoutTrailingBlanks } from '../values/characters.ts';
import { bare, indented, joined, list, method, parenthesized, quote } from './code.ts';
import { isTextual, momentCode, numberCode, operandCode, textCode } from './expressions.ts';
import { onlyRange, overPlaces, overValues } from './ranges.ts';
import { type Reader } from './reader.ts';

type Comparison = Extract<Condition, { right: Expression }>;

type Any = Extract<Condition, { op: 'any' }>;

interface Test {
  readonly code: string;
  /** Its outermost operator, if it has one. */
  readonly operator?: '&&' | '||' | 'comparison';
  /** Its opposite, where that reads better than a `!`. */
  readonly opposite?: Test;
}

const METHODS: Readonly<Record<string, string>> = {
  '=': 'equals',
  '<': 'lessThan',
  '<=': 'atMost',
  '>': 'greaterThan',
  '>=': 'atLeast',
};

function not(test: Test): Test {
  const { code, operator, opposite } = test;
  return { ...(opposite ?? { code: `!${operator ? parenthesized(code) : code}` }), opposite: test };
}

function combined(operator: '&&' | '||', tests: readonly Test[]): Test {
  if (tests.length < 2) return tests.at(0) ?? { code: String(operator === '&&') };
  const isOther = (test: Test): boolean => test.operator === (operator === '&&' ? '||' : '&&');
  const codes = tests.map((test) => (isOther(test) ? parenthesized(test.code) : test.code));
  return { code: joined(codes, operator), operator };
}

/** After `a === 'x'` the compiler may take `a` to be 'x', and would refuse to compare it with 'y'. */
function same({ narrowed }: Reader, a: string, b: string): Test {
  if (/^['"]/.test(a) || narrowed.has(a) || narrowed.has(b)) return { code: `Object.is(${a}, ${b})` };
  narrowed.add(a);
  if (!/^['"]/.test(b)) narrowed.add(b);
  const operator = 'comparison';
  return { code: `${a} === ${b}`, operator, opposite: { code: `${a} !== ${b}`, operator } };
}

function trimmedCode(reader: Reader, expression: Expression): string {
  if (expression.op === 'text') return quote(withoutTrailingBlanks(expression.value));
  return expression.op === 'field' ? textCode(reader, expression) : `trimmed(${textCode(reader, expression)})`;
}

function constantText(expression: Expression): string | undefined {
  return expression.op === 'text' ? expression.value : undefined;
}

function textTest(reader: Reader, { op, left, right }: Comparison): Test {
  const filled = (sides: readonly Expression[]): Test[] =>
    sides.flatMap((side) => (side.op === 'text' ? [] : not(same(reader, trimmedCode(reader, side), "''"))));
  const sought = constantText(right);
  const isWord = sought !== undefined && withoutTrailingBlanks(sought) !== '';
  if (op === '=') {
    const guards = isWord ? [] : filled([left.op === 'text' ? right : left]);
    return combined('&&', [...guards, same(reader, trimmedCode(reader, left), trimmedCode(reader, right))]);
  }
  // No empty text starts with a word or contains one.
  const guards = isWord && (op === 'ST' || op === 'SCAN') ? [] : filled([left, right]);
  const test = (): Test => {
    if (op in METHODS) {
      const code = `${reader.routine.compare}(${trimmedCode(reader, left)}, ${trimmedCode(reader, right)}) ${op} 0`;
      return { code, operator: 'comparison' };
    }
    const [a, b] = [left, right].map((side) => textCode(reader, side));
    const [text, other] = [left.op === 'join' ? parenthesized(a) : a, right.op === 'join' ? parenthesized(b) : b];
    if (op === 'SCAN') return { code: method(text, 'includes', b) };
    if (op !== 'ST') return { code: list(op === 'MASK' ? 'matches(' : 'soundsAlike(', [a, b], ')') };
    // Past its end a text is blank.
    const needsBlanks = right.op === 'join' || sought?.endsWith(' ');
    return {
      code: method(needsBlanks ? `${text}.padEnd(${sought?.length ?? `${other}.length`})` : text, 'startsWith', b),
    };
  };
  return combined('&&', [...guards, test()]);
}

/** The left side of a comparison, and the others that it is compared with. */
function sides(reader: Reader, left: Expression, ...others: Expression[]): string[] {
  const all = [left, ...others];
  if (left.type === 'binary') return all.map((side) => `Decimal.fromHex(${textCode(reader, side)})`);
  if (all.every(({ type }) => isMoment(type))) return all.map((side) => momentCode(reader, side));
  return [numberCode(reader, left), ...others.map((side) => operandCode(reader, side))];
}

function canComplain(side: Expression): boolean {
  const isRisky = (node: Node): boolean =>
    node.op === '/' ? node.right.op !== 'number' || !node.right.value.units : ['VAL', 'LOG', 'EXP'].includes(node.op);
  return descendants(side).some(isRisky);
}

/** An empty field settles a test, so its other side must not get to warn or fail. */
function guardsOf(reader: Reader, { left, right }: Comparison): Test[] {
  const bareField = [left, right].find((side) => side.op === 'field' && !isTextual(side));
  return bareField && [left, right].some(canComplain) ? [not(testOf(reader, { op: 'is-empty', left: bareField }))] : [];
}

function isComparison(condition: Condition): condition is Comparison {
  return 'right' in condition;
}

/** `THRU` and `OR=` have words of their own. */
function listTest(reader: Reader, op: 'and' | 'or', parts: readonly Condition[]): Test | undefined {
  if (parts.length < 2 || !parts.every(isComparison) || parts.some(({ left }) => left !== parts[0].left))
    return undefined;
  const [{ left }, operators] = [parts[0], parts.map((part) => part.op).join(' ')];
  if (
    op === 'and' &&
    operators === '>= <=' &&
    left.type !== 'text' &&
    ![left, ...parts.map(({ right }) => right)].some(canComplain)
  ) {
    const [subject, ...ends] = sides(reader, left, parts[0].right, parts[1].right);
    return { code: method(subject, 'between', ...ends) };
  }
  const words = parts.map((part) => part.op === '=' && withoutTrailingBlanks(constantText(part.right) ?? ''));
  if (op === 'and' || left.type !== 'text' || !words.every(Boolean)) return undefined;
  return { code: `${list('[', words.map(String).map(quote), ']')}.includes(${bare(trimmedCode(reader, left))})` };
}

/** Whether a condition fails for a missing occurrence, so that only those that are there need be tried. */
function needsValue(condition: Condition, slot: PickSlot): boolean {
  if ('parts' in condition) return condition.parts.every((part) => needsValue(part, slot));
  const isOwn = (side: Expression): boolean =>
    side.op === 'field' && !side.slot.emptyIsZero && pickOf(side.slot) === slot;
  return !slot.emptyIsZero && isComparison(condition) && [condition.left, condition.right].some(isOwn);
}

/** Alternatives that all go through the same range need only one loop. */
function sharedRange(parts: readonly Condition[]): Any | undefined {
  const all = parts.filter((part) => part.op === 'any');
  const ranges = new Set(all.map(({ loops, operand }) => onlyRange(loops, operand)));
  if (all.length < parts.length || ranges.size !== 1 || ranges.has(undefined)) return undefined;
  return { ...all[0], operand: { op: 'or', parts: all.map(({ operand }) => operand) } };
}

function anyTest(reader: Reader, { loops, operand }: Any): Test {
  const slot = onlyRange(loops, operand);
  const all = slot && needsValue(operand, slot) ? [overValues(reader, loops, slot)] : overPlaces(reader, loops, true);
  const before = new Set(reader.narrowed);
  const code = all.reduceRight(
    (inner, { over, variable }) =>
      method(over, 'some', `(${variable}) =>${inner.includes('\n') ? `\n${indented(inner)}` : ` ${inner}`}`),
    testOf(reader, operand).code,
  );
  reader.narrowed = before;
  return { code };
}

function testOf(reader: Reader, condition: Condition): Test {
  switch (condition.op) {
    case 'not':
      return not(testOf(reader, condition.operand));
    case 'and':
    case 'or': {
      const shared = condition.op === 'or' && sharedRange(condition.parts);
      if (shared) return anyTest(reader, shared);
      return (
        listTest(reader, condition.op, condition.parts) ??
        combined(
          condition.op === 'and' ? '&&' : '||',
          condition.parts.map((part) => testOf(reader, part)),
        )
      );
    }
    case 'any':
      return anyTest(reader, condition);
    case 'is-empty': {
      const { left } = condition;
      if (isTextual(left)) return same(reader, trimmedCode(reader, left), "''");
      return { code: `${(isMoment(left.type) ? momentCode : numberCode)(reader, left)}.isEmpty` };
    }
    default: {
      if (condition.left.type === 'text') return textTest(reader, condition);
      const [left, right] = sides(reader, condition.left, condition.right);
      const test = { code: method(left, METHODS[condition.op], right) };
      return combined('&&', [...guardsOf(reader, condition), test]);
    }
  }
}

/** The head of an `if` statement. */
export function ifCode(reader: Reader, condition: Condition): string {
  return `if ${parenthesized(testOf(reader, condition).code)}`;
}

/** Conditions of which any one drops a record that fails this one. */
export function failures(condition: Condition): Condition[] {
  const isRange = (parts: readonly Condition[]): boolean =>
    parts.every(isComparison) && parts.every(({ left }) => left === parts[0].left);
  if (condition.op === 'and' && !isRange(condition.parts)) return condition.parts.flatMap(failures);
  return [{ op: 'not', operand: condition }];
}
