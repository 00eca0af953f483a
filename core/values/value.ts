import { type DateOrder, dateText, dayOf, TENTHS_PER_DAY, timeText } from './calendar.ts';
import { characterCount, withoutTrailingBlanks } from './characters.ts';
import { decimalText, parseDecimal, pow10, rescale, singlePrecision } from './decimal.ts';
import { decimalsOf, type Format, formatName, kindOf, rangeOf } from './format.ts';
import { checkedDay, parseTime } from './parse-time.ts';

/**
 * One value of a known format: a string for text and long binary (in hexadecimal), a scaled bigint for
 * an exact number, a number for a float, date or time, and null for empty.
 */
export type Value = string | bigint | number | null;

/** The value, or why the text is not one, worded to follow the text: `"x" is not a number`. */
export type Reading =
  { readonly value: Value; readonly cut?: boolean; readonly zoned?: boolean } | { readonly problem: string };

/** Reads text as a value of a format. Nothing is rounded or shortened to make it fit. */
export function readValue(text: string, format: Format, order: DateOrder = 'iso'): Reading {
  if (format.type === 'A') {
    const value = withoutTrailingBlanks(text);
    const tooLong =
      format.length !== undefined && value.length > format.length && characterCount(value) > format.length;
    return tooLong ? { problem: `is longer than ${formatName(format)}` } : { value: value || null };
  }
  const trimmed = text.trim();
  if (!trimmed) return { value: null };
  switch (kindOf(format)) {
    case 'exact':
      return readExact(trimmed, format);
    case 'float':
      return readFloat(trimmed, format);
    case 'binary':
      return readBinary(trimmed, format);
    default:
      return readTime(trimmed, format, order);
  }
}

function readExact(text: string, format: Format): Reading {
  const decimal = parseDecimal(text);
  if (!decimal) return { problem: 'is not a number' };
  const scale = decimalsOf(format);
  if (decimal.scale > scale && decimal.units % pow10(decimal.scale - scale) !== 0n) {
    return { problem: `has more decimals than ${formatName(format)}` };
  }
  const value = rescale(decimal, scale, false);
  const [least, most] = rangeOf(format);
  return value < least || value > most ? { problem: `does not fit ${formatName(format)}` } : { value };
}

function readFloat(text: string, format: Format): Reading {
  if (!parseDecimal(text)) return { problem: 'is not a number' };
  const value = format.type === 'F' && format.bytes === 4 ? singlePrecision(Number(text)) : Number(text);
  return Number.isFinite(value) ? { value: value + 0 } : { problem: `does not fit ${formatName(format)}` };
}

function readBinary(text: string, format: Format): Reading {
  if (!/^[\da-f]+$/i.test(text)) return { problem: 'is not hexadecimal' };
  const length = format.type === 'B' ? 2 * format.bytes : 0;
  if (text.length > length) return { problem: `does not fit ${formatName(format)}` };
  return { value: text.toUpperCase().padStart(length, '0') };
}

const DATE_SHAPES = { iso: '2024-01-31', dmy: '31/01/2024', mdy: '01/31/2024' };

function readTime(text: string, format: Format, order: DateOrder): Reading {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  const day = compact ? checkedDay(Number(compact[1]), Number(compact[2]), Number(compact[3])) : undefined;
  if (day !== undefined) return { value: format.type === 'D' ? day : day * TENTHS_PER_DAY };
  const parsed = parseTime(text, order);
  if (format.type === 'T') {
    if (!parsed) return { problem: `is not a time such as 17:29:59 or ${DATE_SHAPES[order]} 17:29:59` };
    return { value: parsed.time, cut: parsed.cut, zoned: parsed.zoned };
  }
  if (!parsed?.hasDate) return { problem: `is not a date such as ${DATE_SHAPES[order]}` };
  if (parsed.time % TENTHS_PER_DAY) return { problem: 'has a time of day, which needs format T' };
  return { value: dayOf(parsed.time), cut: parsed.cut, zoned: parsed.zoned };
}

/** A value as data: every decimal, ISO dates, and '' for empty. `readValue` reads it back. */
export function valueText(value: Value, format: Format): string {
  if (value === null) return '';
  if (typeof value === 'string') return value;
  switch (kindOf(format)) {
    case 'exact':
      return decimalText(value, decimalsOf(format));
    case 'date':
      return dateText(Number(value));
    case 'time':
      return timeText(Number(value));
    default:
      return String(value);
  }
}
