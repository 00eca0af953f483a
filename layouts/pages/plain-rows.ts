import { Batch, type BatchCell, Canvas, isBatchCell, type Place } from '../cells/batch.ts';
import { type ByteWriter, putBytes } from '../cells/byte-writer.ts';
import { type Item, type Line } from './layout.ts';
import { ruleByte } from './page.ts';

const [LINE_FEED, BLANK] = [10, 32];
const LEANS = { left: 0, center: 1, right: 2 } as const;
/** Every row keeps room for its worst text, so a line with more bytes than this to a place is left to spans. */
const MOST_BYTES_A_PLACE = 8;

interface Slot extends Place {
  readonly item: Item;
  /** Missing for a rule. */
  readonly cell: BatchCell | undefined;
}

function fillSlot(canvas: Canvas, batch: Batch, slot: Slot): void {
  if (slot.cell) return slot.cell.fill(canvas, batch, slot);
  for (let i = 0; i < batch.count; i++) {
    const at = canvas.starts[batch.rows[i]] + slot.column;
    canvas.text.bytes.fill(ruleByte(slot.item.style), at, at + slot.width);
  }
}

function isFixed({ cell, item }: Slot): boolean {
  return (!cell || cell.isFixed === true) && !item.repeats && !item.attributes;
}

/** A line whose items lie apart and in order, and its printings on the page. */
export class PlainLine {
  readonly batch = new Batch();
  /** Those that its ground does not have. */
  readonly slots: Slot[] = [];
  /** Its headings and rules, if it has any and no text can shift them. */
  readonly ground: DataView | undefined = undefined;
  /** The column after its last item. */
  readonly width: number;
  /** The bytes that a row needs, with its line feed. */
  readonly size: number;

  constructor(slots: readonly Slot[]) {
    this.width = slots.reduce((_, { column, width }) => column + width, 0);
    this.size = slots.reduce((sum, { cell }) => sum + (cell?.surplus ?? 0), this.width + 1);
    const fixed = this.size === this.width + 1 ? slots.filter(isFixed) : [];
    for (const slot of slots) if (!fixed.includes(slot)) this.slots.push(slot);
    if (!fixed.length) return;
    const [canvas, once] = [new Canvas(this.width), new Batch()];
    canvas.starts.push(0);
    canvas.text.repeat(BLANK, this.width);
    once.add(0, 0);
    for (const slot of fixed) fillSlot(canvas, once, slot);
    this.ground = canvas.text.view;
  }
}

/** The part of a line that lies in a panel, or null if it needs spans. */
function plainLine({ items }: Line, left: number, right: number): PlainLine | null {
  const slots: Slot[] = [];
  let end = left;
  for (const item of items) {
    const { cell, column, width, align } = item;
    if (column < left || column >= right || (!cell && !ruleByte(item.style))) continue;
    if (item.runs || item.picture || column < end) return null;
    if (cell && !(isBatchCell(cell) && cell.widest <= width && cell.surplus <= MOST_BYTES_A_PLACE * width)) return null;
    slots.push({ column: column - left, width, lean: LEANS[align], item, cell });
    end = column + width;
  }
  return new PlainLine(slots);
}

/** The rows of a page of plain text that need no spans. They are noted as the page is drawn, then formatted by columns. */
export class PlainRows {
  count = 0;
  private readonly canvas = new Canvas(8192);
  /** For each of them: its row of the page, its first byte, its line's width, and whether it shows values that repeat. */
  readonly pageRows: number[] = [];
  private readonly firsts: number[] = [];
  private readonly widths: number[] = [];
  private readonly atTop: boolean[] = [];
  private size = 0;
  private readonly used: PlainLine[] = [];
  private readonly shown = new Batch();
  private readonly linesByPanel: Map<Line, PlainLine | null>[] = [];

  lineFor(line: Line, panel: number, width: number): PlainLine | null {
    const lines = (this.linesByPanel[panel] ??= new Map());
    let known = lines.get(line);
    if (known === undefined) lines.set(line, (known = plainLine(line, panel * width, (panel + 1) * width)));
    return known;
  }

  /** Notes that a line prints for `count` indexes in turn, on as many rows. */
  add(line: PlainLine, pageRow: number, index: number, count: number, isAtTop: boolean): void {
    const { pageRows, firsts, widths, atTop } = this;
    const { starts } = this.canvas;
    const { batch, width, size } = line;
    if (!batch.count) this.used.push(line);
    for (let i = 0, row = this.count; i < count; i++, row++) {
      batch.add(index + i, row);
      pageRows[row] = pageRow + i;
      starts[row] = firsts[row] = this.size + i * size;
      widths[row] = width;
      atTop[row] = isAtTop;
    }
    this.count += count;
    this.size += count * size;
  }

  /** Formats the rows that have been noted. */
  fill(): void {
    const { canvas } = this;
    canvas.text.reserve(this.size).fill(BLANK, 0, this.size);
    for (let line; (line = this.used.pop()); line.batch.count = 0) {
      const { ground, batch, width } = line;
      for (let i = 0; ground && i < batch.count; i++)
        putBytes(canvas.text.view, canvas.starts[batch.rows[i]], ground, 0, width);
      for (const slot of line.slots)
        fillSlot(canvas, slot.item.repeats || slot.item.attributes ? this.shownOf(batch, slot.item) : batch, slot);
    }
  }

  private shownOf({ count, indexes, rows }: Batch, { cell, repeats, attributes }: Item): Batch {
    const { shown, atTop } = this;
    shown.count = 0;
    for (let i = 0; i < count; i++) {
      if (repeats && !(cell && atTop[rows[i]]) && repeats(indexes[i])) continue;
      if (!attributes?.(indexes[i])?.hidden) shown.add(indexes[i], rows[i]);
    }
    return shown;
  }

  /** Writes a row and those right under it, without their last blanks. Returns the first that is left. */
  write(first: number, out: ByteWriter): number {
    const { pageRows, firsts, widths, count } = this;
    const { text, starts } = this.canvas;
    const { bytes } = text;
    let from = firsts[first];
    for (let row = first; ; row++) {
      let end = starts[row] + widths[row];
      while (end > firsts[row] && bytes[end - 1] === BLANK) end--;
      bytes[end++] = LINE_FEED;
      const isLast = row + 1 === count || pageRows[row + 1] !== pageRows[row] + 1;
      // Rows that are full lie end to end, and move as one.
      if (!isLast && end === firsts[row + 1]) continue;
      out.append(text, from, end);
      if (isLast) return row + 1;
      from = firsts[row + 1];
    }
  }

  clear(): void {
    this.count = this.size = 0;
  }
}
