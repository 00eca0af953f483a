// Reading a field where it lies, through the records' row numbers, saves gathering it into a vector of doubles first.
import { type Dictionary } from './dictionary.ts';
import { type DoubleVector, extremes, type Rows, takeIntegers, type TextVector } from './vector.ts';

/** Integers, or the codes of texts. */
export interface Placed {
  readonly values: ArrayLike<number>;
  /** No value lies outside these two. */
  readonly least: number;
  readonly most: number;
  readonly dictionary?: Dictionary;
  /** Arrow's bitmap of the values that are not empty, if some numbers are. */
  readonly valid?: Uint8Array;
  /** Each record's place among the values. Missing if that is its own. */
  readonly rows?: Rows | Matches;
  /** Set unless it is known that no row is -1. */
  readonly hasGaps?: boolean;
}

/** The rows that records match in a joined file. A loop can follow their keys there, so they are listed only on demand. */
export class Matches {
  readonly key: Placed;
  /** A row, or -1, for each digit of the values from `least` on. */
  readonly table: Rows;
  readonly least: number;
  private readonly length: number;
  private listed?: Rows;

  constructor(key: Placed, length: number, table: Rows, least = 1) {
    this.key = key;
    this.length = length;
    this.table = table;
    this.least = least;
  }

  get all(): Rows {
    return (this.listed ??= entriesAt(this.key, this.length, this.table, this.least));
  }

  /** Those of some records. */
  at(positions: Rows): Rows {
    if (this.listed) return takeIntegers(this.listed, positions, -1);
    return entriesAt({ ...this.key, rows: rowsAt(this.key.rows, positions) }, positions.length, this.table, this.least);
  }
}

export function listed<T extends Rows | undefined>(rows: T | Matches): T | Rows {
  return rows instanceof Matches ? rows.all : rows;
}

/** The rows of the records at some positions. */
export function rowsAt(rows: Placed['rows'], positions: Rows): Rows {
  return rows instanceof Matches ? rows.at(positions) : rows ? takeIntegers(rows, positions, -1) : positions;
}

/** A vector of integers or texts. Its empty numbers stay NaN. */
export function placedVector(vector: DoubleVector | TextVector): Placed {
  if (vector.kind === 'text')
    return { values: vector.values, dictionary: vector.dictionary, least: 1, most: vector.dictionary.size - 1 };
  const { least = 0, most = 0 } = extremes(vector) ?? {};
  return { values: vector.values, least: Number(least), most: Number(most) };
}

/** How many digits the values have. A digit is 0 for an empty value, and counts from 1 for the least. */
export function digitCount({ least, most }: Placed): number {
  return most - least + 2;
}

/** Each record's digit, or its low 32 bits. */
export function digitsAt(placed: Placed, length: number): Int32Array {
  const [{ values, least, valid }, rows] = [placed, listed(placed.rows)];
  const digits = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const row = rows ? rows[i] : i;
    // NaN becomes 0 in an integer array.
    if (row >= 0 && (!valid || valid[row >> 3] & (1 << (row & 7)))) digits[i] = values[row] - least + 1;
  }
  return digits;
}

function entriesOfCodes(codes: Int32Array, table: Int32Array, rows?: Rows): Int32Array {
  if (!rows) return takeIntegers(table, codes, 0);
  const entries = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) entries[i] = table[rows[i] < 0 ? 0 : codes[rows[i]]];
  return entries;
}

/** Each record's entry in a table with one for each digit of the values from `least` on. Others get that of an empty one. */
export function entriesAt(placed: Placed, length: number, table: Int32Array, least = 1): Int32Array {
  const [{ values, valid }, rows] = [placed, listed(placed.rows)];
  if (placed.dictionary) return entriesOfCodes(values as Int32Array, table, rows);
  const entries = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const row = rows ? rows[i] : i;
    const digit = row >= 0 && (!valid || valid[row >> 3] & (1 << (row & 7))) ? values[row] - least + 1 : 0;
    entries[i] = table[digit > 0 && digit < table.length ? digit : 0];
  }
  return entries;
}
