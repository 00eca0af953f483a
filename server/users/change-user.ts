import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { endLogins } from '../sign-in/logins.ts';
import { differences, userFacts } from './differences.ts';
import { setHeld } from './held.ts';
import { keepingAdministrator } from './last-administrator.ts';
import { groupName, setMember } from './members.ts';
import { changedSettings } from './profiles.ts';
import { showUser } from './read-users.ts';
import { type Outcome, type User, type UserChange } from './shapes.ts';

/** Inside a write. It gives the user as they are afterwards. */
export async function applyChange(caller: Caller, user: User, change: UserChange): Promise<User> {
  const { store } = caller;
  const { fullName = user.fullName, email = user.email } = change;
  const { administrator = user.administrator, disabled = user.disabled } = change;
  const { profile } = change.profileOf === undefined ? user : await showUser(caller, change.profileOf);
  await store.db
    .updateTable('users')
    .set({
      full_name: fullName || null,
      email: email || null,
      administrator: Number(administrator),
      disabled: Number(disabled),
      profile: JSON.stringify(changedSettings(profile, change)),
    })
    .where('name', '=', user.name)
    .execute();
  if (disabled) await endLogins(store, user.name);
  if (change.groups) await store.db.deleteFrom('members').where('user_name', '=', user.name).execute();
  for (const group of [...(change.groups ?? []), ...(change.join ?? [])])
    await setMember(store, await groupName(store, group), user.name, true);
  for (const group of change.leave ?? []) await setMember(store, await groupName(store, group), user.name, false);
  await setHeld(store, { type: 'user', name: user.name }, change.grants ?? []);
  return showUser(caller, user.name);
}

/** Inside `keepingAdministrator`. */
export async function changeOne(caller: Caller, before: User, change: UserChange): Promise<Outcome> {
  const changes = differences(userFacts(before), userFacts(await applyChange(caller, before, change)));
  if (changes.length) await audit(caller, 'user.change', before.name, { changes });
  return { name: before.name, outcome: changes.length ? 'changed' : 'unchanged', changes };
}

export function changeUser(caller: Caller, name: string, change: UserChange): Promise<User> {
  return keepingAdministrator(caller.store, async () => {
    await changeOne(caller, await showUser(caller, name), change);
    return showUser(caller, name);
  });
}
