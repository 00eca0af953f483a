// Values as a unique key compares them.
import { abs, type Vector } from '../../core/index.ts';

export type Key = string | number | bigint;
/** No key of a block lies outside it. Texts are cut and wide numbers rounded, both of which keep the order. */
export type KeyRange = readonly [least: string | number, most: string | number];

const PREFIX = 24;

/** Gives a row's key, or null if it is empty. A number has the same key in either kind of vector. */
export function keysOf(vector: Vector): (row: number) => Key | null {
  if (vector.kind === 'double') return (row) => (Number.isNaN(vector.values[row]) ? null : vector.values[row]);
  if (vector.kind === 'text') {
    const { values, dictionary } = vector;
    const texts = dictionary.size <= 2 * values.length ? dictionary.texts : undefined;
    return (row) => (values[row] ? (texts?.[values[row]] ?? dictionary.text(values[row])) : null);
  }
  return (row) => {
    const value = vector.values[row];
    return value !== null && abs(value) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
  };
}

/** Undefined if all are empty. */
export function rangeOfKeys(vector: Vector): KeyRange | undefined {
  const keyAt = keysOf(vector);
  let [least, most]: (Key | undefined)[] = [];
  for (let row = 0; row < vector.values.length; row++) {
    const key = keyAt(row);
    if (key === null) continue;
    if (least === undefined || key < least) least = key;
    if (most === undefined || key > most) most = key;
  }
  const rough = (key: Key): string | number => (typeof key === 'string' ? key.slice(0, PREFIX) : Number(key));
  return least === undefined || most === undefined ? undefined : [rough(least), rough(most)];
}

export function overlap(one?: KeyRange, other?: KeyRange): boolean {
  return one !== undefined && other !== undefined && one[0] <= other[1] && other[0] <= one[1];
}
