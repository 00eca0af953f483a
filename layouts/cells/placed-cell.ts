// A list prints its file's values from where they lie, a few at a time. No column is gathered for a first page, and a long
// report needs no memory for one.
import { type Placed, type Rows } from '../../core/index.ts';
import { Batch, type BatchCell, type Canvas, type Place } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Content } from './cell.ts';

const WINDOW = 256;
/** Sorted values are alike nearby, so a search looks at every so many windows first. */
const STRIDE = 64;

type Window = Float64Array | Int32Array;

/** Values that print on one line, with no string made. */
export interface Direct<Values extends Window> {
  /** None of those to be printed is wider. */
  readonly bound: number;
  widest(values: Values): number;
  cell(values: Values, widest: number): BatchCell;
}

/** The values of the records, by their indexes. */
export class Source {
  private readonly values: ArrayLike<number>;
  private readonly valid: Uint8Array | undefined;
  private readonly rows: Rows | undefined;

  constructor({ values, valid }: Placed, rows?: Rows) {
    this.values = values;
    this.valid = valid;
    this.rows = rows;
  }

  /** `wanted` holds indexes, and is left with their rows. */
  read(wanted: Int32Array, count: number, window: Window): void {
    const { values, valid, rows } = this;
    if (rows) for (let i = 0; i < count; i++) wanted[i] = rows[wanted[i]];
    if (window instanceof Int32Array) for (let i = 0; i < count; i++) window[i] = wanted[i] < 0 ? 0 : values[wanted[i]];
    else for (let i = 0; i < count; i++) window[i] = wanted[i] < 0 ? NaN : values[wanted[i]];
    if (valid) for (let i = 0; i < count; i++) if (!(valid[wanted[i] >> 3] & (1 << (wanted[i] & 7)))) window[i] = NaN;
  }
}

/** Every use of these ends before the next begins. */
const wanted = new Int32Array(WINDOW);
export const NUMBERS = new Float64Array(WINDOW);
export const CODES = new Int32Array(WINDOW);

class PlacedCell implements BatchCell {
  readonly mostLines: number;
  readonly widest: number;
  readonly surplus = 0;
  private readonly source: Source;
  private readonly window: Window;
  /** Prints from the window. */
  private readonly cell: BatchCell;
  private readonly batch = new Batch();

  constructor(source: Source, window: Window, cell: BatchCell) {
    this.mostLines = cell.mostLines;
    this.widest = cell.widest;
    this.source = source;
    this.window = window;
    this.cell = cell;
  }

  lines(index: number): number {
    wanted[0] = index;
    this.source.read(wanted, 1, this.window);
    return this.cell.lines(0);
  }

  write(index: number, line: number, out: ByteWriter): number {
    wanted[0] = index;
    this.source.read(wanted, 1, this.window);
    return this.cell.write(0, line, out);
  }

  fill(canvas: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { batch } = this;
    for (let done = 0; done < count; done += batch.count) {
      batch.count = 0;
      for (let i = 0; i < WINDOW && done + i < count; i++) {
        wanted[i] = indexes[done + i];
        batch.add(i, rows[done + i]);
      }
      this.source.read(wanted, batch.count, this.window);
      this.cell.fill(canvas, batch, place);
    }
  }
}

function readFrom(source: Source, first: number, count: number, window: Window): void {
  // The last record stands in for those beyond it.
  for (let i = 0; i < WINDOW; i++) wanted[i] = Math.min(first + i, count - 1);
  source.read(wanted, WINDOW, window);
}

/** The width of the widest value. The search ends at one that reaches the bound, which is mostly soon. */
export function widestIn<Values extends Window>(
  source: Source,
  count: number,
  window: Values,
  direct: Direct<Values>,
): number {
  let widest = 0;
  for (let phase = 0; phase < STRIDE; phase++)
    for (let first = phase * WINDOW; first < count && widest < direct.bound; first += STRIDE * WINDOW) {
      readFrom(source, first, count, window);
      widest = Math.max(widest, direct.widest(window));
    }
  return widest;
}

/** `gathered` is the same content by way of a vector, for a place that is too narrow. */
export function placedContent<Values extends Window>(
  source: Source,
  count: number,
  window: Values,
  direct: Direct<Values>,
  gathered: () => Content,
): Content {
  const width = widestIn(source, count, window, direct);
  const fit: Content['fit'] = (room, characters) =>
    room < width ? gathered().fit(room, characters) : new PlacedCell(source, window, direct.cell(window, width));
  return { width, wraps: window instanceof Int32Array, fit };
}
