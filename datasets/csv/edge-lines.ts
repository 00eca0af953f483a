// The lines at either end of a file, as texts. A fault in them is left for the real reading to report.
import { FanfoldError } from '../../core/index.ts';
import { EDGE_ROWS, isThin, type Row } from '../fields/table-edges.ts';
import { type CsvText, lineEnd, nextLine, Scanner } from './scanner.ts';

const [LF, CR, BLANK, QUOTE] = [10, 13, 32, 34];
/** Enough of a cell to tell what it is. */
const LONGEST = 200;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const MAX_COLUMNS = 20_000;

/** A record, or a run of empty lines, which has no cells. */
export interface Line {
  readonly start: number;
  readonly cells: Row;
}

export function lineText({ bytes }: Pick<CsvText, 'bytes'>, start: number): string {
  const head = bytes.subarray(start, start + LONGEST);
  return decoder.decode(head.subarray(0, lineEnd(head, 0)));
}

function cellsOf({ bytes }: CsvText, { cells, written, width }: Scanner): string[] {
  return Array.from({ length: Math.min(written, width) }, (_, column) => {
    const [from, to] = [cells[2 * column], cells[2 * column + 1]];
    return decoder.decode(bytes.subarray(from, Math.min(to < 0 ? ~to : to, from + LONGEST)));
  });
}

/** A line with a quote out of place, as a title may have, is one cell. */
export function firstLines(text: CsvText, from: number, count = EDGE_ROWS): Line[] {
  const scanner = new Scanner(text, from, Math.min(MAX_COLUMNS, text.bytes.length + 1), 1, false);
  const lines: Line[] = [];
  for (let faults = 0; lines.length < count && faults < 3;) {
    const before = scanner.at;
    let cells: Row | undefined;
    try {
      if (!scanner.next()) break;
      cells = cellsOf(text, scanner);
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      scanner.at = nextLine(text.bytes, scanner.lineStart);
      faults++;
    }
    if (scanner.lineStart > before) lines.push({ start: before, cells: [] });
    lines.push({ start: scanner.lineStart, cells: cells ?? [lineText(text, scanner.lineStart)] });
  }
  return lines;
}

/** The start of the line before the one that starts at `at`. */
export function previousLine(bytes: Uint8Array, at: number): number {
  let start = at;
  if (bytes[start - 1] === LF) start--;
  if (bytes[start - 1] === CR) start--;
  while (start > 0 && bytes[start - 1] !== LF && bytes[start - 1] !== CR) start--;
  return start;
}

/** The end of the last line that has more than blanks and delimiters. */
export function contentEnd({ bytes, delimiter }: CsvText): number {
  const fillers = [LF, CR, BLANK, delimiter];
  let end = bytes.length;
  while (end > 0 && fillers.includes(bytes[end - 1])) end--;
  return end && nextLine(bytes, end);
}

/** The last lines after `from`, back to two full records. One that may be part of a quoted value stands as the first. */
export function lastLines(text: CsvText, from: number): Line[] {
  const lines: Line[] = [];
  let records = 0;
  for (let end = contentEnd(text); end > from && records < 2 && lines.length < EDGE_ROWS; end = lines[0].start) {
    const start = previousLine(text.bytes, end);
    const bytes = text.bytes.subarray(start, end);
    if (bytes.length > 1_000_000 || bytes.filter((byte) => byte === QUOTE).length % 2)
      return [{ start, cells: ['?', '?'] }, ...lines];
    lines.unshift({ start, cells: firstLines({ ...text, bytes }, 0, 1).at(0)?.cells ?? [] });
    if (!isThin(lines[0].cells)) records++;
  }
  return lines;
}
