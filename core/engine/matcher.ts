import { gatherValues, itemStarts } from '../columns/occurrences.ts';
import { distinct, sequence, withZeros } from '../columns/vector.ts';
import { type Join } from '../planning/plan.ts';
import { type Value, valueText } from '../values/value.ts';
import { keyText } from './join-keys.ts';

/** The rows of the joined file that have each key, in their order. A row has every occurrence of a repeating one. */
function rowsByKey({ to, file }: Join, spell: (value: Value) => string | null): Map<string, number[]> {
  const column = gatherValues(to.column, to.format);
  const { values, codes } = distinct(to.emptyIsZero ? withZeros(column.vector) : column.vector, to.format);
  const rows = values.map((): number[] => []);
  const starts = itemStarts(column, sequence(file.length + 1));
  for (let row = 0; row < file.length; row++)
    for (let item = starts[row]; item < starts[row + 1]; item++)
      if (rows[codes[item]].at(-1) !== row) rows[codes[item]].push(row);
  const byKey = new Map<string, number[]>();
  for (const [code, key] of values.map(spell).entries())
    if (key) byKey.set(key, inOrder([byKey.get(key) ?? [], rows[code]]));
  return byKey;
}

function inOrder(lists: readonly number[][]): number[] {
  const filled = lists.filter((list) => list.length);
  return filled.length === 1 ? filled[0] : [...new Set(filled.flat())].sort((a, b) => a - b);
}

/** Texts that start alike stand together when they are sorted. */
function startingWith(sorted: readonly string[], start: string): string[] {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < start) low = middle + 1;
    else high = middle;
  }
  while (sorted.at(high)?.startsWith(start)) high++;
  return sorted.slice(low, high);
}

/** Finds a key's rows one key at a time, for the joins that are more than equal values in two columns. */
export function matcher(join: Join): (key: Value) => readonly number[] {
  const { from, to, prefix } = join;
  const byKey = rowsByKey(join, (value) =>
    prefix ? valueText(value, to.format) : keyText(value, to.format, from.format),
  );
  const sorted = prefix ? [...byKey.keys()].sort() : [];
  const find = (key: Value): number[] =>
    prefix
      ? inOrder(startingWith(sorted, valueText(key, from.format)).map((text) => byKey.get(text) ?? []))
      : (byKey.get(keyText(key, from.format, to.format) ?? '') ?? []);
  const known = new Map<Value, readonly number[]>([[null, []]]);
  return (key) => {
    const rows = known.get(key) ?? find(key);
    if (known.size < 1_000_000) known.set(key, rows);
    return rows;
  };
}
