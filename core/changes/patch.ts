// A column with a few other values. The column itself is shared with the unedited report, and stays as it is.
import { Dictionary } from '../columns/dictionary.ts';
import { type Values } from '../columns/occurrences.ts';
import { doubles, integers, type Rows, take, type TextVector, valueAt, type Vector } from '../columns/vector.ts';
import { abs, MAX_SAFE } from '../values/decimal.ts';
import { type Value } from '../values/value.ts';

export interface Patch {
  /** The record, then an occurrence for each dimension, all from 0. */
  readonly at: readonly number[];
  readonly value: Value;
}

/** For each dimension, the most occurrences that a record has. */
export function mostOccurrences({ offsets = [] }: Values): number[] {
  return offsets.map((own) => own.reduce((most, end, i) => (i ? Math.max(most, end - own[i - 1]) : 0), 0));
}

/** Where a record's occurrence is among the innermost items, or -1 if the record has no such occurrence. */
export function itemAt({ offsets = [] }: Values, [record, ...subscripts]: readonly number[]): number {
  return offsets.reduce(
    (list, own, i) => (list >= 0 && own[list] + subscripts[i] < own[list + 1] ? own[list] + subscripts[i] : -1),
    record,
  );
}

export function differs(values: Values, { at, value }: Patch): boolean {
  const item = itemAt(values, at);
  return value !== (item < 0 ? null : valueAt(values.vector, item, values.format));
}

/** With empty occurrences added, until every patch has its place. */
function grown(values: Values, patches: readonly Patch[]): Values {
  if (patches.every(({ at }) => itemAt(values, at) >= 0)) return values;
  let lists: Rows | undefined;
  let positions = patches.map(({ at }) => at[0]);
  const offsets = values.offsets?.map((own, depth) => {
    const old = lists ?? own.subarray(1).map((_, i) => i);
    const lengthOf = (list: number): number => (list < 0 ? 0 : own[list + 1] - own[list]);
    const lengths = old.map(lengthOf);
    positions.forEach((list, i) => (lengths[list] = Math.max(lengths[list], patches[i].at[depth + 1] + 1)));
    const starts = new Int32Array(old.length + 1);
    lengths.forEach((length, i) => (starts[i + 1] = starts[i] + length));
    const items = (lists = new Int32Array(starts[old.length]).fill(-1));
    old.forEach((list, i) => {
      for (let n = 0; n < lengthOf(list); n++) items[starts[i] + n] = own[list] + n;
    });
    positions = positions.map((list, i) => starts[list] + patches[i].at[depth + 1]);
    return starts;
  });
  return { ...values, offsets, vector: lists ? take(values.vector, lists) : values.vector };
}

function withTexts({ values, dictionary }: TextVector, items: ReadonlyMap<number, Value>): TextVector {
  const texts = [...dictionary.texts];
  const codes = new Map(Array.from(items.values(), (value) => [String(value ?? ''), -1]));
  texts.forEach((text, code) => codes.has(text) && codes.set(text, code));
  for (const [text, code] of codes) if (code < 0) codes.set(text, texts.push(text) - 1);
  const next = values.slice();
  for (const [item, value] of items) next[item] = codes.get(String(value ?? '')) ?? 0;
  return {
    kind: 'text',
    values: next,
    dictionary: texts.length > dictionary.size ? new Dictionary(texts) : dictionary,
  };
}

function withItems({ vector, format }: Values, items: ReadonlyMap<number, Value>): Vector {
  if (vector.kind === 'text') return withTexts(vector, items);
  const isWide = (value: Value): boolean => typeof value === 'bigint' && abs(value) > MAX_SAFE;
  if (vector.kind === 'wide' || [...items.values()].some(isWide)) {
    const at = (item: number): Value => (items.has(item) ? (items.get(item) ?? null) : valueAt(vector, item, format));
    return integers(Array.from({ length: vector.values.length }, (_, item) => at(item) as bigint | null));
  }
  const next = vector.values.slice();
  for (const [item, value] of items) next[item] = value === null ? NaN : Number(value);
  return doubles(next);
}

export function patched(values: Values, patches: readonly Patch[]): Values {
  const roomy = grown(values, patches);
  return { ...roomy, vector: withItems(roomy, new Map(patches.map(({ at, value }) => [itemAt(roomy, at), value]))) };
}
