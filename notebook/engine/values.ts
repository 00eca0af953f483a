import {
  collation,
  distinct,
  formatName,
  quoted,
  readValue,
  type Value,
  type Values,
  valueText,
} from '../../core/index.ts';
import type { ValueCounts, ValueQuery } from './outcomes.ts';

interface Counted {
  readonly value: NonNullable<Value>;
  readonly count: number;
}

const { compare: compareTexts } = collation();

function compare(a: NonNullable<Value>, b: NonNullable<Value>): number {
  return typeof a === 'string' || typeof b === 'string'
    ? compareTexts(String(a), String(b))
    : a < b
      ? -1
      : a > b
        ? 1
        : 0;
}

export function countValues({ vector, format }: Values): Counted[] {
  const { values, codes } = distinct(vector, format);
  const counts = new Int32Array(values.length);
  for (const code of codes) counts[code]++;
  return values.flatMap((value, code) => (value === null ? [] : [{ value, count: counts[code] }]));
}

/** The least few, without sorting what may be a million. */
function least(all: readonly Counted[], limit: number): Counted[] {
  let kept: Counted[] = [];
  let bar: Counted | undefined;
  const trim = (): Counted[] => kept.sort((a, b) => compare(a.value, b.value)).slice(0, limit);
  for (const each of all) {
    if (bar && compare(each.value, bar.value) > 0) continue;
    if (kept.push(each) >= 4 * limit) bar = (kept = trim()).at(-1);
  }
  return trim();
}

/** A field's values in order, with how many records have each. */
export function valuesOf(column: Values, query: ValueQuery): ValueCounts {
  const { format } = column;
  // An end of the range need not fit the field.
  const loose = format.type === 'A' ? { type: format.type } : 'digits' in format ? { ...format, digits: 38 } : format;
  let all = countValues(column);
  for (const [text, sign] of [
    [query.from, 1],
    [query.to, -1],
  ] as const) {
    const reading = readValue(text ?? '', loose);
    if ('problem' in reading)
      return {
        values: [],
        distinct: 0,
        records: 0,
        problem: `${quoted(text ?? '')} is not a value of format ${formatName(format)}.`,
      };
    const end = reading.value;
    if (end !== null) all = all.filter(({ value }) => sign * compare(value, end) >= 0);
  }
  const wanted = query.containing?.toLowerCase();
  if (wanted) all = all.filter(({ value }) => valueText(value, format).toLowerCase().includes(wanted));
  return {
    values: least(all, query.limit).map(({ value, count }) => ({ text: valueText(value, format), count })),
    distinct: all.length,
    records: all.reduce((sum, { count }) => sum + count, 0),
  };
}
