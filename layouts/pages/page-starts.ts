import { type PageStart } from './furniture.ts';

/** Rows of a few integers in one array, so that a long report keeps no object for each page. */
export class Table {
  length = 0;
  private readonly width: number;
  private values = new Int32Array(64);

  constructor(width: number) {
    this.width = width;
  }

  push(...row: number[]): void {
    if ((this.length + 1) * this.width > this.values.length) {
      const values = new Int32Array(Math.ceil(1.5 * this.values.length));
      values.set(this.values);
      this.values = values;
    }
    this.values.set(row, this.length++ * this.width);
  }

  /** A view of one row. */
  at(index: number): Int32Array {
    return this.values.subarray(index * this.width, (index + 1) * this.width);
  }
}

/** Where each page starts. */
export class PageStarts {
  private readonly table = new Table(4);

  get length(): number {
    return this.table.length;
  }

  push({ block, piece, row, restarts, isCramped }: PageStart): void {
    this.table.push(block, piece, row, Number(restarts) + 2 * Number(isCramped));
  }

  at(index: number): PageStart {
    const [block, piece, row, flags] = this.table.at(index);
    return { block, piece, row, restarts: (flags & 1) > 0, isCramped: flags > 1 };
  }
}
