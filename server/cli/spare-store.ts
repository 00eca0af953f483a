import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { storeFile, type StoreSettings } from '../store/open-store.ts';
import { WrongCall } from './arguments.ts';

/** SQLite's journals come and go beside its file. */
const ENDINGS = ['', '-wal', '-shm'];

async function resolved(path: string): Promise<string> {
  const folder = await realpath(dirname(path)).catch(() => dirname(path));
  return realpath(path).catch(() => join(folder, basename(path)));
}

/** Refuses an output that would take the place of the store. */
export async function spareStore(output: string | undefined, settings: StoreSettings): Promise<void> {
  if (output === undefined) return;
  const [target, store] = await Promise.all([output, storeFile(settings)].map(resolved));
  if (ENDINGS.some((ending) => target === store + ending))
    throw new WrongCall(`${output} is one of the store's own files. Write to another.`);
}
