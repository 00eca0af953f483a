import { audit, type Author } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { accountOf, accountToOpen } from './accounts.ts';

/** Who a provider says someone is. Only these two are theirs for good: a name or an address may pass to another. */
export interface IdentityKey {
  readonly issuer: string;
  readonly subject: string;
}

export interface Identity extends IdentityKey {
  readonly userName?: string;
  readonly fullName?: string;
  readonly email?: string;
  readonly isEmailVerified: boolean;
}

export interface LinkedIdentity extends IdentityKey {
  readonly user: string;
  readonly linkedAt: string;
}

export async function userOfIdentity({ db }: Store, { issuer, subject }: IdentityKey): Promise<string | undefined> {
  const found = db
    .selectFrom('identities')
    .select('user_name')
    .where('issuer', '=', issuer)
    .where('subject', '=', subject);
  return (await found.executeTakeFirst())?.user_name;
}

/** Call it inside a write. It checks no right. */
export async function tieIdentity(author: Author, user: string, { issuer, subject }: IdentityKey): Promise<void> {
  const { store } = author;
  const owner = await userOfIdentity(store, { issuer, subject });
  if (owner === user) return;
  if (owner !== undefined)
    throw refused('conflict', 'identity-taken', 'This account at the provider belongs to another user.');
  await store.db
    .insertInto('identities')
    .values({ issuer, subject, user_name: user, linked_at: timestamp() })
    .execute();
  await audit(author, 'identity.add', user, { issuer, subject });
}

export function addIdentity(caller: Caller, name: string, key: IdentityKey): Promise<void> {
  caller.rights.needAdministrator();
  if (!URL.canParse(key.issuer) || !key.subject)
    throw refused('malformed', 'bad-value', "An identity needs the provider's issuer URL and a subject.");
  return caller.store.write(async () => tieIdentity(caller, await accountToOpen(caller, name), key));
}

export async function listIdentities(caller: Caller, user?: string): Promise<LinkedIdentity[]> {
  return caller.store.db
    .selectFrom('identities')
    .select(['user_name as user', 'issuer', 'subject', 'linked_at as linkedAt'])
    .where('user_name', '=', await accountOf(caller, user))
    .orderBy('linked_at')
    .execute();
}

/** The user's logins by the provider end with it. */
export function removeIdentity(caller: Caller, name: string, { issuer, subject }: IdentityKey): Promise<void> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const user = await accountOf(caller, name);
    if ((await userOfIdentity(store, { issuer, subject })) !== user)
      throw refused('unknown', 'unknown-identity', `${user} has no identity ${subject} at ${issuer}.`);
    await store.db.deleteFrom('identities').where('issuer', '=', issuer).where('subject', '=', subject).execute();
    await store.db.deleteFrom('logins').where('user_name', '=', user).where('method', '=', 'oidc').execute();
    await audit(caller, 'identity.remove', user, { issuer, subject });
  });
}
