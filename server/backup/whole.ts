import { type Readable } from 'node:stream';
import { counted, listed } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { goOnAfterRestore } from '../schedules/give-up.ts';
import { type Store } from '../store/store.ts';
import { resumeSerials } from '../store/structure.ts';
import { type Archive, readArchive, writeArchive } from './archive.ts';
import { chosenObjects, KIND_NAMES, type StoredObject } from './objects.ts';
import { PASSING_TABLES } from './parts.ts';
import { copyRows, deleteRows } from './rows.ts';

export interface Restored {
  readonly madeAt: string;
  /** Such as "3 users and 12 notebooks". */
  readonly contents: string;
}

function summary(objects: readonly StoredObject[]): string {
  const counts = KIND_NAMES.map((kind) => [objects.filter((each) => each.kind === kind).length, kind] as const);
  const parts = counts.flatMap(([count, kind]) => (count ? counted(count, kind).replace(/ys$/, 'ies') : []));
  return listed(parts, 'and');
}

async function contentsOf(store: Store): Promise<string> {
  return summary((await chosenObjects(store)).filter(({ isBuiltIn }) => !isBuiltIn));
}

/** The store as it is at one moment. Others go on reading and writing meanwhile. */
export async function backUp(caller: Caller): Promise<Readable> {
  const { store, rights } = caller;
  rights.needAdministrator();
  await audit(caller, 'store.backup', 'everything');
  return writeArchive(true, (archive) =>
    store.snapshot(async () => {
      for (const table of archive.tables)
        if (!PASSING_TABLES.includes(table)) await copyRows(store, archive.store, table);
    }),
  );
}

/** As `readArchive`, for a backup of a whole store. */
export function readWhole<T>(bytes: AsyncIterable<Uint8Array>, use: (archive: Archive) => Promise<T>): Promise<T> {
  return readArchive(bytes, (archive) => {
    if (archive.isWhole) return use(archive);
    throw refused('conflict', 'not-whole', 'The file holds chosen objects, not a whole store. Load it instead.');
  });
}

/** Makes the store what it was at the backup, or leaves it as it is. */
export function restoreArchive(caller: Caller, archive: Archive, { replace = false } = {}): Promise<Restored> {
  const [{ store }, { tables, madeAt, store: source }] = [caller, archive];
  return store.write(async () => {
    const present = await contentsOf(store);
    if (present && !replace)
      throw refused(
        'conflict',
        'not-empty',
        `The store has ${present}, which a restore would delete. Say "replace" to go ahead, or load the backup's objects beside them.`,
      );
    for (const table of tables.toReversed()) await deleteRows(store, table);
    for (const table of tables) await copyRows(source, store, table);
    await resumeSerials(store, tables);
    await goOnAfterRestore(store);
    await audit(caller, 'store.restore', 'everything', { madeAt });
    return { madeAt, contents: (await contentsOf(store)) || 'nothing' };
  });
}

export function restore(caller: Caller, bytes: AsyncIterable<Uint8Array>, { replace = false } = {}): Promise<Restored> {
  caller.rights.needAdministrator();
  caller.rights.needPerson();
  return readWhole(bytes, (archive) => restoreArchive(caller, archive, { replace }));
}
