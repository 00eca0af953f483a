// Reads versions from the store. Whoever calls these has asked `Rights` first.
import { type Selectable } from 'kysely';
import { refused } from '../rights/refused.ts';
import { type NotebookRow } from '../rights/rights.ts';
import { type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Attached, type Which } from './shapes.ts';

/** The draft's place among the versions. */
export const DRAFT = 0;
/** The largest integer of a column in PostgreSQL. */
const MAX_NUMBER = 2 ** 31 - 1;

export type VersionRow = Selectable<Tables['versions']>;

/** A notebook's attachments: the hash for each path. */
export type Data = Readonly<Record<string, string>>;

/** Without `which`, the last saved one. */
export function findVersion({ db }: Store, notebook: string, which?: Which): Promise<VersionRow | undefined> {
  const all = db.selectFrom('versions').selectAll().where('notebook', '=', notebook);
  if (which === 'draft') return all.where('number', '=', DRAFT).executeTakeFirst();
  const saved = all.where('number', '>', DRAFT);
  if (which === undefined) return saved.orderBy('number', 'desc').limit(1).executeTakeFirst();
  return saved.where('number', '=', Math.min(which, MAX_NUMBER)).executeTakeFirst();
}

export async function versionOf(store: Store, { id, name }: NotebookRow, which?: Which): Promise<VersionRow> {
  const found = await findVersion(store, id, which);
  if (found) return found;
  if (which === 'draft') throw refused('unknown', 'no-draft', `${name} has no draft.`);
  const last = await findVersion(store, id);
  if (!last) throw refused('unknown', 'no-version', `${name} is only a draft so far. It must be saved first.`);
  throw refused('unknown', 'unknown-version', `${name} has no version ${which}. Its last is ${last.number}.`);
}

/** Of one version, or of all. */
export function attachedTo(
  { db }: Store,
  notebook: string,
  number?: number,
): Promise<(Attached & { number: number })[]> {
  return db
    .selectFrom('version_data')
    .innerJoin('attachments', 'attachments.hash', 'version_data.hash')
    .select(['number', 'path', 'version_data.hash', 'size'])
    .where('notebook', '=', notebook)
    .$if(number !== undefined, (query) => query.where('number', '=', number ?? DRAFT))
    .orderBy('path')
    .execute();
}

export async function attachmentsOf(
  store: Store,
  version: Pick<VersionRow, 'notebook' | 'number'>,
): Promise<Attached[]> {
  return (await attachedTo(store, version.notebook, version.number)).map(({ path, hash, size }) => ({
    path,
    hash,
    size,
  }));
}

export function dataOf(attached: readonly Attached[]): Data {
  return Object.fromEntries(attached.map(({ path, hash }) => [path, hash]));
}
