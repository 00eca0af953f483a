import { ByteWriter } from '../cells/byte-writer.ts';
import { type Cell, fixedContent } from '../cells/cell.ts';
import { type Element, type Item } from '../pages/layout.ts';
import { type Sheet } from '../standard/sheet.ts';

export const CONTINUED = ' (continued)';

function widestEnd(cell: Cell, groups: number): number {
  const scratch = new ByteWriter(256);
  let most = 0;
  for (let group = 0; group < groups; group++, scratch.length = 0)
    most = Math.max(most, cell.write(group, Math.max(0, cell.lines(group) - 1), scratch));
  return most;
}

function followedByMark(cell: Cell): Cell {
  return {
    mostLines: Math.max(1, cell.mostLines),
    lines: (index) => Math.max(1, cell.lines(index)),
    write(index, line, out) {
      const length = cell.write(index, line, out);
      if (line !== Math.max(0, cell.lines(index) - 1)) return length;
      out.text(CONTINUED);
      return length + CONTINUED.length;
    },
  };
}

/** A group's header with the mark after the words of its first line or, where they leave no room, on a line above it. */
export function markedAsContinued(header: Element, groups: number, sheet: Sheet): Element {
  const row = header.findIndex(({ items, optional }) => !optional && items.some(({ cell }) => cell));
  const items = row < 0 ? [] : header[row].items;
  const roomOf = (at: number): number => (items.at(at + 1)?.column ?? sheet.grid.width + 1) - 1 - items[at].column;
  const at = items.findLastIndex(
    ({ cell, align, runs, style }: Item, i) =>
      cell &&
      align === 'left' &&
      !runs &&
      (style !== 'heading' || items.length < 3) &&
      widestEnd(cell, groups) + CONTINUED.length <= roomOf(i),
  );
  const cell = at < 0 ? undefined : items[at].cell;
  if (!cell) return [{ items: [sheet.across(fixedContent(CONTINUED.trim()), 'note')] }, ...header];
  const marked = { ...items[at], width: Math.max(items[at].width, roomOf(at)), cell: followedByMark(cell) };
  return header.with(row, { items: items.with(at, marked) });
}
