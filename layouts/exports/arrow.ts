import * as arrow from 'apache-arrow';
import {
  arrowTable,
  type Column,
  decimalWords,
  FORMAT_KEY,
  formatName,
  inLists,
  MAX_DIGITS,
  mapDistinct,
  type Result,
  storeText,
  tableOf,
  TENTHS_PER_DAY,
  type TextVector,
  UNIX_EPOCH_DAY,
  validityOf,
  type Values,
} from '../../core/index.ts';
import { isTimeOfDay } from './typed-table.ts';

function timeColumn({ vector }: Values, undated: boolean): Column {
  const tenths = vector.values as Float64Array;
  if (undated) {
    return arrow.makeData({
      type: new arrow.TimeMillisecond(),
      ...validityOf(vector),
      data: Int32Array.from(tenths, (time) => 100 * time),
    });
  }
  const data = BigInt64Array.from(tenths, (time) => BigInt(100 * (time - UNIX_EPOCH_DAY * TENTHS_PER_DAY) || 0));
  return arrow.makeData({ type: new arrow.TimestampMillisecond(), ...validityOf(vector), data });
}

/** `undated` says which type times get, if these are only some of a column's. */
export function exportedColumn(values: Values, undated?: boolean): Column {
  const { vector, format } = values;
  // The file's dictionary also holds the texts of records that were not selected, and those must stay behind.
  if (vector.kind === 'text') return storeText(mapDistinct(vector, format, format, (value) => value) as TextVector);
  const validity = validityOf(vector);
  const numbers = vector.values as Float64Array;
  switch (format.type) {
    case 'N':
    case 'P': {
      const precision = format.digits + format.decimals;
      const bits = precision > MAX_DIGITS ? 256 : 128;
      return arrow.makeData({
        type: new arrow.Decimal(format.decimals, precision, bits),
        ...validity,
        data: decimalWords(vector.values, validity.length, bits),
      });
    }
    case 'F':
      return arrow.makeData({ type: new arrow.Float64(), ...validity, data: numbers.slice() });
    case 'D':
      return arrow.makeData({
        type: new arrow.DateDay(),
        ...validity,
        data: Int32Array.from(numbers, (day) => day - UNIX_EPOCH_DAY),
      });
    case 'T':
      return timeColumn(values, undated ?? isTimeOfDay(values));
    default:
      if (format.type !== 'I' || format.bytes <= 4)
        return arrow.makeData({ type: new arrow.Int32(), ...validity, data: new Int32Array(numbers) });
      return arrow.makeData({
        type: new arrow.Int64(),
        ...validity,
        data: BigInt64Array.from(vector.values as ArrayLike<number | bigint | null>, (value) => BigInt(value || 0)),
      });
  }
}

/** A result as a table of Arrow's own decimal, date and time types. */
export function exportArrow(result: Result): arrow.Table {
  const { columns, length } = tableOf(result);
  const metadata = columns.map(({ format }) => new Map([[FORMAT_KEY, formatName(format)]]));
  return arrowTable(
    columns.map(({ name }) => name),
    columns.map((column) => inLists(exportedColumn(column), column.offsets)),
    length,
    metadata,
  );
}
