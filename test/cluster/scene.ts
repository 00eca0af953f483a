// Two servers that run no jobs, on one PostgreSQL, with a stored notebook whose output follows from its input.
import { afterAll, beforeAll, expect } from 'vitest';
import { addLogin } from '../../server/sign-in/logins.ts';
import { startServer } from '../support/command.ts';
import { publish } from '../support/furnish.ts';
import { clientOf, ok, useStore } from '../support/team.ts';

export const NOTEBOOK = 'library=sales&notebook=squares';
export const SQUARES = `N,SQUARE\n${Array.from({ length: 300 }, (_, n) => `${n + 1},${(n + 1) ** 2}\n`).join('')}`;

const worksheet = [
  { field: 'N', seq: 1 },
  { field: 'SQUARE', seq: 2 },
  { field: 'LAST', define: 'N3', input: true },
];
const transaction = { file: 'ORDERS', selection: 'N <= LAST', worksheet };
const TEXT = JSON.stringify({
  fanfold: 1,
  files: { ORDERS: 'orders.csv' },
  transactions: [
    { ...transaction, name: 'HELD', exits: [{ name: 'gate', place: 'start' }] },
    { ...transaction, name: 'PLAIN' },
  ],
});

const EXITS = {
  'counts.js': 'let calls = 0; export default (values) => { values[0] = ++calls; };',
  // It waits for a file named open beside itself.
  'gate.js': `import { existsSync } from 'node:fs';
    export default async () => {
      while (!existsSync(new URL('open', import.meta.url))) await new Promise((resolve) => setTimeout(resolve, 50));
    };`,
};

export const squaresUpTo = (last) => `${SQUARES.split('\n', last + 1).join('\n')}\n`;

export const eventually = (read) => expect.poll(read, { timeout: 150_000, interval: 100 });

export function useCluster(serveFlags = () => []) {
  const cluster = useStore('postgresql');
  const started = [];
  /** `start` is `startServer` or `startWorker`. */
  cluster.start = async (start, ...flags) => {
    const shared = [...cluster.flags, '--exits', cluster.exits, '--exit-seconds', '300'];
    const running = await start([...shared, '--job-silence', '5', '--job-backoff', '0.2', ...flags]);
    started.push(running);
    return running;
  };
  beforeAll(async () => {
    cluster.exits = cluster.folder(EXITS);
    const flags = ['--team', '--job-workers', '0', ...(await serveFlags())];
    cluster.servers = await Promise.all([0, 1].map(() => cluster.start(startServer, ...flags)));
    await cluster.addUser('root', { administrator: true });
    cluster.clients = await cluster.as('root');
    await ok(cluster.clients[0].post('libraries', { name: 'sales', kind: 'common' }));
    await publish(cluster.clients[0], 'sales/squares', TEXT, SQUARES);
  });
  afterAll(() => Promise.all(started.map(({ stop }) => stop('SIGKILL'))));
  /** One login, as a client of each server. */
  cluster.as = async (name) => {
    const { store } = cluster;
    const { secret } = await store.write(() => addLogin({ store, settings: {} }, name, 'password'));
    const headers = { Cookie: `fanfold-login=${secret}`, 'Sec-Fetch-Site': 'same-origin' };
    return cluster.servers.map((server) => clientOf(server, headers));
  };
  cluster.rows = async (...query) => (await cluster.postgresql.query(...query)).rows;
  return cluster;
}
