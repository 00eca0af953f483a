// A repeating field is one flat vector of all its occurrences, with Arrow's list offsets saying which record each is in.
import * as arrow from 'apache-arrow';
import { type Format } from '../values/format.ts';
import { type Column, gather } from './store.ts';
import { type Rows, sequence, take, type Vector } from './vector.ts';

/** A column of values with the format that gives them their meaning. */
export interface Values {
  readonly format: Format;
  readonly vector: Vector;
  /**
   * Only for a repeating field, one for each dimension, the outermost first: where each record's (or each
   * occurrence's) items start, and then where the last ones end. `vector` then holds the innermost items.
   */
  readonly offsets?: readonly Int32Array[];
}

/** Wraps a column of items in a list for each dimension. */
export function inLists(items: Column, offsets: readonly Int32Array[] = []): Column {
  return offsets.reduceRight((child: Column, valueOffsets) => {
    const type = new arrow.List(new arrow.Field('item', child.type, true));
    return arrow.makeData({ type, length: valueOffsets.length - 1, nullCount: 0, valueOffsets, child });
  }, items);
}

/** The offsets of some lists alone, and the rows of their items. */
function takeLists(offsets: Int32Array, rows: Rows): { offsets: Int32Array; items: Rows } {
  const taken = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++)
    taken[i + 1] = taken[i] + (rows[i] < 0 ? 0 : offsets[rows[i] + 1] - offsets[rows[i]]);
  const items = new Int32Array(taken[rows.length]);
  for (let i = 0; i < rows.length; i++)
    for (let at = taken[i]; at < taken[i + 1]; at++) items[at] = offsets[rows[i]] + at - taken[i];
  return { offsets: taken, items };
}

function takeOffsets(all: readonly Int32Array[], rows: Rows): { offsets: Int32Array[]; items: Rows } {
  let items = rows;
  const offsets = all.map((own) => {
    const taken = takeLists(own, items);
    items = taken.items;
    return taken.offsets;
  });
  return { offsets, items };
}

/** Any column's values, repeating or not, at some rows or at all of them. */
export function gatherValues(column: Column, format: Format, rows?: Rows): Values {
  const all: Int32Array[] = [];
  let items = column;
  for (; arrow.DataType.isList(items.type); items = items.children[0])
    all.push((items.valueOffsets as Int32Array).subarray(0, items.length + 1));
  const taken = rows && takeOffsets(all, rows);
  return { format, vector: gather(items, taken?.items), offsets: all.length ? (taken?.offsets ?? all) : undefined };
}

export function takeValues({ format, vector, offsets }: Values, rows: Rows): Values {
  const taken = takeOffsets(offsets ?? [], rows);
  return { format, vector: take(vector, taken.items), offsets: offsets && taken.offsets };
}

/** Turns positions among the records into positions among the innermost items. */
export function itemStarts({ offsets = [] }: Values, starts: Rows): Rows {
  return offsets.reduce((positions: Rows, own) => positions.map((position) => own[position]), starts);
}

export type Nested<T> = T | Nested<T>[];

/** One record's items, as arrays within arrays. */
export function nestedAt<T>(offsets: readonly Int32Array[], index: number, item: (position: number) => T): Nested<T> {
  if (!offsets.length) return item(index);
  const [[own, ...inner], from] = [offsets, offsets[0][index]];
  return Array.from({ length: own[index + 1] - from }, (_, i) => nestedAt(inner, from + i, item));
}

/**
 * A plain column for each occurrence that any record has, with its subscripts from 1. A field that does not
 * repeat is its own one column, and one without any occurrence keeps an empty first.
 */
export function* spreadOccurrences(
  values: Values,
  subscripts: readonly number[] = [],
  rows?: Rows,
): Generator<{ subscripts: readonly number[]; vector: Vector }> {
  const { vector, offsets = [] } = values;
  if (subscripts.length === offsets.length) {
    yield { subscripts, vector: rows ? take(vector, rows) : vector };
    return;
  }
  const own = offsets[subscripts.length];
  const lists = rows ?? own.subarray(1).map((_, i) => i);
  const most = lists.reduce((longest, list) => (list < 0 ? longest : Math.max(longest, own[list + 1] - own[list])), 1);
  for (let n = 0; n < most; n++) {
    const items = lists.map((list) => (list >= 0 && own[list] + n < own[list + 1] ? own[list] + n : -1));
    yield* spreadOccurrences(values, [...subscripts, n + 1], items);
  }
}

/**
 * Some occurrences of each record. A range keeps those of its own that there are, and a single occurrence is empty where
 * there is none.
 */
export function pickOccurrences(
  { format, vector, offsets = [] }: Values,
  indexes: readonly { readonly first: number; readonly last?: number; readonly range: boolean }[],
): Values {
  let items = sequence(offsets[0].length - 1);
  const kept: Int32Array[] = [];
  for (const [dimension, { first, last = Infinity, range }] of indexes.entries()) {
    const own = offsets[dimension];
    const count = (list: number): number =>
      list < 0 ? 0 : Math.max(0, Math.min(own[list + 1] - own[list], last) - first + 1);
    if (!range) {
      items = items.map((list) => (count(list) ? own[list] + first - 1 : -1));
      continue;
    }
    const starts = new Int32Array(items.length + 1);
    for (let i = 0; i < items.length; i++) starts[i + 1] = starts[i] + count(items[i]);
    const inner = new Int32Array(starts[items.length]);
    for (let i = 0; i < items.length; i++)
      for (let at = starts[i]; at < starts[i + 1]; at++) inner[at] = own[items[i]] + first - 1 + at - starts[i];
    kept.push(starts);
    items = inner;
  }
  return { format, vector: take(vector, items), offsets: kept.length ? kept : undefined };
}

/** The offsets of records that all have the same number of occurrences in each dimension. */
export function evenOffsets(length: number, sizes: readonly number[]): Int32Array[] {
  return sizes.map((size, dimension) => sequence(length * (dimension ? sizes[0] : 1) + 1).map((i) => i * size));
}
