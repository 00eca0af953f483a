// A one-person server must render where nothing can be written, as in a read-only container.
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { type KyselyPlugin, type RootOperationNode, sql, TableNode } from 'kysely';
import { reasonOf } from '../files/read-file.ts';
import { Refused, refused } from '../rights/refused.ts';
import { migrate } from '../store/migrate.ts';
import { storeFile } from '../store/open-store.ts';
import { IN_MEMORY, sqliteEngine } from '../store/sqlite.ts';
import { Store } from '../store/store.ts';

/** Every run writes to these, so they take entries, and keep the latest. */
const LOGS = ['audit', 'errors'];
const KEPT_ENTRIES = 1000;
const NO_STORE = 'no-store';

/** Whether a write failed only because the store is a stand-in, which has nothing to tidy. */
export function isNothingStored(thrown: unknown): boolean {
  return thrown instanceof Refused && thrown.diagnostics[0].code === NO_STORE;
}

/** Why the store in the default home cannot be written, if it cannot. */
export function whyUnwritable(): string | undefined {
  let file = '~/.fanfold';
  try {
    file = storeFile({});
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    closeSync(openSync(file, 'a', 0o600));
    return undefined;
  } catch (thrown) {
    return `Nothing can be stored, because ${file} cannot be written: ${reasonOf(thrown)}. Start the server with --home DIR.`;
  }
}

function changesMoreThanLogs(node: RootOperationNode): boolean {
  if (node.kind === 'UpdateQueryNode') return true;
  if (node.kind !== 'InsertQueryNode' && node.kind !== 'DeleteQueryNode') return false;
  const table = node.kind === 'InsertQueryNode' ? node.into : node.from.froms[0];
  return !(table && TableNode.is(table) && LOGS.includes(table.table.identifier.name));
}

/** An empty store that refuses, in the words of `why`, whatever a user would expect to find again. */
export async function standInStore(why: string): Promise<Store> {
  const engine = sqliteEngine(IN_MEMORY);
  await migrate(new Store(engine));
  for (const table of LOGS) {
    const trim = `delete from ${table} where id <= new.id - ${KEPT_ENTRIES}`;
    await sql.raw(`create trigger trim_${table} after insert on ${table} begin ${trim}; end`).execute(engine.db);
  }
  const refusing: KyselyPlugin = {
    transformQuery({ node }) {
      if (changesMoreThanLogs(node)) throw refused('unavailable', NO_STORE, why);
      return node;
    },
    transformResult: ({ result }) => Promise.resolve(result),
  };
  const db = engine.db.withPlugin(refusing);
  return new Store({ ...engine, db, reading: (use) => db.connection().execute(use) });
}
