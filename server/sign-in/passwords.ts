import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { accountOf, accountToOpen } from './accounts.ts';
import { endLogins } from './logins.ts';
import { hashPassword, matchesHash } from './password-hash.ts';
import { checkPolicy } from './password-policy.ts';
import { countAttempt, forgetAttempts, forgiveAttempts } from './throttle.ts';

/** It is slow, so call it outside a write. */
export async function hashNewPassword(password: string, user: string): Promise<string> {
  checkPolicy(password, user);
  return hashPassword(password);
}

export function passwordOf({ db }: Store, user: string): Promise<{ hash: string; set_at: string } | undefined> {
  return db.selectFrom('passwords').select(['hash', 'set_at']).where('user_name', '=', user).executeTakeFirst();
}

/** Whoever got in by the old password, or holds a link from before, is shut out. It checks no right. */
export async function replacePassword(store: Store, user: string, hash: string | undefined): Promise<void> {
  const { db } = store;
  await db.deleteFrom('passwords').where('user_name', '=', user).execute();
  if (hash) await db.insertInto('passwords').values({ user_name: user, hash, set_at: timestamp() }).execute();
  await db.deleteFrom('links').where('user_name', '=', user).execute();
  await endLogins(store, user);
  await forgetAttempts(store, user);
}

export function storePassword(caller: Caller, name: string, hash: string): Promise<void> {
  caller.rights.needAdministrator();
  return caller.store.write(async () => {
    const user = await accountToOpen(caller, name);
    await replacePassword(caller.store, user, hash);
    await audit(caller, 'password.set', user);
  });
}

export async function setPassword(caller: Caller, name: string, password: string): Promise<void> {
  caller.rights.needAdministrator();
  await storePassword(caller, name, await hashNewPassword(password, await accountToOpen(caller, name)));
}

export function removePassword(caller: Caller, name: string): Promise<void> {
  caller.rights.needAdministrator();
  return caller.store.write(async () => {
    const user = await accountOf(caller, name);
    await replacePassword(caller.store, user, undefined);
    await audit(caller, 'password.remove', user);
  });
}

/** Changes the caller's own, and ends their other logins. `renew` replaces this one, in the same write. */
export async function changePassword<T>(
  caller: Caller,
  current: string,
  password: string,
  renew: () => Promise<T>,
): Promise<T> {
  const { store, address } = caller;
  const user = await accountToOpen(caller);
  const old = await passwordOf(store, user);
  // With a password of their own making, a user would stay in after the provider has shut them out.
  if (!old)
    throw refused('conflict', 'no-password', 'You have no password. An administrator can send you a link to set one.');
  checkPolicy(password, user);
  await countAttempt(store, user, address);
  const wrong = refused('forbidden', 'wrong-password', 'The current password is wrong.');
  if (!(await matchesHash(current, old.hash))) throw wrong;
  await store.write(() => forgiveAttempts(store, user, address));
  if (password === current)
    throw refused('malformed', 'weak-password', 'The new password is the same as the current one.');
  const hash = await hashPassword(password);
  return store.write(async () => {
    if ((await passwordOf(store, user))?.hash !== old.hash) throw wrong;
    await replacePassword(store, user, hash);
    await audit(caller, 'password.change', user);
    return renew();
  });
}
