// This browser's user files. A commit is one IndexedDB transaction, so two tabs take turns and a crash leaves no part.
import { fault, nameKey } from '../../core/index.ts';
import type { Commit, Held, Shelf, Shelved } from '../../datasets/index.ts';
import { connect, isQuotaError } from './database.ts';

const RETRIEVAL_DAYS = 30;
const RECEIPT_MS = 7 * 86_400_000;

/** A notebook's text is saved with every key, and need not wait for the disk. A change of records must. */
const store = connect({ chromeTransactionDurability: 'strict' });
const { userFiles, userBlocks, userLogs, receipts } = store;

function held({ name, revision, head, count, bytes, purgeAt }: Shelved): Held {
  return { name, revision, head, count, bytes, purgeAt, may: ['add', 'update', 'delete'], isOwn: true };
}

function writing<T>(work: () => Promise<T>): Promise<T> {
  return store.transaction('rw', userFiles, userBlocks, userLogs, receipts, work);
}

async function remove(file: string): Promise<void> {
  await userFiles.delete(file);
  await userBlocks.where({ file }).delete();
  await userLogs.where({ file }).delete();
}

function isDue({ purgeAt }: Shelved): boolean {
  return purgeAt !== undefined && Date.parse(purgeAt) <= Date.now();
}

/** No administrator purges a browser, so a look at the list does. */
function purge(): Promise<void> {
  return writing(async () => {
    for (const { file } of await userFiles.filter(isDue).toArray()) await remove(file);
  });
}

async function write({ name, from, to, put, drop, log, kept, dryRun }: Commit): Promise<boolean> {
  const file = nameKey(name);
  const stored = await userFiles.get(file);
  if (stored?.revision !== from || (kept && (await receipts.get(kept.key)))) return false;
  if (dryRun) return true;
  if (to) {
    await userBlocks.bulkDelete(drop.map((id): [string, string] => [file, id]));
    // A view would be stored with all of its buffer.
    const own = (bytes: Uint8Array): Uint8Array => (bytes.length < bytes.buffer.byteLength ? bytes.slice() : bytes);
    await userBlocks.bulkAdd([...put].map(([id, bytes]) => ({ file, id, bytes: own(bytes) })));
    await userFiles.put({ ...to, name: stored?.name ?? name, file });
    if (log) await userLogs.add({ ...log, file });
  } else await remove(file);
  if (kept) {
    const at = Date.now();
    await receipts
      .where('at')
      .below(at - RECEIPT_MS)
      .delete();
    await receipts.add({ ...kept, at });
  }
  return true;
}

/** The engine shows a `FanfoldError` where it belongs, and takes anything else for a bug. */
async function asking<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    if (!isQuotaError(thrown))
      throw fault('no-storage', `This browser does not let the page use its store. ${(thrown as Error).message}`);
    throw fault(
      'storage-full',
      'This browser’s storage is full, and nothing was changed. Empty the bin, or delete a user file for good, and try again.',
    );
  }
}

export const browserShelf: Shelf = {
  terms: () => Promise.resolve({ retrievalDays: RETRIEVAL_DAYS }),
  list: () =>
    asking(async () => {
      if (await userFiles.filter(isDue).count()) await purge();
      return (await userFiles.toArray()).map(held);
    }),
  find: (name) => asking(() => userFiles.get(nameKey(name)).then((found) => found && held(found))),
  blocks: (name, ids) =>
    asking(async () => {
      const found = await userBlocks.bulkGet(ids.map((id): [string, string] => [nameKey(name), id]));
      return found.map((block) => block?.bytes);
    }),
  commit: (commit) => asking(() => writing(() => write(commit))),
  receipt: (key) => asking(() => receipts.get(key)),
  log: (name) => asking(() => userLogs.where({ file: nameKey(name) }).toArray()),
};
