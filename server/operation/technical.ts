import { arch, availableParallelism, hostname, release, totalmem, type } from 'node:os';
import { sql } from 'kysely';
import { connectionNames } from '../databases/connections.ts';
import { version } from '../files/installation.ts';
import { type Caller } from '../rights/caller.ts';
import { storeVersion } from '../store/migrate.ts';
import { type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type ErrorEntry, listErrors } from './error-log.ts';

const ABOUT_ENGINE = {
  sqlite:
    'select sqlite_version() as version, page_count * page_size as bytes from pragma_page_count, pragma_page_size',
  postgresql: "select current_setting('server_version') as version, pg_database_size(current_database()) as bytes",
};
const COUNTED = {
  users: 'users',
  groups: 'groups',
  libraries: 'libraries',
  notebooks: 'notebooks',
  versions: 'versions',
  sharedFiles: 'shared_files',
  userFiles: 'user_files',
  userFileLogEntries: 'user_file_log',
  uploads: 'attachments',
  auditEntries: 'audit',
  errors: 'errors',
} satisfies Record<string, keyof Tables>;

export interface Technical {
  readonly version: string;
  readonly machine: Readonly<
    Record<'name' | 'system' | 'node' | 'timeZone', string> & Record<'cores' | 'memory', number>
  >;
  readonly store: Readonly<Record<'engine' | 'version' | 'place', string> & Record<'format' | 'bytes', number>>;
  readonly counts: Readonly<Record<string, number>>;
  readonly connections: readonly string[];
  readonly lastError?: ErrorEntry;
}

async function storeFacts(store: Store): Promise<Technical['store']> {
  const { name, place } = store.engine;
  const { rows } = await sql.raw<{ version: string; bytes: number }>(ABOUT_ENGINE[name]).execute(store.db);
  return { engine: name, place, format: await storeVersion(store), ...rows[0] };
}

/** What to quote in a question about an installation. It holds no secret. */
export async function technicalOf(caller: Caller): Promise<Technical> {
  const { store, rights } = caller;
  rights.needAdministrator();
  const counts: Record<string, number> = {};
  for (const [name, table] of Object.entries(COUNTED)) {
    const { rows } = await sql<{ count: number }>`select count(*) as count from ${sql.table(table)}`.execute(store.db);
    // The built-in user is in no list.
    counts[name] = rows[0].count - Number(table === 'users');
  }
  return {
    version: version(),
    machine: {
      name: hostname(),
      system: `${type()} ${release()} ${arch()}`,
      node: process.versions.node,
      timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      cores: availableParallelism(),
      memory: totalmem(),
    },
    store: await storeFacts(store),
    counts,
    connections: connectionNames(),
    lastError: (await listErrors(caller, { limit: 1 })).entries.at(0),
  };
}
