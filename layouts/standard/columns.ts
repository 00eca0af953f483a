import { fault, type Format, grouped, isNumeric, type Options, type Path } from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Align } from '../pages/page.ts';
import { capacity, FONT_SIZES } from '../pages/paper.ts';

export interface Heading {
  readonly text: string;
  readonly align: Align;
}

/** What must fit in a column of the standard layout. */
export interface ColumnNeeds {
  /** From top to bottom. */
  readonly headings: readonly Heading[];
  /** Whether it holds only figures, which go to the right of a page with room to spare. */
  readonly figures: boolean;
  readonly contents: readonly Content[];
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

export interface TableNeeds {
  readonly columns: readonly ColumnNeeds[];
  readonly labels: readonly LabelNeeds[];
  /** The width of the widest value that has a line of its own and may not wrap. */
  readonly line?: number;
}

export interface Grid {
  readonly columns: readonly Column[];
  readonly width: number;
}

export const GAP = 2;
/** A narrow table is spread to this width, to leave room for the title. */
export const LEAST_WIDTH = 72;
const [WIDEST_LABEL, NARROWEST_LABEL] = [44, 12];
/** What is tried for a table too wide for a turned sheet: a font size, and the narrowest that text wraps at it. */
const SQUEEZES = [
  [FONT_SIZES.upright, 40],
  [FONT_SIZES.small, 24],
  [FONT_SIZES.smaller, 16],
  [FONT_SIZES.smallest, 12],
] as const;

export function alignOf({ format }: { readonly format: Format }): Align {
  return isNumeric(format) ? 'right' : 'left';
}

function most(widths: readonly number[]): number {
  return widths.reduce((a, b) => Math.max(a, b), 1);
}

/** A column's width if text wraps at `cap`, and headings wrap at blanks or, below `word`, anywhere. */
export function widthOf({ headings, contents }: ColumnNeeds, cap: number, word: number | undefined): number {
  const headingWidth = ({ text }: Heading): number =>
    word === undefined
      ? widestLine(text)
      : Math.min(word, most([...text.split(/\s+/).map(widestLine), Math.ceil(widestLine(text) / 3)]));
  return most([
    ...contents.map(({ width, wraps }) => (wraps ? Math.min(width, cap) : width)),
    ...headings.map(headingWidth),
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
  const figures = columns.findLastIndex((column) => !column.figures) + 1;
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
export function arrange({ columns: needs, labels, line = 0 }: TableNeeds, options: Options, optionsPath: Path): Grid {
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
    if (grid && line <= lineSize) return spread(grid, Math.max(line, Math.min(lineSize, LEAST_WIDTH)));
    const [natural, least] = [attempt(Infinity), attempt(8, 8, 1)].map(({ width }) => grouped(Math.max(width, line)));
    const message = `The report is ${natural} characters wide, and ${least} with its texts wrapped, but lineSize is ${lineSize}. Raise or remove lineSize, stack fields (2A, 2B), or move one to a line of its own (T1).`;
    throw fault('too-wide', message, { path: [...optionsPath, 'lineSize'] });
  }
  const upright = capacity(options, false, FONT_SIZES.upright);
  let grid = unwrapped(upright) ?? unwrapped(capacity(options, true, FONT_SIZES.small));
  for (const [fontSize, least] of SQUEEZES) grid ??= wrappedTo(capacity(options, true, fontSize), least, 60);
  return spread(grid ?? attempt(32, 60), Math.max(line, Math.min(upright, LEAST_WIDTH)));
}
