import { type TextLine, type TypedTable } from '../../core/index.ts';
import { type TextStyle } from '../pages/page.ts';
import { GAP } from '../standard/columns.ts';
import { type Filler } from './fill.ts';
import { kept, type Piece, type Row, type Run } from './rows.ts';
import { columnsFor, textOf, wrapRuns } from './wrap-runs.ts';

/** A table with no more rows than this stays on one page. */
const SHORT_TABLE = 8;

/** The widest columns give way. Spare room goes before the columns that are aligned to the right. */
function widthsFor(needs: readonly number[], { alignments, header }: TypedTable, width: number): number[] {
  const room = width - GAP * (needs.length - 1);
  const total = (cap: number): number => needs.reduce((sum, need) => sum + Math.min(need, cap), 0);
  let cap = Math.min(room, Math.max(...needs));
  while (cap > 1 && total(cap) > room) cap--;
  const widths = needs.map((need) => Math.min(need, cap));
  const centred = alignments.indexOf('center');
  const lastLeft = alignments.findLastIndex((align) => align !== 'right');
  const stretched =
    alignments.at(-1) === 'right' ? Math.max(0, lastLeft) : centred >= 0 && !header ? centred : lastLeft;
  widths[stretched] += Math.max(0, room - total(cap));
  return widths;
}

/** The narrowest line that a table fits on, with a wide character in each column. */
export function leastWidth({ alignments }: TypedTable): number {
  return alignments.length * (2 + GAP) - GAP;
}

/** A table that is typed in the letter, across the page. Rows that empty fields leave blank are left out. */
export function typedTableRows(
  table: TypedTable,
  filler: Filler,
  letter: number,
  width: number,
  style: TextStyle,
): Row[] {
  const filled = (cells: readonly (readonly TextLine[])[], bold?: true): Run[][][] =>
    cells.map((lines) => lines.flatMap((line) => filler.fill(line, letter, { bold })));
  const body = table.rows.flatMap((cells) => {
    if (cells.some((lines) => lines.length === 1 && filler.lacksValue(lines[0], letter))) return [];
    const row = filled(cells);
    const closesUp = row.some((lines) => !lines.length) && row.every((lines) => lines.every((runs) => !runs.length));
    return closesUp ? [] : [row];
  });
  if (!body.length) return [];
  const header = table.header && filled(table.header, true);
  const needs = table.alignments.map((_, i) =>
    [...body, header ?? []]
      .flatMap((row) => row[i] ?? [])
      .reduce((most, runs) => Math.max(most, columnsFor(textOf(runs), style) + 1), 2),
  );
  const widths = widthsFor(needs, table, width);
  const columns = widths.map((_, i) => widths.slice(0, i).reduce((sum, each) => sum + each + GAP, 0));

  const rowsOf = (cells: readonly Run[][][], look: TextStyle): Row[] => {
    const wrapped = cells.map((lines, i) => lines.flatMap((runs) => wrapRuns(runs, widths[i], look)));
    const height = Math.max(1, ...wrapped.map(({ length }) => length));
    return Array.from({ length: height }, (_, line): Row => {
      const pieces = wrapped.map((lines, i): Piece => ({
        column: columns[i],
        width: widths[i],
        align: table.alignments[i],
        style: look,
        runs: lines.at(line) ?? [],
      }));
      return { height: 1, pieces, keep: line + 1 < height };
    });
  };
  const headings: Row[] = header
    ? [
        ...rowsOf(header, 'heading').map((row): Row => ({
          ...row,
          paint: { style: 'heading-shade', column: 0, width },
        })),
        { height: 0.6, paint: { style: 'heavy-rule', column: 0, width } } as const,
      ].map(kept)
    : [];
  const rows = body.flatMap((cells) => rowsOf(cells, style));
  const isShort = rows.length <= SHORT_TABLE;
  rows.forEach((row, i) => Object.assign(row, { headings, keep: i + 1 < rows.length && (isShort || row.keep) }));
  return [...headings, ...rows];
}
