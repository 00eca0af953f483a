import { type Rows } from '../../core/index.ts';
import { type Cell } from '../cells/cell.ts';
import { type Align, type Style, type Total } from './page.ts';
import { type Paper } from './paper.ts';

/** A text, a value or a rule at a column of the grid. */
export interface Item {
  readonly column: number;
  readonly width: number;
  readonly align: Align;
  readonly style: Style;
  /** Missing for a rule or a shade. */
  readonly cell: Cell | undefined;
  /** Whether to leave it out: a stripe that skips this entry or, except at the top of a page, a repeated value. */
  readonly repeats: ((index: number) => boolean) | undefined;
  readonly total: Total | undefined;
}

/** Items side by side, from left to right. A wrapped value makes it taller. */
export interface Line {
  readonly items: readonly Item[];
  /** Takes no room where all its values are blank. */
  readonly optional?: boolean;
}

/** The lines that print for one page, record or group. */
export type Element = readonly Line[];

export interface Grouping {
  /** Each group's first entry of the list, then the number of entries. */
  readonly starts: Rows;
  readonly header: Element;
  readonly footer: Element;
  /** Leave an empty line between two groups. */
  readonly spaced: boolean;
}

/** Which page is being drawn, for the cells that print it. */
export interface Folio {
  number: number;
  count: number;
  /** The places kept for a page's number. */
  readonly digits: number;
}

/** A result's values bound to places on the grid. */
export interface Layout {
  readonly title: string;
  readonly paper: Paper;
  readonly folio: Folio;
  /** Every character beyond ASCII that can print. */
  readonly characters: ReadonlySet<string>;
  /** The title and the column headings, on every page. */
  readonly top: Element;
  /** How many times `list` prints: once a record or, in a summary, once a deepest group. */
  readonly entries: number;
  readonly list: Element;
  /** The outermost first. */
  readonly groupings: readonly Grouping[];
  /** Kept with the last entry: the grand total, or the word that there are no records. */
  readonly ending: Element;
  readonly appendix: Element;
}

/** Every item has all its keys, so the drawing loop sees one shape. */
export function item(
  column: number,
  width: number,
  style: Style,
  cell?: Cell,
  align: Align = 'left',
  repeats?: Item['repeats'],
  total?: Total,
): Item {
  return { column, width, align, style, cell, repeats, total };
}

export function lineHeight({ items, optional }: Line, index: number, atTop: boolean): number {
  let height = optional ? 0 : 1;
  for (const { cell, repeats } of items) {
    if (cell && cell.mostLines > height && (atTop || !repeats?.(index))) height = Math.max(height, cell.lines(index));
  }
  return height;
}

export function variesInHeight(element: Element): boolean {
  return element.some(({ items, optional }) => optional || items.some(({ cell }) => cell && cell.mostLines > 1));
}

/** An element's height for each index. Most never vary, and then cost nothing to measure. */
export function heightOf(element: Element): (index: number, atTop: boolean) => number {
  const varies = variesInHeight(element);
  return varies
    ? (index, atTop) => element.reduce((sum, line) => sum + lineHeight(line, index, atTop), 0)
    : () => element.length;
}
