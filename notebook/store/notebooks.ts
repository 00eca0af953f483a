import { type Arrangement, type Content, database, type StoredNotebook, type Version } from './database.ts';

/** While a notebook is being edited, a version is kept this often. */
const VERSION_EVERY_MS = 120_000;
/** An edit that removes more characters than this keeps a version first. */
const LARGE_DELETION = 200;
/** A text no longer than this has only just been started, and is no use as a first version. */
const BARE_NOTEBOOK = 120;
export const TWO_TABS = 'Edited in two tabs at once';

const { notebooks, versions, data, chunks } = database;

export function isSame(a: Content, b: Content): boolean {
  const listing = ({ data }: Content): string => JSON.stringify(Object.entries(data).sort());
  return a.text === b.text && listing(a) === listing(b);
}

/** Keeps a version, unless the last one is the same. */
export async function keepVersion(
  notebook: string,
  content: Content,
  reason: string,
  savedAt = Date.now(),
): Promise<void> {
  const last = await versions.where({ notebook }).last();
  if (!last || !isSame(last, content))
    await versions.add({ notebook, text: content.text, data: content.data, reason, savedAt });
}

export function versionsOf(notebook: string): Promise<Version[]> {
  return versions.where({ notebook }).reverse().toArray();
}

/** Why what is stored should be kept before it is replaced, if it should. Undo does not outlive its tab. */
function reasonToKeep(stored: Content, next: Content, last?: Version): string | undefined {
  const ids = Object.values(next.data);
  if (Object.values(stored.data).some((id) => !ids.includes(id))) return 'Before its data changed';
  if (stored.text.length - next.text.length > LARGE_DELETION) return 'Before a large deletion';
  const isDue = last ? Date.now() - last.savedAt > VERSION_EVERY_MS : stored.text.length > BARE_NOTEBOOK;
  return isDue ? 'Saved while editing' : undefined;
}

/**
 * Saves over the revision that the tab last saw. If another tab has saved since, nothing is overwritten: this tab's
 * side is put `aside` as a version, in place of its last one there, and the other's notebook is returned.
 */
export function saveNotebook(
  notebook: Omit<StoredNotebook, 'savedAt'>,
  aside?: number,
): Promise<{ theirs: StoredNotebook; aside: number } | undefined> {
  return database.transaction('rw', notebooks, versions, async () => {
    const { id, text, revision } = notebook;
    const [stored, savedAt] = [await notebooks.get(id), Date.now()];
    if (stored && stored.revision !== revision) {
      const earlier = aside === undefined ? undefined : await versions.get(aside);
      const place = earlier && !reasonToKeep(earlier, notebook, earlier) ? { id: aside } : {};
      const version = { ...place, notebook: id, text, data: notebook.data, reason: TWO_TABS, savedAt };
      return { theirs: stored, aside: await versions.put(version) };
    }
    const reason = stored && reasonToKeep(stored, notebook, await versions.where({ notebook: id }).last());
    if (reason) await keepVersion(id, stored, reason, stored.savedAt);
    await notebooks.put({ ...notebook, revision: revision + 1, savedAt });
    return undefined;
  });
}

export async function saveArrangement(id: string, arrangement: Arrangement): Promise<void> {
  await notebooks.update(id, { arrangement });
}

/** That of a library's notebook is kept by itself, since there may be no copy of the notebook here. */
export async function saveArrangementApart(id: string, arrangement: Arrangement): Promise<void> {
  await database.settings.put({ key: id, value: arrangement });
}

export async function arrangementOf(id: string): Promise<Arrangement> {
  return (await database.settings.get(id).catch(() => undefined))?.value ?? {};
}

export async function setDeleted(id: string, deleted: boolean): Promise<void> {
  await notebooks.update(id, { deletedAt: deleted ? Date.now() : undefined });
}

/** Removes a notebook for good, with its versions and the data that no other notebook has. */
export function purgeNotebook(id: string): Promise<void> {
  return database.transaction('rw', [notebooks, versions, data, chunks, database.settings], async () => {
    const idsIn = (contents: readonly (Content | undefined)[]): string[] =>
      contents.flatMap((content) => Object.values(content?.data ?? {}));
    const own = idsIn([await notebooks.get(id), ...(await versionsOf(id))]);
    await notebooks.delete(id);
    await versions.where({ notebook: id }).delete();
    await database.settings
      .where('key')
      .startsWith(`typed/${encodeURIComponent(id)}/`)
      .delete();
    const wanted = new Set(idsIn([...(await notebooks.toArray()), ...(await versions.toArray())]));
    const unwanted = own.filter((each) => !wanted.has(each));
    await data.bulkDelete(unwanted);
    await chunks.where('data').anyOf(unwanted).delete();
  });
}
