import { fault, grouped, type Options, type Path } from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { displayWidth, widestLine, wrapped } from '../cells/wrap.ts';
import { type Align } from '../pages/page.ts';
import { capacity, FONT_SIZES } from '../pages/paper.ts';

/** What must fit in a column of the standard layout. */
export interface ColumnNeeds {
  /** From top to bottom. */
  readonly headings: readonly string[];
  readonly align: Align;
  readonly contents: readonly Content[];
  /** The worksheet's `length` of a text: it wraps at this width. */
  readonly length?: number;
}

export interface Column extends ColumnNeeds {
  readonly x: number;
  readonly width: number;
}

/** A group's label lies across the first columns, up to the first total on its line. */
export interface LabelNeeds {
  readonly width: number;
  /** The column of that total. */
  readonly before: number;
  /** Set for a count at the right edge of a text column: its width. The label may use the rest of the column. */
  readonly count?: number;
}

export interface Grid {
  readonly columns: readonly Column[];
  readonly width: number;
}

export const GAP = 2;
/** A narrow table is spread to this width, to leave room for the title. */
const LEAST_WIDTH = 72;
const [WIDEST_LABEL, NARROWEST_LABEL] = [44, 12];

function most(widths: readonly number[]): number {
  return widths.reduce((a, b) => Math.max(a, b), 1);
}

/** A column's width if text wraps at `cap`, and headings wrap at blanks or, below `word`, anywhere. */
function widthOf({ headings, contents, length }: ColumnNeeds, cap: number, word: number | undefined): number {
  const values = most(
    contents.map(({ width, wraps }) => (wraps ? Math.min(length ?? width, cap) : Math.max(width, length ?? 0))),
  );
  // A wide character needs two places.
  const least = contents.some(({ width, wraps }) => wraps && width > 1) ? 2 : 1;
  if (word === undefined)
    return most([values, least, ...headings.map((heading) => Math.min(widestLine(heading), cap))]);
  const longestWord = (heading: string): number => Math.min(word, most(heading.split(/\s+/).map(displayWidth)));
  return most([
    values,
    least,
    ...headings.map((heading) => Math.max(longestWord(heading), Math.min(word, Math.ceil(widestLine(heading) / 3)))),
  ]);
}

function place(
  needs: readonly ColumnNeeds[],
  widths: readonly number[],
  labels: readonly LabelNeeds[],
  gap: number,
): Grid {
  let x = 0;
  const columns = needs.map((column, i) => {
    const own = labels.filter(({ before }) => before === i);
    x = Math.max(x, ...own.map(({ width, count }) => (count === undefined ? width + GAP : 0)));
    const width = Math.max(
      widths[i],
      ...own.map(({ width, count }) => (count === undefined ? 0 : width + GAP + count - x)),
    );
    const placed = { ...column, x, width };
    x += width + gap;
    return placed;
  });
  return { columns, width: x - gap };
}

/** Gives spare width to the gaps, and what they cannot use to the last gap after the text on the left. */
function spread(grid: Grid, width: number): Grid {
  const { columns } = grid;
  const spare = width - grid.width;
  if (spare <= 0 || columns.length < 2) {
    const alone = columns.length === 1 && columns[0].x > 0;
    return {
      columns: alone ? [{ ...columns[0], x: columns[0].x + Math.max(0, spare) }] : columns,
      width: Math.max(width, grid.width),
    };
  }
  const each = Math.min(6, Math.floor(spare / (columns.length - 1)));
  const rest = spare - each * (columns.length - 1);
  const figures = columns.findLastIndex(({ align }) => align === 'left') + 1;
  const from = figures === 0 ? (columns[0].x ? 0 : 1) : figures;
  return {
    width,
    columns: columns.map((column, i) => ({ ...column, x: column.x + i * each + (i >= from ? rest : 0) })),
  };
}

/**
 * Sets the columns side by side. Nothing is ever cut: headings wrap first, then long texts, and what is
 * still too wide gets a wider page, or an error if the line size is fixed.
 */
export function arrange(
  needs: readonly ColumnNeeds[],
  labels: readonly LabelNeeds[],
  options: Options,
  optionsPath: Path,
): Grid {
  const { lineSize } = options;
  const attempt = (cap: number, word?: number, gap = GAP): Grid => {
    const widest = Math.min(WIDEST_LABEL, lineSize ? Math.max(cap, NARROWEST_LABEL) : Infinity);
    const capped = labels.map((label) => ({ ...label, width: Math.min(label.width, widest) }));
    return place(
      needs,
      needs.map((column) => widthOf(column, cap, word)),
      capped,
      gap,
    );
  };
  /** The widest wrapping, down to `least`, that fits. */
  const wrappedTo = (room: number, least: number, word: number, gap = GAP): Grid | undefined => {
    if (attempt(least, word, gap).width > room) return undefined;
    let [low, high] = [least, room];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (attempt(middle, word, gap).width <= room) low = middle;
      else high = middle - 1;
    }
    return attempt(low, word, gap);
  };
  const unwrapped = (room: number): Grid | undefined =>
    [attempt(Infinity), attempt(Infinity, 60)].find(({ width }) => width <= room);

  if (lineSize) {
    const grid = unwrapped(lineSize) ?? wrappedTo(lineSize, 12, 60) ?? wrappedTo(lineSize, 8, 8, 1);
    if (grid) return spread(grid, Math.min(lineSize, LEAST_WIDTH));
    const [natural, least] = [attempt(Infinity).width, attempt(8, 8, 1).width].map(grouped);
    const message = `The report is ${natural} characters wide, and ${least} with its texts wrapped, but lineSize is ${lineSize}. Raise or remove lineSize, stack fields (2A, 2B), or move one to a line of its own (T1).`;
    throw fault('too-wide', message, { path: [...optionsPath, 'lineSize'] });
  }
  const [upright, turned, small] = [
    capacity(options, false, FONT_SIZES.upright),
    capacity(options, true, FONT_SIZES.upright),
    capacity(options, true, FONT_SIZES.small),
  ];
  const grid =
    unwrapped(upright) ?? unwrapped(small) ?? wrappedTo(turned, 40, 60) ?? wrappedTo(small, 32, 60) ?? attempt(32, 60);
  return spread(grid, Math.min(upright, LEAST_WIDTH));
}

/** Each heading's lines, padded above so that all end on the same line. */
export function headingLines(columns: readonly Column[]): string[][] {
  const lines = columns.map(({ headings, width }) => headings.flatMap((heading) => wrapped(heading, width)));
  const height = most(lines.map(({ length }) => length));
  return lines.map((own) => [...Array<string>(height - own.length).fill(''), ...own]);
}
