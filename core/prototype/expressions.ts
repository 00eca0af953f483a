// An expression as a chain of methods: numbers are `Decimal`s, dates and times `Moment`s, and text is a string.
import { type Expression } from '../planning/plan.ts';
import { isMoment } from '../planning/types.ts';
import { descendants } from '../planning/walk.ts';
import { dateText } from '../values/calendar.ts';
import { joined, method, quote } from './code.ts';
import { numberLiteral, timeLiteral } from './constants.ts';
import { type Reader } from './reader.ts';

const METHODS = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'dividedBy',
  ABS: 'abs',
  ATN: 'atan',
  COS: 'cos',
  EXP: 'exp',
  FRAC: 'fractionPart',
  INT: 'wholePart',
  LOG: 'log',
  SGN: 'sign',
  SIN: 'sin',
  SQRT: 'sqrt',
  TAN: 'tan',
} as const;

export function isTextual({ type }: Expression): boolean {
  return type === 'text' || type === 'binary';
}

/** Whether an empty date in it makes it empty. */
export function hasMoments(expression: Expression): boolean {
  return descendants(expression).some((node) => node.op === 'field' && isMoment(node.type));
}

/** A number where a literal will do. */
export function operandCode(reader: Reader, expression: Expression): string {
  const isLiteral = expression.op === 'number' && !isMoment(expression.type);
  return isLiteral ? numberLiteral(expression.value.units, expression.value.scale) : numberCode(reader, expression);
}

export function numberCode(reader: Reader, expression: Expression): string {
  if (isMoment(expression.type)) return `${momentCode(reader, expression)}.count`;
  switch (expression.op) {
    case 'field':
      return reader.one(expression.slot);
    case 'number':
      return `decimal(${operandCode(reader, expression)})`;
    case 'float':
      return `Decimal.float(${expression.value})`;
    case 'empty':
      return 'Decimal.EMPTY';
    case '+':
    case '-':
    case '*':
    case '/': {
      const { op, left, right } = expression;
      if (op === '-' && isMoment(left.type) && isMoment(right.type))
        return method(momentCode(reader, left), 'since', momentCode(reader, right));
      if (op === '-' && !expression.place) return method(numberCode(reader, right), 'negated');
      return method(numberCode(reader, left), METHODS[op], operandCode(reader, right));
    }
    case 'VAL':
      return `Decimal.parse(${textCode(reader, expression.operand)})`;
    case 'PERCENT':
      return method(numberCode(reader, expression.operand), 'percentOf', reader.routine.totals.get(expression) ?? '');
    case 'text':
    case 'join':
    case 'day':
    case 'clock':
      throw new TypeError(`${expression.op} is not a number`);
    default:
      return method(numberCode(reader, expression.operand), METHODS[expression.op]);
  }
}

export function momentCode(reader: Reader, expression: Expression): string {
  switch (expression.op) {
    case 'field':
      return reader.one(expression.slot);
    case 'number': {
      const count = Number(expression.value.units);
      return expression.type === 'date' ? `date(${quote(dateText(count))})` : timeLiteral(count);
    }
    case '*':
      return method(momentCode(reader, expression.left), 'toTime');
    case 'day':
    case 'clock':
      return method(momentCode(reader, expression.operand), expression.op === 'day' ? 'toDate' : 'timeOfDay');
    case '+':
    case '-': {
      const { op, left, right, type } = expression;
      const [moment, amount] = isMoment(left.type) ? [left, right] : [right, left];
      if (isMoment(moment.type)) return method(momentCode(reader, moment), METHODS[op], operandCode(reader, amount));
      // Two numbers of days that were made in different ways add up to a date.
      return `Moment.fromCount(${numberCode(reader, { ...expression, type: 'exact' })}, ${quote(type)})`;
    }
    default:
      return 'Moment.EMPTY';
  }
}

/** Any value as text. A sum of several parts needs parentheses before a method. */
export function textCode(reader: Reader, expression: Expression): string {
  if (expression.op === 'text') return quote(expression.value);
  if (expression.op === 'empty') return "''";
  if (expression.op === 'join')
    return joined(
      expression.parts.map((part) => textCode(reader, part)),
      '+',
    );
  if (expression.op === 'field' && isTextual(expression)) return reader.one(expression.slot);
  if (!isMoment(expression.type)) return method(numberCode(reader, expression), 'toString');
  const { dates = 'iso' } = reader.routine.plan.options;
  return method(momentCode(reader, expression), 'toString', ...(dates === 'iso' ? [] : [quote(dates)]));
}
