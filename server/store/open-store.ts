import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { FanfoldError, fault } from '../../core/index.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';
import { secretIn } from '../files/secret-file.ts';
import { migrate } from './migrate.ts';
import { StoreLost } from './store-lost.ts';
import { type Engine, Store } from './store.ts';

export interface StoreSettings {
  /** The folder of the SQLite store. By default FANFOLD_HOME, else `.fanfold` in the user's home. */
  readonly home?: string;
  /** A PostgreSQL URL, which goes before `home`. By default FANFOLD_DATABASE. */
  readonly database?: string;
}

export function storeFile({ home }: StoreSettings): string {
  return join(resolve(home ?? (process.env.FANFOLD_HOME || join(homedir(), '.fanfold'))), 'store.sqlite');
}

/** A home that was named on the command line goes before a database in the environment. */
function urlOf({ home, database }: StoreSettings): string | undefined {
  if (database !== undefined || home !== undefined) return database;
  const { FANFOLD_DATABASE: url, FANFOLD_DATABASE_FILE: file } = process.env;
  return url?.trim() || (file?.trim() ? secretIn(file.trim(), 'FANFOLD_DATABASE_FILE') : undefined);
}

/** Whether opening the store would find one, rather than make a new file. */
export function hasStore(settings: StoreSettings): boolean {
  return urlOf(settings) !== undefined || existsSync(storeFile(settings));
}

async function engineOf(settings: StoreSettings): Promise<Engine> {
  const url = urlOf(settings);
  if (url === undefined) return (await import('./sqlite.ts')).sqliteEngine(storeFile(settings));
  if (!/^postgres(ql)?:\/\//i.test(url) || !URL.canParse(url))
    throw fault('bad-value', "The store's database must be a URL such as postgresql://USER:PASSWORD@HOST/NAME.");
  return (await import('./postgresql.ts')).postgresqlEngine(url);
}

function whyNot(thrown: unknown): string {
  if (thrown instanceof StoreLost) return whyNot(thrown.cause);
  const { syscall, message } = thrown as NodeJS.ErrnoException;
  if (codeOf(thrown) === 'ECONNREFUSED') return 'nothing answers at that address';
  return syscall === 'mkdir' || syscall === 'open' ? reasonOf(thrown) : message.replace(/\.$/, '');
}

/** Opens the store, making it if there is none, and brings it up to this release's format. */
export async function openStore(settings: StoreSettings): Promise<Store> {
  let store: Store | undefined;
  try {
    store = new Store(await engineOf(settings));
    await migrate(store);
    return store;
  } catch (thrown) {
    await store?.close();
    if (thrown instanceof FanfoldError) throw thrown;
    const place = store?.engine.place ?? storeFile(settings);
    throw fault('unusable-store', `Cannot open the store at ${place}: ${whyNot(thrown)}.`);
  }
}

/** For a command that makes no store: a missing one means a mistyped `--home`. */
export async function openExistingStore(settings: StoreSettings): Promise<Store> {
  if (hasStore(settings)) return openStore(settings);
  throw fault('no-store', `There is no store at ${storeFile(settings)}. Name the server's with --home or --database.`);
}
