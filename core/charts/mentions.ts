import { type Path } from '../diagnostics/diagnostic.ts';
import { type Mentions } from '../planning/mentions.ts';

/** The one value of a key, or each of its list, with its place. */
export function eachOf<T>(value: T | readonly T[] | undefined, path: Path): { name: T; path: Path }[] {
  if (Array.isArray(value)) return value.map((name: T, i) => ({ name, path: [...path, i] }));
  return value === undefined ? [] : [{ name: value as T, path }];
}

export const chartMentions: Mentions = ({ chart }, path) =>
  (['field', 'by', 'series'] as const).flatMap((key) => eachOf<string>(chart?.[key], [...path, 'chart', key]));
