import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { privateLibrary } from '../rights/rights.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { timestamp } from '../store/store.ts';
import { applyChange } from './change-user.ts';
import { differences, userFacts } from './differences.ts';
import { showUser } from './read-users.ts';
import { type NewUser, type User } from './shapes.ts';

/** A copy is never an administrator unless that is asked for, and has none of the original's ways to sign in. */
async function copy(caller: Caller, from: string, to: User): Promise<User> {
  const { ownOptions, profile, groups, grants } = await showUser(caller, from);
  await caller.store.db
    .updateTable('users')
    .set({ own_options: JSON.stringify(ownOptions) })
    .where('name', '=', to.name)
    .execute();
  return applyChange(caller, to, { profile, groups, grants });
}

/** The user has a private library, and no password yet. */
export function addUser(caller: Caller, { name: typed, copyOf, ...change }: NewUser): Promise<User> {
  const { store, rights } = caller;
  return store.write(async () => {
    rights.needAdministrator();
    const [name, now] = [checkedName('user', typed), timestamp()];
    const taken = await store.db.selectFrom('users').select('name').where('key', '=', keyOf(name)).executeTakeFirst();
    if (taken) throw refused('conflict', 'name-taken', `There is already a user ${taken.name}.`);
    if (copyOf !== undefined) await showUser(caller, copyOf);
    await store.db
      .insertInto('users')
      .values({ name, key: keyOf(name), created_at: now })
      .execute();
    const library = privateLibrary(name);
    await store.db
      .insertInto('libraries')
      .values({ name: library, key: keyOf(library), kind: 'private', owner: name, created_at: now })
      .execute();
    const blank = await showUser(caller, name);
    const user = await applyChange(caller, copyOf === undefined ? blank : await copy(caller, copyOf, blank), change);
    await audit(caller, 'user.add', name, { copyOf, changes: differences(userFacts(undefined), userFacts(user)) });
    return user;
  });
}
