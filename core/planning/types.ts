import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { decimalsOf, formatName, kindOf } from '../values/format.ts';
import { type Expression, type Slot, type Type } from './plan.ts';

export const TYPE_WORDS: Readonly<Record<Type, string>> = {
  exact: 'a number',
  float: 'a number',
  text: 'text',
  binary: 'a binary value',
  date: 'a date',
  time: 'a time',
  days: 'a number of days',
  tenths: 'a length of time',
  any: 'empty',
};

/** A slot's format and, for text that is nearly all numbers or dates, the value that kept it text. */
export function formatWithReason({ format, textBecause }: Slot): string {
  return formatName(format) + (textBecause ? `, because of ${textBecause}` : '');
}

export function isNumber(type: Type): boolean {
  return type === 'exact' || type === 'float' || type === 'days' || type === 'tenths';
}

export function isMoment(type: Type): boolean {
  return type === 'date' || type === 'time';
}

export function field(slot: Slot): Expression {
  return { op: 'field', slot, type: kindOf(slot.format) };
}

export function whole(value: number | bigint, type: Type = 'exact'): Expression {
  return { op: 'number', value: { units: BigInt(value), scale: 0 }, type };
}

/** A date, or a number of days, in tenths of a second. */
export function inTenths(expression: Expression): Expression {
  if (expression.type !== 'date' && expression.type !== 'days') return expression;
  return {
    op: '*',
    left: expression,
    right: whole(TENTHS_PER_DAY),
    type: expression.type === 'date' ? 'time' : 'tenths',
  };
}

/** Whether an expression can never have decimals. */
export function isWhole(expression: Expression): boolean {
  if (expression.op === 'INT' || expression.op === 'SGN') return true;
  if (expression.type === 'float') return false;
  switch (expression.op) {
    case 'field':
      return decimalsOf(expression.slot.format) === 0;
    case 'number':
      return expression.value.scale === 0;
    case '+':
    case '-':
    case '*':
      return isWhole(expression.left) && isWhole(expression.right);
    case 'ABS':
      return isWhole(expression.operand);
    default:
      return expression.op === 'empty';
  }
}

/** The type of a sum or a difference that has a date or a time in it: the tables of the original's manual. */
export function momentType(operator: '+' | '-', left: Type, right: Type): Type {
  const unit = (type: Type): 'D' | 'T' | 'N' =>
    type === 'date' || type === 'days' ? 'D' : type === 'time' || type === 'tenths' ? 'T' : 'N';
  const pair = unit(left) + unit(right);
  if (operator === '+') {
    // A date plus a number of days is a date, though the manual calls the days a second date.
    if (pair === 'DD') return left === right ? 'days' : 'date';
    return pair.includes('T')
      ? isMoment(left) || isMoment(right)
        ? 'time'
        : 'tenths'
      : isMoment(left) || isMoment(right)
        ? 'date'
        : 'days';
  }
  if (isMoment(left) && !isMoment(right)) return pair.includes('T') ? 'time' : 'date';
  return pair.includes('T') ? 'tenths' : 'days';
}
