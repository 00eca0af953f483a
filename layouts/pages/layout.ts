import { type Attributes, type Path, type Rows } from '../../core/index.ts';
import { type Cell } from '../cells/cell.ts';
import { type Align, type Style, type Total } from './page.ts';
import { type Paper } from './paper.ts';
import { type Picture } from './picture.ts';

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
  readonly attributes: ((index: number) => Attributes | undefined) | undefined;
  /** Splits a line of its text into stretches with attributes of their own, each of so many bytes and places. */
  readonly runs: ((index: number, line: number) => readonly Stretch[] | undefined) | undefined;
  /** It lies over the rows from this line on, and makes the line no taller. */
  readonly picture: Picture | undefined;
}

export interface Stretch {
  readonly bytes: number;
  readonly length: number;
  readonly attributes?: Attributes;
}

/** Items side by side, from left to right. A wrapped value makes it taller. */
export interface Line {
  readonly items: readonly Item[];
  /** Takes no room where all its values are blank. */
  readonly optional?: boolean;
}

/** The lines that print for one page, record or group. */
export type Element = readonly Line[];

/** A new page always, or with a number only if fewer lines than that are left before it, or at most that many after it. */
export interface NewPage {
  readonly before?: boolean | number;
  readonly after?: boolean | number;
}

export interface Grouping {
  /** Each group's first entry of the list, then the number of entries. */
  readonly starts: Rows;
  readonly header: Element;
  /** Takes the header's place on a group's further pages. Without it, the header repeats. */
  readonly continued?: Element;
  readonly footer: Element;
  /** Leave an empty line between two groups. */
  readonly spaced: boolean;
  /** Each group starts a page, and its pages are numbered by themselves. */
  readonly restarts?: boolean;
  /** Names a group in a bookmark. */
  readonly label?: (group: number) => string;
}

/** Totals that go from the foot of a page to the top of the next. Both print for the last entry of the earlier page. */
export interface Forward {
  readonly carried: Element;
  readonly brought: Element;
  /** The first entry of each group that they add up, then the number of entries. Nothing is carried into a new group. */
  readonly starts: Rows;
}

/** Which page is being drawn, for the cells that print it. */
export interface Folio {
  number: number;
  count: number;
  /** The places kept for a page's number. */
  readonly digits: number;
}

/** A result's values bound to places on the grid. Elements that print once do so for index 0. */
export interface Parts {
  /** The columns of the grid. */
  readonly width: number;
  /** For a report that is continued on further sheets: how many. Each has the next `width` columns of every line. */
  readonly panels?: number;
  /** Every character beyond ASCII that can print. */
  readonly characters: ReadonlySet<string>;
  readonly hasItalics?: boolean;
  /** On every page. It prints for the page's first entry, as does the header. */
  readonly title: Element;
  /** Under the first page's title, before the header. */
  readonly preface: Element;
  /** The columns' headings, on every page that has entries. */
  readonly header: Element;
  /** How many times `list` prints: once a record or, in a summary, once a deepest group. */
  readonly entries: number;
  readonly list: Element;
  /** The outermost first. */
  readonly groupings: readonly Grouping[];
  readonly forward?: Forward;
  /** Kept with the last entry: the grand total, or the word that there are no records. */
  readonly ending: Element;
  /** At the foot of every page. It prints for the page's last entry. */
  readonly pageFooter: Element;
  /** Each is kept on one page, if it fits on one. */
  readonly appendices: readonly Element[];
  /** For the preface, the list, the ending, an appendix, or a group's header or footer; each must be an array of its own. */
  readonly newPages?: ReadonlyMap<Element, NewPage>;
  /** Where those that the user designed are in the notebook. Such an element that is taller than a page is refused. */
  readonly paths?: ReadonlyMap<Element, Path>;
}

export interface Layout extends Parts {
  readonly paper: Paper;
  readonly folio: Folio;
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
  return {
    column,
    width,
    align,
    style,
    cell,
    repeats,
    total,
    attributes: undefined,
    runs: undefined,
    picture: undefined,
  };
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

/** Whether an element has the same height for every index, at the top of a page. */
export function isEven(element: Element): boolean {
  return element.every(({ items, optional }) =>
    items.every(({ cell }) => !cell || cell.isEven || cell.mostLines <= (optional ? 0 : 1)),
  );
}

/** An element's height for each index. Most never vary, and then cost nothing to measure. */
export function heightOf(element: Element): (index: number, atTop: boolean) => number {
  if (!variesInHeight(element)) return () => element.length;
  return (index, atTop) => {
    let sum = 0;
    for (const line of element) sum += lineHeight(line, index, atTop);
    return sum;
  };
}

/** The most lines that an element takes for any index. */
export function tallest(element: Element): number {
  return element.reduce(
    (sum, { items, optional }) =>
      sum + items.reduce((most, { cell }) => Math.max(most, cell?.mostLines ?? 0), optional ? 0 : 1),
    0,
  );
}
