import { type Syntax, type TestSyntax } from '../language/syntax.ts';
import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { withoutTrailingBlanks } from '../values/characters.ts';
import { parseDecimal } from '../values/decimal.ts';
import { parseTime } from '../values/parse-time.ts';
import { adaptConstant, asText } from './constants.ts';
import { checkExpression, described, type Editor, placeOf, sourceOf } from './expressions.ts';
import { checkLoops, firstOccurrence } from './occurrences.ts';
import { type Condition, type Expression, type Slot, type Type } from './plan.ts';
import { inTenths, isMoment, isNumber, whole } from './types.ts';
import { rootOf } from './walk.ts';

type Test = Exclude<TestSyntax['test'], 'THRU'>;

interface Side {
  readonly syntax: Syntax;
  readonly value: Expression;
}

const NEVER: Condition = { op: 'or', parts: [] };

/** How a constant would be written if it were meant as another type. */
export function respelled(editor: Editor, syntax: Syntax, wanted: Type): string | undefined {
  if (syntax.node === 'arithmetic' && isMoment(wanted)) {
    const slashed = sourceOf(editor, syntax);
    return parseTime(slashed, editor.checker.options.dates) && `D'${slashed}'`;
  }
  if (syntax.node !== 'constant') return undefined;
  const { kind, value } = syntax;
  if (wanted === 'text') return `'${value}'`;
  if (isNumber(wanted)) return kind === 'text' && parseDecimal(value.trim()) ? value.trim() : undefined;
  const text = kind === 'number' ? value.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') : value;
  const time = isMoment(wanted) ? parseTime(text, editor.checker.options.dates) : undefined;
  return time && `${!text.includes(':') ? 'D' : time.hasDate ? 'E' : 'T'}'${text}'`;
}

function mismatch(editor: Editor, left: Side, right: Side): undefined {
  const fix = respelled(editor, right.syntax, left.value.type);
  const text = [left, right].find(
    ({ value }) => value.op === 'field' && rootOf(value.slot).source === 'file' && value.type === 'text',
  );
  const declare = text
    ? ` If ${sourceOf(editor, text.syntax)} is not meant as text, declare its format under the file's fields.`
    : !fix && left.value.type === 'date'
      ? " A date is written as D'2024-01-31'."
      : '';
  const message = `${described(editor, left.syntax, left.value)} and ${described(editor, right.syntax, right.value)}, so they cannot be compared.`;
  return editor.checker.error(
    'type-mismatch',
    message + (fix ? ` Write ${fix}.` : '') + declare,
    placeOf(editor, right.syntax),
    fix,
  );
}

function adapted(editor: Editor, side: Side, other: Expression): Expression | undefined {
  if (other.op === 'field')
    return adaptConstant(editor.checker, side.value, other.slot.format, placeOf(editor, side.syntax));
  return other.type === 'text' ? asText(editor.checker, side.value) : side.value;
}

function isTimeOfDay(value: Expression): boolean {
  return value.op === 'number' && value.type === 'time' && value.value.units < TENTHS_PER_DAY;
}

function isBlank({ syntax, value }: Side): boolean {
  return (
    syntax.node === 'constant' &&
    (value.op === 'empty' || (value.op === 'text' && value.type === 'text' && !withoutTrailingBlanks(value.value)))
  );
}

function isEmpty(left: Expression): Condition {
  return left.op === 'field' && left.slot.emptyIsZero ? { op: '=', left, right: whole(0) } : { op: 'is-empty', left };
}

function bySound(editor: Editor, op: Test, leftSide: Side, rightSide: Side): Condition | undefined {
  const [left, right] = [leftSide.value, rightSide.value];
  if (op === '=') return right.type === 'text' ? { op: 'SOUNDS', left, right } : mismatch(editor, leftSide, rightSide);
  const message = `${sourceOf(editor, leftSide.syntax)} is a phonetic descriptor, so it is compared only with = or NE.`;
  return editor.checker.error('phonetic-descriptor', message, placeOf(editor, leftSide.syntax));
}

function compare(editor: Editor, op: Test, leftSide: Side, rightSide: Side): Condition | undefined {
  if (op === '=' && isBlank(rightSide)) return isEmpty(leftSide.value);
  if (op === '=' && isBlank(leftSide)) return isEmpty(rightSide.value);
  if (leftSide.value.type === 'any' || rightSide.value.type === 'any') return NEVER;
  if (leftSide.value.op === 'field' && leftSide.value.slot.descriptor === 'phonetic')
    return bySound(editor, op, leftSide, rightSide);
  let left = adapted(editor, leftSide, rightSide.value);
  let right = adapted(editor, rightSide, leftSide.value);
  if (!left || !right) return undefined;
  if (op === 'ST' || op === 'SCAN' || op === 'MASK') {
    if (left.type === 'text')
      return right.type === 'text' ? { op, left, right } : mismatch(editor, leftSide, rightSide);
    const message = `${described(editor, leftSide.syntax, left)}, but ${op} searches text. Declare it as A under the file's fields, or define a text subfield of it.`;
    return editor.checker.error('type-mismatch', message, placeOf(editor, leftSide.syntax));
  }
  const types = [left.type, right.type];
  const clockLike = types.every((type) => type === 'time' || type === 'tenths');
  if (!(left.type === right.type || types.every(isNumber) || types.every(isMoment) || clockLike))
    return mismatch(editor, leftSide, rightSide);
  if (types.includes('date') && [left, right].some(isTimeOfDay)) {
    const message = 'A date has no time of day, so it cannot be compared with a time alone.';
    return editor.checker.error('type-mismatch', message, placeOf(editor, rightSide.syntax));
  }
  if (types.includes('time') || types.includes('tenths')) [left, right] = [inTenths(left), inTenths(right)];
  // Against a time alone, only the time of day counts.
  if (isTimeOfDay(right) && left.type === 'time') left = { op: 'clock', operand: left, type: 'time' };
  else if (isTimeOfDay(left) && right.type === 'time') right = { op: 'clock', operand: right, type: 'time' };
  return { op, left, right };
}

/** A condition on ranges holds if it does for any occurrence. */
function forAny(editor: Editor, operand: Condition | undefined, syntax: Syntax): Condition | undefined {
  const loops = operand && checkLoops(editor.checker, operand, placeOf(editor, syntax));
  return operand && loops && (loops.length ? { op: 'any', loops, operand } : operand);
}

function checkTest(editor: Editor, subject: Side | undefined, test: TestSyntax): Condition | undefined {
  const against = (op: Test, syntax: Syntax): Condition | undefined => {
    const source = sourceOf(editor, syntax);
    const quoting = subject?.value.type === 'text' ? `If it is text, write '${source}'.` : undefined;
    const hint = /^null$/i.test(source) ? 'A missing value is written EMPTY.' : quoting;
    const value = checkExpression(editor, syntax, hint);
    return subject && value && compare(editor, op, subject, { syntax, value });
  };
  if (test.test !== 'THRU') return against(test.test, test.operand);
  return all('and', [against('>=', test.operand), against('<=', test.upper)]);
}

function all(op: 'and' | 'or', parts: readonly (Condition | undefined)[]): Condition | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.length === 1 ? parts[0] : { op, parts };
}

/** `lone` is the one name, if any, that may stand without a comparison. */
export function checkCondition(editor: Editor, syntax: Syntax, lone?: Syntax): Condition | undefined {
  switch (syntax.node) {
    case 'and':
    case 'or':
      return all(
        syntax.node,
        syntax.parts.map((part) => checkCondition(editor, part, lone)),
      );
    case 'not': {
      const operand = checkCondition(editor, syntax.operand);
      return operand && { op: 'not', operand };
    }
    case 'comparison': {
      const isField = syntax.subject.node === 'name' || syntax.subject.node === 'occurrence';
      const value = checkExpression(
        isField ? { ...editor, soundsLike: syntax.subject.span.from } : editor,
        syntax.subject,
      );
      const subject = value && { syntax: syntax.subject, value };
      const any = all(
        'or',
        syntax.tests.map((test) => forAny(editor, checkTest(editor, subject, test), syntax)),
      );
      return any && syntax.negated ? { op: 'not', operand: any } : any;
    }
    default: {
      const value = checkExpression(editor, syntax);
      if (!value) return undefined;
      if (syntax === lone) return forAny(editor, { op: 'not', operand: { op: 'is-empty', left: value } }, syntax);
      const source = sourceOf(editor, syntax);
      const hint =
        syntax.node === 'constant'
          ? `To list several values, write FIELD = … OR= ${source}.`
          : `Compare it with something, as in ${source} NE EMPTY.`;
      return editor.checker.error(
        'syntax',
        `${source} is a value, but a condition is needed here. ${hint}`,
        placeOf(editor, syntax),
      );
    }
  }
}

/** A selection may start with a lone field, which also orders the records. */
export function checkSelection(editor: Editor, syntax: Syntax): { condition: Condition; orderBy?: Slot } | undefined {
  let first = syntax;
  while (first.node === 'and' || first.node === 'or') first = first.parts[0];
  const lone = first.node === 'name' || first.node === 'occurrence' ? first : undefined;
  const condition = checkCondition(editor, syntax, lone);
  const ordering = condition && lone && checkExpression(editor, lone);
  return condition && { condition, orderBy: ordering?.op === 'field' ? firstOccurrence(ordering.slot) : undefined };
}
