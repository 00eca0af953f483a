import { type Diagnostic, fault, type FileSpec, grouped, quoted, warning } from '../../core/index.ts';
import { distinctNames } from '../fields/declared.ts';
import { type Spelling } from '../fields/spelling.ts';
import { detectDelimiter, sampleWidths, splitsBelow } from './delimiter.ts';
import { doubtsPoint, firstRecords, valueInHeader } from './first-records.ts';
import { type CsvText, lineEnd, nextLine, placeAt, Scanner } from './scanner.ts';

export const MAX_COLUMNS = 20_000;

/** How a CSV file is laid out. */
export interface Dialect {
  readonly text: CsvText;
  /** Where the first record starts. */
  readonly start: number;
  readonly names: readonly string[];
  readonly spelling: Spelling;
  readonly warnings: readonly Diagnostic[];
}

export function readDialect(bytes: Uint8Array, file: string, spec: FileSpec): Dialect {
  const stated = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(
    new TextDecoder().decode(bytes.subarray(0, Math.min(40, lineEnd(bytes, 0)))),
  )?.[1];
  let start = stated ? nextLine(bytes, 0) : 0;
  for (let line = 0; line < (spec.skip ?? 0) && start < bytes.length; line++) start = nextLine(bytes, start);
  const delimiter = spec.delimiter ?? stated ?? detectDelimiter({ bytes, file }, start, spec);
  const text = { bytes, file, delimiter: delimiter.charCodeAt(0) };
  const spellingOf = (records: readonly string[][]): Spelling => ({
    decimal: spec.decimal,
    dates: spec.dates,
    pointInDoubt: !spec.decimal && doubtsPoint(records, delimiter),
  });

  const first = new Scanner(text, start, MAX_COLUMNS, 1, false);
  const hasLine = first.next() > 0;
  if (first.filled[0] > MAX_COLUMNS)
    throw fault('limit', `The file has more than the limit of ${grouped(MAX_COLUMNS)} columns.`, { file });
  const widest = Math.min(MAX_COLUMNS, Math.max(...sampleWidths(text, start), 0));
  if (spec.header === false) {
    const given = spec.fields?.map(({ name }) => name) ?? [];
    const { names } = distinctNames(Array.from({ length: Math.max(given.length, widest) }, (_, i) => given[i] ?? ''));
    if (names.length)
      return { text, start, names, spelling: spellingOf(firstRecords(text, start, names.length)), warnings: [] };
  }
  if (!hasLine)
    throw fault(
      'empty-file',
      `The file is empty${spec.skip ? ' after the skipped lines' : ''}: it has not even a header.`,
      { file },
    );

  // A delimiter at the header's end opens a column only if some record fills it.
  const opened = (column: number): boolean => first.cells[2 * column] > first.cells[2 * column - 2];
  let width = first.filled[0];
  while (width < widest && opened(width)) width++;
  const header = Array.from({ length: width }, (_, column) => first.value(0, column));
  const { names, changes } = distinctNames(header);
  const records = firstRecords(text, first.at, width);
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, column = 0): void =>
    void warnings.push(warning(code, message, placeAt(text, first.cells[2 * column])));
  const value = spec.header === undefined ? valueInHeader(header, records[0]) : -1;
  if (value >= 0) {
    const message = `The first line is read as the header, but ${quoted(header[value])} looks like a value. Set header to false if the line is a record, or else to true.`;
    warn('doubtful-header', message, value);
  }
  if (width === 1 && !spec.delimiter && !stated && splitsBelow(text, start)) {
    const message =
      'This line has one field, but most below it have several. Set skip if it is a title, or else set delimiter.';
    warn('doubtful-header', message);
  }
  if (changes.length) {
    const message = `In the header, ${changes.slice(0, 5).join('; ')}${changes.length > 5 ? '; and so on' : ''}. If this line is a title, set skip.`;
    warn('renamed-field', message);
  }
  return { text, start: first.at, names, spelling: spellingOf(records), warnings };
}
