// A value is null, a string or a fraction. A date is a whole number of days from 1970.
import { fraction, minus, sign, spelled, whole } from './fraction.ts';

const DAY = 86_400_000;
const alphabet = new Intl.Collator('en');

export const digitsOf = (format) => Number(format.slice(1).split('.')[0]);
export const decimalsOf = (format) => Number(format.split('.')[1] ?? 0);

export function read(text, format) {
  if (!text.trim()) return null;
  if (format === 'D') return whole(Date.parse(text) / DAY);
  return format[0] === 'A' ? text.trimEnd() : fraction(text);
}

export const dateOf = (value) => new Date(Number(value[0] / value[1]) * DAY);

/** As the JSON result has it. */
export function written(value, format) {
  if (value === null || format[0] === 'A') return value;
  return format === 'D' ? dateOf(value).toISOString().slice(0, 10) : spelled(value, decimalsOf(format));
}

export function charactersOf(value, format) {
  if (value === null || format[0] === 'A') return value ?? '';
  const digits = written(value, format).replace(/\D/g, '');
  return format === 'D' ? digits : String(BigInt(digits)).padStart(digitsOf(format) + decimalsOf(format), '0');
}

export function order(a, b) {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  if (typeof a !== 'string') return sign(minus(a, b));
  return alphabet.compare(a, b) || Buffer.compare(Buffer.from(a), Buffer.from(b));
}
