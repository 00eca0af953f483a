// Jobs that change records: from a schedule, and cancelled or cut off while they commit.
import { beforeAll, expect, test } from 'vitest';
import { rowsOf } from '../../../server/backup/rows.ts';
import { publish } from '../../support/furnish.ts';
import { usePostgresql } from '../../support/postgresql.ts';
import { startSilent } from '../../support/receivers.ts';
import { notebookText } from '../../support/run.ts';
import { ok, useTeam } from '../../support/team.ts';
import { eventually, expectProblem } from '../requests.ts';
import { codesOf, ended, jobLike } from './waiting.ts';

// A change checks its constraints early, so the trigger that holds up its commit has to be deferred anew.
const shop = usePostgresql(`
  create table part (id int primary key, stock int);
  insert into part values (1, 0);
  create function hold() returns trigger language plpgsql as
    'begin perform pg_advisory_xact_lock(1); return null; end';
  create table held (id int);
  create constraint trigger hold after insert on held deferrable for each row execute function hold();
  create function defer() returns trigger language plpgsql as
    'begin set constraints hold deferred; insert into held values (1); return null; end';
  create constraint trigger defer after update on part initially deferred for each row execute function defer()`);
const env = () => ({ FANFOLD_CONNECTION_SHOP: shop.url });
const team = useTeam({ env });
let admin;

const COUNTS = `fanfold: 1
files: { COUNTS: { userFile: COUNTS }, START: { csv: "N\\n100\\n" } }
transactions:
  - { name: ADD, file: START, destination: { userFile: COUNTS, mode: append } }
  - { name: RAISE, file: COUNTS, maintenance: update-multiple, calculation: N = N + 1 }
  - { name: LIST, file: COUNTS }
`;
const RESTOCK = notebookText(
  { PARTS: { shared: 'PARTS' } },
  { maintenance: 'update-multiple', calculation: 'STOCK = STOCK + 1' },
);

beforeAll(async () => {
  await team.addUser('admin', { administrator: true, profile: { jobs: { interval: 1 } } });
  admin = await team.as('admin');
  await ok(admin.post('apply?transaction=ADD', COUNTS));
  await publish(admin, '~admin/counts', COUNTS, '');
  const added = await team.admin('files add PARTS --connection SHOP --table part'.split(' '), { env: env() });
  expect(added.stderr).toBe('');
  await ok(admin.patch('users/admin', { grants: [{ kind: 'file', object: 'PARTS', rights: 'RU' }] }));
});

const OFTEN = { library: '~admin', notebook: 'counts', cron: '* * * * * *', timeZone: 'UTC', apply: true };

/** Lets a schedule fire at least twice, and gives its jobs' receipts. */
async function receiptsOf(transaction) {
  const { id } = await ok(admin.post('schedules', { ...OFTEN, name: transaction, transaction, overlap: 'allow' }));
  const jobs = async () => (await ok(admin.get(`jobs?schedule=${id}`))).jobs;
  await eventually(async () => expect((await jobs()).length).toBeGreaterThan(1));
  await ok(admin.patch(`schedules/${id}`, { paused: true }));
  const done = await Promise.all((await jobs()).map((job) => jobLike(admin, job, { status: 'done' })));
  const { runs } = await ok(admin.get(`schedules/${id}/runs`));
  expect(runs.filter(({ outcome }) => outcome === 'submitted')).toHaveLength(done.length);
  return done.map(({ receipt }) => receipt);
}

test('a schedule that applies writes once for each firing, to a user file and by maintenance', async () => {
  const counts = () => ok(admin.get('libraries/~admin/notebooks/counts/render?format=csv'));
  const adds = await receiptsOf('ADD');
  expect(adds).toMatchObject(adds.map(() => ({ added: 1 })));
  expect(await counts()).toBe(`N\n${'100\n'.repeat(1 + adds.length)}`);
  const raises = await receiptsOf('RAISE');
  expect(raises).toMatchObject(raises.map(() => ({ updated: 1 + adds.length })));
  expect(await counts()).toBe(`N\n${`${100 + raises.length}\n`.repeat(1 + adds.length)}`);
  const sending = { ...OFTEN, name: 'wrong', transaction: 'ADD', destination: 'INBOX' };
  await expectProblem(await admin.post('schedules', sending), 400, 'bad-query');
});

const stock = async () => (await shop.query('select stock from part')).rows[0].stock;

/** Submits a change, whose commit stands still until `meanwhile` is over. */
async function committing(query, meanwhile) {
  await shop.query('update part set stock = 0; select pg_advisory_lock(1)');
  try {
    const job = await ok(admin.post(`jobs?apply=true&${query}`, RESTOCK));
    const waiting = () => shop.query("select from pg_locks where locktype = 'advisory' and not granted");
    await eventually(async () => expect((await waiting()).rowCount).toBe(1));
    await meanwhile(job);
    return job;
  } finally {
    await shop.query('select pg_advisory_unlock(1)');
  }
}

test('while a job commits, it is too late to cancel it', async () => {
  const job = await committing('', async ({ id }) => {
    await expectProblem(await admin.post(`jobs/${id}/cancel`), 409, 'too-late');
  });
  await jobLike(admin, job, { status: 'done', attempts: 1, receipt: { updated: 1 } });
  expect(await stock()).toBe(1);
});

test('a job whose time runs out while it commits says so, and its retry changes nothing more', async () => {
  await ok(admin.put('job-templates/hasty', { seconds: 3 }));
  const job = await committing('template=hasty', async (held) => {
    expect(codesOf(await jobLike(admin, held, { status: 'failed' }))).toEqual(['limit', 'may-have-changed']);
  });
  await eventually(async () => expect(await stock()).toBe(1));
  expect(await ended(admin, admin.post(`jobs/${job.id}/retry`))).toMatchObject({
    status: 'done',
    receipt: { repeated: true },
    diagnostics: [],
  });
  expect(await stock()).toBe(1);
});

test('a preview, and a change that is refused, leave no doubt', async () => {
  const runner = await team.token('admin', ['run']);
  const refused = await ended(admin, runner.post('jobs?transaction=ADD', COUNTS));
  expect(codesOf(refused)).toEqual(['forbidden-scope']);
  const preview = await ended(admin, admin.post('jobs?apply=true&dryRun=true&transaction=ADD', COUNTS));
  expect(await rowsOf(team.store, 'jobs', { id: preview.id })).toMatchObject([{ status: 'done', changing: 0 }]);
});

test('once its change is made, a job that still delivers can be cancelled, and keeps its receipt', async () => {
  const { port } = await startSilent();
  await ok(admin.put('destination-definitions/SLOW', { kind: 'printer', url: `ipp://127.0.0.1:${port}/ipp/print` }));
  const job = await ok(
    admin.post('jobs?destination=SLOW', notebookText('N\n1\n', { destination: { userFile: 'ONE' } })),
  );
  await jobLike(admin, job, { progress: { stage: 'delivering' } });
  expect(await ok(admin.post(`jobs/${job.id}/cancel`))).toMatchObject({ status: 'cancelled', receipt: { added: 1 } });
});
