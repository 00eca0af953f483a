import { type PageStart } from './furniture.ts';

/** Rows of four integers in one array, so that a long report keeps no object for each page. */
export class Table {
  length = 0;
  private values = new Int32Array(16);

  push(first: number, second: number, third: number, fourth: number): void {
    const at = 4 * this.length++;
    if (at + 4 > this.values.length) {
      const values = new Int32Array(Math.ceil(1.5 * this.values.length));
      values.set(this.values);
      this.values = values;
    }
    this.values[at] = first;
    this.values[at + 1] = second;
    this.values[at + 2] = third;
    this.values[at + 3] = fourth;
  }

  at(row: number, column: number): number {
    return this.values[4 * row + column];
  }
}

/** Where each page starts. */
export class PageStarts {
  private readonly table = new Table();

  get length(): number {
    return this.table.length;
  }

  push({ block, piece, row, restarts, isCramped }: PageStart): void {
    this.table.push(block, piece, row, Number(restarts) + 2 * Number(isCramped));
  }

  /** Adds a page that starts like the last, some blocks further on. */
  repeat(blocks: number): void {
    const { table } = this;
    const last = table.length - 1;
    table.push(table.at(last, 0) + blocks, 0, 0, table.at(last, 3));
  }

  restarts(index: number): boolean {
    return (this.table.at(index, 3) & 1) > 0;
  }

  at(index: number): PageStart {
    const { table } = this;
    return {
      block: table.at(index, 0),
      piece: table.at(index, 1),
      row: table.at(index, 2),
      restarts: this.restarts(index),
      isCramped: table.at(index, 3) > 1,
    };
  }
}
