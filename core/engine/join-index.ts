// Joins on texts, and on integers of one unit, by direct addressing or a hash table. An index lasts as long as its column.
import { type Dictionary } from '../columns/dictionary.ts';
import { Numbering } from '../columns/numbering.ts';
import { digitCount, digitsAt, Matches, type Placed } from '../columns/placed.ts';
import { type Column, gather, placedColumn } from '../columns/store.ts';
import { codesIn } from '../columns/text-index.ts';
import { isTextual, type Rows, takeIntegers } from '../columns/vector.ts';
import { type Join } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { haveOneUnit } from './join-keys.ts';

/** For each row of a file, the rows from it on that have its key. */
export interface Chains {
  /** The next of them, or -1. */
  readonly next: Rows;
  readonly counts: Int32Array;
}

interface Index {
  /** For each key's number, its first row, or -1. */
  readonly firsts: Rows;
  /** Missing if no two rows have the same key. */
  readonly chains?: Chains;
  /** Missing if a key's number is its digit. */
  readonly numbering?: Numbering;
  /** `firsts` by the codes of other columns. */
  readonly recoded: WeakMap<Dictionary, Rows>;
}

const indexes = new WeakMap<Column, Index>();

function chained(numbers: Int32Array, size: number): Pick<Index, 'firsts' | 'chains'> {
  const firsts = new Int32Array(size).fill(-1);
  let chains: Chains | undefined;
  for (let row = numbers.length - 1; row >= 0; row--) {
    if (!numbers[row]) continue;
    const later = firsts[numbers[row]];
    firsts[numbers[row]] = row;
    if (later < 0) continue;
    chains ??= { next: new Int32Array(numbers.length).fill(-1), counts: new Int32Array(numbers.length).fill(1) };
    chains.next[row] = later;
    chains.counts[row] += chains.counts[later];
  }
  return { firsts, chains };
}

/** The keys of the joined file, if they can have an index. */
function keysOf(join: Join): Placed | undefined {
  const { from, to, prefix, loops } = join;
  const keys = haveOneUnit(join) && !prefix && !loops.length ? placedColumn(to.column) : undefined;
  return keys && !(to.emptyIsZero && keys.valid) && isTextual(from.format) === isTextual(to.format) ? keys : undefined;
}

function indexOf({ to: { column }, file: { length } }: Join, keys: Placed): Index {
  const known = indexes.get(column);
  if (known) return known;
  const isDense = keys.dictionary ?? digitCount(keys) <= 4 * length + 4096;
  const numbering = isDense ? undefined : new Numbering();
  const numbers = numbering?.add(gather(column).values as Float64Array) ?? digitsAt(keys, length);
  const index = { ...chained(numbers, numbering?.size ?? digitCount(keys)), numbering, recoded: new WeakMap() };
  indexes.set(column, index);
  return index;
}

function firstsByCode({ firsts, recoded }: Index, from: Dictionary, to: Dictionary): Rows {
  const rows = recoded.get(from) ?? takeIntegers(firsts, codesIn(from, to), -1);
  recoded.set(from, rows);
  return rows;
}

export function isIndexed(join: Join): boolean {
  return keysOf(join) !== undefined;
}

/** Whether the index finds more than one row for some key. */
export function repeatsKeys(join: Join): boolean {
  const keys = keysOf(join);
  return keys !== undefined && indexOf(join, keys).chains !== undefined;
}

/** Each record's first match, or -1, and the chains of its further ones. Undefined for keys of other kinds. */
export function indexedMatches(frame: Frame, join: Join): { rows: Rows | Matches; chains?: Chains } | undefined {
  const theirs = keysOf(join);
  const ours = theirs && frame.placed(join.from);
  if (!theirs || !ours) return undefined;
  const index = indexOf(join, theirs);
  const { firsts, numbering, chains } = index;
  if (ours.dictionary && theirs.dictionary)
    return { rows: new Matches(ours, frame.length, firstsByCode(index, ours.dictionary, theirs.dictionary)), chains };
  if (!numbering) return { rows: new Matches(ours, frame.length, firsts, theirs.least), chains };
  return { rows: takeIntegers(firsts, numbering.find(frame.vector(join.from).values as Float64Array), -1), chains };
}
