// A backup file is an SQLite store in gzip, with a manifest. So the migrations that open an old store open an old backup.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { pipeline as pump } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { sql } from 'kysely';
import * as z from 'zod';
import { FanfoldError, fault } from '../../core/index.ts';
import { version } from '../files/installation.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';
import { migrate } from '../store/migrate.ts';
import { sqliteEngine } from '../store/sqlite.ts';
import { Store, timestamp } from '../store/store.ts';
import { tablesInOrder } from '../store/structure.ts';
import { deleteRows } from './rows.ts';

const FORMAT = 1;
/** Chosen objects may refer to others that were not chosen. The file is thrown away after a failure. */
const PRAGMAS = ['journal_mode = memory', 'synchronous = off', 'foreign_keys = off', 'trusted_schema = off'];
const OWN_TABLES = ['manifest', 'migrations'];

const manifestSchema = z.object({ format: z.int(), whole: z.int(), made_at: z.string(), release: z.string() });

export interface Archive {
  readonly store: Store;
  /** Each after those that it refers to. */
  readonly tables: readonly string[];
  /** False for chosen objects. */
  readonly isWhole: boolean;
  readonly madeAt: string;
}

async function tablesOf(store: Store): Promise<string[]> {
  return (await tablesInOrder(store)).filter((table) => !OWN_TABLES.includes(table));
}

async function scratchFile(): Promise<{ path: string; remove: () => Promise<void> }> {
  const folder = await mkdtemp(join(tmpdir(), 'fanfold-backup-'));
  return { path: join(folder, 'store.sqlite'), remove: () => rm(folder, { recursive: true, force: true }) };
}

/** The bytes of an archive that `fill` has filled. All that can be refused has been by the time they come. */
export async function writeArchive(isWhole: boolean, fill: (archive: Archive) => Promise<void>): Promise<Readable> {
  const { path, remove } = await scratchFile();
  try {
    const store = new Store(sqliteEngine(path, PRAGMAS));
    try {
      await migrate(store);
      const [tables, madeAt] = [await tablesOf(store), timestamp()];
      await sql`create table manifest as select ${sql.lit(FORMAT)} as format, ${sql.lit(Number(isWhole))} as whole,
        ${madeAt} as made_at, ${version()} as release`.execute(store.db);
      await store.write(async () => {
        for (const table of tables) await deleteRows(store, table);
        await fill({ store, tables, isWhole, madeAt });
      });
    } finally {
      await store.close();
    }
  } catch (thrown) {
    await remove();
    throw thrown;
  }
  const file = createReadStream(path).once('close', () => void remove());
  return pipeline(file, createGzip({ level: 3 }), () => undefined);
}

function notBackup(why: string): FanfoldError {
  return fault('bad-backup', `The file is not a whole Fanfold backup: ${why}. Nothing was changed.`);
}

async function unpack(bytes: AsyncIterable<Uint8Array>, path: string): Promise<void> {
  try {
    await pump(Readable.from(bytes), createGunzip(), createWriteStream(path));
  } catch (thrown) {
    if (codeOf(thrown) === 'Z_BUF_ERROR') throw notBackup('it breaks off');
    if (codeOf(thrown) === 'Z_DATA_ERROR') throw notBackup('it is damaged, or another kind of file');
    if (codeOf(thrown) === 'ENOSPC') throw fault('unwritable-file', `Cannot unpack the backup: ${reasonOf(thrown)}.`);
    throw thrown;
  }
}

async function opened(path: string): Promise<Archive> {
  let store: Store | undefined;
  try {
    store = new Store(sqliteEngine(path, PRAGMAS));
    const manifest = manifestSchema.parse((await sql`select * from manifest`.execute(store.db)).rows[0]);
    if (manifest.format > FORMAT)
      throw fault('newer-store', `The backup comes from the newer release ${manifest.release}. Nothing was changed.`);
    await migrate(store);
    return { store, tables: await tablesOf(store), isWhole: manifest.whole === 1, madeAt: manifest.made_at };
  } catch (thrown) {
    await store?.close();
    throw thrown instanceof FanfoldError ? thrown : notBackup('it holds something else');
  }
}

/** Checks the whole file, and brings it to this release's format, before `use` sees any of it. */
export async function readArchive<T>(
  bytes: AsyncIterable<Uint8Array>,
  use: (archive: Archive) => Promise<T>,
): Promise<T> {
  const { path, remove } = await scratchFile();
  try {
    await unpack(bytes, path);
    const archive = await opened(path);
    return await use(archive).finally(() => archive.store.close());
  } finally {
    await remove();
  }
}
