// What is begun on one server goes on at the other.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { setPassword } from '../../server/sign-in/passwords.ts';
import { browserAfter, cookiesOf, whoIs } from '../server/sign-in/logins.ts';
import { fanfold, startServer, startWorker } from '../support/command.ts';
import { PASSWORD, publish } from '../support/furnish.ts';
import { useProvider } from '../support/openid-provider.ts';
import { clientOf, ok } from '../support/team.ts';
import { eventually, NOTEBOOK, SQUARES, squaresUpTo, useCluster } from './scene.ts';

/** The load balancer's address. Nothing is sent to it. */
const FRONT = 'http://reports.test';
const SQUARES_AT = 'libraries/sales/notebooks/squares';
const provider = useProvider();
const cluster = useCluster(() => [...provider.flags(), '--oidc-create-users', '--public-url', FRONT]);

const strangers = () => cluster.servers.map((server) => clientOf(server));
const statusOf = async (responding) => (await responding).status;
const jobIn = async (client, id) => (await ok(client.get(`jobs/${id}`))).status;

test('a login holds on both, and ends on both', async () => {
  await cluster.addUser('clerk');
  await setPassword(cluster.caller, 'clerk', PASSWORD);
  const response = await strangers()[0].post('login', { name: 'clerk', password: PASSWORD });
  const [first, second] = cluster.servers.map((server) => browserAfter(server, response));
  expect([await whoIs(first), await whoIs(second)]).toEqual(['clerk', 'clerk']);
  await ok(second.post('logout'));
  expect(await statusOf(first.get('libraries'))).toBe(401);
});

test('failed logins are counted together', async () => {
  const statuses = [];
  for (let n = 0; n < 7; n++)
    statuses.push(await statusOf(strangers()[n % 2].post('login', { name: 'nobody', password: 'a wrong guess' })));
  expect(statuses).toEqual([401, 401, 401, 401, 401, 429, 429]);
});

test('a sign-in at the OpenID provider may come back to the other', async () => {
  provider.register({ url: FRONT });
  provider.accounts.reader = { preferred_username: 'reader' };
  const started = await strangers()[0].post('openid/start', {});
  const back = await provider.visit((await ok(started)).url, { account: 'reader' });
  const response = await strangers()[1].get(back.replace(FRONT, ''), { Cookie: cookiesOf(started) });
  expect(await whoIs(browserAfter(cluster.servers[0], response))).toBe('reader');
});

test('an upload, a new version and a withdrawn right hold at once on the other', async () => {
  const [first, second] = cluster.clients;
  await cluster.addUser('owner');
  await ok(first.put('libraries/sales/members/user/owner'));
  const text = (field) =>
    `{ fanfold: 1, files: { ORDERS: orders.csv }, transactions: [{ name: T, file: ORDERS, worksheet: [{ field: ${field}, seq: 1 }] }] }`;
  const [place, [, owner]] = ['libraries/sales/notebooks/changing', await cluster.as('owner')];
  const render = () => owner.get(`${place}/render?format=csv`);
  await publish(first, 'sales/changing', text('A'), 'A,B\n1,2\n');
  expect(await ok(render())).toBe('A\n1\n');
  await ok(first.put(place, text('B'), { 'If-Match': (await ok(second.get(place))).etag }));
  expect(await ok(render())).toBe('B\n2\n');
  await ok(first.delete('libraries/sales/members/user/owner'));
  expect(await statusOf(render())).toBe(404);
});

test("a cursor's pages come from either", async () => {
  const service = `${SQUARES_AT}/services/PLAIN`;
  let page = await ok(cluster.clients[0].get(`${service}?mode=context&pageSize=2&input.LAST=7`));
  const records = [...page.records];
  for (let turn = 1; page.cursor; turn++) {
    page = await ok(cluster.clients[turn % 2].get(`${service}/cursors/${page.cursor}`));
    records.push(...page.records);
  }
  expect(records.map(({ SQUARE }) => Number(SQUARE))).toEqual([1, 4, 9, 16, 25, 36, 49]);
});

describe("a page's run of exits", () => {
  const fields = [{ name: 'N', format: 'N3', writable: true }];
  const batch = { exit: 'counts', place: 'before-sort', fields, first: 1, count: 1, columns: [[0]] };
  const startOn = async (client) => `exit-runs/${(await ok(client.post('exit-runs'))).id}`;

  test('keeps its one process, whichever server a batch reaches', async () => {
    const [first, second] = cluster.clients;
    const run = await startOn(first);
    const counts = [];
    for (const client of [second, first, second]) counts.push((await ok(client.post(run, batch))).changes[0][2]);
    expect(counts.map(Number)).toEqual([1, 2, 3]);
    expect(await (await second.post(run, { ...batch, exit: 'missing' })).text()).toContain('unknown-exit');
    await cluster.addUser('other');
    expect(await (await (await cluster.as('other'))[1].post(run, batch)).text()).toContain('unknown-run');
    await ok(second.delete(run));
    expect(await statusOf(first.post(run, batch))).toBe(404);
  });

  test('is relayed again after a restart of the database, and has ended once its server has gone', async () => {
    const third = await cluster.start(startServer, '--team', '--job-workers', '0');
    const [client] = cluster.clients;
    const run = await startOn(clientOf(third, client.headers));
    await cluster.postgresql.stop();
    await cluster.postgresql.start();
    await eventually(() => statusOf(client.post(run, batch))).toBe(200);
    await third.stop('SIGKILL');
    expect(await (await client.post(run, batch)).text()).toContain('unknown-run');
  });
});

test('a request whose connection to the store is cut gets a 503, though the store is there', async () => {
  await cluster.rows('begin; lock table libraries');
  const responding = cluster.clients[0].get('libraries');
  const cut = "select pg_terminate_backend(pid) from pg_locks where not granted and relation = 'libraries'::regclass";
  await eventually(() => cluster.rows(cut)).toHaveLength(1);
  await cluster.rows('commit');
  const response = await responding;
  expect([response.status, response.headers.get('Retry-After')]).toEqual([503, '10']);
});

describe('a worker', () => {
  test("runs one server's upload for the other to fetch, and hands its job back when it is stopped", async () => {
    const [first, second] = cluster.clients;
    const body = new FormData();
    body.append('file.ORDERS', new Blob([SQUARES.replace('2,4', '2,5')]), 'orders.csv');
    const { id } = await ok(first.post(`jobs?${NOTEBOOK}&format=csv&transaction=HELD&input.LAST=2`, body));
    const stopped = await cluster.start(startWorker);
    await eventually(() => jobIn(second, id)).toBe('running');
    expect(await ok(fetch(`${stopped.url}/api/v1/metrics`))).toContain('fanfold_jobs_running 1\n');
    expect(await statusOf(fetch(`${stopped.url}/api/v1/jobs`))).toBe(404);
    expect(await stopped.stop()).toMatchObject({ status: 0 });
    expect(await jobIn(second, id)).toBe('queued');

    writeFileSync(join(cluster.exits, 'open'), '');
    await cluster.start(startWorker);
    await eventually(() => jobIn(second, id)).toBe('done');
    expect(await ok(second.get(`jobs/${id}/output`))).toBe('N,SQUARE\n1,1\n2,5\n');
  });

  test('goes on after a restore, which brings back no job', async () => {
    const file = join(cluster.folder(), 'all.fanfold-backup');
    expect(await cluster.admin(['backup', file])).toMatchObject({ status: 0 });
    expect(await cluster.admin(['restore', file, '--replace'])).toMatchObject({ status: 0 });
    const [first, second] = await cluster.as('root');
    expect((await ok(first.get('jobs'))).jobs).toEqual([]);
    const { id } = await ok(first.post(`jobs?${NOTEBOOK}&format=csv&input.LAST=3`));
    await eventually(() => jobIn(second, id)).toBe('done');
    expect(await ok(second.get(`jobs/${id}/output`))).toBe(squaresUpTo(3));
  });

  test('refuses a missing store, a port that is taken, and what only a server takes', async () => {
    const taken = new URL(cluster.servers[0].url).port;
    for (const [flags, words] of [
      [[], 'There is no store at'],
      [[...cluster.flags, '--health-port', taken], 'it is in use'],
      [[...cluster.flags, '--team'], "unknown option '--team'"],
    ]) {
      const { status, stderr } = await fanfold(['worker', ...flags]);
      expect([status > 0, stderr]).toEqual([true, expect.stringContaining(words)]);
    }
  });
});
