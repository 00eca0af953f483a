// How a format's values are typed and written in a program.
import { timeText } from '../values/calendar.ts';
import { decimalText } from '../values/decimal.ts';
import { type Format, kindOf } from '../values/format.ts';
import { type Value, valueText } from '../values/value.ts';
import { quote } from './code.ts';

const TYPES = {
  text: 'string',
  binary: 'string',
  exact: 'Decimal',
  float: 'Decimal',
  date: 'Moment',
  time: 'Moment',
} as const;

export function typeOf({ format, dimensions = 0 }: { format: Format; dimensions?: number }): string {
  return TYPES[kindOf(format)] + '[]'.repeat(dimensions);
}

export function emptyOf(format: Format): string {
  const type = typeOf({ format });
  return type === 'string' ? "''" : `${type}.EMPTY`;
}

/** A plain number, unless that would lose a digit or a zero at the end. */
export function numberLiteral(units: bigint, scale: number): string {
  const digits = decimalText(units, scale);
  return String(Number(digits)) === digits ? digits : quote(digits);
}

export function timeLiteral(tenths: number): string {
  return `time(${quote(timeText(tenths, 'iso', ' '))})`;
}

/** `field` gives the code of the field that holds the value. */
export function valueLiteral(value: Value, format: Format, field: () => string): string {
  if (value === null) return emptyOf(format);
  if (typeof value === 'string') return quote(value);
  if (format.type === 'T') return timeLiteral(Number(value));
  const text = valueText(value, format);
  if (format.type === 'D') return `date(${quote(text)})`;
  if (Number(value) === 0) return `${field()}.zero`;
  const short = text.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '');
  if (format.type === 'F') return `Decimal.float(${text})`;
  return `${field()}.fit(${String(Number(short)) === short ? short : quote(short)})`;
}
