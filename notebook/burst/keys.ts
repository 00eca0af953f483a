// The key `destination` may hold a user file and a named destination, and each has a cell of its own.
import { NAMED_KEYS, type Path, type Tree } from '../../core/index.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';

export function isNamedKey(key: unknown): boolean {
  return NAMED_KEYS.some((each) => each === key);
}

export function keysOf({ tree }: DraftTransaction, part: 'burst' | 'destination'): Readonly<Record<string, Tree>> {
  return mapping(mapping(tree)[part]);
}

export function bursts({ tree }: DraftTransaction): boolean {
  return mapping(tree).burst !== undefined;
}

export function sends(transaction: DraftTransaction): boolean {
  return Object.keys(keysOf(transaction, 'destination')).some(isNamedKey);
}

export function keepsInUserFile(transaction: DraftTransaction): boolean {
  if (!sends(transaction)) return mapping(transaction.tree).destination !== undefined;
  return !Object.keys(keysOf(transaction, 'destination')).every(isNamedKey);
}

/** Whether a place in the notebook is under `burst`, or in a named destination. */
export function isOfSending(path: Path = []): boolean {
  return path[2] === 'burst' || (path[2] === 'destination' && isNamedKey(path[3]));
}

/** Removes the keys of the named destination, or those of the user file. */
export function removeDestination(transaction: DraftTransaction, part: 'named' | 'userFile'): Edit[] {
  const [keys, path] = [Object.keys(keysOf(transaction, 'destination')), [...transaction.path, 'destination']];
  const own = keys.filter((key) => isNamedKey(key) === (part === 'named'));
  return own.length === keys.length ? [set(path, undefined)] : own.map((key) => set([...path, key], undefined));
}
