import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { storableText } from './storable-text.ts';
import { type Engine } from './store.ts';
import { type Tables } from './tables/index.ts';

/** "FANF" in ASCII: the advisory lock that writers take turns on. */
const WRITE_LOCK = 0x46414e46;
const CONNECT_MS = 10_000;
/** A process that freezes inside a write must not hold up all the others. */
const IDLE_TRANSACTION = '5min';

/** Counts and sizes come as numbers, as they do from SQLite. */
function numbers(): pg.CustomTypesConfig {
  const types = new pg.TypeOverrides();
  for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
  return types;
}

export function postgresqlEngine(url: string): Engine {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    application_name: 'fanfold',
    types: numbers(),
  });
  // A lost connection fails its next query, and the pool replaces it. Unheard, the event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }), plugins: [storableText] });
  const { host, pathname } = new URL(url);
  return {
    name: 'postgresql',
    place: host + pathname,
    db,
    beginWrite: [
      `begin isolation level read committed; set local idle_in_transaction_session_timeout = '${IDLE_TRANSACTION}'; select pg_advisory_xact_lock(${WRITE_LOCK})`,
    ],
    beginSnapshot: ['begin isolation level repeatable read read only'],
    reading: (use) => db.connection().execute(use),
  };
}
