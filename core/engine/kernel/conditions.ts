import { soundsAlike } from '../../descriptors/phonetic.ts';
import { type Condition, type Expression } from '../../planning/plan.ts';
import { withoutTrailingBlanks } from '../../values/characters.ts';
import { CODE_POINT_ORDER, type Collation } from '../../values/collation.ts';
import { type Expressions } from './expressions.ts';
import { isWide, spelled } from './fractions.ts';
import { emitLoops } from './loops.ts';

type Comparison = Extract<Condition, { right: Expression }>;
type TextTest = (value: string, other: string) => boolean;

export function matchesMask(value: string, mask: string): boolean {
  const characters = [...value];
  return [...mask].every((wanted, i) => (wanted === '.' ? i < characters.length : (characters[i] ?? ' ') === wanted));
}

/** Tests a value that is not empty. Past its end a value is blank, as in a field of fixed length. */
function textTest(op: Comparison['op'], { compare }: Collation): TextTest {
  const order = (a: string, b: string): number => compare(withoutTrailingBlanks(a), withoutTrailingBlanks(b));
  const padded = (value: string, other: string): string =>
    other.endsWith(' ') ? value + ' '.repeat(other.length) : value;
  const tests: Record<Comparison['op'], TextTest> = {
    '=': (a, b) => withoutTrailingBlanks(a) === withoutTrailingBlanks(b),
    '<': (a, b) => order(a, b) < 0,
    '<=': (a, b) => order(a, b) <= 0,
    '>': (a, b) => order(a, b) > 0,
    '>=': (a, b) => order(a, b) >= 0,
    ST: (a, b) => padded(a, b).startsWith(b),
    SCAN: (a, b) => a.includes(b),
    MASK: matchesMask,
    SOUNDS: soundsAlike,
  };
  return tests[op];
}

/** Binary values of different lengths compare as numbers. */
function binaryTest(op: Comparison['op']): TextTest {
  const test = textTest(op, CODE_POINT_ORDER);
  return (a, b) => test(a.padStart(b.length, '0'), b.padStart(a.length, '0'));
}

function compareTexts(expressions: Expressions, { op, left, right }: Comparison): string {
  const { kernel, variables, setting } = expressions;
  const test = left.type === 'binary' ? binaryTest(op) : textTest(op, setting.collation);
  // A blank constant is the lowest text, where a blank field is a missing one.
  const holds = (value: string, other: string): boolean =>
    (left.op === 'text' || withoutTrailingBlanks(value) !== '') &&
    (right.op === 'text' || withoutTrailingBlanks(other) !== '') &&
    test(value, other);
  const constant =
    right.op === 'text' ? right.value : right.op === 'field' ? variables.constant(right.slot) : undefined;
  const coded = left.op === 'field' && constant !== undefined ? variables.coded(left.slot) : undefined;
  if (!coded) return expressions.call(holds, expressions.text(left), expressions.text(right));
  // Each distinct text is tested once, and the loop only looks its code up.
  const table = kernel.lazy(() =>
    Uint8Array.from(coded.dictionary.texts, (value) => Number(holds(value, String(constant ?? '')))),
  );
  return `${table}[${coded.code}] === 1`;
}

function compareNumbers(expressions: Expressions, { op, left, right }: Comparison): string {
  const operator = op === '=' ? '===' : op;
  if (left.type === 'float' || right.type === 'float')
    return `${expressions.float(left)} ${operator} ${expressions.float(right)}`;
  const tops = expressions.fractions.aligned(expressions.exact(left), expressions.exact(right));
  const wide = tops.some(({ bound }) => isWide(bound));
  return tops.map((top) => spelled(top, wide)).join(` ${operator} `);
}

function isTextual({ type }: Expression): boolean {
  return type === 'text' || type === 'binary';
}

/** Emits a condition, and returns the code that says whether it holds. AND and OR stop at the first part that settles them. */
export function emitCondition(expressions: Expressions, condition: Condition): string {
  const { kernel } = expressions;
  switch (condition.op) {
    case 'not':
      return `!(${emitCondition(expressions, condition.operand)})`;
    case 'and':
    case 'or': {
      const holds = kernel.hold(String(condition.op === 'and'), true);
      for (const part of condition.parts) {
        kernel.branch(condition.op === 'and' ? holds : `!${holds}`, () =>
          kernel.emit(`${holds} = ${emitCondition(expressions, part)};`),
        );
      }
      return holds;
    }
    case 'any': {
      const holds = kernel.hold('false', true);
      const test = (): void => kernel.emit(`${holds} = ${emitCondition(expressions, condition.operand)};`);
      emitLoops(expressions, condition.loops, test, { settled: holds });
      return holds;
    }
    case 'is-empty': {
      const { left } = condition;
      const coded = left.op === 'field' ? expressions.variables.coded(left.slot) : undefined;
      if (coded) return `${coded.code} === 0`;
      return isTextual(left)
        ? `${expressions.call(withoutTrailingBlanks, expressions.text(left))} === ''`
        : (expressions.emptyWhen(left) ?? 'false');
    }
    default: {
      if (isTextual(condition.left)) return compareTexts(expressions, condition);
      const holds = kernel.hold('false', true);
      const empty = [condition.left, condition.right].flatMap((side) => expressions.emptyWhen(side) ?? []);
      kernel.branch(`!(${empty.join(' || ') || 'false'})`, () =>
        kernel.emit(`${holds} = ${compareNumbers(expressions, condition)};`),
      );
      return holds;
    }
  }
}
