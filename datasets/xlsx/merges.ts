// Merged cells hold their value in the top left one.
import { counted, type Diagnostic, warning } from '../../core/index.ts';
import { type Area, cellName } from './area.ts';
import { Kind } from './cell-values.ts';
import { type Grid } from './grid.ts';
import { damaged } from './zip.ts';

/** The most rows that a header of merged cells can have. */
const HEADER_ROWS = 4;

/** The first and last line of a header at `line`: all that its merged cells tie together. */
export function headerLines(grid: Grid, line: number): [first: number, last: number] {
  const row = grid.rows[line];
  let [first, last] = [row, row];
  for (const { top, bottom, left } of grid.merges) {
    if (top > row || bottom < row || bottom - top >= HEADER_ROWS || !grid.columns.has(left)) continue;
    if (grid.rows[grid.lineFrom(top)] === top) [first, last] = [Math.min(first, top), Math.max(last, bottom)];
  }
  return [grid.lineFrom(first), grid.lineFrom(last + 1) - 1];
}

/** Each column's name. In a header of several lines, "Q1" merged above "Jan" and "Feb" gives "Q1 Jan" and "Q1 Feb". */
export function headings(grid: Grid, first: number, last: number, columns: readonly number[]): string[] {
  const parts = columns.map((): string[] => []);
  for (let line = first; line <= last; line++) {
    const spans = new Map(
      grid.merges.filter(({ top }) => line < last && top === grid.rows[line]).map(({ left, right }) => [left, right]),
    );
    let [spanning, until] = ['', 0];
    columns.forEach((column, i) => {
      if (column > until) [spanning, until] = [grid.text(line, column), spans.get(column) ?? 0];
      parts[i].push(spanning);
    });
  }
  return parts.map((texts) => texts.join(' '));
}

/**
 * Repeats each text or date down the lines from `first` to `end` that it is merged over, since it labels them all.
 * A number stays single, or totals would count it again.
 */
export function fillMerges(grid: Grid, first: number, end: number, file: string, sheet: string): Diagnostic[] {
  const single: Required<Area>[] = [];
  let room = grid.lines * grid.columns.size;
  for (const merge of grid.merges) {
    const [from, to] = [grid.lineFrom(merge.top), Math.min(end, grid.lineFrom(merge.bottom + 1))];
    const kind = grid.kind(from, merge.left);
    if (from < first || to - from < 2 || grid.rows[from] !== merge.top || kind === Kind.empty) continue;
    if ((room -= to - from) < 0) throw damaged(file, 'its merged cells overlap', `in sheet ${sheet}`);
    if (kind === Kind.number || kind === Kind.computed) single.push(merge);
    if (kind !== Kind.text && kind !== Kind.date) continue;
    for (let line = from + 1; line < to; line++)
      if (grid.kind(line, merge.left) === Kind.empty) grid.put(line, merge.left, kind, grid.value(from, merge.left));
  }
  if (!single.length) return [];
  const message = `Found ${counted(single.length, 'number')} merged over several rows, from ${sheet}!${cellName(single[0].top, single[0].left)} on. Only the first of those records has it, so that it is totalled once.`;
  return [warning('merged-number', message, { file })];
}
