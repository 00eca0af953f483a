import {
  fault,
  type Format,
  grouped,
  isNumeric,
  type Options,
  type Path,
  type ResultField,
  type SystemFunction,
} from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { truncated, widestLine } from '../cells/wrap.ts';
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
  /** Whose values it holds, and in a summary which function of them. */
  readonly fields?: readonly ResultField[];
  readonly total?: SystemFunction;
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
  /** Of the widest label of a total. */
  readonly labelWidth?: number;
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
  return { columns, width: x - gap, labelWidth: most(labels.map(({ width }) => width)) };
}

/** Gives spare width to the gaps, and what they cannot use to the last gap after the text on the left. */
function spread(grid: Grid, width: number): Grid {
  const { columns } = grid;
  const spare = width - grid.width;
  if (spare <= 0 || columns.length < 2) {
    const alone = columns.length === 1 && columns[0].x > 0;
    return {
      ...grid,
      columns: alone ? [{ ...columns[0], x: columns[0].x + Math.max(0, spare) }] : columns,
      width: Math.max(width, grid.width),
    };
  }
  const each = Math.min(6, Math.floor(spare / (columns.length - 1)));
  const rest = spare - each * (columns.length - 1);
  const figures = columns.findLastIndex((column) => !column.figures) + 1;
  const from = figures === 0 ? (columns[0].x ? 0 : 1) : figures;
  return {
    ...grid,
    width,
    columns: columns.map((column, i) => ({ ...column, x: column.x + i * each + (i >= from ? rest : 0) })),
  };
}

function withShortHeadings(column: ColumnNeeds): ColumnNeeds {
  const width = widthOf({ ...column, headings: [] }, Infinity, undefined);
  return {
    ...column,
    headings: column.headings.map((heading) => ({ ...heading, text: truncated(heading.text, width) })),
  };
}

/** What happens to a report that no wrapping makes narrow enough. */
export function whenTooWide({ tooWide, lineSize }: Options): NonNullable<Options['tooWide']> {
  return tooWide ?? (lineSize ? 'refuse' : 'continue');
}

/** The widest that a report may be before it is too wide: its line size, or a turned sheet at a size that reads well. */
export function widestSheet(options: Options): number {
  return options.lineSize ?? capacity(options, true, FONT_SIZES.small);
}

/**
 * Sets the columns side by side. No value is ever cut: headings wrap first, then long texts. What is still too wide is
 * refused, or else comes back wider than the sheet.
 */
export function arrange({ columns, labels, line = 0 }: TableNeeds, options: Options, optionsPath: Path): Grid {
  const { lineSize } = options;
  const needs = options.truncateHeadings ? columns.map(withShortHeadings) : columns;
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

  const upright = capacity(options, false, FONT_SIZES.upright);
  const policy = whenTooWide(options);
  let grid = lineSize
    ? (unwrapped(lineSize) ??
      wrappedTo(lineSize, 12, 60) ??
      (policy === 'refuse' ? wrappedTo(lineSize, 8, 8, 1) : undefined))
    : (unwrapped(upright) ?? unwrapped(widestSheet(options)));
  for (const [fontSize, least] of lineSize ? [] : SQUEEZES)
    if (policy === 'enlarge' || fontSize >= FONT_SIZES.small)
      grid ??= wrappedTo(capacity(options, true, fontSize), least, 60);
  if (policy !== 'refuse' || (grid && line <= widestSheet(options)))
    return spread(
      grid ?? attempt(Math.min(32, Math.max(8, widestSheet(options) >> 2)), 60),
      Math.max(line, Math.min(lineSize ?? upright, LEAST_WIDTH)),
    );
  const [natural, least] = [attempt(Infinity), lineSize ? attempt(8, 8, 1) : attempt(24, 60)].map(({ width }) =>
    Math.max(width, line),
  );
  const [key, limit] = lineSize
    ? ['lineSize', `lineSize is ${lineSize}`]
    : ['tooWide', `the sheet takes ${widestSheet(options)}`];
  const choices = `${lineSize ? 'Raise lineSize' : 'Choose a larger paper'}, set tooWide: continue, type: vertical or truncateHeadings: true, stack fields (2A, 2B), or take some out.`;
  const message = `The report is ${grouped(natural)} characters wide, and ${grouped(least)} with its texts wrapped, but ${limit}. ${choices}`;
  throw fault('too-wide', message, { path: [...optionsPath, key], fix: lineSize ? String(natural) : 'continue' });
}
