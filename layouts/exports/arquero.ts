import type { ColumnTable } from 'arquero';
import {
  distinct,
  kindOf,
  magnitude,
  nestedAt,
  type Result,
  tableOf,
  TENTHS_PER_DAY,
  UNIX_EPOCH_DAY,
  type Value,
  type Values,
  valueText,
} from '../../core/index.ts';

/** A double gives back any decimal of up to this many units. */
const ROUND_TRIP = 10n ** 15n;

function plainValues({ vector, format, offsets }: Values): unknown[] {
  const kind = kindOf(format);
  const short = kind === 'exact' && vector.kind !== 'text' && magnitude(vector) < ROUND_TRIP;
  const plain = (value: Value): unknown => {
    if (value === null || kind === 'float') return value;
    const tenths = Number(value) * (kind === 'date' ? TENTHS_PER_DAY : 1);
    if ((kind === 'date' || kind === 'time') && tenths >= TENTHS_PER_DAY)
      return new Date(100 * (tenths - UNIX_EPOCH_DAY * TENTHS_PER_DAY));
    return short ? Number(valueText(value, format)) : valueText(value, format);
  };
  const { values, codes } = distinct(vector, format);
  const plains = values.map(plain);
  if (!offsets) return Array.from(codes, (code) => plains[code]);
  return Array.from({ length: offsets[0].length - 1 }, (_, record) =>
    nestedAt(offsets, record, (item) => plains[codes[item]]),
  );
}

/** A result as an Arquero table. Arquero has no decimals: they are numbers or, past 15 digits, strings. */
export async function exportArquero(result: Result): Promise<ColumnTable> {
  const { table } = await import('arquero');
  const { columns } = tableOf(result);
  return table(
    Object.fromEntries(columns.map((column) => [column.name, plainValues(column)])),
    columns.map(({ name }) => name),
  );
}
