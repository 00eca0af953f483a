// Expressions and conditions are lists that start with their operator: ['+', ['field', 'X'], ['number', '1']].
import { absolute, fraction, minus, over, plus, sign, times, toDecimals, whole, ZERO } from './fraction.ts';
import { order, read, written } from './values.ts';

/** `context` has the record's `get`, the `formats`, and hooks for a zero divisor and for PERCENT. */
export function evaluate(node, context) {
  const [op, a, b] = node;
  const number = (operand) => evaluate(operand, context) ?? ZERO;
  const quotient = (left, right) => (sign(right) ? over(left, right) : (context.dividedByZero(), ZERO));
  switch (op) {
    case 'field':
      return context.get(a);
    case 'number':
      return fraction(a);
    case 'text':
      return a.trimEnd() || null;
    case 'date':
      return read(a, 'D');
    case '+':
      return plus(number(a), number(b));
    case '-':
      return minus(number(a), number(b));
    case '*':
      return times(number(a), number(b));
    case '/':
      return quotient(number(a), number(b));
    case 'negative':
      return minus(ZERO, number(a));
    case 'ABS':
      return absolute(number(a));
    case 'SGN':
      return whole(sign(number(a)));
    case 'INT':
      return toDecimals(number(a), 0);
    case 'FRAC':
      return minus(number(a), toDecimals(number(a), 0));
    case 'PERCENT':
      return times(quotient(number(a), context.base(number(a))), whole(100));
    case 'later':
      return evaluate(a, context) && plus(number(a), number(b));
    case 'between':
      return evaluate(a, context) && evaluate(b, context) && minus(number(a), number(b));
    case 'join':
      return (
        a
          .map((part) => joined(part, context))
          .join('')
          .trimEnd() || null
      );
  }
  throw new Error(`The oracle has no ${op}.`);
}

function joined([op, name], { get, formats }) {
  if (op === 'text') return name;
  return written(get(name), formats[name]) ?? '';
}

/** An empty side settles a test, so nothing in it is worked out, and no zero divisor is met. */
function passes(subject, [op, first, second], context) {
  const isEmpty = (side) => evaluate(side, { ...context, dividedByZero() {} }) === null;
  if (op === 'EMPTY') return isEmpty(subject);
  if (op === 'THRU') return passes(subject, ['>=', first], context) && passes(subject, ['<=', second], context);
  if (isEmpty(subject) || isEmpty(first)) return false;
  const [left, right] = [evaluate(subject, context), evaluate(first, context)];
  // A constant that is searched for keeps its trailing blanks.
  const typed = first[0] === 'text' ? first[1] : right;
  if (op === 'ST') return left.padEnd(typed.length).startsWith(typed);
  if (op === 'SCAN') return left.includes(typed);
  if (op === 'MASK')
    return (
      [...right].every((wanted, i) => wanted === '.' || wanted === [...left][i]) &&
      [...left].length >= [...right].length
    );
  const rank = order(left, right);
  return { '=': rank === 0, '<': rank < 0, '<=': rank <= 0, '>': rank > 0, '>=': rank >= 0 }[op];
}

export function holds([op, a, b], context) {
  if (op === 'AND') return holds(a, context) && holds(b, context);
  if (op === 'OR') return holds(a, context) || holds(b, context);
  if (op === 'NOT') return !holds(a, context);
  if (op === 'any') return b.some((test) => passes(a, test, context));
  if (op === 'none') return !b.some((test) => passes(a, test, context));
  return passes(a, [op, b], context);
}
