import { type Arrangement, type Content, database, type StoredNotebook, type Version } from './database.ts';

/** While a notebook is being edited, a version is kept this often. */
const VERSION_EVERY_MS = 120_000;

const { notebooks, versions, data, chunks } = database;

export function isSame(a: Content, b: Content): boolean {
  return a.text === b.text && JSON.stringify(a.data) === JSON.stringify(b.data);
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

/**
 * Saves over the revision that the tab last saw. If another tab has saved since, nothing is overwritten:
 * this tab's text is kept as a version, and the other's notebook is returned.
 */
export function saveNotebook(notebook: Omit<StoredNotebook, 'savedAt'>): Promise<{ theirs?: StoredNotebook }> {
  return database.transaction('rw', notebooks, versions, async () => {
    const stored = await notebooks.get(notebook.id);
    if (stored && stored.revision !== notebook.revision) {
      await keepVersion(notebook.id, notebook, 'Edited in two tabs at once');
      return { theirs: stored };
    }
    const last = await versions.where({ notebook: notebook.id }).last();
    if (stored && (!last || Date.now() - last.savedAt > VERSION_EVERY_MS))
      await keepVersion(stored.id, stored, 'Saved while editing', stored.savedAt);
    await notebooks.put({ ...notebook, revision: notebook.revision + 1, savedAt: Date.now() });
    return {};
  });
}

export async function saveArrangement(id: string, arrangement: Arrangement): Promise<void> {
  await notebooks.update(id, { arrangement });
}

export async function setDeleted(id: string, deleted: boolean): Promise<void> {
  await notebooks.update(id, { deletedAt: deleted ? Date.now() : undefined });
}

/** Removes a notebook for good, with its versions and the data that no other notebook has. */
export function purgeNotebook(id: string): Promise<void> {
  return database.transaction('rw', notebooks, versions, data, chunks, async () => {
    const idsIn = (contents: readonly (Content | undefined)[]): string[] =>
      contents.flatMap((content) => Object.values(content?.data ?? {}));
    const own = idsIn([await notebooks.get(id), ...(await versionsOf(id))]);
    await notebooks.delete(id);
    await versions.where({ notebook: id }).delete();
    const wanted = new Set(idsIn([...(await notebooks.toArray()), ...(await versions.toArray())]));
    const unwanted = own.filter((each) => !wanted.has(each));
    await data.bulkDelete(unwanted);
    await chunks.where('data').anyOf(unwanted).delete();
  });
}
