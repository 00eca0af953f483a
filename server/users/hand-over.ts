import { randomUUID } from 'node:crypto';
import { untyped } from '../backup/rows.ts';
import { actorNamed } from '../rights/actor.ts';
import { knownHolder } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { privateLibrary, Rights } from '../rights/rights.ts';
import { moveSchedules } from '../schedules/schedule-rows.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type Holdings } from './shapes.ts';

export type Item = Holdings['items'][number];

/** Each kind's table, and the column that says where one is. A user file's `library` is its owner. */
export const PLACES = {
  notebook: ['notebooks', 'library'],
  application: ['applications', 'library'],
  'user file': ['user_files', 'owner'],
} as const;
/** It leaves room for a number within the longest name. */
const STEM_LENGTH = 90;

export interface Heir {
  readonly name: string;
  /** Those that the heir can see. */
  readonly libraries: readonly string[];
}

export async function heirNamed(store: Store, typed: string): Promise<Heir> {
  const { name } = await knownHolder(store, { type: 'user', name: typed });
  const actor = await actorNamed(store, name, { via: 'command', mode: 'batch' });
  if (!actor) throw refused('conflict', 'bad-heir', `${name} is disabled, and so cannot be the heir.`);
  return { name, libraries: (await new Rights(store, actor).libraries()).map((library) => library.name) };
}

export function needMembership(heir: Heir, items: readonly Item[]): void {
  const shut = items.find((item) => !item.private && !item.inTrash && !heir.libraries.includes(item.library));
  if (!shut) return;
  const message = `${heir.name} is no member of ${shut.library}, and so cannot own ${shut.name}. Make them one, or name another heir.`;
  throw refused('conflict', 'bad-heir', message);
}

/** Its own name if the heir has none such, else one that says whose it was. */
async function freeName(store: Store, { kind, name }: Item, library: string, user: string): Promise<string> {
  const [table, column] = PLACES[kind];
  const rows = await untyped(store).selectFrom(table).select('key').where(column, '=', library).execute();
  const taken = new Set(rows.map(({ key }) => key));
  const stem = `${name}-${user}`.slice(0, STEM_LENGTH).replace(/[.\p{Surrogate}]+$/u, '');
  let free = name;
  for (let n = 1; taken.has(keyOf(free)); n++) free = n > 1 ? `${stem}-${n}` : stem;
  return free;
}

/** Its grants and its log go with it. */
async function handOverUserFile(store: Store, item: Item, key: string, user: string, heir: string): Promise<string> {
  const name = await freeName(store, item, heir, user);
  const update = store.db.updateTable('user_files').set({ owner: heir, name, key: keyOf(name) });
  await update.where('owner', '=', user).where('key', '=', key).execute();
  return `${heir}/${name}`;
}

/** Gives its new place. Versions, data and locks go with a notebook, and one in the trash stays in a trash. */
export async function handOver(store: Store, item: Item, key: string, user: string, heir: string): Promise<string> {
  if (item.kind === 'user file') return handOverUserFile(store, item, key, user, heir);
  const library = item.private ? privateLibrary(heir) : item.library;
  const name = item.private && !item.inTrash ? await freeName(store, item, library, user) : item.name;
  const place = { library, name, key: item.inTrash ? key : keyOf(name) };
  const update =
    item.kind === 'notebook'
      ? store.db
          .updateTable('notebooks')
          .set({ ...place, owner: heir })
          .where('library', '=', item.library)
          .where('key', '=', key)
      : store.db
          .updateTable('applications')
          .set({ ...place, revision: randomUUID() })
          .where('library', '=', item.library)
          .where('key', '=', key);
  await update.execute();
  if (item.kind === 'notebook' && !item.inTrash) await moveSchedules(store, item, place);
  return `${library}/${name}`;
}
