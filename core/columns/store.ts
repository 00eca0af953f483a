// A file's columns are Arrow arrays of a few plain types: scaled integers in the narrowest array that
// keeps them exact, dictionary codes for text, and the validity bit for empty. The field's format
// gives them their meaning. `store` is the only way in and `gather` the only way out.
import * as arrow from 'apache-arrow';
import { type Format } from '../values/format.ts';
import { Dictionary } from './dictionary.ts';
import { type Placed, placedVector } from './placed.ts';
import { doubles, extremes, integers, type Rows, takeIntegers, type TextVector, type Vector } from './vector.ts';

export type Column = arrow.Data;

/** Where an exported table keeps each field's format, so that it reads back the same. */
export const FORMAT_KEY = 'fanfold:format';

/** For a column of integers: no value lies outside these two. */
const bounds = new WeakMap<Column, { least: number; most: number }>();
const dictionaries = new WeakMap<arrow.Data, Dictionary>();

/** Arrow's validity bitmap for a vector; none if no value is empty. */
export function validityOf(vector: Vector): { nullBitmap?: Uint8Array; nullCount: number; length: number } {
  const { length } = vector.values;
  if (vector.kind === 'text' && !vector.values.includes(0)) return { nullBitmap: undefined, nullCount: 0, length };
  const nullBitmap = new Uint8Array(Math.ceil(length / 64) * 8).fill(0xff);
  let nullCount = 0;
  const clear = (i: number): void => {
    nullBitmap[i >> 3] &= ~(1 << (i & 7));
    nullCount++;
  };
  // One loop for each kind keeps the compiled code to one array type.
  if (vector.kind === 'text') {
    for (let i = 0, { values } = vector; i < length; i++) if (values[i] === 0) clear(i);
  } else if (vector.kind === 'double') {
    for (let i = 0, { values } = vector; i < length; i++) if (values[i] !== values[i]) clear(i);
  } else {
    for (let i = 0, { values } = vector; i < length; i++) if (values[i] === null) clear(i);
  }
  return { nullBitmap: nullCount ? nullBitmap : undefined, nullCount, length };
}

/** Scaled integers as the words of an Arrow decimal. */
export function decimalWords(values: Iterable<bigint | number | null>, length: number, bits: 128 | 256): Uint32Array {
  const size = bits / 64;
  const words = new BigInt64Array(length * size);
  let at = 0;
  for (const value of values) {
    let rest = BigInt(value || 0);
    for (let word = 0; word < size; word++, rest >>= 64n) words[at++] = rest;
  }
  return new Uint32Array(words.buffer);
}

export function storeText(vector: TextVector): Column {
  const { bytes, offsets } = vector.dictionary.packed;
  const texts = arrow.makeData({
    type: new arrow.Utf8(),
    length: offsets.length - 1,
    data: bytes,
    valueOffsets: offsets,
  });
  dictionaries.set(texts, vector.dictionary);
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
  return arrow.makeData({ type, ...validityOf(vector), data: vector.values, dictionary: new arrow.Vector([texts]) });
}

export function store(vector: Vector, format: Format): Column {
  if (vector.kind === 'text') return storeText(vector);
  const validity = validityOf(vector);
  if (vector.kind === 'wide') {
    const data = decimalWords(vector.values, validity.length, 256);
    return arrow.makeData({ type: new arrow.Decimal(0, 76, 256), ...validity, data });
  }
  if (format.type === 'F') return storeNumbers(vector.values, validity);
  const found = extremes(vector);
  const [least, most] = [Number(found?.least ?? 0), Number(found?.most ?? 0)];
  const kind = narrowest(least, most);
  return storeNumbers(kind === Float64Array ? vector.values : new kind(vector.values), validity, { least, most });
}

export type Numbers = Int8Array | Int16Array | Int32Array | Float64Array;

const NUMBER_TYPES = [
  [Int8Array, arrow.Int8],
  [Int16Array, arrow.Int16],
  [Int32Array, arrow.Int32],
  [Float64Array, arrow.Float64],
] as const;

/** The narrowest kind of array that holds these integers. */
export function narrowest(least: number, most: number): (typeof NUMBER_TYPES)[number][0] {
  const fits = (bytes: number): boolean => least >= -(2 ** (8 * bytes - 1)) && most < 2 ** (8 * bytes - 1);
  return NUMBER_TYPES.find(([kind]) => fits(kind.BYTES_PER_ELEMENT))?.[0] ?? Float64Array;
}

/** Numbers that are already in their `narrowest` array, where an empty one is 0 or NaN. Floats have no `ends`. */
export function storeNumbers(
  data: Numbers,
  validity: ReturnType<typeof validityOf>,
  ends?: { least: number; most: number },
): Column {
  const type: new () => arrow.DataType = NUMBER_TYPES.find(([kind]) => data instanceof kind)?.[1] ?? arrow.Float64;
  const column = arrow.makeData({ type: new type() as arrow.Int, ...validity, data });
  if (ends) bounds.set(column, { least: ends.least, most: ends.most });
  return column;
}

/** A column of integers from `least` to `most`, none empty, which `fill` writes in place. Undefined beyond 32 bits. */
export function storeIntegers(
  length: number,
  { least, most }: { least: number; most: number },
  fill: (values: Int8Array | Int16Array | Int32Array) => void,
): Column | undefined {
  const kind = narrowest(least, most);
  if (kind === Float64Array) return undefined;
  const data = new kind(length) as Int32Array;
  fill(data);
  return storeNumbers(data, { length, nullCount: 0 }, { least, most });
}

/** A column's own array, if it holds texts, or integers that a double can. It is then read with no copy in between. */
export function placedColumn(column: Column): Placed | undefined {
  if (column.dictionary) return placedVector(gather(column) as TextVector);
  const ends = bounds.get(column);
  const valid = column.nullCount ? column.nullBitmap : undefined;
  return ends && { ...ends, values: column.values as ArrayLike<number>, valid };
}

function dictionaryOf(column: Column): Dictionary {
  const texts = (column.dictionary as arrow.Vector<arrow.Utf8>).data[0];
  let dictionary = dictionaries.get(texts);
  if (!dictionary) {
    dictionary = new Dictionary({ bytes: texts.values, offsets: texts.valueOffsets.subarray(0, texts.length + 1) });
    dictionaries.set(texts, dictionary);
  }
  return dictionary;
}

/** The scaled integer at a row of an Arrow decimal's words. */
export function decimalAt(words: Uint32Array, row: number, bits: number): bigint {
  const size = bits / 32;
  let value = 0n;
  for (let word = size - 1; word >= 0; word--) value = (value << 32n) | BigInt(words[row * size + word]);
  return BigInt.asIntN(bits, value);
}

function takeNumbers(stored: ArrayLike<number>, rows: Rows): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = rows[i] < 0 ? NaN : stored[rows[i]];
  return values;
}

/** The column's values at some rows, or at all of them. */
export function gather(column: Column, rows?: Rows): Vector {
  const { type, length, nullBitmap } = column as arrow.Data<arrow.DataType>;
  if (arrow.DataType.isDictionary(type)) {
    const codes = (column.values as Int32Array).subarray(0, length);
    return { kind: 'text', values: rows ? takeIntegers(codes, rows, 0) : codes, dictionary: dictionaryOf(column) };
  }
  if (arrow.DataType.isDecimal(type)) {
    const at = (row: number): bigint | null =>
      row >= 0 && column.getValid(row) ? decimalAt(column.values as Uint32Array, row, type.bitWidth) : null;
    return integers(rows ? Array.from(rows, at) : Array.from({ length }, (_, row) => at(row)));
  }
  const stored = (column.values as Float64Array).subarray(0, length);
  const values = rows ? takeNumbers(stored, rows) : new Float64Array(stored);
  if (column.nullCount) {
    for (let i = 0; i < values.length; i++) {
      const row = rows ? rows[i] : i;
      if (!(nullBitmap[row >> 3] & (1 << (row & 7)))) values[i] = NaN;
    }
  }
  return doubles(values);
}

/** Built by position, since names such as `2024` or `__proto__` do not keep their place in an object. */
export function arrowTable(
  names: readonly string[],
  columns: readonly Column[],
  length: number,
  metadata: readonly Map<string, string>[] = [],
): arrow.Table {
  const fields = columns.map((column, i) => new arrow.Field(names[i], column.type, true, metadata[i]));
  const records = arrow.makeData({ type: new arrow.Struct(fields), length, nullCount: 0, children: [...columns] });
  return new arrow.Table(new arrow.RecordBatch(new arrow.Schema(fields), records));
}

export function columnAt(table: arrow.Table, index: number): Column {
  return table.batches[0].data.children[index];
}
