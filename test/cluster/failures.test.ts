import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startWorker } from '../support/command.ts';
import { ok } from '../support/team.ts';
import { eventually, NOTEBOOK, squaresUpTo, useCluster } from './scene.ts';

const JOBS = 200;
const PERIOD_MS = 3000;
const cluster = useCluster();

/** As a client behind a load balancer: what is cut off or gets a 503 goes to the other server, with the same key. */
async function submit(last, transaction = 'PLAIN') {
  const path = `jobs?${NOTEBOOK}&format=csv&transaction=${transaction}&input.LAST=${last}`;
  for (let turn = last; ; turn++, await sleep(100)) {
    const reply = await cluster.clients[turn % 2]
      .post(path, undefined, { 'Idempotency-Key': `job-${last}` })
      .then(async (response) => ({ status: response.status, body: await response.json() }))
      .catch(() => undefined);
    if (reply?.status === 202) return reply.body.id;
    if (reply) expect(reply.status, JSON.stringify(reply.body)).toBe(503);
  }
}

const rowOf = async (id) => (await cluster.rows('select * from jobs where id = $1', [id]))[0];
const unfinished = () => cluster.rows("select id from jobs where status in ('queued', 'running')");

async function expectOutage(processes) {
  const health = processes.map(({ url }) => fetch(`${url}/api/health`));
  for (const response of await Promise.all([...health, cluster.clients[1].get('jobs')])) {
    expect([response.status, response.headers.get('Retry-After')]).toEqual([503, '10']);
    expect(await response.text()).toContain('store-lost');
  }
  for (const { url } of processes.slice(1))
    expect(await ok(fetch(`${url}/api/v1/metrics`))).toContain('fanfold_store_up 0');
}

async function expectFiredOnce(client, { id, nextAt }) {
  const runs = (await ok(client.get(`schedules/${id}/runs?limit=200`))).runs.toReversed();
  expect(runs.map(({ dueAt, outcome }) => [Date.parse(dueAt), outcome])).toEqual(
    runs.map((_, n) => [Date.parse(nextAt) + n * PERIOD_MS, 'submitted']),
  );
  const jobs = await cluster.rows('select id from jobs where schedule = $1 order by number', [id]);
  expect(jobs.map((job) => job.id)).toEqual(runs.map(({ jobId }) => jobId));
  return runs;
}

test('no job is lost or doubled when a worker and a server are killed and the database crashes', async () => {
  const { servers, postgresql } = cluster;
  const client = cluster.clients[1];
  const workers = await Promise.all([0, 1].map(() => cluster.start(startWorker, '--job-workers', '2')));
  await ok(client.patch('default-profile', { set: { jobs: { interval: 1 } } }));
  const timing = { cron: '*/3 * * * * *', timeZone: 'UTC', missed: 'all', catchUp: 100, overlap: 'allow' };
  const schedules = [];
  for (const last of [251, 252]) {
    const report = { library: 'sales', notebook: 'squares', format: 'csv', inputs: { LAST: String(last) } };
    schedules.push({ last, ...(await ok(client.post('schedules', { name: `up-to-${last}`, ...report, ...timing }))) });
  }

  const ids = new Map();
  const submitAll = (from, to) =>
    Promise.all(
      [0, 1, 2, 3].map(async (lane) => {
        for (let last = from + lane; last <= to; last += 4) ids.set(last, await submit(last));
      }),
    );
  // The gate holds this one, so its worker is sure to have it when it is killed.
  const held = await submit(1, 'HELD');
  ids.set(1, held);
  await submitAll(2, 60);
  await eventually(async () => (await rowOf(held)).status).toBe('running');
  const { runner, attempt } = await rowOf(held);
  const doomed = workers.find(({ child }) => runner.startsWith(`${child.pid} `));
  const worker = workers.find((each) => each !== doomed);

  const submitting = submitAll(61, JOBS);
  await doomed.stop('SIGKILL');
  await eventually(() => ids.size).toBeGreaterThan(70);
  await servers[0].stop('SIGKILL');
  await eventually(() => ids.size).toBeGreaterThan(100);
  expect(await unfinished()).not.toEqual([]);
  await postgresql.stop('SIGQUIT');
  await expectOutage([servers[1], worker]);
  // Each schedule is due at least once meanwhile.
  await sleep(PERIOD_MS);
  await postgresql.start();
  const backAt = Date.now();
  writeFileSync(join(cluster.exits, 'open'), '');
  await submitting;

  for (const { id } of schedules) {
    const lastDue = async () => Date.parse((await ok(client.get(`schedules/${id}`))).lastRun?.dueAt);
    await eventually(lastDue).toBeGreaterThan(backAt);
    await ok(client.patch(`schedules/${id}`, { paused: true }));
  }
  await eventually(unfinished).toEqual([]);

  const expected = [...ids];
  expect(new Set(ids.values()).size).toBe(JOBS);
  for (const schedule of schedules)
    for (const { jobId } of await expectFiredOnce(client, schedule)) expected.push([schedule.last, jobId]);
  for (const [last, id] of expected) expect(await ok(client.get(`jobs/${id}/output`))).toBe(squaresUpTo(last));
  expect((await rowOf(held)).attempt).toBeGreaterThan(attempt);

  const all = expected.map(([, id]) => id).sort();
  const column = async (query) => (await cluster.rows(query)).map(({ id }) => id).sort();
  expect(await column("select id from jobs where status = 'done'")).toEqual(all);
  expect(await column('select id from jobs')).toEqual(all);
  // The write that gives a job its output also notes the run, so a second output would show here.
  expect(await column("select detail::json->>'job' as id from audit where action = 'notebook.run'")).toEqual(all);
  await eventually(() => cluster.rows('select id from fanfold_queue.job')).toEqual([]);

  for (const survivor of [servers[1], worker]) {
    await ok(fetch(`${survivor.url}/api/health`));
    expect(await survivor.stop()).toMatchObject({ status: 0 });
  }
}, 400_000);
