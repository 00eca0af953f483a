import { type Look } from '../looks/look.ts';
import { Blocks, PREFACE } from './blocks.ts';
import { eachAbove, footRows, forwardedEntry, lastEntry, type Visit } from './furniture.ts';
import { type Layout, tallest } from './layout.ts';
import { Page } from './page.ts';
import { type PageStarts, Table } from './page-starts.ts';
import { type Paper } from './paper.ts';
import { Pen } from './pen.ts';
import { type PlainRows } from './plain-rows.ts';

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
  /**
   * Draws the page at an index, from 0, if wanted with its bands and bookmarks. The result is valid until the next call.
   * The rows that `plain` can take may go there instead.
   */
  draw(index: number, structured?: boolean, plain?: PlainRows): Page;
}

/** The pages of a layout. */
export class Pages implements Paginated {
  readonly layout: Paginated['layout'];
  readonly count: number;
  readonly parts: Layout;
  private readonly starts: PageStarts;
  /** For each page: its start, its panel, its number, and its section. */
  private readonly sheets = new Table();
  /** The pages of each section, which are numbered by themselves. */
  private readonly sections: number[] = [];
  /** The rows that each page keeps free at its end. */
  private readonly reserved: number;
  private readonly page = new Page();
  private readonly pen: Pen;
  private readonly blocks: Blocks;
  private readonly whole: Visit = (element, index, kind) => this.pen.element(element, index, kind, true);

  constructor(parts: Layout, starts: PageStarts, title: string, look: Look) {
    const { paper, characters, hasItalics, panels = 1 } = (this.parts = parts);
    this.layout = { title, paper, look, characters, hasItalics };
    this.starts = starts;
    this.pen = new Pen(this.page, parts.width);
    this.blocks = new Blocks(parts, 0);
    this.reserved = footRows(parts) + tallest(parts.forward?.carried ?? []);
    this.number(panels);
    this.count = this.sheets.length;
  }

  private number(panels: number): void {
    const { starts, sheets, sections } = this;
    for (let at = 0; at < starts.length; at++) {
      if (!at || starts.restarts(at)) sections.push(0);
      const section = sections.length - 1;
      for (let panel = 0; panel < panels; panel++)
        if (!panel || this.hasOwn(at, panel)) sheets.push(at, panel, ++sections[section], section);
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

  draw(index: number, structured = false, plain?: PlainRows): Page {
    const { sheets, parts } = this;
    parts.folio.number = sheets.at(index, 2);
    parts.folio.count = this.sections[sheets.at(index, 3)];
    const page = this.drawn(sheets.at(index, 0), sheets.at(index, 1), structured, plain);
    page.number = index + 1;
    return page;
  }

  private drawn(at: number, panel: number, structured: boolean, plain?: PlainRows): Page {
    const { parts, page, pen, blocks, whole } = this;
    const start = this.starts.at(at);
    const next = at + 1 < this.starts.length ? this.starts.at(at + 1) : undefined;
    blocks.seek(start.block);
    page.clear(0);
    pen.start(panel, structured, parts.paper.rows, plain);
    eachAbove(parts, blocks, start, whole);
    pen.endRow -= this.reserved;
    while (blocks.at < blocks.count) {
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
          isLast && piece === next.piece ? next.row : undefined,
        );
      }
      if (isLast) break;
      const bare = Math.min(blocks.bareAhead(), (next?.block ?? blocks.count) - blocks.at - 1);
      pen.entries(parts.list, blocks.at + 1, bare);
      blocks.next(bare);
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
