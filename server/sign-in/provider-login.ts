import { localActor } from '../rights/actor.ts';
import { callerOf } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { addUser } from '../users/add-user.ts';
import { admit, type Arrival, auditFailure } from './admit.ts';
import { type Identity, tieIdentity, userOfIdentity } from './identities.ts';
import { userOfLink } from './links.ts';
import { type NewLogin } from './logins.ts';

/** The one user with this address. One who has an identity there already is another person with an address once theirs. */
async function userByEmail({ db }: Store, { issuer, email, isEmailVerified }: Identity): Promise<string | undefined> {
  if (!email || !isEmailVerified) return undefined;
  // Only ASCII is folded: a Kelvin sign must not pass for a K.
  const folded = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const users = await db.selectFrom('users').select(['name', 'email']).where('email', 'is not', null).execute();
  const found = users.filter((user) => folded(user.email ?? '') === folded(email));
  if (found.length !== 1) return undefined;
  const tied = db
    .selectFrom('identities')
    .select('subject')
    .where('issuer', '=', issuer)
    .where('user_name', '=', found[0].name);
  return (await tied.executeTakeFirst()) ? undefined : found[0].name;
}

/** A name that is taken is never taken over, since people can often choose their own at a provider. */
async function createUser({ store, address }: Arrival, identity: Identity): Promise<string> {
  const { userName, fullName, subject } = identity;
  const email = identity.isEmailVerified ? identity.email : undefined;
  const name = (userName ?? email ?? subject).normalize('NFC').replace(/[^\p{L}\p{M}\p{N}._@+-]+/gu, '-');
  if (await store.db.selectFrom('users').select('name').where('key', '=', keyOf(name)).executeTakeFirst()) {
    const message = `There is a user ${name} already. If that is you, sign in with your password and connect the provider on your account page, or ask an administrator for a link.`;
    throw refused('conflict', 'name-taken', message);
  }
  await addUser(callerOf(store, localActor('local'), address), { name, fullName, email });
  return name;
}

async function invitedUser(store: Store, link: string): Promise<string | undefined> {
  const user = await userOfLink(store, link);
  if (user) await store.db.deleteFrom('links').where('user_name', '=', user).execute();
  return user;
}

function userFor(arrival: Arrival, identity: Identity, link: string | undefined): Promise<string> {
  const { store, settings, address } = arrival;
  return store.write(async () => {
    let name = await (link === undefined ? userOfIdentity(store, identity) : invitedUser(store, link));
    if (settings.oidcMatchEmail) name ??= await userByEmail(store, identity);
    if (settings.oidcCreateUsers) name ??= await createUser(arrival, identity);
    if (name === undefined) {
      const message = `The provider knows you, but you are no user here. Ask an administrator for an invitation. Your subject is ${identity.subject}.`;
      throw refused('forbidden', 'unknown-identity', message);
    }
    await tieIdentity({ store, address, actor: { name, via: 'login' } }, name, identity);
    return name;
  });
}

/** With the secret of an invitation, the identity becomes that user's. */
export async function logInByProvider(arrival: Arrival, identity: Identity, link?: string): Promise<NewLogin> {
  const user = await userFor(arrival, identity, link).catch(async (thrown: unknown) => {
    if (thrown instanceof Refused) await auditFailure(arrival, undefined, 'oidc', thrown.diagnostics[0].code);
    throw thrown;
  });
  return admit(arrival, user, 'oidc');
}
