import { counted, listed } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { listSamples } from '../http/samples.ts';
import { type Caller } from '../rights/caller.ts';
import { revokeAll } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow, SAMPLES } from '../rights/rights.ts';
import { moveSchedules } from '../schedules/schedule-rows.ts';
import { sweepAttachments } from '../store/attachments.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Library } from './shapes.ts';
import { DRAFT } from './version-rows.ts';

export interface LibrarySettings {
  readonly name: string;
  readonly kind: 'common' | 'public';
  readonly description?: string | null;
}

async function described({ store, rights }: Caller, libraries: readonly LibraryRow[]): Promise<Library[]> {
  const rows = await store.db
    .selectFrom('notebooks')
    .select(['library', 'owner', 'execute_only'])
    .select((row) => {
      const saved = row.selectFrom('versions').whereRef('notebook', '=', 'id').where('number', '>', DRAFT);
      return saved.select('number').limit(1).as('saved');
    })
    .where('deleted_at', 'is', null)
    .execute();
  const byName = new Map(libraries.map((library) => [library.name, library]));
  const counts = new Map([[SAMPLES.name, (await listSamples()).length]]);
  for (const row of rows) {
    const library = byName.get(row.library);
    if (library && (row.saved !== null || rights.actsOn(library, row).write))
      counts.set(row.library, (counts.get(row.library) ?? 0) + 1);
  }
  return libraries.map((library) => {
    const { name, kind, owner, description } = library;
    return { name, kind, owner, description, notebooks: counts.get(name) ?? 0, mayWrite: rights.mayWriteIn(library) };
  });
}

export async function listLibraries(caller: Caller): Promise<Library[]> {
  return described(caller, await caller.rights.libraries());
}

export async function libraryInfo(caller: Caller, name: string): Promise<Library> {
  return (await described(caller, [await caller.rights.library(name, 'read')]))[0];
}

async function freeName({ db }: Store, typed: string, own?: string): Promise<{ name: string; key: string }> {
  const name = checkedName('library', typed);
  const key = keyOf(name);
  const taken =
    key === SAMPLES.key
      ? SAMPLES
      : await db.selectFrom('libraries').selectAll().where('key', '=', key).executeTakeFirst();
  if (taken && key !== own) throw refused('conflict', 'name-taken', `There is a library ${taken.name} already.`);
  return { name, key };
}

/** A common or public library, for an administrator. */
export async function administered({ rights }: Caller, name: string): Promise<LibraryRow> {
  rights.needAdministrator();
  const library = await rights.library(name, 'write');
  if (library.kind !== 'private') return library;
  throw refused(
    'conflict',
    'private-library',
    `${library.name} is private. It comes and goes with its user, and has no members.`,
  );
}

export function addLibrary(caller: Caller, { name: typed, kind, description }: LibrarySettings): Promise<Library> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    const { name, key } = await freeName(store, typed);
    await store.db
      .insertInto('libraries')
      .values({ name, key, kind, description: description || null, created_at: timestamp() })
      .execute();
    await audit(caller, 'library.add', name, { kind });
    return libraryInfo(caller, name);
  });
}

export function changeLibrary(caller: Caller, current: string, changes: Partial<LibrarySettings>): Promise<Library> {
  const { store } = caller;
  return store.write(async () => {
    const library = await administered(caller, current);
    const { name, key } = await freeName(store, changes.name ?? library.name, library.key);
    const { kind = library.kind, description = library.description } = changes;
    await store.db
      .updateTable('libraries')
      .set({ name, key, kind, description: description || null })
      .where('key', '=', library.key)
      .execute();
    await store.db
      .updateTable('grants')
      .set({ object: key })
      .where('kind', '=', 'library')
      .where('object', '=', library.key)
      .execute();
    await moveSchedules(store, { library: library.name }, { library: name });
    await audit(caller, 'library.change', library.name, changes);
    return libraryInfo(caller, name);
  });
}

/** There is no trash for a library, so one that holds anything goes only `withContents`. */
export function deleteLibrary(caller: Caller, given: string, withContents = false): Promise<void> {
  const { store } = caller;
  return store.write(async () => {
    const [{ name, key }, { db }] = [await administered(caller, given), store];
    const notebooks = await db.selectFrom('notebooks').select('deleted_at').where('library', '=', name).execute();
    const applications = await db.selectFrom('applications').select('key').where('library', '=', name).execute();
    const live = notebooks.filter((each) => each.deleted_at === null).length;
    const counts = { notebook: live, 'deleted notebook': notebooks.length - live, application: applications.length };
    const contents = Object.entries(counts).flatMap(([what, count]) => (count ? counted(count, what) : []));
    if (contents.length && !withContents)
      throw refused('conflict', 'not-empty', `${name} holds ${listed(contents, 'and')}, which would be lost for good.`);
    await db.deleteFrom('notebooks').where('library', '=', name).execute();
    await db.deleteFrom('libraries').where('name', '=', name).execute();
    await revokeAll(store, 'library', key);
    await sweepAttachments(store);
    await audit(caller, 'library.delete', name, { notebooks: notebooks.length, applications: applications.length });
  });
}
