import { digitCount, digitsAt, entriesAt, type Placed, placedVector } from '../columns/placed.ts';
import { type Rows, type Vector } from '../columns/vector.ts';
import { CODE_POINT_ORDER, type Collation } from '../values/collation.ts';
import { type Format } from '../values/format.ts';
import { isAscending, orderOfWords } from './word-sort.ts';

/** Small integers that order as a vector's values do. Empty is 0. */
export interface Ranks {
  readonly values: Uint32Array;
  /** Every rank is less than this. */
  readonly size: number;
}

/** Ranks of any doubles, from a sort on their bits. */
function byBits(numbers: Float64Array): Ranks {
  const { length } = numbers;
  const [high, low] = [new Uint32Array(length), new Uint32Array(length)];
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < length; i++) {
    if (numbers[i] !== numbers[i]) continue;
    // Adding zero turns -0 into 0. The bits of a negative number count the other way.
    bits.setFloat64(0, numbers[i] + 0);
    const flip = bits.getInt32(0) >> 31;
    high[i] = bits.getInt32(0) ^ (flip | (1 << 31));
    low[i] = bits.getInt32(4) ^ flip;
  }
  const order = orderOf(
    [high, low].map((values) => ({ values, size: 2 ** 32 })),
    length,
  );
  const values = new Uint32Array(length);
  let rank = 0;
  for (let i = 0, last = NaN; i < length; i++) {
    const number = numbers[order[i]];
    if (number === number && number !== last) rank++;
    values[order[i]] = rank;
    last = number;
  }
  return { values, size: rank + 1 };
}

/** Undefined for integers that lie too far apart. */
export function placedRanks(placed: Placed, length: number, format: Format, collation: Collation): Ranks | undefined {
  const [size, { dictionary }] = [digitCount(placed), placed];
  if (size > 2 ** 32) return undefined;
  const { buffer } = dictionary
    ? entriesAt(placed, length, dictionary.ranks(format.type === 'A' ? collation : CODE_POINT_ORDER))
    : digitsAt(placed, length);
  return { values: new Uint32Array(buffer), size };
}

export function ranksOf(vector: Vector, format: Format, collation: Collation): Ranks {
  if (vector.kind === 'wide') {
    const sorted = [...new Set(vector.values)].filter((value) => value !== null).sort((a, b) => (a < b ? -1 : 1));
    const ranks = new Map<bigint | null, number>(sorted.map((value, i) => [value, i + 1]));
    return { values: Uint32Array.from(vector.values, (value) => ranks.get(value) ?? 0), size: sorted.length + 1 };
  }
  const ranks =
    format.type === 'F' ? undefined : placedRanks(placedVector(vector), vector.values.length, format, collation);
  return ranks ?? byBits(vector.values as Float64Array);
}

export function reversed({ values, size }: Ranks): Ranks {
  for (let i = 0; i < values.length; i++) values[i] = size - 1 - values[i];
  return { values, size };
}

/** Joins two keys into one, in the array of the first. */
function combined(major: Ranks, minor: Ranks): Ranks {
  const { values } = major;
  const { values: digits, size } = minor;
  for (let i = 0; i < values.length; i++) values[i] = Math.imul(values[i], size) + digits[i];
  return { values, size: major.size * minor.size };
}

/** The positions in order of the keys, the first key first; a stable radix sort. It overwrites the ranks. */
export function orderOf(keys: readonly Ranks[], length: number): Rows {
  const words: Ranks[] = [];
  // The sort is stable, so last keys that the records are already in order of need no pass.
  for (const key of keys.slice(0, keys.findLastIndex((each) => !isAscending(each.values)) + 1)) {
    const last = words.at(-1);
    if (last && last.size * key.size <= 2 ** 32) words[words.length - 1] = combined(last, key);
    else words.push(key);
  }
  const unused = keys.map(({ values }) => values).filter((values) => !words.some((word) => word.values === values));
  return orderOfWords(words, length, unused);
}
