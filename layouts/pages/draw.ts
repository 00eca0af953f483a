import { type Look } from '../looks/look.ts';
import { Blocks, PREFACE } from './blocks.ts';
import { eachAbove, footRows, forwardedEntry, lastEntry } from './furniture.ts';
import { type Element, type Layout, tallest } from './layout.ts';
import { type Band, Page } from './page.ts';
import { type PageStarts, Table } from './page-starts.ts';
import { type Paper } from './paper.ts';
import { Pen } from './pen.ts';

/** A paginated report. Any page can be drawn at any time. */
export interface Paginated {
  readonly layout: {
    readonly title: string;
    readonly paper: Paper;
    readonly look: Look;
    /** Every character beyond ASCII that can print. */
    readonly characters: ReadonlySet<string>;
    readonly hasItalics?: boolean;
  };
  readonly count: number;
  /** Draws the page at an index, from 0, if wanted with its bands and bookmarks. The result is valid until the next call. */
  draw(index: number, structured?: boolean): Page;
}

/** The pages of a layout. */
export class Pages implements Paginated {
  readonly layout: Paginated['layout'];
  readonly count: number;
  readonly parts: Layout;
  private readonly starts: PageStarts;
  /** For each page: its start, its panel, its number, and how many pages are numbered with it. */
  private readonly sheets = new Table(4);
  private readonly page = new Page();
  private readonly pen: Pen;

  constructor(parts: Layout, starts: PageStarts, title: string, look: Look) {
    const { paper, characters, hasItalics, panels = 1 } = (this.parts = parts);
    const { sheets } = this;
    this.layout = { title, paper, look, characters, hasItalics };
    this.starts = starts;
    this.pen = new Pen(this.page, parts.width);
    for (let at = 0, number = 0; at < starts.length; at++) {
      if (starts.at(at).restarts) number = 0;
      for (let panel = 0; panel < panels; panel++)
        if (!panel || this.hasOwn(at, panel)) sheets.push(at, panel, ++number, 0);
    }
    this.count = sheets.length;
    for (let index = this.count - 1, count = 0; index >= 0; index--) {
      const sheet = sheets.at(index);
      sheet[3] = count ||= sheet[2];
      if (sheet[2] === 1) count = 0;
    }
  }

  /** Whether a further panel has more on a page than what every page has. Whole entries always do. */
  private hasOwn(at: number, panel: number): boolean {
    const { block, piece, row } = this.starts.at(at);
    if (block >= 0 && block < this.parts.entries && !piece && !row) return true;
    const { spans, count, bands } = this.drawn(at, panel, true);
    const own = bands.filter(({ kind }) => kind === 'record' || kind === 'total');
    return spans.some(
      (span, i) =>
        i < count && span.length && own.some((band) => span.row >= band.row && span.row < band.row + band.rows),
    );
  }

  draw(index: number, structured = false): Page {
    const [start, panel, number, count] = this.sheets.at(index);
    Object.assign(this.parts.folio, { number, count });
    const page = this.drawn(start, panel, structured);
    page.number = index + 1;
    return page;
  }

  private drawn(at: number, panel: number, structured: boolean): Page {
    const { parts, page, pen } = this;
    const [start, next] = [this.starts.at(at), at + 1 < this.starts.length ? this.starts.at(at + 1) : undefined];
    const blocks = new Blocks(parts, start.block);
    const whole = (element: Element, index: number, kind: Band['kind']): void =>
      pen.element(element, index, kind, true);
    page.clear(0);
    pen.start(panel, structured, parts.paper.rows);
    eachAbove(parts, blocks, start, whole);
    pen.endRow -= footRows(parts) + tallest(parts.forward?.carried ?? []);
    for (; blocks.at < blocks.count; blocks.next()) {
      const isFirst = blocks.at === start.block;
      const isLast = blocks.at === next?.block;
      const end = isLast ? next.piece + Math.sign(next.row) : blocks.length;
      const opensList = blocks.at === 0 && start.block === PREFACE;
      if (end && !isFirst) pen.row += blocks.gap();
      if (end && opensList) whole(parts.header, 0, 'headings');
      for (let piece = isFirst ? start.piece : 0; piece < end; piece++) {
        const { element, index, kind, depth } = blocks.pieces[piece];
        const from = isFirst && piece === start.piece ? start.row : 0;
        const label = structured && kind === 'group' && !from && !panel ? parts.groupings[depth].label : undefined;
        if (label) page.bookmarks.push({ depth, label: label(index), row: pen.row });
        pen.element(
          element,
          index,
          kind,
          isFirst || opensList,
          from,
          isLast && piece === next.piece ? next.row : Infinity,
        );
      }
      if (isLast) break;
    }
    page.rows = pen.row = Math.min(pen.row, pen.endRow);
    pen.endRow = parts.paper.rows;
    const forwarded = next && forwardedEntry(parts, blocks, next);
    if (parts.forward && forwarded !== undefined) whole(parts.forward.carried, forwarded, 'furniture');
    page.rows = pen.row;
    if (!parts.pageFooter.length) return page;
    page.footRow = pen.row = parts.paper.rows - footRows(parts) + 1;
    whole(parts.pageFooter, Math.max(0, next ? lastEntry(parts, blocks, next) : parts.entries - 1), 'furniture');
    page.rows = parts.paper.rows;
    return page;
  }
}
