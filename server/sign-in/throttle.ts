import { isIPv6 } from 'node:net';
import { counted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { digestOf } from './secrets.ts';
import { MINUTE_MS } from './settings.ts';

const WINDOW_MS = 15 * MINUTE_MS;
/** Failures in the window. The name's own limit is higher than one address can reach, so that one cannot lock a user out. */
const LIMITS = { both: 5, name: 25, address: 50 };

/** One IPv6 client has a whole /64 to choose from. */
function networkOf(address = ''): string {
  if (!isIPv6(address)) return address;
  const [head, tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':');
}

/** People type passwords into the box for the name, so it is not kept as it is. */
function nameDigest(name: string): string {
  return digestOf(keyOf(name));
}

/**
 * Counts an attempt as failed before it is judged, so that many at once get no more tries than one after another.
 * Names of no user count alike.
 */
export function countAttempt(store: Store, typed: string, from: string | undefined): Promise<void> {
  const [name, address] = [nameDigest(typed), networkOf(from)];
  return store.write(async () => {
    const [{ db }, now] = [store, Date.now()];
    await db
      .deleteFrom('login_failures')
      .where('at', '<=', timestamp(now - WINDOW_MS))
      .execute();
    const failures = await db
      .selectFrom('login_failures')
      .selectAll()
      .where((row) => row.or([row('name', '=', name), row('address', '=', address)]))
      .orderBy('at', 'desc')
      .execute();
    const ofName = failures.filter((each) => each.name === name);
    const blocking = [
      ofName.filter((each) => each.address === address).at(LIMITS.both - 1),
      ofName.at(LIMITS.name - 1),
      failures.filter((each) => each.address === address).at(LIMITS.address - 1),
    ].flatMap((each) => (each ? Date.parse(each.at) : []));
    if (blocking.length) {
      const minutes = Math.ceil((Math.max(...blocking) + WINDOW_MS - now) / MINUTE_MS);
      throw refused(
        'throttled',
        'throttled',
        `Too many attempts have failed. Try again in ${counted(minutes, 'minute')}.`,
      );
    }
    await db
      .insertInto('login_failures')
      .values({ name, address, at: timestamp(now) })
      .execute();
  });
}

/** After the right password: what this address tried for this name was no guessing. */
export async function forgiveAttempts({ db }: Store, name: string, from: string | undefined): Promise<void> {
  await db
    .deleteFrom('login_failures')
    .where('name', '=', nameDigest(name))
    .where('address', '=', networkOf(from))
    .execute();
}

/** After a new password: the guesses were at the old one. */
export async function forgetAttempts({ db }: Store, name: string): Promise<void> {
  await db.deleteFrom('login_failures').where('name', '=', nameDigest(name)).execute();
}
