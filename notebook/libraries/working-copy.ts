// A library's notebook is edited as a copy in this browser's store, so that no refusal or outage loses an edit.
import { toast } from '../controls/toast.ts';
import { baseName } from '../document/additions.ts';
import { draftOf } from '../document/draft.ts';
import { isOffered, offerData, offeredId, storeData } from '../store/data.ts';
import { type Content, database, newId, type Origin, type StoredNotebook } from '../store/database.ts';
import { isSame, purgeNotebook } from '../store/notebooks.ts';
import { blobOf, path, request } from '../team/api.ts';
import { me } from '../team/me.ts';
import { routeOf } from './addresses.ts';
import { type Address, type Fetched } from './shapes.ts';

export function copyId({ library, name }: Address): string {
  return path`library/${me()?.user.name ?? ''}/${library}/${name}`;
}

/** Where storage is refused there is none. */
export function storedCopy(address: Address): Promise<StoredNotebook | undefined> {
  return database.notebooks.get(copyId(address)).catch(() => undefined);
}

export function originOf({ library, name, etag, text, data }: Fetched): Origin {
  const attached = Object.fromEntries(data.map(({ path, hash }) => [path, { id: offeredId(hash), hash }]));
  const base = { text, data: Object.fromEntries(data.map(({ path, hash }) => [path, offeredId(hash)])) };
  return { user: me()?.user.name ?? '', library, name, etag, base, attached };
}

/** The server's data is fetched when a run first needs it, and is never stored in the browser. */
export function offerAttachments(address: Address, { data }: Content, mayTake: boolean): void {
  for (const [path, id] of Object.entries(data).filter(([, id]) => isOffered(id))) {
    const fetchData = (hash: string): Promise<Blob> =>
      blobOf(request('GET', `${routeOf(address)}/data/${hash}`)).catch((thrown: Error) => {
        toast(`Could not fetch ${baseName(path)}. ${thrown.message}`);
        throw thrown;
      });
    offerData(id, mayTake ? fetchData : undefined);
  }
}

/** The data that was given in this browser, and that the library does not have. */
export function ownData({ data }: Content, { attached }: Pick<Origin, 'attached'>): Content['data'] {
  const sent = new Set(Object.values(attached).map(({ id }) => id));
  return Object.fromEntries(Object.entries(data).filter(([, id]) => !isOffered(id) && !sent.has(id)));
}

/** Removes a copy that holds nothing but what the library has. */
export async function dropIfSent(id: string): Promise<void> {
  const { notebooks, versions, data, chunks, settings } = database;
  await database.transaction('rw', [notebooks, versions, data, chunks, settings], async () => {
    const stored = await notebooks.get(id);
    if (stored?.origin && isSame(stored, stored.origin.base) && !Object.keys(ownData(stored, stored.origin)).length)
      await purgeNotebook(id);
  });
}

/** What is given up for something else goes to this browser's bin. */
export async function putInBin({ text, data }: Content, why: string): Promise<void> {
  const own = ownData({ text, data }, { attached: {} });
  const [title, now] = [`${draftOf(text)?.keys.title ?? 'Untitled notebook'} (${why})`, Date.now()];
  const notebook = { id: newId(), title, text, data: own, arrangement: {} };
  await database.notebooks.add({ ...notebook, revision: 1, savedAt: now, deletedAt: now });
  for (const id of Object.values(own)) await storeData(id);
}

/** A renamed notebook takes its unsent edits and its arrangement along. */
export async function moveCopy(from: Address, to: Address): Promise<void> {
  const { notebooks, versions, settings } = database;
  const [old, id] = [copyId(from), copyId(to)];
  await database.transaction('rw', notebooks, versions, settings, async () => {
    const [stored, arranged] = [await notebooks.get(old), await settings.get(old)];
    if (arranged) await settings.put({ ...arranged, key: id });
    // Edits of an earlier notebook of that name stay as they are.
    if (!stored?.origin || (await notebooks.get(id))) return;
    await notebooks.add({ ...stored, id, origin: { ...stored.origin, library: to.library, name: to.name } });
    await notebooks.delete(old);
    await versions.where({ notebook: old }).modify({ notebook: id });
  });
}
