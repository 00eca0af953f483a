// Finds a table's rows and columns in what a page prints, so that every layout can be tagged, a designed one too.
import { type Band } from '../../pages/page.ts';
import { byRow, type Leaf, type Tag } from './element.ts';

export interface Section {
  readonly kind: Band['kind'];
  readonly leaves: readonly Leaf[];
}

type Place = Pick<Leaf, 'column' | 'width'>;

/** Leaves that lie from the table's column `first` up to `end`. */
interface Cell {
  readonly first: number;
  end: number;
  readonly leaves: Leaf[];
}

function overlap(a: Place, b: Place): boolean {
  return a.column < b.column + b.width && b.column < a.column + a.width;
}

/** The records' places make the columns, the narrowest first. What lies over several of them spans them. */
function columnsOf(sections: readonly Section[]): Place[] {
  const columns: Place[] = [];
  for (const isRecord of [true, false]) {
    const leaves = sections.filter(({ kind }) => (kind === 'record') === isRecord).flatMap(({ leaves }) => leaves);
    for (const leaf of leaves.sort((a, b) => a.width - b.width))
      if (!columns.some((column) => overlap(column, leaf))) columns.push(leaf);
  }
  return columns.sort((a, b) => a.column - b.column);
}

/** Leaves that share a column share a cell. `isRagged` says that some of those differ in their columns. */
function cellsOf(leaves: readonly Leaf[], columns: readonly Place[]): { cells: Cell[]; isRagged: boolean } {
  const placed = leaves.map((leaf): Cell => {
    const first = Math.max(
      0,
      columns.findIndex((column) => overlap(column, leaf)),
    );
    let end = first + 1;
    while (end < columns.length && overlap(columns[end], leaf)) end++;
    return { first, end, leaves: [leaf] };
  });
  const cells: Cell[] = [];
  let isRagged = false;
  for (const cell of placed.sort((a, b) => a.first - b.first)) {
    const last = cells.at(-1);
    if (!last || last.end <= cell.first) cells.push(cell);
    else {
      isRagged ||= last.first !== cell.first || last.end !== cell.end;
      last.end = Math.max(last.end, cell.end);
      last.leaves.push(...cell.leaves);
    }
  }
  return { cells, isRagged };
}

function scopeOf(kind: Band['kind'], { leaves: [{ style, total }] }: Cell, position: number): string | undefined {
  if (kind === 'headings') return 'Column';
  return !position && (kind === 'record' ? style === 'aside' : !total) ? 'Row' : undefined;
}

/** Every row has every column, so a screen reader names the right heading. */
function rowOf(kind: Band['kind'], cells: readonly Cell[], columns: number): Tag {
  const tags: Tag[] = [];
  let filled = 0;
  const fillTo = (column: number): void => {
    for (; filled < column; filled++) tags.push({ type: 'TD' });
  };
  cells.forEach((cell, position) => {
    const [{ first, end, leaves }, scope] = [cell, scopeOf(kind, cell, position)];
    const attributes = (scope ? `/Scope/${scope}` : '') + (end - first > 1 ? `/ColSpan ${end - first}` : '');
    fillTo(first);
    tags.push({ type: scope ? 'TH' : 'TD', leaves, entries: attributes && `/A<</O/Table${attributes}>>` });
    filled = end;
  });
  fillTo(columns);
  return { type: 'TR', tags };
}

export function tableOf(sections: readonly Section[]): Tag {
  const columns = columnsOf(sections);
  const rows = sections.flatMap(({ kind, leaves }) => {
    // A record's wrapped lines are one row. In a vertical list, each line has its own heading.
    const isOne = kind === 'headings' || (kind === 'record' && !leaves.some(({ style }) => style === 'aside'));
    const whole = isOne ? cellsOf(leaves, columns) : undefined;
    const lines = whole && !whole.isRagged ? [whole] : byRow(leaves).map((line) => cellsOf(line, columns));
    return lines.map(({ cells }) => rowOf(kind, cells, columns.length));
  });
  return { type: 'Table', tags: rows };
}
