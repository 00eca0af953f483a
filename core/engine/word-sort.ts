import { type Rows, sequence } from '../columns/vector.ts';
import type { Ranks } from './ranks.ts';

/** Fewer records than this are sorted by insertion. */
const FEW = 24;
/** More buckets than this many bits give would not stay in the processor's cache. */
const MAX_BITS = 12;

/** Keys, and the positions that move with them, so that every pass reads in order. */
interface Lane {
  readonly keys: Uint32Array;
  readonly order: Rows;
}

/** One stable counting sort on some bits of the keys in a range. */
function distribute(source: Lane, target: Lane, from: number, to: number, shift: number, starts: Int32Array): void {
  const [{ keys, order }, { keys: toKeys, order: toOrder }] = [source, target];
  const mask = starts.length - 1;
  starts.fill(0);
  for (let i = from; i < to; i++) starts[(keys[i] >>> shift) & mask]++;
  startsFromCounts(starts, from);
  scatter(keys, order, toKeys, toOrder, from, to, shift, starts);
}

function startsFromCounts(counts: Int32Array, first: number): void {
  for (let digit = 0, start = first; digit < counts.length; digit++) {
    const count = counts[digit];
    counts[digit] = start;
    start += count;
  }
}

function scatter(
  keys: Uint32Array,
  order: Rows,
  toKeys: Uint32Array,
  toOrder: Rows,
  from: number,
  to: number,
  shift: number,
  starts: Int32Array,
): void {
  const mask = starts.length - 1;
  for (let i = from; i < to; i++) {
    const at = starts[(keys[i] >>> shift) & mask]++;
    toKeys[at] = keys[i];
    toOrder[at] = order[i];
  }
}

function insert({ keys, order }: Lane, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const key = keys[i];
    const position = order[i];
    let at = i;
    for (; at > from && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      order[at] = order[at - 1];
    }
    keys[at] = key;
    order[at] = position;
  }
}

export function isAscending(keys: Uint32Array, from = 0, to = keys.length): boolean {
  for (let i = from + 1; i < to; i++) if (keys[i] < keys[i - 1]) return false;
  return true;
}

function fetch(values: Uint32Array, { keys, order }: Lane, from: number, to: number): void {
  for (let i = from; i < to; i++) keys[i] = values[order[i]];
}

function endOfRun(keys: Uint32Array, start: number, to: number): number {
  let end = start + 1;
  while (end < to && keys[end] === keys[start]) end++;
  return end;
}

/**
 * The positions in order of some words, the first word first; stable. Each further word is sorted only where the
 * earlier ones tie, and only if it is not in order there already. It overwrites the first word, and works
 * in the `unused` arrays of the same length, since fresh memory costs more than a pass over it.
 */
export function orderOfWords(words: readonly Ranks[], length: number, unused: Uint32Array[]): Rows {
  if (!words.length) return sequence(length);
  const room = (): Uint32Array => unused.pop() ?? new Uint32Array(length);
  const positions = (): Rows => {
    const { buffer, byteOffset } = room();
    return new Int32Array(buffer, byteOffset, length);
  };
  const own: Lane = { keys: words[0].values, order: sequence(length, positions()) };
  const spare: Lane = { keys: room(), order: positions() };
  const buckets: (Int32Array | undefined)[] = [];
  const radix = (from: number, to: number, size: number): void => {
    const bits = 32 - Math.clz32(size - 1);
    const step = Math.ceil(bits / Math.ceil(bits / Math.min(MAX_BITS, 32 - Math.clz32(to - from))));
    const starts = (buckets[step] ??= new Int32Array(1 << step));
    let [source, target] = [own, spare];
    for (let shift = 0; shift < bits; shift += step) {
      distribute(source, target, from, to, shift, starts);
      [source, target] = [target, source];
    }
    if (source === own) return;
    own.keys.set(spare.keys.subarray(from, to), from);
    own.order.set(spare.order.subarray(from, to), from);
  };
  const sort = (from: number, to: number, word: number): void => {
    if (word) fetch(words[word].values, own, from, to);
    if (to - from < FEW) insert(own, from, to);
    else if (!isAscending(own.keys, from, to)) radix(from, to, words[word].size);
    if (word + 1 === words.length) return;
    for (let start = from, end; start < to; start = end) {
      end = endOfRun(own.keys, start, to);
      if (end - start > 1) sort(start, end, word + 1);
    }
  };
  sort(0, length, 0);
  return own.order;
}
