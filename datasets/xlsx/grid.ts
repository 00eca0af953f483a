import { type Area } from './area.ts';
import { type CellValue, Kind, momentText } from './cell-values.ts';
import { numberText } from './numbers.ts';
import { type Strings, withRoom } from './strings.ts';

/** A tag has a cell's kind in its low four bits, and above them the decimals that it shows. */
export const [KIND_BITS, DECIMALS_SHIFT] = [15, 4];

/** By line. The arrays may end before the last line. */
export interface GridColumn {
  tags: Uint8Array;
  values: Float64Array;
}

/** The cells of a sheet that hold something. A line is a row that has any, counted from 0. */
export class Grid {
  /** By the sheet's column number. */
  readonly columns = new Map<number, GridColumn>();
  readonly merges: Required<Area>[] = [];
  readonly strings: Strings;
  /** The sheet's row number of each line. */
  rows = new Int32Array(64);
  lines = 0;

  constructor(strings: Strings) {
    this.strings = strings;
  }

  get byteLength(): number {
    const cells = [...this.columns.values()].reduce(
      (sum, { tags, values }) => sum + tags.length + values.byteLength,
      0,
    );
    return cells + this.rows.byteLength + this.strings.byteLength;
  }

  /** Rows must come in order. */
  add(row: number, column: number, { kind, value, decimals }: CellValue): void {
    if (!this.lines || this.rows[this.lines - 1] !== row) {
      this.rows = withRoom(this.rows, this.lines + 1);
      this.rows[this.lines++] = row;
    }
    this.put(this.lines - 1, column, kind | (Math.min(decimals, 15) << DECIMALS_SHIFT), value);
  }

  put(line: number, column: number, tag: number, value: number): void {
    let cells = this.columns.get(column);
    if (!cells) this.columns.set(column, (cells = { tags: new Uint8Array(0), values: new Float64Array(0) }));
    if (line >= cells.tags.length) {
      cells.tags = withRoom(cells.tags, line + 1);
      cells.values = withRoom(cells.values, line + 1);
    }
    cells.tags[line] = tag;
    cells.values[line] = value;
  }

  /** A column's cells from line `first` up to `end`, with a tag for each. */
  part(column: number, first: number, end: number): GridColumn {
    const cells = this.columns.get(column);
    const tags = new Uint8Array(end - first);
    if (cells) tags.set(cells.tags.subarray(first, end));
    return { tags, values: cells?.values.subarray(first, end) ?? new Float64Array(0) };
  }

  /** The first line at or below a row. */
  lineFrom(row: number): number {
    let [low, high] = [0, this.lines];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  kind(line: number, column: number): number {
    return (this.columns.get(column)?.tags[line] ?? 0) & KIND_BITS;
  }

  value(line: number, column: number): number {
    return this.columns.get(column)?.values[line] ?? 0;
  }

  text(line: number, column: number): string {
    const [kind, value] = [this.kind(line, column), this.value(line, column)];
    if (kind >= Kind.text) return this.strings.text(value);
    return kind === Kind.empty ? '' : kind >= Kind.date ? momentText(kind, value) : numberText(value);
  }
}
