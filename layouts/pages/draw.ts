import { Blocks } from './blocks.ts';
import { type Element, type Layout, type Line, lineHeight } from './layout.ts';
import { Page } from './page.ts';
import { type PageStart } from './paginate.ts';

/** A paginated report. Any page can be drawn at any time. */
export interface Paginated {
  readonly layout: Pick<Layout, 'title' | 'paper' | 'characters'> & { readonly hasItalics?: boolean };
  readonly count: number;
  /** Draws the page at an index, from 0. The result is valid until the next call. */
  draw(index: number): Page;
}

/** The pages of a layout. */
export class Pages implements Paginated {
  readonly layout: Layout;
  readonly count: number;
  private readonly starts: readonly PageStart[];
  private readonly page = new Page();
  /** The row that the next line would have. Rows above `firstRow` belong to the page before. */
  private row = 0;
  private firstRow = 0;
  /** Rows from this one on belong to the next page. */
  private endRow = 0;

  constructor(layout: Layout, starts: readonly PageStart[]) {
    this.layout = layout;
    this.starts = starts;
    this.count = layout.folio.count = starts.length;
  }

  draw(index: number): Page {
    const { layout, page } = this;
    page.clear((layout.folio.number = index + 1));
    this.row = this.firstRow = 0;
    this.endRow = layout.paper.rows;
    this.element(layout.top, 0, true);

    const { block, skipped } = this.starts[index];
    const next = this.starts.at(index + 1);
    const blocks = new Blocks(layout, block);
    const end = next ? Math.max(next.block, block + 1) : blocks.count;
    this.firstRow = this.row;
    this.row -= skipped;
    if (next?.block === block) this.endRow = Math.min(this.endRow, this.row + next.skipped);
    for (; blocks.at < end; blocks.next()) {
      if (blocks.at > block) this.row += blocks.gap();
      blocks.each(blocks.at === block, this.element);
    }
    page.rows = Math.min(this.row, this.endRow);
    return page;
  }

  private readonly element = (element: Element, index: number, atTop: boolean): void => {
    for (const line of element) {
      const height = lineHeight(line, index, atTop);
      const last = Math.min(height, this.endRow - this.row);
      for (let part = Math.max(0, this.firstRow - this.row); part < last; part++) this.line(line, index, part, atTop);
      this.row += height;
    }
  };

  private line({ items }: Line, index: number, part: number, atTop: boolean): void {
    const { page } = this;
    const row = this.row + part;
    for (const item of items) {
      const from = page.text.length;
      if (item.repeats && !(atTop && item.cell) && item.repeats(index)) continue;
      const length = item.cell ? item.cell.write(index, part, page.text) : 0;
      if (length || !item.cell) page.add(row, item, index, from, length);
    }
  }
}
