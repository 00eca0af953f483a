import { type Selectable } from 'kysely';
import { audit } from '../audit/audit.ts';
import { type Actor, actorNamed, type Scope, SCOPES } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { accountOf, accountToOpen } from './accounts.ts';
import { digestOf, newId, newSecret } from './secrets.ts';
import { DAY_MS, MINUTE_MS } from './settings.ts';

export interface TokenRequest {
  /** What it is for. */
  readonly name: string;
  readonly scopes: readonly Scope[];
  /** The caller, unless given. */
  readonly user?: string;
  readonly libraries?: readonly string[];
  /** With null it never expires. */
  readonly days?: number | null;
  readonly mode?: 'online' | 'batch';
}

export interface Token {
  readonly id: string;
  readonly user: string;
  readonly name: string;
  readonly scopes: Scope[];
  readonly libraries?: string[];
  readonly mode: 'online' | 'batch';
  readonly createdAt: string;
  readonly usedAt?: string;
  readonly expiresAt?: string;
}

/** By this a scanner knows one that has been left in a repository. */
const PREFIX = 'fft_';
export const TOKEN_DAYS = { usual: 90, most: 3650 };
const ADMINISTRATORS_SCOPES: readonly Scope[] = ['admin', 'metrics'];
const NAME = /^[^\p{Cc}]{1,100}$/u;

function tokenOf(row: Selectable<Tables['tokens']>): Token {
  return {
    id: row.id,
    user: row.user_name,
    name: row.name,
    scopes: JSON.parse(row.scopes) as Scope[],
    libraries: row.libraries === null ? undefined : (JSON.parse(row.libraries) as string[]),
    mode: row.mode,
    createdAt: row.created_at,
    usedAt: row.used_at ?? undefined,
    expiresAt: row.expires_at ?? undefined,
  };
}

function flaw({ name, scopes, libraries, days }: TokenRequest): string | undefined {
  if (!NAME.test(name.trim())) return 'Give the token a name of up to 100 characters that says what it is for.';
  if (!scopes.length) return `A token needs at least one of the scopes ${SCOPES.join(', ')}.`;
  if (libraries?.length === 0) return 'Name at least one library, or leave the list out for all of them.';
  const wide = scopes.find((scope) => ADMINISTRATORS_SCOPES.includes(scope));
  if (libraries && wide) return `A token with the scope ${wide} cannot be limited to libraries.`;
  if (typeof days === 'number' && !(Number.isInteger(days) && days >= 1 && days <= TOKEN_DAYS.most))
    return `A token lasts from 1 to ${TOKEN_DAYS.most} whole days, or for ever.`;
  return undefined;
}

/** The secret, `token`, is given only here. */
export function createToken(caller: Caller, request: TokenRequest): Promise<Token & { token: string }> {
  const { store } = caller;
  const { days = TOKEN_DAYS.usual, mode = 'batch' } = request;
  return store.write(async () => {
    const user = await accountToOpen(caller, request.user);
    const found = flaw(request);
    if (found) throw refused('malformed', 'bad-value', found);
    // Which limits of a profile apply is not the user's choice.
    if (mode === 'online') caller.rights.needAdministrator();
    const owner = await actorNamed(store, user, { via: 'login', mode });
    if (!owner) throw refused('conflict', 'disabled-user', `${user} is disabled, so a token of theirs would not work.`);
    const wide = request.scopes.find((scope) => ADMINISTRATORS_SCOPES.includes(scope));
    if (wide && !owner.administrator)
      throw refused('forbidden', 'forbidden', `Only an administrator's token can have the scope ${wide}.`);
    const { rights } = callerOf(store, owner);
    const libraries = new Set<string>();
    for (const name of request.libraries ?? []) libraries.add((await rights.library(name, 'read')).name);
    const token = PREFIX + newSecret();
    const row = {
      id: newId(),
      digest: digestOf(token),
      user_name: user,
      name: request.name.trim(),
      scopes: JSON.stringify(SCOPES.filter((scope) => request.scopes.includes(scope))),
      libraries: request.libraries ? JSON.stringify([...libraries]) : null,
      mode,
      created_at: timestamp(),
      used_at: null,
      expires_at: days === null ? null : timestamp(Date.now() + days * DAY_MS),
    };
    await store.db.insertInto('tokens').values(row).execute();
    const made = tokenOf(row);
    const { id, name, scopes, expiresAt } = made;
    await audit(caller, 'token.create', user, { id, name, scopes, libraries: made.libraries, mode, expiresAt });
    return { ...made, token };
  });
}

/** A user's tokens or, for an administrator, everybody's. The newest come first. */
export async function listTokens(caller: Caller, whose: { user?: string } | 'all'): Promise<Token[]> {
  let query = caller.store.db.selectFrom('tokens').selectAll().orderBy('user_name').orderBy('created_at', 'desc');
  if (whose === 'all') caller.rights.needAdministrator();
  else query = query.where('user_name', '=', await accountOf(caller, whose.user));
  return (await query.execute()).map(tokenOf);
}

/** `anyones` is for an administrator. */
export function revokeToken(caller: Caller, id: string, whose: 'own' | 'anyones'): Promise<Token> {
  const { store, actor, rights } = caller;
  return store.write(async () => {
    let query = store.db.deleteFrom('tokens').where('id', '=', id);
    if (whose === 'own') query = query.where('user_name', '=', actor.name);
    else rights.needAdministrator();
    const row = await query.returningAll().executeTakeFirst();
    if (!row) throw refused('unknown', 'unknown-token', `There is no token ${id}.`);
    await audit(caller, 'token.revoke', row.user_name, { id, name: row.name });
    return tokenOf(row);
  });
}

/** Who is behind a token. One that does not work is refused, and never taken as no token. */
export async function actorOfToken(store: Store, secret: string): Promise<Actor> {
  const row = await store.db.selectFrom('tokens').selectAll().where('digest', '=', digestOf(secret)).executeTakeFirst();
  if (!row) throw refused('signed-out', 'bad-token', 'The token is unknown, or has been revoked.');
  const { id, user, scopes, libraries, mode, usedAt = '', expiresAt } = tokenOf(row);
  if (expiresAt !== undefined && expiresAt <= timestamp())
    throw refused('signed-out', 'bad-token', `The token expired at ${expiresAt}.`);
  const actor = await actorNamed(store, user, { via: 'token', mode, id, scopes, libraries });
  if (!actor) throw refused('signed-out', 'bad-token', "The token's user is disabled.");
  if (usedAt < timestamp(Date.now() - MINUTE_MS))
    await store.write(() =>
      store.db.updateTable('tokens').set({ used_at: timestamp() }).where('id', '=', id).execute(),
    );
  return actor;
}
