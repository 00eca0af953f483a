// No write replaces what its sender has not seen.
import { randomBytes } from 'node:crypto';
import { refused } from '../rights/refused.ts';

/** `new` makes what is not there. Entity tags change what still has one of them. */
export type Condition = 'new' | readonly string[];

export function newRevision(): string {
  return randomBytes(12).toString('hex');
}

export function etagOf({ revision }: { readonly revision: string }): string {
  return `"${revision}"`;
}

export function needCondition(condition: Condition, name: string, found?: { readonly revision: string }): void {
  if (condition === 'new') {
    if (found) throw refused('stale', 'name-taken', `There is a ${name} already. Choose another name.`);
  } else if (!found) throw refused('stale', 'stale', `The ${name} has been deleted or renamed since you opened it.`);
  else if (!condition.includes(etagOf(found)))
    throw refused('stale', 'stale', `The ${name} has been changed since you opened it, so nothing was overwritten.`);
}
