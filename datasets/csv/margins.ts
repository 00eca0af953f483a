// The lines above and below the table, and the warnings that report them.
import { counted, type Diagnostic, type FileSpec, listed, quoted, warning } from '../../core/index.ts';
import { footnoteRows, type Row, titleRows, totalLabel } from '../fields/table-edges.ts';
import { contentEnd, firstLines, lastLines, type Line, lineText, previousLine } from './edge-lines.ts';
import { type CsvText, nextLine, placeAt } from './scanner.ts';

export interface Margin {
  /** Where the table starts or ends. */
  readonly at: number;
  /** The value of `skip` or `footer` that gives the same. */
  readonly lines: number;
  readonly warnings: readonly Diagnostic[];
}

const rowsOf = (lines: readonly Line[]): Row[] => lines.map(({ cells }) => cells);

function lineCount(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at = nextLine(bytes, at)) count++;
  return count;
}

function skipped(text: CsvText, lines: readonly Line[], count: number, key: 'skip' | 'footer'): Diagnostic {
  const written = lines.filter(({ cells }) => cells.length);
  const texts = written.slice(0, 3).map(({ cells }) => quoted(cells.filter(Boolean).join(' ')));
  const all = written.length > 3 ? [...texts, `${written.length - 3} more`] : texts;
  const message = `Skipped ${counted(count, written.length ? 'line' : 'empty line')} ${key === 'skip' ? 'above' : 'below'} the table${all.length ? ': ' : ''}${listed(all, 'and')}. Set ${key} to ${count} to confirm that, or to another number of lines.`;
  return warning(
    key === 'skip' ? 'title-skipped' : 'footer-skipped',
    message,
    placeAt(text, (written.at(0) ?? lines[0]).start),
  );
}

/** The delimiter that a line such as `sep=;` at the file's start names. */
export function statedDelimiter(bytes: Uint8Array): string | undefined {
  return /^"?sep=([\t -~])"?[,;\t]*$/i.exec(lineText({ bytes }, 0))?.[1];
}

/** `start` is below the lines that `skip` passes over, if it is set. */
export function topMargin(text: CsvText, start: number, { skip, header }: FileSpec): Margin {
  if (skip !== undefined) return { at: start, lines: skip, warnings: [] };
  const first = firstLines(text, start);
  const count = titleRows(rowsOf(first), header !== false);
  if (!count) return { at: start, lines: 0, warnings: [] };
  const at = first[count].start;
  const lines = lineCount(text.bytes, start, at);
  return { at, lines, warnings: [skipped(text, first.slice(0, count), lines, 'skip')] };
}

/** `start` is where the first record starts, and `first` are the lines from there. */
export function bottomMargin(
  text: CsvText,
  start: number,
  first: readonly Line[],
  width: number,
  { footer }: FileSpec,
): Margin {
  const { bytes } = text;
  const end = contentEnd(text);
  if (footer !== undefined) {
    let at = footer ? end : bytes.length;
    for (let line = 0; line < footer && at > start; line++) at = previousLine(bytes, at);
    return { at: Math.max(start, at), lines: footer, warnings: [] };
  }
  const last = lastLines(text, start);
  // In a lone column, a footnote looks like any record.
  const lines = width > 1 ? footnoteRows(rowsOf(first), rowsOf(last)) : 0;
  const [records, notes] = [last.slice(0, last.length - lines), last.slice(last.length - lines)];
  if (!notes.some(({ cells }) => cells.length))
    return { at: bytes.length, lines: 0, warnings: totalWarnings(text, records) };
  const warnings = [...totalWarnings(text, records), skipped(text, notes, lines, 'footer')];
  return { at: notes[0].start, lines, warnings };
}

function totalWarnings(text: CsvText, lines: readonly Line[]): Diagnostic[] {
  const [previous, last] = lines.filter(({ cells }) => cells.length).slice(-2) as (Line | undefined)[];
  const label = last && totalLabel(last.cells, previous?.cells);
  if (!label) return [];
  const count = lineCount(text.bytes, last.start, contentEnd(text));
  const message = `The last record, ${quoted(label)}, looks like a total of the others, so sums would count everything twice. Set footer to ${count} to leave it out, or to ${count - 1} to keep it.`;
  return [warning('total-row', message, placeAt(text, last.start))];
}
