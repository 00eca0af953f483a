import { closeSync, mkdirSync, openSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { Kysely, sql, SqliteDialect } from 'kysely';
import { logFlusher } from './log-flusher.ts';
import { keepingStatements } from './prepared-statements.ts';
import { storableText } from './storable-text.ts';
import { type Engine } from './store.ts';
import { type Tables } from './tables/index.ts';

export const IN_MEMORY = ':memory:';
/** How long to wait for another process's write. */
const BUSY_MS = 30_000;

const DURABLE = ['journal_mode = wal', 'synchronous = full', 'foreign_keys = on'];

function connect(path: string, pragmas = DURABLE): Kysely<Tables> {
  const database = new Database(path, { timeout: BUSY_MS });
  try {
    for (const pragma of pragmas) database.pragma(pragma);
  } catch (thrown) {
    database.close();
    throw thrown;
  }
  return new Kysely<Tables>({
    dialect: new SqliteDialect({ database: keepingStatements(database) }),
    plugins: [storableText],
  });
}

/** With a write-ahead log, all that `full` adds to `normal` is a flush of that log after each commit. */
function flushingAside(db: Kysely<Tables>, path: string): Engine['reading'] {
  const flushLog = logFlusher(`${realpathSync(path)}-wal`);
  return async (use) => {
    const result = await db.connection().execute(async (own) => {
      await sql`pragma synchronous = normal`.execute(own);
      return use(own).finally(() => sql`pragma synchronous = full`.execute(own));
    });
    await flushLog();
    return result;
  };
}

export function sqliteEngine(path: string, pragmas?: string[]): Engine {
  if (path !== IN_MEMORY) {
    // It holds every user's data, so it is for its owner's eyes only. SQLite gives its journals the same mode.
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    closeSync(openSync(path, 'a', 0o600));
  }
  const db = connect(path, pragmas);
  return {
    name: 'sqlite',
    place: path,
    db,
    beginWrite: ['begin immediate'],
    beginSnapshot: ['begin'],
    flushingAside: pragmas || path === IN_MEMORY ? undefined : flushingAside(db, path),
    async reading(use) {
      if (path === IN_MEMORY) return db.connection().execute(use);
      const own = connect(path, pragmas);
      return own
        .connection()
        .execute(use)
        .finally(() => own.destroy());
    },
  };
}
