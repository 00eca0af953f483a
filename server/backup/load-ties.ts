import { listGrants, setGrant } from '../rights/grants.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type GrantKind } from '../store/tables/users.ts';
import { KINDS, type StoredObject } from './objects.ts';
import { tiesOf } from './parts.ts';
import { deleteRows, insertRows, type Row, rowsOf } from './rows.ts';

/** How `store` spells a name, if it has such a user, group, library or file. */
export async function nameIn(store: Store, table: string, name: unknown): Promise<string | undefined> {
  return (await rowsOf(store, table, { key: keyOf(String(name)) })).at(0)?.name as string | undefined;
}

async function loadMember(store: Store, row: Row): Promise<string | undefined> {
  const member = {
    user_name: await nameIn(store, 'users', row.user_name),
    group_name: await nameIn(store, 'groups', row.group_name),
  };
  if (!member.user_name || !member.group_name)
    return `${String(row.user_name)} was not put in the group ${String(row.group_name)}: there is no such ${member.user_name ? 'group' : 'user'} here.`;
  if (!(await rowsOf(store, 'members', member)).length) await insertRows(store, 'members', [member]);
  return undefined;
}

async function loadGrant(store: Store, row: Row): Promise<string | undefined> {
  const [kind, object, type] = [
    row.kind as GrantKind,
    String(row.object),
    row.user_name === null ? 'group' : 'user',
  ] as const;
  const name = await nameIn(store, KINDS[type].table, row[`${type}_name`]);
  const hasObject = kind === 'connection' || (await nameIn(store, KINDS[kind].table, object));
  if (!name || !hasObject)
    return `The grant on the ${kind} ${object} to ${String(row[`${type}_name`])} was left out: there is no such ${name ? kind : type} here.`;
  const holder = { type, name };
  // One that the store has already was given later, or on purpose.
  if (!(await listGrants(store, { kind, object, holder })).length)
    await setGrant(store, { kind, object, holder, rights: String(row.rights) });
  return undefined;
}

/** Gives a loaded user file, which has the id `file` here, the grants that it had. Says which it could not. */
export async function loadUserFileGrants(
  [source, store]: readonly [Store, Store],
  { name, row }: StoredObject,
  file: unknown,
): Promise<string[]> {
  const notes: string[] = [];
  await deleteRows(store, 'user_file_grants', { file });
  for (const grant of await rowsOf(source, 'user_file_grants', { file: row.id })) {
    const type = grant.user_name === null ? 'group' : 'user';
    const holder = await nameIn(store, KINDS[type].table, grant[`${type}_name`]);
    if (holder) await insertRows(store, 'user_file_grants', [{ ...grant, file, [`${type}_name`]: holder }]);
    else
      notes.push(
        `The grant on the user file ${name} to ${String(grant[`${type}_name`])} was left out: there is no such ${type} here.`,
      );
  }
  return notes;
}

/** Adds the memberships and grants of the loaded objects. Says which could not be, since their other side is missing. */
export async function loadTies(source: Store, store: Store, loaded: readonly StoredObject[]): Promise<string[]> {
  const { members, grants } = await tiesOf(source, loaded);
  const notes: (string | undefined)[] = [];
  for (const row of members) notes.push(await loadMember(store, row));
  for (const row of grants) notes.push(await loadGrant(store, row));
  return notes.flatMap((note) => note ?? []);
}
