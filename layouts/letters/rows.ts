import { type Line } from '../pages/layout.ts';
import { type Flow, type RuleStyle, type ShadeStyle, type TextStyle, type Weight } from '../pages/page.ts';

/** A stretch of text in one weight. */
export interface Run {
  readonly text: string;
  readonly weight: Weight;
  /** Its text only keeps the room for a number that is known when the page is drawn. */
  readonly page?: 'number' | 'count';
}

/** Running text at its place in a row. */
export interface Piece extends Flow {
  readonly style: TextStyle;
  readonly runs: readonly Run[];
}

/** One row of a letter's page. */
export interface Row {
  /** On paper, in rows. */
  readonly height: number;
  readonly pieces?: readonly Piece[];
  /** A rule, or a shade behind the pieces. */
  readonly paint?: { readonly style: RuleStyle | ShadeStyle; readonly column: number; readonly width: number };
  /** A row of the table of records: one part of a line, for a record or a group. */
  readonly table?: { readonly line: Line; readonly index: number; readonly part: number; readonly isRecord: boolean };
  /** No page should end after it. */
  keep?: boolean;
  /** An empty row, which no later page starts with; or the end of a page. */
  readonly space?: 'gap' | 'new-page';
  /** What goes before it at the top of a page. */
  headings?: readonly Row[];
}

export const GAP_ROW: Row = { height: 1, space: 'gap' };

/** Spelled out, since spreading an object to add a key would be the dearest step of a letter. */
export function kept({ height, pieces, paint, table, space, headings }: Row): Row {
  return { height, pieces, paint, table, space, headings, keep: true };
}

/** Divides a letter's rows among pages with `room` for so many. */
export function intoPages(rows: readonly Row[], room: number): Row[][] {
  const pages: Row[][] = [];
  for (let at = 0; ;) {
    while (at < rows.length && (pages.length ? rows[at].space : rows[at].space === 'new-page')) at++;
    if (at === rows.length) return pages.length ? pages : [[]];
    const { headings = [] } = rows[at];
    const top = headings.length < room ? headings : [];
    let end = at;
    while (end < rows.length && end - at < room - top.length && rows[end].space !== 'new-page') end++;
    if (end < rows.length && rows[end].space !== 'new-page') {
      let loose = end;
      while (loose > at && rows[loose - 1].keep) loose--;
      // What is kept together over more than half a page would leave too large a hole.
      if (loose > at && end - loose <= room / 2) end = loose;
    }
    const page = [...top, ...rows.slice(at, end)];
    while (page.at(-1)?.space) page.pop();
    pages.push(page);
    at = end;
  }
}
