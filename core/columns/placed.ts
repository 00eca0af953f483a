// Reading a field where it lies, through the records' row numbers, saves gathering it into a vector of doubles first.
import { type Dictionary } from './dictionary.ts';
import { type DoubleVector, extremes, type Rows, type TextVector } from './vector.ts';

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
  readonly rows?: Rows;
  /** Whether any of the rows is -1. */
  readonly hasGaps?: boolean;
}

/** A vector of integers or texts. Its empty numbers stay NaN. */
export function placedVector(vector: DoubleVector | TextVector): Placed {
  if (vector.kind === 'text') return { ...vector, least: 1, most: vector.dictionary.size - 1 };
  const { least = 0, most = 0 } = extremes(vector) ?? {};
  return { values: vector.values, least: Number(least), most: Number(most) };
}

/** How many digits the values have. A digit is 0 for an empty value, and counts from 1 for the least. */
export function digitCount({ least, most }: Placed): number {
  return most - least + 2;
}

/** Each record's digit, or its low 32 bits. */
export function digitsAt({ values, least, rows, valid }: Placed, length: number): Int32Array {
  const digits = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const row = rows ? rows[i] : i;
    // NaN becomes 0 in an integer array.
    if (row >= 0 && (!valid || valid[row >> 3] & (1 << (row & 7)))) digits[i] = values[row] - least + 1;
  }
  return digits;
}

/** Each record's entry in a table with one for each digit of the values from `least` on. Others get that of an empty one. */
export function entriesAt({ values, rows, valid }: Placed, length: number, table: Int32Array, least = 1): Int32Array {
  const entries = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const row = rows ? rows[i] : i;
    const digit = row >= 0 && (!valid || valid[row >> 3] & (1 << (row & 7))) ? values[row] - least + 1 : 0;
    entries[i] = table[digit > 0 && digit < table.length ? digit : 0];
  }
  return entries;
}
