import { type Caller } from '../rights/caller.ts';
import { timestamp } from '../store/store.ts';
import { accountOf } from './accounts.ts';
import { type LinkedIdentity, listIdentities } from './identities.ts';
import { listLogins, type Login } from './logins.ts';
import { passwordOf } from './passwords.ts';
import { listTokens, type Token } from './tokens.ts';

export interface WaysIn {
  readonly user: string;
  readonly passwordSetAt?: string;
  readonly linkExpiresAt?: string;
  readonly identities: LinkedIdentity[];
  readonly logins: Login[];
  readonly tokens: Token[];
}

/** Everything that lets someone in as a user, without its secrets. */
export async function waysIn(caller: Caller, name?: string): Promise<WaysIn> {
  const [{ store }, user] = [caller, await accountOf(caller, name)];
  const links = store.db.selectFrom('links').select('expires_at').where('user_name', '=', user);
  return {
    user,
    passwordSetAt: (await passwordOf(store, user))?.set_at,
    linkExpiresAt: (await links.where('expires_at', '>', timestamp()).executeTakeFirst())?.expires_at,
    identities: await listIdentities(caller, user),
    logins: await listLogins(caller, user),
    tokens: await listTokens(caller, { user }),
  };
}
