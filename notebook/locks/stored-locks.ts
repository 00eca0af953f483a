import { api, path } from '../team/api.ts';

export interface TransactionLock {
  readonly name: string;
  readonly locked: boolean;
  readonly lines: number | 'all';
  readonly exits: boolean;
  readonly mayNarrow: boolean;
  /** The lines of its saved selection, unless the notebook is execute-only for this user. */
  readonly selection: readonly string[] | null;
}

export interface Locks {
  readonly version: number;
  readonly executeOnly: boolean;
  /** Whether they hold for this user. */
  readonly bound: boolean;
  readonly transactions: readonly TransactionLock[];
}

export function locksAddress(library: string, name: string): string {
  return path`libraries/${library}/notebooks/${name}/locks`;
}

export function fetchLocks(library: string, name: string): Promise<Locks> {
  return api.get(locksAddress(library, name));
}

export function lockedLines({ locked, lines, selection }: TransactionLock): readonly string[] {
  return (locked ? selection?.slice(0, lines === 'all' ? undefined : lines) : undefined) ?? [];
}
