// Plain text is formatted a column at a time: one call puts an item into all of its rows on a page.
import { ByteWriter } from './byte-writer.ts';
import { type Cell } from './cell.ts';

/** Rows of blank bytes. */
export class Canvas {
  readonly text: ByteWriter;
  /** For each row, the byte that its columns count from. A text of more bytes than places moves it on for those to its right. */
  readonly starts: number[] = [];

  constructor(capacity: number) {
    this.text = new ByteWriter(capacity);
  }
}

/** Some printings of one item: the index of each, and its row of the canvas. */
export class Batch {
  count = 0;
  readonly indexes: number[] = [];
  readonly rows: number[] = [];

  add(index: number, row: number): void {
    this.indexes[this.count] = index;
    this.rows[this.count++] = row;
  }
}

export interface Place {
  readonly column: number;
  readonly width: number;
  /** The halves of the spare room that lie before a text: 0 on the left, 2 on the right. */
  readonly lean: number;
}

/** The column at which a text of some length starts. */
export function startIn({ column, width, lean }: Place, length: number): number {
  return column + (((width - length) * lean) >> 1);
}

export interface BatchCell extends Cell {
  /** No line takes more places. */
  readonly widest: number;
  /** No line has more bytes than this beyond its places. */
  readonly surplus: number;
  /** Set if it prints the same on every page, for every index. */
  readonly isFixed?: boolean;
  /** Puts the first line of each value into its row. */
  fill(canvas: Canvas, batch: Batch, place: Place): void;
}

export function isBatchCell(cell: Cell): cell is BatchCell {
  return 'fill' in cell;
}
