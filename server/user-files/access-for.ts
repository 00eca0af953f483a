import { type Caller } from '../rights/caller.ts';
import { type Access, accessOf } from '../runs/access.ts';
import { callTo } from './lent-shelf.ts';
import { storeShelf } from './store-shelf.ts';

/** The caller's access, in which the audit trail calls a change to a user file `action`. */
export function accessFor(caller: Caller, action?: string): Access {
  return { ...accessOf(caller), shelf: callTo(storeShelf(caller, action)) };
}
