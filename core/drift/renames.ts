import { nearest } from '../diagnostics/wording.ts';
import { nameKey } from '../language/names.ts';
import { decimalsOf, type Format, kindOf } from '../values/format.ts';
import { type Memory, memoryOf } from './memory.ts';
import { type Survey } from './survey.ts';

/** Of a file with more unused fields, only those with a similar name are read. */
const MOST_CANDIDATES = 30;

function wordsOf(name: string): string[] {
  return nameKey(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).split('-');
}

/** Qty for Quantity: the same first letter, and the rest in order. */
function abbreviates(short: string, long: string): boolean {
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return short === long || (short.length > 2 && short[0] === long[0] && at >= short.length);
}

/** From 0 for nothing in common, to 2 for nearly the same. */
function likeness(a: string, b: string): number {
  const [left, right] = [wordsOf(a), wordsOf(b)];
  const shared = left.filter((word) => right.some((other) => abbreviates(word, other) || abbreviates(other, word)));
  return Number(nearest(a, [b]) !== undefined) + shared.length / Math.max(left.length, right.length);
}

function family(format: Format): string {
  return format.type === 'T' ? 'date' : kindOf(format);
}

/** 2 for the same kind and decimals, 1 for the same kind or one that is unknown, else 0. */
function fit(was: Memory, now: Memory): number {
  if (!was.format || !now.format) return 1;
  if (family(was.format) !== family(now.format) || was.dimensions !== now.dimensions) return 0;
  return decimalsOf(was.format) === decimalsOf(now.format) ? 2 : 1;
}

/** The likely new name of each missing field that has one. Where two are as likely, neither is offered. */
export async function likelyRenames(
  survey: Survey,
  file: string,
  missing: ReadonlyMap<string, Memory>,
  unused: readonly string[],
): Promise<Map<string, string>> {
  const isSimilar = (name: string): boolean => [...missing.keys()].some((old) => likeness(old, name) > 0);
  const candidates = unused.length > MOST_CANDIDATES ? unused.filter(isSimilar).slice(0, MOST_CANDIDATES) : unused;
  await survey.read(file, candidates);
  const pairs = [...missing].flatMap(([old, was]) =>
    candidates.flatMap((name) => {
      const now = survey.field(file, name);
      const [like, fits] = [likeness(old, name), now ? fit(was, memoryOf(now.field)) : 1];
      return like >= 1 || fits === 2 || (like > 0 && fits) ? [{ old, name, score: 2 * like + fits }] : [];
    }),
  );
  const renames = new Map<string, string>();
  for (let open = pairs.sort((a, b) => b.score - a.score); open.length;) {
    const [{ old, name, score }, ...rest] = open;
    const tied = rest.filter((pair) => pair.score === score && (pair.old === old || pair.name === name));
    if (!tied.length) renames.set(old, name);
    const settled = new Set([old, ...tied.map((pair) => pair.old)]);
    open = rest.filter((pair) => !settled.has(pair.old) && pair.name !== name);
  }
  return renames;
}
