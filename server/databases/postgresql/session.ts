import pg from 'pg';
import { error, FanfoldError, fault, type Span } from '../../../core/index.ts';
import { ONE_SELECT, queryFault, timeLimitFault } from '../../../datasets/index.ts';
import { connectionFault, reasonOf } from './reasons.ts';

const CONNECT_SECONDS = 15;
/** How long after the time limit a server that has not stopped by itself is left. */
const GRACE_MS = 2000;

/** Values are written the same whatever the server, the role or the URL sets. */
const SETTINGS = `SET LOCAL client_encoding = 'UTF8'; SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = 'postgres';
  SET LOCAL TimeZone = 'UTC'; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = 'hex';
  SET LOCAL standard_conforming_strings = on; SET LOCAL cursor_tuple_fraction = 1`;
/** Ends the query of a client that has gone. Only PostgreSQL 14 and later can, and not on every system. */
const WATCH_CLIENT = 'SAVEPOINT watch; SET LOCAL client_connection_check_interval = 500';

function clientOf(name: string, url: string): pg.Client {
  try {
    const { hostname, searchParams } = new URL(url.replace('@/', '@no.host.invalid/'));
    // The library would try this machine.
    if ((hostname && hostname !== 'no.host.invalid') || searchParams.get('host')) {
      return new pg.Client({
        connectionString: url,
        connectionTimeoutMillis: 1000 * CONNECT_SECONDS,
        fallback_application_name: 'fanfold',
        types: { getTypeParser: () => String },
      });
    }
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === 'ENOENT') throw connectionFault(name, reasonOf(thrown));
  }
  throw connectionFault(name, 'its URL is malformed or names no host. In a password, write / as %2F and # as %23');
}

export type Row = (string | null)[];

/** Sends one statement. `spanAt` places an error, from the number of characters before it. */
export type Send = (
  text: string,
  values?: unknown[],
  spanAt?: (before: number) => Span | undefined,
) => Promise<pg.QueryArrayResult<Row>>;

function withoutSecrets(text: string, { user, host, password }: pg.Client): string {
  return [password, host, user].reduce((rest: string, secret) => {
    if (!secret) return rest;
    const literal = secret.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return rest.replace(new RegExp(`(?<![\\p{L}\\p{N}_])${literal}(?![\\p{L}\\p{N}_])`, 'gu'), '…');
  }, text);
}

/** The database's reason not to store a record. */
export class Refusal extends FanfoldError {
  override readonly cause: Partial<Pick<pg.DatabaseError, 'code' | 'column' | 'constraint'>>;

  constructor(message: string, { code, column, constraint }: Refusal['cause']) {
    super([error('refused', message)]);
    this.message = message;
    this.cause = { code, column, constraint };
  }
}

/** Faults of data, constraints, views and triggers. */
const OF_A_RECORD = /^(22|23|27|44|P0)/;

/** Does `work` in a transaction of a new connection. It is read-only unless it `writes`, and only `work` commits it. */
export async function inSession<T>(
  name: string,
  url: string,
  seconds: number,
  work: (send: Send) => Promise<T>,
  writes = false,
): Promise<T> {
  const client = clientOf(name, url);
  // The statement under way fails as well, and says why.
  client.on('error', () => {});
  let [deadline, timer] = [Infinity, undefined as NodeJS.Timeout | undefined];
  const faultOf = (thrown: unknown, spanAt?: Parameters<Send>[2]): FanfoldError => {
    if (performance.now() >= deadline) return timeLimitFault(seconds);
    if (!(thrown instanceof pg.DatabaseError) || /^(08|57P)/.test(thrown.code ?? ''))
      return connectionFault(name, reasonOf(thrown));
    const { message, hint, position, code } = thrown;
    const said = `PostgreSQL says: ${withoutSecrets(`${message}.${hint ? ` ${hint}` : ''}`, client)}`;
    if (writes && OF_A_RECORD.test(code ?? '')) return new Refusal(said, thrown);
    if (writes) return fault(code?.startsWith('40') ? 'database-busy' : 'refused', `Nothing has been changed. ${said}`);
    if (code === '25006' || message.startsWith('DECLARE CURSOR')) return queryFault('bad-sql', ONE_SELECT);
    return queryFault('bad-sql', said, position ? spanAt?.(Number(position) - 1) : undefined);
  };
  const send: Send = async (text, values = [], spanAt) => {
    try {
      // After a fault, the server takes nothing else.
      if (text.startsWith('ROLLBACK')) return await client.query<Row>({ text, rowMode: 'array' });
      await client.query(`SET LOCAL statement_timeout = ${Math.max(1, Math.ceil(deadline - performance.now()) + 5)}`);
      if (performance.now() >= deadline) throw timeLimitFault(seconds);
      // In the extended protocol, the server takes only one statement.
      return await client.query<Row>({ text, values, rowMode: 'array', queryMode: 'extended' } as pg.QueryArrayConfig);
    } catch (thrown) {
      throw faultOf(thrown, spanAt);
    }
  };
  try {
    try {
      await client.connect();
      deadline = performance.now() + 1000 * seconds;
      timer = setTimeout(() => client.connection.stream.destroy(), 1000 * seconds + GRACE_MS);
      await client.query(
        `BEGIN ISOLATION LEVEL ${writes ? 'READ COMMITTED' : 'REPEATABLE READ, READ ONLY'}; ${SETTINGS}`,
      );
      await client.query(WATCH_CLIENT).catch(() => client.query('ROLLBACK TO watch'));
    } catch (thrown) {
      throw connectionFault(name, reasonOf(thrown));
    }
    return await work(send);
  } finally {
    await client.end();
    clearTimeout(timer);
  }
}
