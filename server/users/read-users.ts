import { advice, nearest, type ProfileSettings } from '../../core/index.ts';
import { EVERYONE, LOCAL_USER } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { knownHolder } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { heldBy } from './held.ts';
import { matchesPattern } from './pattern.ts';
import { type User, type UserFilter } from './shapes.ts';

/** All in the order of their names, or the one with this key. The built-in administrator is not among them. */
async function readUsers(store: Store, key?: string): Promise<User[]> {
  let users = store.db.selectFrom('users').where('name', '<>', LOCAL_USER);
  if (key !== undefined) users = users.where('key', '=', key);
  const rows = await users.selectAll().orderBy('key').execute();
  if (!rows.length) return [];
  const members = await users
    .innerJoin('members', 'members.user_name', 'users.name')
    .select(['name', 'group_name'])
    .orderBy('group_name')
    .execute();
  const groups = new Map<string, string[]>(rows.map(({ name }) => [name, []]));
  for (const { name, group_name: group } of members) groups.get(name)?.push(group);
  const grants = await heldBy(store, 'user', key === undefined ? undefined : rows[0].name);
  return rows.map((row) => ({
    name: row.name,
    fullName: row.full_name,
    email: row.email,
    administrator: row.administrator === 1,
    disabled: row.disabled === 1,
    groups: groups.get(row.name) ?? [],
    grants: grants.get(row.name) ?? [],
    profile: JSON.parse(row.profile) as ProfileSettings,
    ownOptions: JSON.parse(row.own_options) as User['ownOptions'],
    createdAt: row.created_at,
  }));
}

export async function findUser(store: Store, name: string): Promise<User | undefined> {
  return (await readUsers(store, keyOf(name))).at(0);
}

export async function showUser({ store, rights }: Caller, name: string): Promise<User> {
  rights.needAdministrator();
  const user = await findUser(store, name);
  if (user) return user;
  if (keyOf(name) === LOCAL_USER)
    throw refused(
      'conflict',
      'built-in',
      `${LOCAL_USER} is the built-in user of the command line, and stays as it is.`,
    );
  const names = await store.db.selectFrom('users').select('name').where('name', '<>', LOCAL_USER).execute();
  const near = nearest(
    name,
    names.map((each) => each.name),
  );
  throw refused('unknown', 'unknown-user', `There is no user ${name}.${advice(near, [])}`);
}

export function listUsers({ store, rights }: Caller, filter: UserFilter = {}): Promise<User[]> {
  rights.needAdministrator();
  return store.snapshot(async () => {
    const { pattern, search, role, state } = filter;
    const group =
      filter.group === undefined ? EVERYONE : (await knownHolder(store, { type: 'group', name: filter.group })).name;
    return (await readUsers(store)).filter(
      (user) =>
        (pattern === undefined || matchesPattern(keyOf(pattern), keyOf(user.name))) &&
        (!search || [user.name, user.fullName, user.email].some((text) => keyOf(text ?? '').includes(keyOf(search)))) &&
        (group === EVERYONE || user.groups.includes(group)) &&
        (!role || user.administrator === (role === 'administrator')) &&
        (!state || user.disabled === (state === 'disabled')),
    );
  });
}
