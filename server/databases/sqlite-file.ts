import { lstat, readFile, realpath, stat } from 'node:fs/promises';
import { fault } from '../../core/index.ts';
import { withLog } from './write-ahead-log.ts';

const JOURNAL_MAGIC = 'd9d505f920a163d7';
const ATTEMPTS = 5;

async function version(path: string): Promise<string> {
  const { mtimeNs, size, ino } = await stat(path, { bigint: true });
  return [mtimeNs, size, ino].join();
}

/** A file that SQLite keeps beside a database. It is never a link, which could lead out of the data folder. */
async function beside(path: string, suffix: string, file: string): Promise<Buffer> {
  try {
    if ((await lstat(path + suffix)).isFile()) return await readFile(path + suffix);
  } catch (thrown) {
    if (['ENOENT', 'ENAMETOOLONG'].includes((thrown as NodeJS.ErrnoException).code ?? '')) return Buffer.alloc(0);
  }
  throw fault('unreadable-file', `The database has a ${suffix} file with its latest changes, which cannot be read.`, {
    file,
  });
}

/** An SQLite file as of its last commit, though another program may have it open. It is never locked or changed. */
export async function currentDatabase(given: string, file: string): Promise<Uint8Array> {
  const path = await realpath(given);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (attempt) await new Promise((resolve) => setTimeout(resolve, 40 * attempt));
    const before = await version(path);
    const database = await readFile(path);
    const [log, journal] = [await beside(path, '-wal', file), await beside(path, '-journal', file)];
    if (journal.toString('hex', 0, 8) === JOURNAL_MAGIC || before !== (await version(path))) continue;
    const current = withLog(database, log);
    if (!current)
      throw fault('bad-data', "The database's -wal file is damaged, or belongs to another database.", { file });
    // Marks it as needing no log.
    return current.length < 20 ? current : current.fill(1, 18, 20);
  }
  const message =
    'The database is being written, or a write broke off and left its -journal file. Try again, or open it once with SQLite, which mends it.';
  throw fault('database-busy', message, { file });
}
