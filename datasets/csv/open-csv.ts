import {
  counted,
  type DataFile,
  type Details,
  type Diagnostic,
  fault,
  type FileSpec,
  grouped,
  isDecimal,
  type Records,
  warning,
} from '../../core/index.ts';
import { typeColumn, type TypedColumn } from '../fields/convert.ts';
import { declaredFields } from '../fields/declared.ts';
import { recordsOf } from '../fields/records.ts';
import { type Dialect, readDialect } from './dialect.ts';
import { toUtf8 } from './encoding.ts';
import { NumberColumn } from './number-column.ts';
import { placeAt, Scanner } from './scanner.ts';
import { TextColumn } from './text-column.ts';
import { hasTimestamps, TimeColumn } from './time-column.ts';

/** A block's field positions and bytes should stay in the processor's cache. */
const BLOCK_FIELDS = 16_384;

/** Short lines under a wide header would otherwise make a small file fill the memory. */
const MAX_MISSING_FIELDS = 50_000_000;

type Builder = NumberColumn | TimeColumn | TextColumn;

function scannerOf({ text, start, names }: Dialect): Scanner {
  return new Scanner(text, start, names.length, Math.ceil(BLOCK_FIELDS / names.length));
}

/**
 * One pass over the file. A number or time column that gives up in the first block starts again as text;
 * one that gives up later is missing from the result, and needs another pass.
 */
function scan(
  dialect: Dialect,
  columns: readonly number[],
  builderFor: (column: number, capacity: number) => Builder,
  onProgress?: (share: number) => void,
): { builders: Map<number, Builder>; length: number; scanner: Scanner } {
  const { bytes } = dialect.text;
  const scanner = scannerOf(dialect);
  let records = scanner.next();
  // A field that is there takes at least a byte.
  const most = (bytes.length + MAX_MISSING_FIELDS) / scanner.width;
  const expected = (1.05 * records * (bytes.length - dialect.start)) / Math.max(1, scanner.at - dialect.start);
  const capacity = Math.ceil(Math.min(most, expected));
  const builders = new Map(columns.map((column) => [column, builderFor(column, capacity)]));
  let length = 0;
  for (; records; length += records, records = scanner.next()) {
    if (length > most) {
      const message = `Lines shorter than the header leave out more than the limit of ${grouped(MAX_MISSING_FIELDS)} fields. This is the first.`;
      throw fault('limit', message, placeAt(dialect.text, scanner.short.first));
    }
    for (const [column, builder] of builders) {
      if (builder.add(bytes, scanner, column, records)) continue;
      const text = length ? undefined : new TextColumn(capacity, dialect.padded);
      if (text?.add(bytes, scanner, column, records)) builders.set(column, text);
      else builders.delete(column);
    }
    onProgress?.(scanner.at / bytes.length);
  }
  return { builders, length, scanner };
}

function placeOfValue(dialect: Dialect, record: number, column: number): Details {
  const scanner = scannerOf(dialect);
  let rest = record;
  for (let records; (records = scanner.next()) && rest >= records;) rest -= records;
  const [from, to] = scanner.cells.subarray(2 * (scanner.width * rest + column));
  return placeAt(dialect.text, from, to < 0 ? ~to : to);
}

function lineWarnings({ text, names }: Dialect, { short, long, blank }: Scanner, length: number): Diagnostic[] {
  const warnings = [];
  const first = (count: number): string => (count > 1 ? ' This is the first.' : '');
  if (short.count) {
    const message = `Found ${counted(short.count, 'line')} with fewer than ${names.length} fields; the missing ones are empty. For footnotes, set footer.${first(short.count)}`;
    warnings.push(warning('short-line', message, placeAt(text, short.first)));
  }
  // If every line ends with a delimiter, that is just how the file is written.
  if (long.count && long.count < length) {
    const message = `Found ${counted(long.count, 'line')} with an empty field beyond the last column. If a value holds the delimiter without quotes, those after it are in the wrong fields.${first(long.count)}`;
    warnings.push(warning('long-line', message, placeAt(text, long.first)));
  }
  if (blank.count)
    warnings.push(
      warning(
        'empty-line',
        `Skipped ${counted(blank.count, 'empty line')}.${first(blank.count)}`,
        placeAt(text, blank.first),
      ),
    );
  return warnings;
}

/** Opens delimited text. `file` is what diagnostics call it. */
export function openCsv(content: Uint8Array, file: string, spec: FileSpec): DataFile {
  const { bytes, encoding, warnings } = toUtf8(content, file, spec.encoding);
  const dialect = readDialect(bytes, file, spec);
  const declared = declaredFields(dialect.names, spec);
  const positions = new Map(dialect.names.map((name, column) => [name, column]));
  const formatOf = (column: number): TypedColumn['field']['format'] | undefined =>
    declared.get(dialect.names[column])?.format;

  const finish = (column: number, builder?: Builder): TypedColumn | undefined => {
    const placeOf = (record: number): Details => placeOfValue(dialect, record, column);
    const source = { name: dialect.names[column], declared: formatOf(column), spelling: dialect.spelling, placeOf };
    return builder instanceof TextColumn ? typeColumn({ ...source, texts: builder.finish() }) : builder?.finish(source);
  };
  const hopeful = (column: number, capacity: number): Builder => {
    const format = formatOf(column);
    if ((!format || format.type === 'T') && hasTimestamps(dialect.sample, column))
      return new TimeColumn(capacity, dialect.spelling, format !== undefined);
    return !format || isDecimal(format)
      ? new NumberColumn(capacity, dialect.spelling, format)
      : new TextColumn(capacity, dialect.padded);
  };

  const delimiter = String.fromCharCode(dialect.text.delimiter);
  const detected: Record<string, string | number | boolean> = {
    type: 'csv',
    encoding,
    delimiter: delimiter === '\t' ? 'tab' : delimiter,
    ...dialect.detected,
  };
  // Only whole columns show these, so they are added as columns are read.
  const noteSpelling = ({ detected: found }: TypedColumn): void => {
    for (const key of ['decimal', 'dates'] as const) {
      const value = spec[key] ?? found?.[key];
      if (value) detected[key] ??= value;
    }
  };

  const read = (names: readonly string[], onProgress?: (share: number) => void): Records => {
    const columns = names.map((name) => positions.get(name) ?? -1);
    const first = scan(dialect, columns, hopeful, onProgress);
    const typed = columns.map((column) => finish(column, first.builders.get(column)));
    const again = columns.filter((_, i) => !typed[i]);
    const second = again.length
      ? scan(dialect, again, (_, capacity) => new TextColumn(capacity, dialect.padded), onProgress)
      : undefined;
    const all = columns.flatMap((column, i) => typed[i] ?? finish(column, second?.builders.get(column)) ?? []);
    all.forEach(noteSpelling);
    return recordsOf(names, all, first.length, declared, [
      ...warnings,
      ...dialect.warnings,
      ...lineWarnings(dialect, first.scanner, first.length),
    ]);
  };

  return {
    names: dialect.names,
    detected,
    placeOf: (record, name) => placeOfValue(dialect, record, positions.get(name) ?? 0),
    read: (names, onProgress) => new Promise((resolve) => resolve(read(names, onProgress))),
  };
}
