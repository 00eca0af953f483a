import { audit } from '../audit/audit.ts';
import { localActor } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { checkedName } from '../store/names.ts';
import { addUser } from '../users/add-user.ts';
import { admit, type Arrival } from './admit.ts';
import { hasAdministrator, userOfLink } from './links.ts';
import { type NewLogin } from './logins.ts';
import { hashNewPassword, replacePassword } from './passwords.ts';

interface Newcomer {
  readonly name: string;
  readonly fullName?: string;
}

/** Without a hash, the administrator needs a link to get in. */
export function addFirstAdministrator(caller: Caller, { name, fullName }: Newcomer, hash?: string): Promise<void> {
  const { store } = caller;
  return store.write(async () => {
    if (await hasAdministrator(store))
      throw refused(
        'conflict',
        'has-administrator',
        'There is an administrator already. "fanfold admin link NAME" lets them set a new password.',
      );
    await addUser(caller, { name, fullName, administrator: true });
    await replacePassword(store, name, hash);
    await store.db.deleteFrom('links').where('user_name', 'is', null).execute();
  });
}

/** Sets the password, uses the link up and signs its user in. The first administrator also chooses a name. */
export async function logInByLink(
  arrival: Arrival,
  secret: string,
  password: string,
  newcomer: Partial<Newcomer>,
): Promise<NewLogin> {
  const { store, address } = arrival;
  const known = await userOfLink(store, secret);
  const name = known ?? checkedName('user', newcomer.name?.trim() ?? '');
  const hash = await hashNewPassword(password, name);
  await store.write(async () => {
    await userOfLink(store, secret);
    if (known) await replacePassword(store, name, hash);
    else await addFirstAdministrator(callerOf(store, localActor('local'), address), { ...newcomer, name }, hash);
    await audit({ store, address, actor: { name, via: 'login' } }, 'link.use', name);
  });
  return admit(arrival, name, 'link');
}
