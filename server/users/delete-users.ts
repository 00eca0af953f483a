import { counted } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { deleteRows } from '../backup/rows.ts';
import { dropSpoolsOf } from '../jobs/drop-spools.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { privateLibrary } from '../rights/rights.ts';
import { sweepAttachments } from '../store/attachments.ts';
import { type Store, timestamp } from '../store/store.ts';
import { forgetKeys } from '../user-files/receipts.ts';
import { handOver, type Heir, heirNamed, type Item, needMembership, PLACES } from './hand-over.ts';
import { showUser } from './read-users.ts';
import { writeOrRehearse } from './rehearsal.ts';
import { type Deleted, type Deletion, type Holdings } from './shapes.ts';

const NAMED_IN_REFUSAL = 5;

/** All that is in the private library, whoever put it there, the notebooks that the user owns elsewhere, and their user files. */
async function itemsOf({ db }: Store, user: string): Promise<{ item: Item; key: string }[]> {
  const own = privateLibrary(user);
  const notebooks = await db
    .selectFrom('notebooks')
    .select(['library', 'name', 'key', 'deleted_at'])
    .where((row) => row.or([row('library', '=', own), row('owner', '=', user)]))
    .orderBy('library')
    .orderBy('name')
    .execute();
  const applications = db.selectFrom('applications').select(['name', 'key']).where('library', '=', own).orderBy('key');
  const userFiles = db.selectFrom('user_files').select(['name', 'key']).where('owner', '=', user).orderBy('key');
  return [
    ...notebooks.map(({ library, name, key, deleted_at: deleted }) => ({
      key,
      item: { kind: 'notebook' as const, library, name, private: library === own, inTrash: deleted !== null },
    })),
    ...(await applications.execute()).map(({ name, key }) => ({
      key,
      item: { kind: 'application' as const, library: own, name, private: true, inTrash: false },
    })),
    ...(await userFiles.execute()).map(({ name, key }) => ({
      key,
      item: { kind: 'user file' as const, library: user, name, private: true, inTrash: false },
    })),
  ];
}

export function holdingsOf(caller: Caller, typed: string): Promise<Holdings> {
  const { store } = caller;
  return store.snapshot(async () => {
    const { name, grants } = await showUser(caller, typed);
    const count = async (table: 'tokens' | 'logins'): Promise<number> =>
      (await store.db.selectFrom(table).select('id').where('user_name', '=', name).execute()).length;
    const items = (await itemsOf(store, name)).map(({ item }) => item);
    const { length: schedules } = await store.db
      .selectFrom('schedules')
      .select('id')
      .where('owner', '=', name)
      .execute();
    return { items, grants: grants.length, tokens: await count('tokens'), logins: await count('logins'), schedules };
  });
}

function refuseOrphans(user: string, orphans: readonly Item[]): never {
  const places = orphans.slice(0, NAMED_IN_REFUSAL).map(({ library, name }) => `${library}/${name}`);
  const more = orphans.length > places.length ? ` and ${counted(orphans.length - places.length, 'other')}` : '';
  const drop = orphans.every((item) => item.private) ? 'private' : 'all';
  const message = `${user} still has ${places.join(', ')}${more}. Name an heir to hand over to, or delete with drop ${drop}.`;
  throw refused('conflict', 'needs-heir', message);
}

async function deleteOne(
  caller: Caller,
  name: string,
  drop: Deletion['drop'],
  heir?: Heir,
): Promise<Deleted['users'][number]> {
  const [{ store }, holdings] = [caller, await holdingsOf(caller, name)];
  const isKept = (item: Item): boolean => drop !== 'all' && !(drop && item.private);
  if (heir) needMembership(heir, holdings.items);
  else if (holdings.items.some(isKept)) refuseOrphans(name, holdings.items.filter(isKept));
  const items = [];
  for (const { item, key } of await itemsOf(store, name)) {
    const to = heir && isKept(item) ? await handOver(store, item, key, name, heir.name) : null;
    const [table, column] = PLACES[item.kind];
    if (!to) await deleteRows(store, table, { [column]: item.library, key });
    items.push({ ...item, to });
  }
  await forgetKeys(store, { user: name, before: timestamp(), dryRun: false });
  await dropSpoolsOf(store, name);
  await store.db.deleteFrom('libraries').where('owner', '=', name).execute();
  await store.db.deleteFrom('users').where('name', '=', name).execute();
  await audit(caller, 'user.delete', name, { ...holdings, heir: heir?.name, items });
  return { name, ...holdings, items };
}

/** Deletes all of them or none. No notebook or user file goes unless `drop` says so. */
export function deleteUsers(caller: Caller, asked: Deletion): Promise<Deleted> {
  const [{ store, rights }, { dryRun = false }] = [caller, asked];
  rights.needAdministrator();
  return writeOrRehearse(store, dryRun, async () => {
    const names = new Set<string>();
    for (const name of asked.users) names.add((await showUser(caller, name)).name);
    const heir = asked.heir === undefined ? undefined : await heirNamed(store, asked.heir);
    if (heir && names.has(heir.name))
      throw refused('malformed', 'bad-heir', `${heir.name} is being deleted, and so cannot be the heir.`);
    if (heir && asked.drop === 'all')
      throw refused(
        'malformed',
        'bad-heir',
        `If all is dropped, nothing is left for ${heir.name}. Choose one or the other.`,
      );
    const users = [];
    for (const name of names) users.push(await deleteOne(caller, name, asked.drop, heir));
    await sweepAttachments(store);
    return { dryRun, heir: heir?.name ?? null, users };
  });
}
