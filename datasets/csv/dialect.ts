import { type Diagnostic, FanfoldError, fault, type FileSpec, grouped, warning } from '../../core/index.ts';
import { distinctNames } from '../fields/declared.ts';
import { type CsvText, lineEnd, nextLine, placeAt, Scanner } from './scanner.ts';

export const MAX_COLUMNS = 20_000;
const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE = 50;

/** How a CSV file is laid out. */
export interface Dialect {
  readonly text: CsvText;
  /** Where the first record starts. */
  readonly start: number;
  readonly names: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** How many fields each of the first lines has; none if they cannot be read this way. */
function sampleWidths(text: CsvText, start: number): number[] {
  const scanner = new Scanner(text, start, 0, 1, false);
  const widths: number[] = [];
  try {
    while (widths.length < SAMPLE && scanner.next()) widths.push(scanner.filled[0]);
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
  }
  return widths;
}

/** The delimiter that splits the first line, and most others no further than it. */
function detectDelimiter(text: Omit<CsvText, 'delimiter'>, start: number): string {
  const scores = DELIMITERS.map((delimiter) => {
    const widths = sampleWidths({ ...text, delimiter: delimiter.charCodeAt(0) }, start);
    const agreeing = widths.filter((width) => width > 1 && width <= widths[0]).length;
    return widths[0] > 1 ? agreeing + widths[0] / (widths[0] + 1) : 0;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

export function readDialect(bytes: Uint8Array, file: string, spec: FileSpec): Dialect {
  const stated = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(
    new TextDecoder().decode(bytes.subarray(0, Math.min(40, lineEnd(bytes, 0)))),
  )?.[1];
  let start = stated ? nextLine(bytes, 0) : 0;
  for (let line = 0; line < (spec.skip ?? 0) && start < bytes.length; line++) start = nextLine(bytes, start);
  const text = {
    bytes,
    file,
    delimiter: (spec.delimiter ?? stated ?? detectDelimiter({ bytes, file }, start)).charCodeAt(0),
  };

  const first = new Scanner(text, start, MAX_COLUMNS, 1, false);
  const hasLine = first.next() > 0;
  if (first.filled[0] > MAX_COLUMNS)
    throw fault('limit', `The file has more than the limit of ${grouped(MAX_COLUMNS)} columns.`, { file });
  const widest = Math.min(MAX_COLUMNS, Math.max(...sampleWidths(text, start), 0));
  if (spec.header === false) {
    const given = spec.fields?.map(({ name }) => name) ?? [];
    const { names } = distinctNames(Array.from({ length: Math.max(given.length, widest) }, (_, i) => given[i] ?? ''));
    if (names.length) return { text, start, names, warnings: [] };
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
  const { names, changes } = distinctNames(Array.from({ length: width }, (_, column) => first.value(0, column)));
  const message = `In the header, ${changes.slice(0, 5).join('; ')}${changes.length > 5 ? '; and so on' : ''}. If this line is a title, set skip.`;
  const warnings = changes.length ? [warning('renamed-field', message, placeAt(text, first.cells[0]))] : [];
  return { text, start: first.at, names, warnings };
}
