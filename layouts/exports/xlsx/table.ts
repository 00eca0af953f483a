// A report as the rows and columns of a spreadsheet, before any cell is written.
import { type BreakLevel, type Result, type Rows, type SystemFunction } from '../../../core/index.ts';
import { ByteWriter } from '../../cells/byte-writer.ts';
import { type Printable } from '../../cells/printer.ts';
import { groupLabel } from '../../standard/labels.ts';

/** Values for some entries or groups. */
export interface Series {
  readonly values: Printable;
  /** The entry or group of each value, ascending. Without it, each has one. */
  readonly places?: Rows;
}

export interface Column {
  readonly heading: string;
  /** Missing where only totals stand. */
  readonly series?: Series;
  readonly isTotal?: boolean;
}

/** How a spreadsheet could work a total out from the cells that it covers. */
export type Operation = Extract<SystemFunction, 'SUM' | 'TOT' | 'AVG' | 'MIN' | 'MAX' | 'CNT'>;

export interface Total extends Series {
  readonly column: number;
  /** Missing if only the report can work it out. */
  readonly operation?: Operation;
  /** The columns that it covers, if not its own. */
  readonly span?: readonly [first: number, last: number];
}

/** A column that sums up the cells to its left, from the column `first` on. */
export interface RowTotal {
  readonly column: number;
  readonly first: number;
  readonly operation: Operation;
}

/** A row under each group of a level. */
export interface TotalLine {
  readonly label: (group: number) => string;
  readonly totals: readonly Total[];
}

export interface Level {
  /** Each group's first entry, then the number of entries. */
  readonly starts: Rows;
  readonly lines: readonly TotalLine[];
  readonly isGrand: boolean;
}

export interface Table {
  readonly columns: readonly Column[];
  /** Headings above those of the columns, by their first column. */
  readonly overHeadings?: ReadonlyMap<number, string>;
  /** The columns on the left that stay in view. */
  readonly stubs?: number;
  /** A row each: the records, or the deepest groups. */
  readonly entries: number;
  readonly rowTotals?: readonly RowTotal[];
  /** The outermost first, which is the grand total if there is one. */
  readonly levels: readonly Level[];
  readonly notes?: readonly string[];
}

/** For a function whose values for small groups give that of a large one, how they do. */
export const COMBINED_BY: Readonly<Partial<Record<SystemFunction, Operation>>> = {
  SUM: 'SUM',
  CNT: 'SUM',
  NCNT: 'SUM',
  MIN: 'MIN',
  NMIN: 'MIN',
  MAX: 'MAX',
};

/** How many of an ascending list are below a value. */
export function countBelow(list: ArrayLike<number>, value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a level's groups start among those of a deeper one. */
export function startsAmong(level: BreakLevel, deeper: BreakLevel): Rows {
  return level.starts.map((start) => countBelow(deeper.starts, start));
}

/** The words that the printed report has before each group's total. */
export function labelOf(level: BreakLevel, word: string, result: Result): TotalLine['label'] {
  const content = groupLabel(level, word, result);
  const [cell, out, decoder] = [content.fit(content.width, new Set()), new ByteWriter(), new TextDecoder()];
  return (group) =>
    Array.from({ length: cell.lines(group) }, (_, line) => {
      cell.write(group, line, out);
      return decoder.decode(out.take());
    }).join(' ');
}
