import { type Diagnostic, fault, type FileSpec, grouped, named, quoted, warning } from '../../core/index.ts';
import { distinctNames } from '../fields/declared.ts';
import { type Spelling } from '../fields/spelling.ts';
import { continuesHeader, type FirstRow, judgeFirstRow, type Row } from '../fields/table-edges.ts';
import { spellingOf } from './decimal-mark.ts';
import { detectDelimiter } from './delimiter.ts';
import { firstLines, type Line, MAX_COLUMNS } from './edge-lines.ts';
import { bottomMargin, statedDelimiter, topMargin } from './margins.ts';
import { type CsvText, nextLine, placeAt, Scanner } from './scanner.ts';

/** How a CSV file is laid out. */
export interface Dialect {
  /** Without its footnotes. */
  readonly text: CsvText;
  /** Where the first record starts. */
  readonly start: number;
  readonly names: readonly string[];
  /** The first records. */
  readonly sample: readonly Row[];
  /** A blank follows each delimiter. */
  readonly padded: boolean;
  readonly spelling: Spelling;
  readonly detected: { readonly header: boolean; readonly skip: number; readonly footer: number };
  readonly warnings: readonly Diagnostic[];
}

function recordsIn(lines: readonly Line[]): Row[] {
  return lines.flatMap(({ cells }) => (cells.length ? [cells] : []));
}

/** The columns up to the last that any of the rows fills. */
function usedWidth(rows: readonly Row[]): number {
  return Math.max(0, ...rows.map((row) => row.findLastIndex(Boolean) + 1));
}

function firstRowOf(rows: readonly Row[], { header, fields = [] }: FileSpec): FirstRow {
  if (header !== undefined) return { header };
  const judged = judgeFirstRow(rows);
  const isDeclared = (): boolean => fields.some(({ name }) => named(name, rows[0], String).length);
  return judged.header || isDeclared() ? { ...judged, header: true } : judged;
}

/** Warnings about the first line, which `first` has just scanned. */
function headerWarnings(text: CsvText, first: Scanner, { header, valueAt }: FirstRow, changes: string[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, column = 0): void =>
    void warnings.push(warning(code, message, placeAt(text, first.cells[2 * column])));
  if (valueAt !== undefined) {
    const value = quoted(first.value(0, valueAt));
    const message = header
      ? `The first line is read as the header, but ${value} looks like a value. Set header to false if the line is a record, or else to true.`
      : `The first line is read as a record, because ${value} looks like the values below it; the fields are FIELD1 and so on. Set header to false to confirm that, or else to true.`;
    warn(header ? 'doubtful-header' : 'no-header', message, valueAt);
  }
  if (header && changes.length) {
    const message = `In the header, ${changes.slice(0, 5).join('; ')}${changes.length > 5 ? '; and so on' : ''}. If this line is a title, set skip.`;
    warn('renamed-field', message);
  }
  return warnings;
}

export function readDialect(bytes: Uint8Array, file: string, spec: FileSpec): Dialect {
  const stated = statedDelimiter(bytes);
  let from = stated ? nextLine(bytes, 0) : 0;
  for (let line = 0; line < (spec.skip ?? 0) && from < bytes.length; line++) from = nextLine(bytes, from);
  const delimiter = spec.delimiter ?? stated ?? detectDelimiter({ bytes, file }, from, spec);
  const whole = { bytes, file, delimiter: delimiter.charCodeAt(0) };
  const top = topMargin(whole, from, spec);

  const first = new Scanner(whole, top.at, MAX_COLUMNS, 1, false);
  const given = (spec.header === false && spec.fields?.map(({ name }) => name)) || [];
  if (!first.next() && !given.length)
    throw fault(
      'empty-file',
      `The file is empty${spec.skip ? ' after the skipped lines' : ''}: it has not even a header.`,
      { file },
    );
  if (first.filled[0] > MAX_COLUMNS)
    throw fault('limit', `The file has more than the limit of ${grouped(MAX_COLUMNS)} columns.`, { file });
  const lines = firstLines(whole, top.at);
  const firstRow = firstRowOf(recordsIn(lines), spec);
  const { header } = firstRow;
  const start = header ? first.at : top.at;
  const below = lines.filter((line) => line.start >= start);
  const bottom = bottomMargin(whole, start, below, first.written, spec);
  const text = { ...whole, bytes: bytes.subarray(0, bottom.at) };
  const sample = recordsIn(below.filter((line) => line.start < bottom.at));

  // A delimiter at the header's end opens a column only if some record fills it.
  const written = header
    ? Array.from({ length: Math.max(first.filled[0], Math.min(first.written, usedWidth(sample))) }, (_, column) =>
        first.value(0, column),
      )
    : Array.from({ length: Math.max(given.length, usedWidth(sample), 1) }, (_, column) => given.at(column) ?? '');
  const { names, changes } = distinctNames(written);
  const warnings = [...top.warnings, ...headerWarnings(whole, first, firstRow, changes), ...bottom.warnings];
  if (header && spec.header === undefined && spec.skip === undefined && continuesHeader(sample)) {
    const message =
      'This line is read as a record, but looks like names or units. Set skip if the line above is a title, or else header to true.';
    warnings.push(
      warning('doubtful-header', message, placeAt(text, below.find(({ cells }) => cells.length)?.start ?? start)),
    );
  }
  const isPadded = (row: Row): boolean => row.length > 1 && row.slice(1).every((cell) => !cell || cell.startsWith(' '));
  return {
    text,
    start,
    names,
    sample,
    padded: names.length > 1 && (header ? isPadded(written) : sample.every(isPadded)),
    spelling: spellingOf(sample, delimiter, spec),
    detected: { header, skip: top.lines, footer: bottom.lines },
    warnings,
  };
}
