import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { startPostgresql } from './postgresql-server.js';

export { freePort, HOST, PASSWORD, USER } from './postgresql-server.js';

/** Call once, at the top of a test file. What it returns gets its `url`, `query`, `stop` and `start` before the first test. */
export function usePostgresql(setup = '') {
  const database = {};
  let server, client;
  const connect = () => (client = new pg.Client(server.url)).connect();
  beforeAll(async () => {
    server = await startPostgresql();
    database.url = server.url;
    database.query = (...given) => client.query(...given);
    database.stop = (signal) => client.end().then(() => server.stop(signal));
    database.start = () => server.start().then(connect);
    await connect();
    await client.query(setup);
  });
  afterAll(async () => {
    await client?.end();
    await server?.remove();
  });
  return database;
}
