// Schedules and job templates through a real server, and from the command line.
import { beforeAll, expect, test, vi } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { ok, useTeam } from '../../support/team.ts';
import { LAST_MONTH, publishVisits } from './notebook.ts';

const team = useTeam();
let [owner, reader, admin] = [];

const MONTHLY = {
  library: 'team',
  notebook: 'visits',
  cron: '30 0 1 * *',
  timeZone: 'Pacific/Auckland',
  inputs: LAST_MONTH,
  paused: true,
};
/** Still November in UTC. */
const DECEMBER = '2026-11-30T11:30:00Z';
const PATIENTLY = { timeout: 40_000, interval: 100 };

beforeAll(async () => {
  await team.addUser('admin', { administrator: true });
  for (const name of ['owner', 'reader']) await team.addUser(name);
  [owner, reader, admin] = [await team.as('owner'), await team.as('reader'), await team.as('admin')];
  await ok(admin.post('libraries', { name: 'team', kind: 'public' }));
  await publishVisits(admin, 'team/visits');
  await publishVisits(admin, 'team/sealed', 'executeOnly=true');
});

async function refusal(responding) {
  const response = await responding;
  return `${response.status} ${(await response.json()).diagnostics?.[0].code}`;
}

function ended(id, client = owner) {
  return vi.waitUntil(async () => {
    const job = await ok(client.get(`jobs/${id}`));
    return job.endedAt && job;
  }, PATIENTLY);
}

async function runOnce(name, more, at = DECEMBER) {
  await ok(owner.post('schedules', { ...MONTHLY, name, ...more }));
  return ended((await ok(owner.post(`schedules/${name}/run?at=${at}`))).jobId);
}

test('the server fires a schedule at each of its times, and delivers its reports', async () => {
  const often = { ...MONTHLY, name: 'often', cron: '* * * * * *', paused: false, missed: 'all', overlap: 'allow' };
  const definition = { ...often, inputs: { SINCE: '2026-12-01' }, format: 'csv', destination: 'inbox' };
  expect(await refusal(reader.post('schedules', definition))).toBe('403 too-often');
  await ok(admin.patch('users/reader', { set: { jobs: { interval: 1 } } }));
  const { id, nextAt } = await ok(reader.post('schedules', { ...definition, notebook: 'sealed' }));
  await vi.waitUntil(async () => (await ok(reader.get(`schedules/${id}/runs?limit=1`))).next, PATIENTLY);
  await ok(reader.patch(`schedules/${id}`, { paused: true }));
  const runs = (await ok(reader.get(`schedules/${id}/runs`))).runs.filter((run) => run.jobId).reverse();
  expect(runs.map(({ dueAt }) => Date.parse(dueAt) - Date.parse(nextAt))).toEqual(runs.map((_, n) => 1000 * n));
  for (const { jobId } of runs) expect(await ended(jobId, reader)).toMatchObject({ status: 'done', records: 1 });
  expect((await ok(reader.get('inbox'))).total).toBe(runs.length);
  // Its times set the clock of an execute-only notebook, but its owner's choice does not.
  expect(await refusal(reader.post(`schedules/${id}/run?at=${DECEMBER}`))).toBe('403 locked');
  expect(await ok(reader.post(`schedules/${id}/run`))).toMatchObject({ manual: true, outcome: 'submitted' });
});

test("a run reports on last month, dated in the schedule's zone, and an empty one is skipped", async () => {
  const job = await runOnce('monthly', { format: 'csv', skipEmpty: true });
  expect((await ok(owner.get(`jobs/${job.id}/output`))).split(/\s+/)).toEqual([
    'PLACE,RUN-ON',
    'Rome,2026-12-01',
    'Bern,2026-12-01',
    '',
  ]);
  const { jobId } = await ok(owner.post('schedules/monthly/run?at=2020-01-01T00:00:00Z'));
  expect(await ended(jobId)).toMatchObject({ status: 'done', skipped: true });
  expect((await ok(owner.get('schedules/monthly'))).lastRun.job.id).toBe(jobId);
});

test('a preview gives the times with their inputs', async () => {
  const { times } = await ok(
    owner.post('schedules/preview', { ...MONTHLY, paused: undefined, from: DECEMBER, count: 1 }),
  );
  expect(times).toEqual([
    {
      at: '2026-12-31T11:30:00.000Z',
      local: '2027-01-01T00:30:00+13:00',
      inputs: { SINCE: '2026-12-01', UNTIL: '2026-12-31' },
    },
  ]);
});

test.each([
  [{ cron: '0 0 30 2 *' }, '400 bad-cron'],
  [{ timeZone: 'Mars' }, '400 bad-zone'],
  [{ name: 'a/b' }, '400 bad-name'],
  [{ inputs: {} }, '400 missing-input'],
  [{ inputs: { SINCE: 'last month' } }, '400 bad-input'],
  [{ inputs: { SINCE: { relative: 'soon' } } }, '400 bad-relative'],
  [{ inputs: { ...LAST_MONTH, SINSE: '' } }, '400 unknown-input'],
  [{ transaction: 'OTHER' }, '400 unknown-transaction'],
  [{ version: 9 }, '404 unknown-version'],
  [{ library: '~admin' }, '404 unknown-library'],
  [{ template: 'NONE' }, '404 unknown-template'],
  [{ destination: 'NONE' }, '404 unknown-destination'],
])('%j is refused', async (wrong, expected) => {
  expect(await refusal(owner.post('schedules', { ...MONTHLY, name: 'wrong', ...wrong }))).toBe(expected);
});

test("a schedule is its owner's and the administrators', within the profile", async () => {
  await team.addUser('clerk', { profile: { jobs: { schedules: 1 }, destinations: { pdf: false } } });
  const clerk = await team.as('clerk');
  const { id } = await ok(clerk.post('schedules', { ...MONTHLY, name: 'mine', format: 'csv' }));
  expect(await refusal(clerk.post('schedules', { ...MONTHLY, name: 'MINE' }))).toBe('409 name-taken');
  expect(await refusal(clerk.post('schedules', { ...MONTHLY, name: 'more' }))).toBe('403 too-many-schedules');
  expect(await refusal(admin.patch(`schedules/${id}`, { format: 'pdf' }))).toBe('403 profile-forbids');
  for (const stranger of [owner, await team.token('admin', ['run', 'write'])]) {
    for (const [method, path] of [
      ['GET', ''],
      ['GET', '/runs'],
      ['POST', '/run'],
      ['PATCH', ''],
      ['DELETE', ''],
    ])
      expect(await refusal(stranger.send(method, `schedules/${id}${path}`))).toBe('404 unknown-schedule');
    expect((await stranger.get('schedules?user=clerk')).status).toBe(403);
  }
  expect(await ok(admin.patch(`schedules/${id}`, { format: null }))).not.toHaveProperty('format');
  expect((await ok(admin.post(`schedules/${id}/run`))).job.user).toBe('clerk');
});

test("a template gives the format and the destination, and tightens a profile's limits but lifts none", async () => {
  await ok(admin.put('job-templates/SMALL', { format: 'json', destination: 'inbox', records: 1 }));
  await ok(admin.put('job-templates/LARGE', { format: 'csv', records: 100, keepHours: 1 }));
  expect(await refusal(admin.put('job-templates/large', {}, { 'If-None-Match': '*' }))).toBe('409 name-taken');
  await ok(admin.patch('users/owner', { set: { jobs: { template: 'small' }, batch: { records: 3 } } }));
  expect((await ok(owner.get('job-templates'))).default).toBe('SMALL');

  const small = await runOnce('small');
  expect(small).toMatchObject({ status: 'failed', template: 'SMALL', format: 'json', destination: 'INBOX' });
  expect(small.diagnostics[0].message).toContain('1 record in the job template SMALL');
  const large = await runOnce('large', { template: 'large' });
  expect([large.format, Date.parse(large.expiresAt) - Date.parse(large.endedAt)]).toEqual(['csv', 3_600_000]);
  const all = await runOnce('all', { template: 'large', inputs: { SINCE: '2020-01-01' } });
  expect(all.diagnostics[0].message).toContain('3 records in the profile of owner');

  for (const name of ['SMALL', 'LARGE'])
    expect(await refusal(admin.delete(`job-templates/${name}`))).toBe('409 in-use');
  await ok(admin.patch('users/owner', { inherit: ['jobs', 'batch'] }));
  await ok(admin.delete('job-templates/SMALL'));
});

test('the commands add, preview, change, run and delete', async () => {
  const schedules = async (...args) => {
    const { status, stdout, stderr } = await fanfold(['schedules', ...args, '--user', 'owner', ...team.flags]);
    return status ? `${status} ${stderr}` : stdout;
  };
  const set = await team.admin('job-templates set PLAIN --output-format csv --retries 0 --format json'.split(' '));
  expect(JSON.parse(set.stdout)).toEqual({ name: 'PLAIN', format: 'csv', retries: 0 });
  const when = ['--cron', '0 6 1 * *', '--time-zone', 'Europe/Berlin', '--paused'];
  const what = ['--notebook', 'team/visits', '--relative', 'SINCE=last month', '--template', 'plain', '--pin', '1'];
  expect(await schedules('add', 'typed', ...when, ...what)).toContain('inputs: SINCE is last month\n');
  expect(await schedules('change', 'typed', '--input', 'NOT-IN=Rome', '--clear', 'pin')).toContain(
    'the last saved version\n  inputs: SINCE is last month, NOT-IN=Rome\n',
  );
  expect(await schedules('preview', 'typed', '--from', DECEMBER, '--count', '1')).toContain(
    '2026-12-01T06:00:00+01:00  SINCE=2026-11-01, NOT-IN=Rome\n',
  );
  const [, id] = /job (\S+)\./.exec(await schedules('run', 'typed', '--at', '2026-12-01T06:00:00+01:00'));
  expect(await ended(id)).toMatchObject({ status: 'done', format: 'csv', records: 2 });
  expect(await schedules('runs', 'typed')).toMatch(new RegExp(`06:00:00\\+01:00 +yes +done +${id}`));
  expect(await schedules('delete', 'typed')).toBe('Deleted the schedule typed.\n');
  expect(await schedules('show', 'typed')).toMatch(/^1 .*There is no schedule typed/);
});
