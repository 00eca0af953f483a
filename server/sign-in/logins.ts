import { audit } from '../audit/audit.ts';
import { type Actor, actorNamed } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { storable } from '../store/storable-text.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type LoginMethod } from '../store/tables/sign-in.ts';
import { accountOf } from './accounts.ts';
import { digestOf, newId, newSecret } from './secrets.ts';
import { DEFAULT_LOGIN_IDLE, DEFAULT_LOGIN_LIFE, HOUR_MS, MINUTE_MS, type SignInSettings } from './settings.ts';
import { type Visit } from './visit.ts';

export interface Login {
  readonly id: string;
  readonly user: string;
  readonly method: LoginMethod;
  readonly address?: string;
  readonly browser?: string;
  readonly startedAt: string;
  readonly seenAt: string;
  /** Whether the request came with it. */
  readonly current: boolean;
}

/** What goes into the cookie. */
export interface NewLogin {
  readonly user: string;
  readonly secret: string;
  readonly expiresAt: string;
}

const LONGEST_BROWSER = 300;

function idleMs({ loginIdle = DEFAULT_LOGIN_IDLE }: SignInSettings): number {
  return loginIdle * MINUTE_MS;
}

function lifeMs({ loginLife = DEFAULT_LOGIN_LIFE }: SignInSettings): number {
  return loginLife * HOUR_MS;
}

/** Call it inside a write, for a user who has proved who they are. */
export async function addLogin(visit: Visit, user: string, method: LoginMethod): Promise<NewLogin> {
  const { store, settings, address, browser } = visit;
  const [secret, now] = [newSecret(), Date.now()];
  const [at, expiresAt] = [timestamp(now), timestamp(now + lifeMs(settings))];
  await store.db
    .deleteFrom('logins')
    .where((row) => row.or([row('idle_at', '<=', at), row('expires_at', '<=', at)]))
    .execute();
  await store.db
    .insertInto('logins')
    .values({
      id: newId(),
      digest: digestOf(secret),
      user_name: user,
      method,
      address,
      browser: browser && storable(browser.slice(0, LONGEST_BROWSER)),
      started_at: at,
      seen_at: at,
      idle_at: timestamp(now + idleMs(settings)),
      expires_at: expiresAt,
    })
    .execute();
  return { user, secret, expiresAt };
}

/** Who is behind a cookie. Asking counts as use. */
export async function actorOfLogin({ store, settings }: Visit, secret: string): Promise<Actor | undefined> {
  const now = Date.now();
  const login = await store.db
    .selectFrom('logins')
    .select(['id', 'user_name', 'seen_at'])
    .where('digest', '=', digestOf(secret))
    .where('idle_at', '>', timestamp(now))
    .where('expires_at', '>', timestamp(now))
    // Limits that were shortened since hold at once.
    .where('seen_at', '>', timestamp(now - idleMs(settings)))
    .where('started_at', '>', timestamp(now - lifeMs(settings)))
    .executeTakeFirst();
  const actor = login && (await actorNamed(store, login.user_name, { via: 'login', mode: 'online', id: login.id }));
  // Not at every request, or each read would be a write.
  if (actor && now - Date.parse(login.seen_at) > Math.min(MINUTE_MS, idleMs(settings) / 10)) {
    const use = { seen_at: timestamp(now), idle_at: timestamp(now + idleMs(settings)) };
    await store.write(() => store.db.updateTable('logins').set(use).where('id', '=', login.id).execute());
  }
  return actor;
}

/** Those that have not ended, the last used first. */
export async function listLogins(caller: Caller, user?: string): Promise<Login[]> {
  const rows = await caller.store.db
    .selectFrom('logins')
    .selectAll()
    .where('user_name', '=', await accountOf(caller, user))
    .where('idle_at', '>', timestamp())
    .where('expires_at', '>', timestamp())
    .orderBy('seen_at', 'desc')
    .execute();
  return rows.map((row) => ({
    id: row.id,
    user: row.user_name,
    method: row.method,
    address: row.address ?? undefined,
    browser: row.browser ?? undefined,
    startedAt: row.started_at,
    seenAt: row.seen_at,
    current: row.id === caller.actor.id,
  }));
}

/** Call it inside the write that takes a way in away. `user` is as the store spells it. */
export async function endLogins({ db }: Store, user: string): Promise<void> {
  await db.deleteFrom('logins').where('user_name', '=', user).execute();
}

/** Ends the one login of a user that `id` names, or else all but the caller's own. Gives how many. */
export function revokeLogins(caller: Caller, { user, id }: { user?: string; id?: string }): Promise<number> {
  const { store, actor } = caller;
  return store.write(async () => {
    const name = await accountOf(caller, user);
    const ofUser = store.db.deleteFrom('logins').where('user_name', '=', name);
    const chosen = id === undefined ? ofUser.where('id', '<>', actor.id ?? '') : ofUser.where('id', '=', id);
    const count = Number((await chosen.executeTakeFirstOrThrow()).numDeletedRows);
    if (id !== undefined && !count) throw refused('unknown', 'unknown-login', `${name} has no login ${id}.`);
    if (count) await audit(caller, 'login.end', name, { count });
    return count;
  });
}
