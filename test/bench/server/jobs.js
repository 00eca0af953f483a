import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startPostgresql } from '../../support/postgresql-server.js';
import { median } from '../compare.js';
import { salesFile } from '../sales.js';
import { COMMAND, metricsOf, startProcess } from './processes.js';
import { detailNotebook, lastOf, reportCheck, SMALL_ROWS } from './reports.js';

const [JOBS, WARM_UP, SINGLES] = [500, 100, 15];
const [CLIENTS, JOB_WORKERS] = [4, 3];
const LONGEST_MS = 300_000;
const METRICS = ['process_cpu_seconds_total', 'fanfold_store_writes_total', 'fanfold_store_write_seconds_total'];
const TOTALS = `select pg_snapshot_xmax(pg_current_snapshot())::text::float as commits,
  (pg_current_wal_lsn() - '0/0')::float as log, pg_database_size(current_database())::float as size,
  (select pg_total_relation_size('spool_chunks')::float) as spooled`;

/** Does `work` for each number below `count`, a few at a time. */
async function inLanes(count, work) {
  const results = [];
  let next = 0;
  const lane = async () => {
    for (let n; (n = next++) < count;) results[n] = await work(n);
  };
  await Promise.all(Array.from({ length: CLIENTS }, lane));
  return results;
}

/** An administrator's client, with the notebook stored. */
async function clientOf({ url }, flags, folder) {
  const admin = (...args) => execFileSync(process.execPath, [COMMAND, 'admin', ...args, ...flags], { stdio: 'pipe' });
  admin('users', 'add', 'clerk', '--administrator');
  const token = admin('tokens', 'add', 'clerk', 'bench', '--scopes', 'run,read,write,admin').toString().trim();
  const headers = { Authorization: `Bearer ${token}` };
  const send = async (method, path, body, more) => {
    const response = await fetch(`${url}/api/v1/${path}`, { method, body, headers: { ...headers, ...more } });
    if (!response.ok) throw new Error(`${path} got status ${response.status}: ${await response.text()}`);
    return response.text();
  };
  const form = new FormData();
  form.append('notebook', new Blob([detailNotebook('sales.csv')]), 'notebook');
  form.append('file.SALES', new Blob([readFileSync(salesFile(folder, SMALL_ROWS))]), 'sales.csv');
  await send('PUT', 'libraries/~clerk/notebooks/sales', form, { 'If-None-Match': '*' });
  const query = (n) => `format=text&input.LAST=${lastOf(n)}`;
  return {
    headers,
    submit: async (n) => JSON.parse(await send('POST', `jobs?library=~clerk&notebook=sales&${query(n)}`)).id,
    output: (id) => send('GET', `jobs/${id}/output`),
    render: (n) => send('GET', `libraries/~clerk/notebooks/sales/render?${query(n)}`),
  };
}

async function measure(database, start, flags, folder) {
  const one = async (text, values) => (await database.query(text, values)).rows[0];
  const server = await start('serve', '--team', '--job-workers', '0', ...flags);
  const client = await clientOf(server, flags, folder);
  const untilEnded = async (count) => {
    const ended = async () => (await one('select count(ended_at)::int as count from jobs')).count;
    for (const end = Date.now() + LONGEST_MS; (await ended()) < count; await sleep(20))
      if (Date.now() > end) throw new Error('The jobs did not end.');
  };
  /** What `work` costs for each of `JOBS`. */
  const costOf = async (process, work) => {
    const read = async () => {
      const [cpu, turns, held] = await metricsOf([process], METRICS, client.headers);
      return { cpu: 1000 * cpu, turns, held: 1000 * held, ...(await one(TOTALS)) };
    };
    const [before, began] = [await read(), performance.now()];
    const result = await work();
    const [rate, after] = [(1000 * JOBS) / (performance.now() - began), await read()];
    return {
      result,
      rate,
      ...Object.fromEntries(Object.keys(after).map((key) => [key, (after[key] - before[key]) / JOBS])),
    };
  };

  await inLanes(WARM_UP, client.render);
  const online = await costOf(server, () => inLanes(JOBS, client.render));
  await inLanes(WARM_UP, client.submit);
  const submitting = await costOf(server, () => inLanes(JOBS, client.submit));
  const worker = await start('worker', '--job-workers', String(JOB_WORKERS), ...flags);
  // The jobs that were submitted first warm it up.
  await untilEnded(WARM_UP);
  const running = await costOf(worker, () => untilEnded(WARM_UP + JOBS));
  const fetching = await costOf(server, () => inLanes(JOBS, (n) => client.output(submitting.result[n])));
  const waits = [];
  for (let n = 0; n < SINGLES; n++, await sleep(70)) {
    const id = await client.submit(n);
    await untilEnded(WARM_UP + JOBS + n + 1);
    const job = await one('select submitted_at, started_at from jobs where id = $1', [id]);
    waits.push(Date.parse(job.started_at) - Date.parse(job.submitted_at));
  }
  const check = reportCheck(SMALL_ROWS);
  for (const { result } of [online, fetching]) result.forEach((text, n) => check(text, lastOf(n)));

  const steps = [submitting, running, fetching, online];
  const row = (label, key, unit = 1) => [
    label,
    steps.map((step) => (step[key] / unit).toFixed(1).padStart(8)).join(' '),
  ];
  const outputs = fetching.result.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  return [
    ['PostgreSQL', (await one('show server_version')).server_version.split(' ')[0]],
    [`For each of ${JOBS} reports`, ['Submit', 'Run', 'Fetch', 'Online'].map((name) => name.padStart(8)).join(' ')],
    row('Reports a second', 'rate'),
    row("Fanfold's CPU, ms", 'cpu'),
    row('Turns at the write lock', 'turns'),
    row('Write lock held, ms', 'held'),
    row('Transactions that write', 'commits'),
    row('Write-ahead log, KiB', 'log', 1024),
    row('Growth of the database, KiB', 'size', 1024),
    row('Of that, the stored output, KiB', 'spooled', 1024),
    ['An output, KiB', (outputs / JOBS / 1024).toFixed(1)],
    ['From submission to start on an idle worker: median, ms', String(median(waits))],
  ];
}

export default {
  name: 'server: jobs through PostgreSQL',
  async measure(folder) {
    const [postgresql, started] = [await startPostgresql({ isDurable: true }), []];
    const database = new pg.Client(postgresql.url);
    const start = async (...args) => started[started.push(await startProcess(...args)) - 1];
    try {
      await database.connect();
      return await measure(database, start, ['--database', postgresql.url], folder);
    } finally {
      await Promise.all([database.end(), ...started.map(({ stop }) => stop())]);
      await postgresql.remove();
    }
  },
};
