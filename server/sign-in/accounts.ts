import { LOCAL_USER } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';

/** The user whose ways in are meant, as the store spells them. Only an administrator may name another. */
export async function accountOf({ store, actor, rights }: Caller, name = actor.name): Promise<string> {
  if (keyOf(name) !== keyOf(actor.name)) rights.needAdministrator();
  const user = await store.db.selectFrom('users').select('name').where('key', '=', keyOf(name)).executeTakeFirst();
  if (!user) throw refused('unknown', 'unknown-user', `There is no user ${name}.`);
  return user.name;
}

/** For giving a user a way in. No token can, or it could get itself one without its scopes and its expiry. */
export async function accountToOpen(caller: Caller, name?: string): Promise<string> {
  caller.rights.needPerson();
  const user = await accountOf(caller, name);
  if (user !== LOCAL_USER) return user;
  throw refused(
    'conflict',
    'built-in-user',
    `Nobody can sign in as the built-in user ${LOCAL_USER}. Name another user.`,
  );
}
