import { audit } from '../audit/audit.ts';
import { EVERYONE, LOCAL_USER } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { differences, grantFacts } from './differences.ts';
import { heldBy, setHeld } from './held.ts';
import { groupName, setMember } from './members.ts';
import { showUser } from './read-users.ts';
import { type Group, type GroupChange } from './shapes.ts';

export function listGroups({ store, rights }: Caller): Promise<Group[]> {
  rights.needAdministrator();
  return store.snapshot(async () => {
    const rows = await store.db.selectFrom('groups').select(['name', 'description']).orderBy('key').execute();
    const users = store.db.selectFrom('users').select('name').where('name', '<>', LOCAL_USER).orderBy('key');
    const members = new Map<string, string[]>(rows.map(({ name }) => [name, []]));
    const memberships = users.innerJoin('members', 'members.user_name', 'users.name').select('group_name');
    for (const { name, group_name: group } of await memberships.execute()) members.get(group)?.push(name);
    for (const { name } of await users.execute()) members.get(EVERYONE)?.push(name);
    const grants = await heldBy(store, 'group');
    return rows.map((row) => ({ ...row, members: members.get(row.name) ?? [], grants: grants.get(row.name) ?? [] }));
  });
}

export function showGroup(caller: Caller, typed: string): Promise<Group> {
  return caller.store.snapshot(async () => {
    const [groups, name] = [await listGroups(caller), await groupName(caller.store, typed)];
    return groups.filter((group) => group.name === name)[0];
  });
}

function factsOf({ description, members, grants }: Group): Record<string, string> {
  const membership = members.map((member) => [`member ${member}`, 'yes'] as const);
  return { description: description ?? '', ...Object.fromEntries(membership), ...grantFacts(grants) };
}

async function applyChange(caller: Caller, typed: string, change: GroupChange, action: string): Promise<Group> {
  const [{ store }, before] = [caller, await showGroup(caller, typed)];
  const { name } = before;
  const { description = before.description, members, add = [], remove = [] } = change;
  await store.db
    .updateTable('groups')
    .set({ description: description || null })
    .where('name', '=', name)
    .execute();
  const kept = new Set((members ?? before.members).map(keyOf));
  for (const user of before.members) if (!kept.has(keyOf(user))) await setMember(store, name, user, false);
  for (const user of [...(members ?? []), ...add])
    await setMember(store, name, (await showUser(caller, user)).name, true);
  for (const user of remove) await setMember(store, name, (await showUser(caller, user)).name, false);
  await setHeld(store, { type: 'group', name }, change.grants ?? []);
  const after = await showGroup(caller, name);
  const changes = differences(factsOf(before), factsOf(after));
  if (changes.length || action === 'group.add') await audit(caller, action, name, { changes });
  return after;
}

export function addGroup(caller: Caller, { name: typed, ...change }: GroupChange & { name: string }): Promise<Group> {
  const { store, rights } = caller;
  return store.write(async () => {
    rights.needAdministrator();
    const name = checkedName('group', typed);
    const taken = await store.db.selectFrom('groups').select('name').where('key', '=', keyOf(name)).executeTakeFirst();
    if (taken) throw refused('conflict', 'name-taken', `There is already a group ${taken.name}.`);
    await store.db
      .insertInto('groups')
      .values({ name, key: keyOf(name) })
      .execute();
    return applyChange(caller, name, change, 'group.add');
  });
}

export function changeGroup(caller: Caller, name: string, change: GroupChange): Promise<Group> {
  return caller.store.write(() => applyChange(caller, name, change, 'group.change'));
}

/** Its members stay, and lose what they were granted through it. */
export function deleteGroup(caller: Caller, typed: string): Promise<Group> {
  return caller.store.write(async () => {
    const group = await showGroup(caller, typed);
    const { name, members, grants } = group;
    if (name === EVERYONE) throw refused('conflict', 'built-in', `The group ${EVERYONE} cannot be deleted.`);
    await caller.store.db.deleteFrom('groups').where('name', '=', name).execute();
    await audit(caller, 'group.delete', name, { members, grants });
    return group;
  });
}
