import { Kysely, PostgresDialect, type PostgresPool } from 'kysely';
import pg from 'pg';
import { Signals } from './signals.ts';
import { storableText } from './storable-text.ts';
import { StoreLost } from './store-lost.ts';
import { type Engine } from './store.ts';
import { type Tables } from './tables/index.ts';

/** "FANF" in ASCII: the advisory lock that writers take turns on. */
const WRITE_LOCK = 0x46414e46;
const CONNECT_MS = 10_000;
/** After this long a quiet connection is probed, so that a machine that has gone is noticed. */
const PROBE_MS = 10_000;
/** A broken connection, or a server that stops or starts, or has become a standby. */
const LOST_STATES = /^(08|57P|25006|25P03)/;
/** A process that freezes inside a write must not hold up all the others. */
const IDLE_TRANSACTION = '5min';

/** Counts and sizes come as numbers, as they do from SQLite. */
function numbers(): pg.CustomTypesConfig {
  const types = new pg.TypeOverrides();
  for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
  return types;
}

function lost(thrown: Error): never {
  throw new StoreLost(thrown);
}

/** The pool, telling a lost connection from a statement that has failed. */
function watched(pool: pg.Pool): PostgresPool {
  const connect = async (): Promise<object> => {
    const client = await pool.connect().catch(lost);
    let isLost = false;
    const failed = (thrown: Error): never => {
      isLost ||=
        thrown instanceof pg.DatabaseError
          ? LOST_STATES.test(thrown.code ?? '')
          : 'syscall' in thrown || /connection/i.test(thrown.message);
      if (isLost) lost(thrown);
      throw thrown;
    };
    return {
      query: (text: string, values: unknown[]) => client.query(text, values).catch(failed),
      release: () => client.release(isLost),
    };
  };
  return { connect, end: () => pool.end(), options: pool.options } as PostgresPool;
}

export function postgresqlEngine(url: string): Engine {
  const settings: pg.ClientConfig = {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: PROBE_MS,
    application_name: 'fanfold',
    types: numbers(),
  };
  const pool = new pg.Pool(settings);
  const newClient = (): pg.Client => new pg.Client(settings).on('error', () => undefined);
  // A lost connection fails its next query, and the pool replaces it. Unheard, the event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool: watched(pool) }), plugins: [storableText] });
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
    cluster: {
      signals: new Signals(newClient),
      async connect() {
        const client = newClient();
        await client.connect().catch(lost);
        return client;
      },
    },
  };
}
