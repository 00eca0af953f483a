import { type Rows } from '../columns/vector.ts';
import { orderOf, type Ranks } from '../engine/ranks.ts';

/** Up to this many possible pairs, a table numbers them faster than a sort. */
const TABLE_SIZE = 1 << 22;

export function takeRanks({ values, size }: Ranks, rows: Rows): Ranks {
  const taken = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return { values: taken, size };
}

function pairedByTable({ values: major, size: majors }: Ranks, { values: minor, size: minors }: Ranks): Ranks {
  const [values, places] = [new Uint32Array(major.length), new Uint32Array(majors * minors)];
  for (let i = 0; i < values.length; i++) places[(values[i] = major[i] * minors + minor[i])] = 1;
  let size = 0;
  for (let pair = 0; pair < places.length; pair++) if (places[pair]) places[pair] = size++;
  for (let i = 0; i < values.length; i++) values[i] = places[values[i]];
  return { values, size };
}

/** Numbers the pairs of ranks that occur, in their order and without gaps. */
export function paired(major: Ranks, minor: Ranks): Ranks {
  const { length } = major.values;
  if (major.size * minor.size <= Math.min(TABLE_SIZE, 64 * length)) return pairedByTable(major, minor);
  const order = orderOf(
    [major, minor].map(({ values, size }) => ({ values: values.slice(), size })),
    length,
  );
  const [values, a, b] = [new Uint32Array(length), major.values, minor.values];
  let size = 0;
  for (let i = 0; i < length; i++) {
    if (!i || a[order[i]] !== a[order[i - 1]] || b[order[i]] !== b[order[i - 1]]) size++;
    values[order[i]] = size - 1;
  }
  return { values, size };
}

/** The same rank for all. */
export function oneRank(length: number): Ranks {
  return { values: new Uint32Array(length), size: 1 };
}

export interface Groups {
  /** The positions, group after group, each group in its old order. */
  readonly order: Rows;
  /** Where each group starts in `order`, then its length. */
  readonly starts: Rows;
}

/** A group for each rank. */
export function groupsOf({ values, size }: Ranks): Groups {
  const starts = new Int32Array(size + 1);
  for (let i = 0; i < values.length; i++) starts[values[i] + 1]++;
  for (let group = 0; group < size; group++) starts[group + 1] += starts[group];
  const [order, next] = [new Int32Array(values.length), starts.slice()];
  for (let i = 0; i < values.length; i++) order[next[values[i]]++] = i;
  return { order, starts };
}

/** Each group's first position. */
export function firstsOf({ order, starts }: Groups): Rows {
  return starts.subarray(0, -1).map((start) => order[start]);
}
