// The process that `withWriter` starts. It ends with its channel, and what it has not committed is then taken back.
import type Sqlite from 'better-sqlite3';
import { lend } from '../workers/lend.ts';
import type { SqliteWriter } from './sqlite-process.ts';
import { connect, type Place, type Shape, sqliteSession, wasCommitted, withFaults } from './sqlite-writes.ts';

let open: { connection: Sqlite.Database; place: Place; shape: Shape; session: ReturnType<typeof sqliteSession> };

function step<T>(work: () => T, place = open.place): Promise<T> {
  return Promise.resolve().then(() => withFaults(place, work));
}

const writer: SqliteWriter = {
  begin: (place, shape) =>
    step(() => {
      const connection = connect(place, false);
      open = { connection, place, shape, session: sqliteSession(connection, shape) };
      process.once('disconnect', () => connection.close());
      connection.exec('BEGIN IMMEDIATE');
    }, place),
  lock: (ids) => step(() => open.session.lock(ids)),
  write: (...given) => step(() => open.session.write(...given)),
  ticket: () => step(() => open.session.ticket()),
  commit: () => step(() => void open.connection.exec('COMMIT')),
  wasCommitted: (ticket) => step(() => wasCommitted(open.connection, open.shape, ticket)),
};

lend(writer, {
  on: (event, listener) => process.on(event, listener),
  postMessage: (message) => process.send?.(message, () => undefined),
});
