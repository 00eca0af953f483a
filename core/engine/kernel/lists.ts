// A repeating field that a loop gives values is held as an array, or an array of arrays, so that it can grow.
import { type Nested } from '../../columns/occurrences.ts';

export type List = Nested<unknown>[];

export function copied(list: List): List {
  return list.map((item) => (Array.isArray(item) ? copied(item as List) : item));
}

/** Stores a value at a place from 0. The occurrences that it skips become empty. */
export function storeItem(list: List, empty: unknown, value: unknown, at: number, inner?: number): void {
  while (list.length <= at) list.push(inner === undefined ? empty : []);
  if (inner === undefined) list[at] = value;
  else storeItem(list[at] as List, empty, value, inner);
}
