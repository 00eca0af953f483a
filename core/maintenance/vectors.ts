import { distinct, doubles, type Rows, take, valueAt, type Vector, vectorOf } from '../columns/vector.ts';
import { type Format } from '../values/format.ts';
import { type Value } from '../values/value.ts';

/** A vector with other values at some positions. */
export function overlaid(base: Vector, positions: readonly number[], values: readonly Value[], format: Format): Vector {
  const given = vectorOf(values, format);
  if (base.kind === 'double' && given.kind === 'double') {
    const all = base.values.slice();
    positions.forEach((position, i) => (all[position] = given.values[i]));
    return doubles(all);
  }
  const known = distinct(base, format);
  positions.forEach((position, i) => (known.codes[position] = known.values.length + i));
  return take(vectorOf(known.values.concat(values), format), known.codes);
}

/** Has a 1 wherever two vectors differ. */
export function differences(a: Vector, b: Vector, format: Format): Uint8Array {
  const differs = new Uint8Array(a.values.length);
  if (a.kind === 'double' && b.kind === 'double') {
    for (let i = 0, [x, y] = [a.values, b.values]; i < differs.length; i++)
      if (x[i] !== y[i] && (x[i] === x[i] || y[i] === y[i])) differs[i] = 1;
  } else if (a.kind === 'text' && b.kind === 'text' && differs.length > a.dictionary.size / 8) {
    const [x, y] = [a.dictionary.texts, b.dictionary.texts];
    for (let i = 0; i < differs.length; i++) if (x[a.values[i]] !== y[b.values[i]]) differs[i] = 1;
  } else for (let i = 0; i < differs.length; i++) if (valueAt(a, i, format) !== valueAt(b, i, format)) differs[i] = 1;
  return differs;
}

export function positionsWhere(length: number, holds: (position: number) => unknown): Rows {
  const positions = new Int32Array(length);
  let count = 0;
  for (let i = 0; i < length; i++) if (holds(i)) positions[count++] = i;
  return positions.subarray(0, count);
}
