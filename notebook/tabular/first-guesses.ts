// What the Table cell fills in, so that each choice gives a table at once and is then only adjusted.
import { dateText, dayNumber, decimalsOf, decimalText, isNumeric, kindOf, readValue } from '../../core/index.ts';
import { type Keys } from '../document/draft.ts';
import { type KnownField } from '../document/fields.ts';

/** The least and the greatest value in its file: numbers, or the years of dates. */
function extent({ format, description }: KnownField): readonly [number, number] | undefined {
  const [least, most] = description?.range?.map((end) =>
    Number(format && isNumeric(format) ? end : end.slice(0, 4)),
  ) ?? [NaN, NaN];
  return Number.isFinite(most - least) ? [least, most] : undefined;
}

/** 1, 2 or 5 times a power of ten, which cuts the field's values into about this many steps. */
export function roundStep(field: KnownField, steps: number): number {
  const { format } = field;
  if (format?.type === 'D') return 7;
  const [least, most] = extent(field) ?? [0, 100];
  const finest = format?.type === 'F' ? 1e-6 : 10 ** -Math.min(6, format ? decimalsOf(format) : 0);
  const wanted = Math.max((most - least) / steps, finest);
  const exponent = Math.floor(Math.log10(wanted));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step >= wanted) ?? wanted;
}

/** Dates and amounts have too many values for a row or a column each. */
export function firstGrouping(field: KnownField | undefined, isAcross: boolean): Keys {
  const [format, span] = [field?.format, field && extent(field)];
  if (!field || !format) return {};
  if (kindOf(format) === 'date' || (kindOf(format) === 'time' && span)) {
    const years = span ? span[1] - span[0] : 0;
    return { breakOn: years > 2 ? 'year' : years && isAcross ? 'quarter' : 'month' };
  }
  const isAmount = format.type === 'F' || decimalsOf(format) > 0 || (isAcross && span && span[1] - span[0] > 50);
  return isNumeric(format) && isAmount ? { increment: String(roundStep(field, 8)), from: '0' } : {};
}

/** The value next to `end` in the field's format; undefined for a format that has none. */
function beside({ format }: KnownField, end: string, step: -1 | 1): string | undefined {
  const reading = format && readValue(end, format.type === 'T' ? { type: 'D' } : format);
  if (!format || !reading || !('value' in reading) || reading.value === null) return undefined;
  if (typeof reading.value === 'bigint') return decimalText(reading.value + BigInt(step), decimalsOf(format));
  return format.type === 'D' || format.type === 'T' ? dateText(Number(reading.value) + step) : undefined;
}

/** Ranges that hold all of a field's values. */
export function firstRanges(field: KnownField | undefined): string[][] {
  const [least, most] = (field && extent(field)) ?? [0, 0];
  if (!field?.format || least === most) return [['*', '*']];
  const step = isNumeric(field.format) ? roundStep(field, 4) : Math.ceil((most - least) / 3);
  const starts: string[] = [];
  for (let n = Math.floor(least / step) + 1; n * step <= most && starts.length < 5; n++)
    starts.push(
      isNumeric(field.format) ? String(Number((n * step).toPrecision(12))) : dateText(dayNumber(n * step, 1, 1)),
    );
  const ends = starts.map((start) => beside(field, start, -1));
  if (ends.includes(undefined)) return [['*', '*']];
  return ['*', ...starts].map((start, i) => [start, ends[i] ?? '*']);
}

/** Where a range that starts at `start` would end if it were as long as the one before. */
function nextStart(field: KnownField, start: string, before: string): string | undefined {
  if (field.format && isNumeric(field.format))
    return String(Number((Number(start) + (Number(start) - Number(before) || roundStep(field, 4))).toPrecision(15)));
  const [month, earlier] = [start, before].map((day) => 12 * Number(day.slice(0, 4)) + Number(day.slice(5, 7)) - 1);
  const next = month + (month - earlier || 12);
  return Number.isInteger(next) ? dateText(dayNumber(Math.floor(next / 12), (next % 12) + 1, 1)) : undefined;
}

/** A range that goes on from the last one. If that is open, it gets `lastEnd`. */
export function nextRange(
  field: KnownField | undefined,
  ranges: readonly (readonly string[])[],
): { range: string[]; lastEnd?: string } {
  const [start = '*', end = '*'] = ranges.at(-1) ?? [];
  if (end !== '*') return { range: [(field && beside(field, end, 1)) ?? '*', '*'] };
  const next = field && nextStart(field, start, ranges.at(-2)?.[0] ?? '*');
  const lastEnd = field && next && beside(field, next, -1);
  return next && lastEnd ? { range: [next, '*'], lastEnd } : { range: ['*', '*'] };
}
