// Gathering a sorted column takes longer than all the rest of a first page. So a list measures its file's values where they
// lie, prints the first few pages from there, and gathers only for a reader who goes on.
import { type Placed, type Rows } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';

/** The values that are measured at once. */
const WINDOW_BITS = 10;
const WINDOW = 1 << WINDOW_BITS;
/** A sample has one of so many windows. */
const STRIDE = 64;
/** A file of up to so many times the report's records is quicker to search in its own order than the report in its. */
const MOST_SEARCHED = 4;
/** After so many values, one by one, gathering them all is quicker. */
const MOST_SINGLY = 4096;

export type Values = Float64Array | Int32Array;

/** Values that print on one line, with no string made. */
export interface Direct<Own extends Values> {
  /** None of those to be printed is wider. */
  readonly bound: number;
  window(length: number): Own;
  widest(values: Own): number;
  cell(values: Own, widest: number): BatchCell;
}

export type Source = Placed & { readonly rows?: Rows };

// A loop for codes and one for numbers keeps each to the few kinds of array that it meets.
function readCodes(stored: ArrayLike<number>, rows: Rows | undefined, first: number, codes: Int32Array): void {
  for (let i = 0; i < codes.length; i++) {
    const row = rows ? rows[first + i] : first + i;
    codes[i] = row < 0 ? 0 : stored[row];
  }
}

function readNumbers(
  stored: ArrayLike<number>,
  valid: Uint8Array | undefined,
  rows: Rows | undefined,
  first: number,
  numbers: Float64Array,
): void {
  for (let i = 0; i < numbers.length; i++) {
    const row = rows ? rows[first + i] : first + i;
    if (row < 0 || (valid && !(valid[row >> 3] & (1 << (row & 7))))) numbers[i] = NaN;
    else numbers[i] = stored[row];
  }
}

/** Fills a window with the values of the records from `first` on. */
function read({ values, valid, rows }: Source, first: number, window: Values): void {
  if (window instanceof Int32Array) readCodes(values, rows, first, window);
  else readNumbers(values, valid, rows, first, window);
}

/** The widest value in every so many windows of the records. */
function search<Own extends Values>(source: Source, count: number, direct: Direct<Own>, stride: number): number {
  const window = direct.window(Math.min(WINDOW, count));
  let widest = 0;
  for (let first = 0; first < count && widest < direct.bound; first += stride * WINDOW) {
    read(source, Math.min(first, count - window.length), window);
    widest = Math.max(widest, direct.widest(window));
  }
  return widest;
}

/** For each window of the whole file, 1 if it may have a value wider than `widest`. */
function widerWindows<Own extends Values>({ values }: Source, direct: Direct<Own>, widest: number): Uint8Array {
  const window = direct.window(Math.min(WINDOW, values.length));
  return new Uint8Array(Math.ceil(values.length / WINDOW)).map((_, at) => {
    const first = Math.min(at * WINDOW, values.length - window.length);
    window.set((values as Int32Array).subarray(first, first + window.length));
    return Number(direct.widest(window) > widest);
  });
}

function rowsIn(rows: Rows, windows: Uint8Array): Rows {
  const found = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0 && windows[rows[i] >> WINDOW_BITS]) found[count++] = rows[i];
  return found.subarray(0, count);
}

/** The width of the widest of so many values. Mostly a sample has one that reaches the bound. */
export function widestIn<Own extends Values>(source: Source, count: number, direct: Direct<Own>): number {
  const sampled = search(source, count, direct, STRIDE);
  if (sampled === direct.bound || count <= WINDOW) return sampled;
  if (!source.rows || source.values.length > MOST_SEARCHED * count) return search(source, count, direct, 1);
  const windows = widerWindows(source, direct, sampled);
  if (!windows.includes(1)) return sampled;
  const rows = rowsIn(source.rows, windows);
  return Math.max(sampled, search({ ...source, rows }, rows.length, direct, 1));
}

export class PlacedCell implements BatchCell {
  readonly mostLines: number;
  readonly widest: number;
  readonly surplus = 0;
  private readonly source: Source;
  private readonly one: Values;
  /** Prints `one`. */
  private readonly single: BatchCell;
  private readonly gather: () => BatchCell;
  private gathered: BatchCell | undefined = undefined;
  private reads = 0;

  /** `all` gathers the values. */
  constructor(source: Source, direct: Direct<Values>, widest: number, all: () => Values) {
    this.one = direct.window(1);
    this.single = direct.cell(this.one, widest);
    this.mostLines = this.single.mostLines;
    this.widest = widest;
    this.source = source;
    this.gather = () => direct.cell(all(), widest);
  }

  private singleAt(index: number): BatchCell {
    if (++this.reads > MOST_SINGLY) this.gathered = this.gather();
    read(this.source, index, this.one);
    return this.single;
  }

  lines(index: number): number {
    return this.gathered ? this.gathered.lines(index) : this.singleAt(index).lines(0);
  }

  write(index: number, line: number, out: ByteWriter): number {
    return this.gathered ? this.gathered.write(index, line, out) : this.singleAt(index).write(0, line, out);
  }

  fill(canvas: Canvas, batch: Batch, place: Place): void {
    (this.gathered ??= this.gather()).fill(canvas, batch, place);
  }
}
