import { type Element, type Item, type Line, lineHeight, type Stretch, variesInHeight } from './layout.ts';
import { type Band, type Page } from './page.ts';
import { type PlainRows } from './plain-rows.ts';

/** More than any element has. Unlike infinity, it keeps the loop to small integers. */
const ALL_ROWS = 2 ** 30 - 1;

/** Prints elements down a page. */
export class Pen {
  /** The row that the next line has. */
  row = 0;
  /** Nothing prints from this row on. */
  endRow = 0;
  private readonly page: Page;
  private readonly width: number;
  /** The first column of the panel that is being drawn. */
  private left = 0;
  private panel = 0;
  private structured = false;
  private plain: PlainRows | undefined = undefined;

  constructor(page: Page, width: number) {
    this.page = page;
    this.width = width;
  }

  /** The rows that `plain` can take go there, and get no spans. */
  start(panel: number, structured: boolean, rows: number, plain?: PlainRows): void {
    this.row = 0;
    this.endRow = rows;
    this.panel = panel;
    this.left = panel * this.width;
    this.structured = structured;
    this.plain = plain;
  }

  /** Prints the list for some entries in turn, none of which is at the top of the page. */
  entries(list: Element, first: number, count: number): void {
    if (!count) return;
    const isOneRow = this.plain && list.length === 1 && !variesInHeight(list) && this.row + count <= this.endRow;
    if (isOneRow && this.tookPlain(list[0], first, count, false)) this.row += count;
    else for (let index = first; index < first + count; index++) this.element(list, index, 'record', false);
  }

  /** Prints an element's rows from `from` up to `to`. `atTop` shows the values that would only repeat. */
  element(element: Element, index: number, kind: Band['kind'], atTop: boolean, from = 0, to = ALL_ROWS): void {
    const first = this.row;
    let at = 0;
    for (const line of element) {
      const height = lineHeight(line, index, atTop);
      for (
        let part = Math.max(0, from - at);
        part < height && at + part < to && this.row < this.endRow;
        part++, this.row++
      )
        if (part || !this.tookPlain(line, index, 1, atTop)) this.line(line, index, part, atTop);
      at += height;
    }
    if (this.structured && this.row > first) this.page.bands.push({ kind, row: first, rows: this.row - first });
  }

  private tookPlain(line: Line, index: number, count: number, atTop: boolean): boolean {
    const own = this.plain?.lineFor(line, this.panel, this.width);
    if (own) this.plain?.add(own, this.row, index, count, atTop);
    return Boolean(own);
  }

  private line({ items }: Line, index: number, part: number, atTop: boolean): void {
    const { page, row, left } = this;
    for (const item of items) {
      if (item.column < left || item.column >= left + this.width) continue;
      if (item.repeats && !(atTop && item.cell) && item.repeats(index)) continue;
      const { column, width, align, picture } = item;
      if (picture && !part) page.pictures.push({ row, column: column - left, width, align, picture });
      const from = page.text.length;
      const length = item.cell ? item.cell.write(index, part, page.text) : 0;
      if (!length && (item.cell || picture)) continue;
      const stretches = item.runs?.(index, part);
      if (stretches) this.stretches(item, index, from, length, stretches);
      else {
        const span = page.add(row, item, index, from, length);
        span.column -= left;
        span.attributes = item.attributes?.(index);
      }
    }
  }

  /** A text of several stretches is set as running text. */
  private stretches(item: Item, index: number, start: number, length: number, stretches: readonly Stretch[]): void {
    const flow = { column: item.column - this.left, width: item.width, align: item.align };
    const own = item.attributes?.(index);
    let column = flow.column + Math.floor({ left: 0, center: 0.5, right: 1 }[item.align] * (item.width - length));
    let from = start;
    for (const stretch of stretches) {
      const span = this.page.add(
        this.row,
        { ...item, column, width: stretch.length, align: 'left' },
        index,
        from,
        stretch.length,
      );
      span.to = from += stretch.bytes;
      span.flow = flow;
      span.attributes = stretch.attributes ? { ...own, ...stretch.attributes } : own;
      column += stretch.length;
    }
  }
}
