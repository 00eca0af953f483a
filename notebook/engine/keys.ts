import {
  isNumeric,
  kindOf,
  nameKey,
  take,
  type Value,
  type Values,
  valueText,
  withoutTrailingBlanks,
} from '../../core/index.ts';
import type { KeyPair } from './outcomes.ts';
import { countValues } from './values.ts';

type Column = Values & { readonly name: string; readonly file: string };

/** Records of each column that are tried when keys are only being suggested. */
const SAMPLE = 500;
const MOST_PAIRS = 400;

/** Equal for values that a link would match: numbers by value, and a date with its midnight. */
function keyText(value: Value, { format }: Values): string {
  const text = valueText(value, format);
  return isNumeric(format)
    ? text.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '')
    : format.type === 'T'
      ? text.replace('T00:00:00', '')
      : text;
}

function family({ format }: Values): string {
  return isNumeric(format) ? 'number' : format.type === 'T' ? 'date' : kindOf(format);
}

const knownKeys = new WeakMap<Column, { keys: Set<string>; many: boolean }>();

/** How a text key is compared, if not as a whole. */
export interface Matching {
  readonly positions?: readonly number[];
  readonly prefix?: boolean;
}

/** The keys that start with a text stand together in sorted order, from the first that is not less. */
function startsOne(sorted: readonly string[], start: string): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < start) low = middle + 1;
    else high = middle;
  }
  return sorted.at(low)?.startsWith(start) ?? false;
}

export function matchOf(from: Column, to: Column, { positions, prefix }: Matching = {}): KeyPair {
  let target = knownKeys.get(to);
  if (!target) {
    const counts = countValues(to);
    knownKeys.set(
      to,
      (target = {
        keys: new Set(counts.map(({ value }) => keyText(value, to))),
        many: counts.some(({ count }) => count > 1),
      }),
    );
  }
  const { keys, many } = target;
  const sorted = prefix ? [...keys].sort() : undefined;
  const finds = (whole: string): boolean => {
    const key = positions ? withoutTrailingBlanks([...whole].slice(positions[0] - 1, positions[1]).join('')) : whole;
    return key !== '' && (sorted ? startsOne(sorted, key) : keys.has(key));
  };
  const matched =
    family(from) === family(to)
      ? countValues(from).reduce((sum, { value, count }) => sum + (finds(keyText(value, from)) ? count : 0), 0)
      : 0;
  return {
    file: from.file,
    from: from.name,
    to: to.name,
    share: matched / Math.max(1, from.vector.values.length),
    many,
  };
}

/** How much two names suggest one key: CustomerID to CustomerID, or to ID in CUSTOMERS. */
function likeness(from: Column, to: Column): number {
  const bare = (name: string): string => nameKey(name).replaceAll('-', '');
  const [a, b] = [bare(from.name), bare(to.name)];
  const owner = ({ file }: Column): string => bare(file).replace(/(IES|ES|S)$/, '');
  const keyLike = (name: string): boolean => /(ID|KEY|CODE|NO|NR|NUMBER)$/.test(name);
  if (a === b) return keyLike(a) ? 4 : 2;
  if ((keyLike(b) && a.startsWith(owner(to))) || (keyLike(a) && b.startsWith(owner(from)))) return 3;
  return a.endsWith(b) || b.endsWith(a) ? 1.5 : keyLike(a) || keyLike(b) ? 0.6 : 0.4;
}

/** The likeliest pairs of keys, by their names and by how many of their values match. */
export function suggestKeys(sources: readonly Column[], targets: readonly Column[]): KeyPair[] {
  const samples = new Map(
    sources.map((column) => {
      const { length } = column.vector.values;
      const rows = Int32Array.from({ length: Math.min(SAMPLE, length) }, (_, i) =>
        Math.floor((i * length) / Math.min(SAMPLE, length)),
      );
      return [column, { ...column, vector: take(column.vector, rows) }];
    }),
  );
  const pairs = sources.flatMap((from) =>
    targets.filter((to) => family(from) === family(to)).map((to) => ({ from, to, like: likeness(from, to) })),
  );
  const scored = pairs
    .sort((a, b) => b.like - a.like)
    .slice(0, MOST_PAIRS)
    .map((pair) => {
      const { share, many } = matchOf(samples.get(pair.from) ?? pair.from, pair.to);
      // Small numbers match each other by chance, so they need their names on their side.
      const chance = family(pair.from) !== 'text' && pair.like < 1 ? 0.5 : 1;
      return { ...pair, score: share * pair.like * chance * (many ? 1 : 1.5) };
    });
  const best = scored
    .sort((a, b) => b.score - a.score)
    .filter(({ score }) => score > 0.1 && score >= scored[0].score / 4);
  return best.slice(0, 3).map(({ from, to }) => matchOf(from, to));
}
