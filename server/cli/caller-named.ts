import { fault } from '../../core/index.ts';
import { actorNamed, localActor } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { type Store } from '../store/store.ts';

/** Whoever can open the store can do anything to it, so naming a user needs no password. */
export async function callerNamed(store: Store, user?: string): Promise<Caller> {
  const actor =
    user === undefined ? localActor('command') : await actorNamed(store, user, { via: 'command', mode: 'batch' });
  if (!actor) throw fault('unknown-user', `There is no user ${user}, or they are disabled.`);
  return callerOf(store, actor);
}
