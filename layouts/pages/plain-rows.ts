import { Batch, type BatchCell, type Canvas, isBatchCell, type Place } from '../cells/batch.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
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

/** A line whose items lie apart and in order, and its printings on the page. */
export class PlainLine {
  readonly batch = new Batch();
  readonly slots: readonly Slot[];
  /** The column after its last item. */
  readonly width: number;
  /** The bytes that a row needs, with its line feed. */
  readonly size: number;

  constructor(slots: readonly Slot[]) {
    this.slots = slots;
    this.width = slots.reduce((_, { column, width }) => column + width, 0);
    this.size = slots.reduce((sum, { cell }) => sum + (cell?.surplus ?? 0), this.width + 1);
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
export class PlainRows implements Canvas {
  count = 0;
  readonly text = new ByteWriter(8192);
  readonly starts: number[] = [];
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
    const { starts, pageRows, firsts, widths, atTop } = this;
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
    this.text.reserve(this.size).fill(BLANK, 0, this.size);
    for (let line; (line = this.used.pop()); line.batch.count = 0) {
      for (const slot of line.slots) {
        const { item, cell } = slot;
        const batch = item.repeats || item.attributes ? this.shownOf(line.batch, item) : line.batch;
        if (cell) cell.fill(this, batch, slot);
        else this.rule(batch, slot);
      }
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

  private rule({ count, rows }: Batch, { column, width, item }: Slot): void {
    for (let i = 0; i < count; i++) {
      const at = this.starts[rows[i]] + column;
      this.text.bytes.fill(ruleByte(item.style), at, at + width);
    }
  }

  /** Writes a row and those right under it, without their last blanks. Returns the first that is left. */
  write(first: number, out: ByteWriter): number {
    const { text, starts, pageRows, firsts, widths, count } = this;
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
