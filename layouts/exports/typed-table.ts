// What Arrow and Parquet files share: the columns, the type of each, and the batches that they are written in.
import {
  decimalsOf,
  type Diagnostic,
  extremes,
  fitted,
  type Format,
  isDecimal,
  MAX_DIGITS,
  type Result,
  sequence,
  type TableColumn,
  tableOf,
  take,
  takeValues,
  TENTHS_PER_DAY,
  type Values,
  vectorOf,
  warning,
} from '../../core/index.ts';
import { printedTexts } from '../cells/printer.ts';
import { changedNote } from '../standard/changed.ts';
import { type DataSettings } from './value-writer.ts';

const TEXT: Format = { type: 'A' };
const BATCH_RECORDS = 65_536;

/** Whether a column of times has no dates. */
export function isTimeOfDay({ vector }: Values): boolean {
  return vector.kind === 'double' && (extremes(vector)?.most ?? Infinity) < TENTHS_PER_DAY;
}

function printed(column: TableColumn, result: Result): TableColumn {
  const { texts, codes } = printedTexts(column, result);
  const filled = texts.map((text) => (text.trim() ? text : null));
  return { ...column, format: TEXT, vector: take(vectorOf(filled, TEXT), codes) };
}

/** Few programs read a decimal of more than 38 digits, so a format gives up those beyond that no value needs. */
function narrowed(column: TableColumn): TableColumn {
  const { format } = column;
  if (!isDecimal(format)) return column;
  const digits = Math.max(0, Math.min(format.digits, MAX_DIGITS - decimalsOf(format)));
  return { ...column, format: fitted({ ...column, format: { ...format, digits } }).format };
}

function undatedTimes(column: TableColumn): Diagnostic[] {
  const { name, field, format, vector } = column;
  const least = format.type === 'T' && vector.kind === 'double' ? extremes(vector)?.least : undefined;
  if (least === undefined || least >= TENTHS_PER_DAY || isTimeOfDay(column)) return [];
  const message = `${name} has times with a date and times without one. The latter are written with the date 0000-01-02.`;
  return [warning('undated-time', message, { path: field.path })];
}

export interface TypedTable {
  readonly columns: readonly TableColumn[];
  /** What the file says about itself. */
  readonly metadata: ReadonlyMap<string, string>;
  readonly warnings: Diagnostic[];
  /** Each column's values for a run of records. Without records there is no batch. */
  readonly batches: Generator<{ values: Values[]; length: number }>;
}

export function typedTableOf(result: Result, { formatted, onProgress }: DataSettings): TypedTable {
  const table = tableOf(result);
  const columns = table.columns.map((column) => (formatted ? printed(column, result) : narrowed(column)));
  function* batches(): TypedTable['batches'] {
    for (let first = 0; first < table.length; first += BATCH_RECORDS) {
      onProgress?.(first / table.length);
      const rows = sequence(Math.min(BATCH_RECORDS, table.length - first)).map((row) => first + row);
      yield { values: columns.map((column) => takeValues(column, rows)), length: rows.length };
    }
  }
  const note = changedNote(result);
  const metadata = new Map(note ? [['fanfold:changed', note]] : []);
  return { columns, metadata, warnings: columns.flatMap(undatedTimes), batches: batches() };
}
