import { type Store } from '../store/store.ts';
import { type Actor } from './actor.ts';
import { Rights } from './rights.ts';

/** What a service needs to know of whoever asks it, over HTTP or on the command line. */
export interface Caller {
  readonly store: Store;
  readonly actor: Actor;
  readonly rights: Rights;
  /** Where a request came from. */
  readonly address?: string;
}

export function callerOf(store: Store, actor: Actor, address?: string): Caller {
  return { store, actor, rights: new Rights(store, actor), address };
}
