import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { storable } from '../store/storable-text.ts';
import { admit, type Arrival, auditFailure } from './admit.ts';
import { type NewLogin } from './logins.ts';
import { hashPassword, isOutdated, matchesHash } from './password-hash.ts';
import { passwordOf } from './passwords.ts';
import { countAttempt, forgiveAttempts } from './throttle.ts';

/** An unknown name, a user without a password and a disabled one get the answer of a wrong password, after the same work. */
export async function logInByPassword(arrival: Arrival, typed: string, password: string): Promise<NewLogin> {
  const [{ store, address }, name] = [arrival, storable(typed.trim())];
  await countAttempt(store, name, address);
  const user = await store.db
    .selectFrom('users')
    .leftJoin('passwords', 'passwords.user_name', 'users.name')
    .select(['name', 'disabled', 'hash'])
    .where('key', '=', keyOf(name))
    .executeTakeFirst();
  const wrong = refused('signed-out', 'wrong-password', 'The name or the password is wrong.');
  const matches = await matchesHash(password, user?.hash ?? undefined);
  if (!matches || !user?.hash || user.disabled) {
    await auditFailure(
      arrival,
      user?.name,
      'password',
      !user ? 'unknown-user' : matches ? 'disabled-user' : 'wrong-password',
    );
    throw wrong;
  }
  const stronger = isOutdated(user.hash) ? await hashPassword(password) : undefined;
  return admit(arrival, user.name, 'password', async () => {
    // It may have been changed while it was being checked.
    if ((await passwordOf(store, user.name))?.hash !== user.hash) throw wrong;
    if (stronger)
      await store.db.updateTable('passwords').set({ hash: stronger }).where('user_name', '=', user.name).execute();
    await forgiveAttempts(store, name, address);
  });
}
