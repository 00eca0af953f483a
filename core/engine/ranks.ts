import { extremes, type Rows, sequence, type Vector } from '../columns/vector.ts';
import { CODE_POINT_ORDER, type Collation } from '../values/collation.ts';
import { type Format } from '../values/format.ts';

/** Small integers that order as a vector's values do. Empty is 0. */
export interface Ranks {
  readonly values: Uint32Array;
  /** Every rank is less than this. */
  readonly size: number;
}

/** The place of each value among the sorted ones. */
function byPosition(numbers: Float64Array): Ranks {
  const sorted = numbers.filter((value) => value === value).sort();
  const values = new Uint32Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] !== numbers[i]) continue;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < numbers[i]) low = middle + 1;
      else high = middle;
    }
    values[i] = low + 1;
  }
  return { values, size: sorted.length + 1 };
}

export function ranksOf(vector: Vector, format: Format, collation: Collation): Ranks {
  const values = new Uint32Array(vector.values.length);
  if (vector.kind === 'text') {
    const [codes, ranks] = [vector.values, vector.dictionary.ranks(format.type === 'A' ? collation : CODE_POINT_ORDER)];
    for (let i = 0; i < codes.length; i++) values[i] = ranks[codes[i]];
    return { values, size: ranks.length };
  }
  if (vector.kind === 'wide') {
    const sorted = [...new Set(vector.values)].filter((value) => value !== null).sort((a, b) => (a < b ? -1 : 1));
    const ranks = new Map<bigint | null, number>(sorted.map((value, i) => [value, i + 1]));
    vector.values.forEach((value, i) => (values[i] = ranks.get(value) ?? 0));
    return { values, size: sorted.length + 1 };
  }
  const numbers = vector.values;
  const [least, most] = [Number(extremes(vector)?.least ?? 0), Number(extremes(vector)?.most ?? 0)];
  if (format.type === 'F' || most - least >= 2 ** 32 - 2) return byPosition(numbers);
  // NaN becomes 0 in an integer array.
  for (let i = 0; i < numbers.length; i++) values[i] = numbers[i] - least + 1;
  return { values, size: most - least + 2 };
}

export function reversed({ values, size }: Ranks): Ranks {
  for (let i = 0; i < values.length; i++) values[i] = size - 1 - values[i];
  return { values, size };
}

/** Joins two keys into one, in the array of the first. */
function combined(major: Ranks, minor: Ranks): Ranks {
  const { values } = major;
  for (let i = 0; i < values.length; i++) values[i] = values[i] * minor.size + minor.values[i];
  return { values, size: major.size * minor.size };
}

/** One stable counting sort on some bits of the keys. The keys move too, so every pass reads in order. */
function distribute(
  keys: Uint32Array,
  order: Rows,
  shift: number,
  bits: number,
  toKeys: Uint32Array,
  toOrder: Rows,
): void {
  const mask = (1 << bits) - 1;
  const starts = new Int32Array(mask + 2);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & mask) + 1]++;
  for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < keys.length; i++) {
    const at = starts[(keys[i] >>> shift) & mask]++;
    toKeys[at] = keys[i];
    toOrder[at] = order[i];
  }
}

function isAscending({ values }: Ranks): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** The positions in order of the keys, the first key first; a stable radix sort. It overwrites the ranks. */
export function orderOf(keys: readonly Ranks[], length: number): Rows {
  const words: Ranks[] = [];
  // The sort is stable, so last keys that the records are already in order of need no pass.
  for (const key of keys.slice(0, keys.findLastIndex((each) => !isAscending(each)) + 1)) {
    const last = words.at(-1);
    if (last && last.size * key.size <= 2 ** 32) words[words.length - 1] = combined(last, key);
    else words.push(key);
  }
  let order = sequence(length);
  if (!words.length) return order;
  let [spareOrder, spare]: [Rows, Uint32Array] = [new Int32Array(length), new Uint32Array(length)];
  let moving = words[words.length - 1].values;
  for (const [pass, { values, size }] of words.reverse().entries()) {
    if (pass) for (let i = 0; i < length; i++) moving[i] = values[order[i]];
    const bits = 32 - Math.clz32(size - 1);
    const step = Math.ceil(bits / Math.ceil(bits / 13));
    for (let shift = 0; shift < bits; shift += step) {
      distribute(moving, order, shift, step, spare, spareOrder);
      [moving, spare, order, spareOrder] = [spare, moving, spareOrder, order];
    }
  }
  return order;
}
