// Real processes on one SQLite store, with the default settings unless a test names others.
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../support/command.ts';
import { freePort, HOST } from '../../support/postgresql.ts';
import { notebookText } from '../../support/run.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { clientOf, ok } from '../../support/team.ts';
import { expectProblem, form } from '../requests.ts';
import { codesOf, ended, EXITS, gateIn, jobLike, SMALL } from './waiting.ts';

const scratch = scratchFolders();
const exits = scratch(EXITS);

async function serve(home, args = [], options = {}) {
  const server = await startServer(['--home', home, '--exits', exits, '--exit-seconds', '100', ...args], options);
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...server, ...clientOf(server) };
}

test('after kill -9, a restart finishes the job that ran and the one just accepted', async () => {
  const [home, gate] = [scratch(), gateIn(scratch())];
  const first = await serve(home);
  const running = await ok(first.post('jobs?format=csv', gate.text));
  await gate.reached();
  const accepted = await ok(first.post('jobs?format=csv', form({ notebook: SMALL, 'file.F': ['A\n1\n', 'f.csv'] })));
  await first.stop('SIGKILL');
  gate.open();
  // It would wait an hour, if it did not see that the process has gone.
  const second = await serve(home, ['--job-silence', '3600']);
  await jobLike(second, running, { status: 'done', attempts: 2, diagnostics: [] });
  await jobLike(second, accepted, { status: 'done', attempts: 1 });
  const outputs = await Promise.all([running, accepted].map(({ id }) => ok(second.get(`jobs/${id}/output`))));
  expect(outputs).toEqual([gate.csv, 'A\n1\n']);
});

test('a stop hands a job back without using up a try, and one that dies with its process fails in the end', async () => {
  const [home, gate, once] = [scratch(), gateIn(scratch()), ['--job-attempts', '2']];
  let server = await serve(home, once);
  const job = await ok(server.post('jobs', gate.text));
  for (const [index, signal] of ['SIGTERM', 'SIGKILL', 'SIGKILL'].entries()) {
    await gate.reached(index + 1);
    const { status, stderr } = await server.stop(signal);
    if (signal === 'SIGTERM') expect([status, stderr]).toEqual([0, '']);
    server = await serve(home, once);
  }
  const failed = await jobLike(server, job, { status: 'failed', attempts: 3 });
  expect(codesOf(failed)).toEqual(['worker-lost', 'no-more-attempts']);
});

test('a frozen process loses its job to another, and can store nothing when it wakes', async () => {
  const [home, gate] = [scratch(), gateIn(scratch())];
  const frozen = await serve(home);
  const job = await ok(frozen.post('jobs?format=csv', gate.text));
  await gate.reached();
  // Right after a sign of life, it holds no lock on the store.
  await jobLike(frozen, job, { progress: { stage: expect.not.stringMatching('starting') } });
  frozen.child.kill('SIGSTOP');
  gate.open();
  const other = await serve(home, ['--job-silence', '1']);
  const done = await jobLike(other, job, { status: 'done', attempts: 2 });
  frozen.child.kill('SIGCONT');
  await expect.poll(() => ok(frozen.get('metrics')), { timeout: 30_000 }).toContain('outcome="superseded"} 1');
  expect(await ok(other.get(`jobs/${job.id}`))).toEqual(done);
});

test('a database that is away is waited for, longer each time; the submit hook can refuse a job', async () => {
  const hooks = scratch({
    'submit.js': `export default ({ mode, format }) => (format === 'pdf' ? { refuse: mode } : undefined);`,
  });
  const env = { FANFOLD_CONNECTION_SHOP: `postgresql://clerk@${HOST}:${await freePort()}/shop` };
  const server = await serve(scratch(), ['--hooks', hooks, '--job-backoff', '0.5', '--job-attempts', '3'], { env });
  expect((await expectProblem(await server.post('jobs?format=pdf', SMALL), 403, 'submit-refused')).detail).toBe(
    'batch',
  );
  const job = await ended(server, server.post('jobs', notebookText({ F: { connection: 'SHOP', table: 'orders' } })));
  expect([job.attempts, codesOf(job)]).toEqual([3, ['cannot-connect', 'no-more-attempts']]);
  expect(Date.parse(job.startedAt) - Date.parse(job.submittedAt)).toBeGreaterThanOrEqual(1500);
});
