import {
  counted,
  type DataFile,
  type Details,
  type Diagnostic,
  type FileSpec,
  type Records,
  warning,
} from '../../core/index.ts';
import { type TypedColumn } from '../fields/convert.ts';
import { declaredFields } from '../fields/declared.ts';
import { recordsOf } from '../fields/records.ts';
import { type Dialect, readDialect } from './dialect.ts';
import { copiedBytes, toUtf8 } from './encoding.ts';
import { type ColumnSource, readColumns, scannerOf } from './read-columns.ts';
import { placeAt, type Scanner } from './scanner.ts';

function placeOfValue(dialect: Dialect, record: number, column: number): Details {
  const scanner = scannerOf(dialect, [column]);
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
  const sourceOf = (column: number): ColumnSource => ({
    name: dialect.names[column],
    declared: declared.get(dialect.names[column])?.format,
    spelling: dialect.spelling,
    placeOf: (record) => placeOfValue(dialect, record, column),
  });

  const delimiter = String.fromCharCode(dialect.text.delimiter);
  const detected: Record<string, string | number | boolean> = {
    type: 'csv',
    encoding,
    delimiter: delimiter === '\t' ? 'tab' : delimiter,
    ...dialect.detected,
  };
  // Only whole columns show these, so they are added as columns are read.
  const noteSpelling = ({ detected: found }: Pick<TypedColumn, 'detected'>): void => {
    for (const key of ['decimal', 'dates'] as const) {
      const value = spec[key] ?? found?.[key];
      if (value) detected[key] ??= value;
    }
  };

  const read = (names: readonly string[], onProgress?: (share: number) => void): Records => {
    const columns = names.map((name) => positions.get(name) ?? -1);
    const { all, length, scanner } = readColumns(dialect, columns, sourceOf, onProgress);
    all.forEach(noteSpelling);
    return recordsOf(names, all, length, declared, [
      ...warnings,
      ...dialect.warnings,
      ...lineWarnings(dialect, scanner, length),
    ]);
  };

  return {
    names: dialect.names,
    detected,
    heldBytes: copiedBytes(content, bytes),
    placeOf: (record, name) => placeOfValue(dialect, record, positions.get(name) ?? 0),
    read: (names, onProgress) => new Promise((resolve) => resolve(read(names, onProgress))),
  };
}
