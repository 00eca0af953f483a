import { audit } from '../audit/audit.ts';
import { LOCAL_USER } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { accountToOpen } from './accounts.ts';
import { digestOf, newSecret } from './secrets.ts';
import { HOUR_MS } from './settings.ts';

export interface Link {
  readonly secret: string;
  /** It follows the page's address. A browser sends no fragment, so the secret gets into no proxy's log. */
  readonly path: string;
  readonly expiresAt: string;
}

export const LINK_HOURS = { first: 24, usual: 72, most: 720 };

async function addLink({ db }: Store, user: string | null, hours: number): Promise<Link> {
  const [secret, expiresAt] = [newSecret(), timestamp(Date.now() + hours * HOUR_MS)];
  await db.deleteFrom('links').where('expires_at', '<=', timestamp()).execute();
  await db
    .insertInto('links')
    .values({ digest: digestOf(secret), user_name: user, expires_at: expiresAt })
    .execute();
  return { secret, path: `#/link/${secret}`, expiresAt };
}

/** An invitation or a reset: whoever opens it sets the user's password. It replaces their earlier link. */
export function makeLink(caller: Caller, name: string, hours = LINK_HOURS.usual): Promise<Link> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const user = await accountToOpen(caller, name);
    await store.db.deleteFrom('links').where('user_name', '=', user).execute();
    const link = await addLink(store, user, hours);
    await audit(caller, 'link.create', user, { expiresAt: link.expiresAt });
    return link;
  });
}

export async function hasAdministrator({ db }: Store): Promise<boolean> {
  const administrators = db.selectFrom('users').select('name').where('administrator', '=', 1).where('disabled', '=', 0);
  return (await administrators.where('name', '<>', LOCAL_USER).executeTakeFirst()) !== undefined;
}

/** For a server's start: a link that makes the first administrator, unless there is one. */
export function firstLink(store: Store): Promise<Link | undefined> {
  return store.write(async () => {
    if (!(await hasAdministrator(store))) return addLink(store, null, LINK_HOURS.first);
    await store.db.deleteFrom('links').where('user_name', 'is', null).execute();
    return undefined;
  });
}

/** The user of a link that still works; none, if it makes the first administrator. */
export async function userOfLink(store: Store, secret: string): Promise<string | undefined> {
  const link = await store.db
    .selectFrom('links')
    .leftJoin('users', 'users.name', 'links.user_name')
    .select(['user_name', 'disabled'])
    .where('digest', '=', digestOf(secret))
    .where('expires_at', '>', timestamp())
    .executeTakeFirst();
  if (link && (link.user_name === null ? !(await hasAdministrator(store)) : !link.disabled))
    return link.user_name ?? undefined;
  throw refused(
    'unknown',
    'unknown-link',
    'This link has been used, or has expired. An administrator can make a new one.',
  );
}
