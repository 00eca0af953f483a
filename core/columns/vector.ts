import { abs, MAX_SAFE } from '../values/decimal.ts';
import { type Format, kindOf } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { type Dictionary, DictionaryBuilder } from './dictionary.ts';

/** Scaled integers below 2^53, floats, dates or times. NaN is empty, so it fails every comparison by itself. */
export interface DoubleVector {
  readonly kind: 'double';
  readonly values: Float64Array;
}

/** Scaled integers of which some are too large for a double. */
export interface WideVector {
  readonly kind: 'wide';
  readonly values: readonly (bigint | null)[];
}

export interface TextVector {
  readonly kind: 'text';
  readonly values: Int32Array;
  readonly dictionary: Dictionary;
}

/** One field's values for the records in hand, in the form that kernels work on. */
export type Vector = DoubleVector | WideVector | TextVector;

/** Positions in a column or vector. -1 stands for no record, whose values are all empty. */
export type Rows = Int32Array;

export function isTextual(format: Format): boolean {
  return kindOf(format) === 'text' || kindOf(format) === 'binary';
}

export function doubles(values: Float64Array): DoubleVector {
  return { kind: 'double', values };
}

/** Scaled integers, as doubles if they all fit. */
export function integers(values: readonly (bigint | null)[]): DoubleVector | WideVector {
  if (values.some((value) => value !== null && abs(value) > MAX_SAFE)) return { kind: 'wide', values };
  return doubles(Float64Array.from(values, (value) => (value === null ? NaN : Number(value))));
}

export function vectorOf(values: readonly Value[], format: Format): Vector {
  if (kindOf(format) === 'exact') return integers(values as readonly (bigint | null)[]);
  if (!isTextual(format)) return doubles(Float64Array.from(values, (value) => (value === null ? NaN : Number(value))));
  const builder = new DictionaryBuilder();
  const codes = Int32Array.from(values, (value) => builder.code(String(value ?? '')));
  return { kind: 'text', values: codes, dictionary: builder.finish() };
}

export function valueAt(vector: Vector, index: number, format: Format): Value {
  if (vector.kind === 'text') return vector.values[index] ? vector.dictionary.text(vector.values[index]) : null;
  if (vector.kind === 'wide') return vector.values[index];
  const value = vector.values[index];
  return Number.isNaN(value) ? null : kindOf(format) === 'exact' ? BigInt(value) : value;
}

export function sequence(length: number, rows: Rows = new Int32Array(length)): Rows {
  for (let i = 0; i < length; i++) rows[i] = i;
  return rows;
}

export function takeIntegers(values: Int32Array, rows: Rows, missing: number): Int32Array {
  const taken = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = rows[i] < 0 ? missing : values[rows[i]];
  return taken;
}

export function take(vector: Vector, rows: Rows): Vector {
  if (vector.kind === 'text') return { ...vector, values: takeIntegers(vector.values, rows, 0) };
  if (vector.kind === 'wide') return integers(Array.from(rows, (row) => (row < 0 ? null : vector.values[row])));
  const { values } = vector;
  const taken = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = rows[i] < 0 ? NaN : values[rows[i]];
  return doubles(taken);
}

export interface Extremes {
  readonly least: number | bigint;
  readonly most: number | bigint;
}

const knownExtremes = new WeakMap<Vector, Extremes | undefined>();

/** The least and the greatest value, unless all are empty. */
export function extremes(vector: DoubleVector | WideVector): Extremes | undefined {
  if (!knownExtremes.has(vector)) {
    const found = vector.kind === 'wide' ? wideExtremes(vector.values) : doubleExtremes(vector.values);
    knownExtremes.set(vector, found.least <= found.most ? found : undefined);
  }
  return knownExtremes.get(vector);
}

function doubleExtremes(values: Float64Array): Extremes {
  // Kept in a typed array, the two never become objects on the heap while the loop warms up.
  const ends = Float64Array.of(Infinity, -Infinity);
  for (let i = 0; i < values.length; i++) {
    if (values[i] < ends[0]) ends[0] = values[i];
    if (values[i] > ends[1]) ends[1] = values[i];
  }
  return { least: ends[0], most: ends[1] };
}

function wideExtremes(values: readonly (bigint | null)[]): Extremes {
  let least: number | bigint = Infinity;
  let most: number | bigint = -Infinity;
  for (const value of values) {
    if (value !== null && value < least) least = value;
    if (value !== null && value > most) most = value;
  }
  return { least, most };
}

/** The greatest absolute value of a vector of integers. */
export function magnitude(vector: DoubleVector | WideVector): bigint {
  const { least = 0, most = 0 } = extremes(vector) ?? {};
  return -least > most ? BigInt(-least) : BigInt(most);
}

/** Which codes of the dictionary the vector holds. */
export function usedCodes({ values, dictionary }: TextVector): Uint8Array {
  const used = new Uint8Array(dictionary.size);
  for (let i = 0; i < values.length; i++) used[values[i]] = 1;
  return used;
}

/** The vector's distinct values, and each record's place among them. */
export function distinct(vector: Vector, format: Format): { values: Value[]; codes: Int32Array } {
  const codes = new Int32Array(vector.values.length);
  const values: Value[] = [];
  if (vector.kind === 'text') {
    const places = new Int32Array(vector.dictionary.size);
    for (let i = 0; i < codes.length; i++)
      codes[i] = (places[vector.values[i]] ||= values.push(valueAt(vector, i, format))) - 1;
    return { values, codes };
  }
  const { least = 0, most = Infinity } = (format.type === 'D' && extremes(vector)) || {};
  if (vector.kind === 'double' && most !== Infinity) {
    // Days lie close together, so a table does what would take a hash.
    const [days, first] = [vector.values, Number(least) - 1];
    const places = new Int32Array(Number(most) - first + 1);
    for (let i = 0; i < codes.length; i++)
      codes[i] = (places[(days[i] - first) | 0] ||= values.push(valueAt(vector, i, format))) - 1;
    return { values, codes };
  }
  const places = new Map<unknown, number>();
  for (let i = 0; i < codes.length; i++) {
    let place = places.get(vector.values[i]);
    if (place === undefined) places.set(vector.values[i], (place = values.push(valueAt(vector, i, format)) - 1));
    codes[i] = place;
  }
  return { values, codes };
}

/** Applies a function once to each distinct value. */
export function mapDistinct(vector: Vector, from: Format, to: Format, map: (value: Value) => Value): Vector {
  const { values, codes } = distinct(vector, from);
  return take(vectorOf(values.map(map), to), codes);
}

/** Numbers with a zero for each empty one. */
export function withZeros(vector: Vector): Vector {
  if (vector.kind === 'wide') return { kind: 'wide', values: vector.values.map((value) => value ?? 0n) };
  return vector.kind === 'double' ? doubles(vector.values.map((value) => value || 0)) : vector;
}
