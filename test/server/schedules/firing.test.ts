// The rules, with a clock of the test's own. Its times lie far ahead, so the server's ticks leave them alone.
import { buffer } from 'node:stream/consumers';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { timeText } from '../../../core/index.ts';
import { load } from '../../../server/backup/load.ts';
import { unload } from '../../../server/backup/unload.ts';
import { backUp, restore } from '../../../server/backup/whole.ts';
import { callerNamed } from '../../../server/cli/caller-named.ts';
import { Hooks } from '../../../server/hooks/hooks.ts';
import { DEFAULT_JOB_SETTINGS } from '../../../server/jobs/settings.ts';
import { Metrics } from '../../../server/operation/metrics.ts';
import { fireSchedules } from '../../../server/schedules/fire.ts';
import { listRuns } from '../../../server/schedules/runs.ts';
import { addSchedule, changeSchedule, showSchedule } from '../../../server/schedules/schedules.ts';
import { openQueue } from '../../../server/jobs/open-queue.ts';
import { openStore } from '../../../server/store/open-store.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { LAST_MONTH, publishVisits, VISITS } from './notebook.ts';

const at = (time) => Date.parse(`2090-${time}Z`);

onBothStores((engine) => {
  const team = useTeam({ engine, args: ['--job-workers', '0'] });
  let [owner, admin, caller, desk] = [];

  const deskOn = (store) => {
    const metrics = new Metrics({ isStoreUp: async () => true });
    return { store, settings: DEFAULT_JOB_SETTINGS, queue: openQueue(store), hooks: new Hooks(), metrics };
  };
  beforeAll(async () => {
    await team.addUser('admin', { administrator: true });
    for (const name of ['owner', 'reader']) await team.addUser(name, { groups: ['sellers'] });
    [owner, admin, caller] = [await team.as('owner'), await team.as('admin'), await callerNamed(team.store, 'owner')];
    await ok(admin.post('libraries', { name: 'team', kind: 'common' }));
    await ok(admin.put('libraries/team/members/group/sellers'));
    await publishVisits(owner, 'team/visits');
    desk = deskOn(team.store);
    return () => desk.queue.stop();
  });
  afterEach(async () => {
    vi.useRealTimers();
    for (const table of ['schedules', 'jobs', 'errors'])
      await team.store.write(() => team.store.db.deleteFrom(table).execute());
  });

  const DAILY = { name: 'daily', library: 'team', notebook: 'visits', cron: '0 6 * * *', timeZone: 'UTC' };
  const add = (more = {}, by = caller) =>
    addSchedule(
      by,
      { ...DAILY, inputs: { SINCE: { relative: 'today' } }, overlap: 'allow', ...more },
      at('03-01T00:00'),
    );
  const tick = (time) => fireSchedules(desk, at(time));
  const runs = async (name = 'owner/daily') => (await listRuns(team.caller, name)).runs.reverse();
  const story = async (name) =>
    (await runs(name)).map(
      ({ dueAt, outcome, count }) => `${dueAt.slice(5, 10)} ${outcome}${count ? ` ${count}` : ''}`,
    );
  const shown = (name = 'owner/daily') => showSchedule(team.caller, name);
  const endJobs = async () => {
    for (const { job } of await runs()) if (job?.status === 'queued') await ok(owner.post(`jobs/${job.id}/cancel`));
  };

  test('a time fires once, however many processes tick, and not before it is due', async () => {
    await add();
    await tick('03-01T05:59:59.999');
    expect(await story()).toEqual([]);
    // Two connections of one thread would block each other on SQLite.
    const store = engine === 'sqlite' ? team.store : await openStore({ database: team.postgresql.url });
    const other = deskOn(store);
    await Promise.all([desk, other, desk, other].map((each) => fireSchedules(each, at('03-01T06:00'))));
    await other.queue.stop();
    if (store !== team.store) await store.close();
    expect(await story()).toEqual(['03-01 submitted']);
    expect((await ok(owner.get('jobs'))).jobs).toHaveLength(1);
    expect((await shown()).nextAt).toBe('2090-03-02T06:00:00.000Z');
  });

  test('a firing that fails midway leaves nothing, holds up no other, and is made again', async () => {
    await add();
    await add({ name: 'later', cron: '1 6 * * *' });
    vi.spyOn(desk.queue, 'add').mockRejectedValueOnce(new Error('lost'));
    await expect(tick('03-01T06:01')).rejects.toThrow('lost');
    expect([await story(), await story('owner/later')]).toEqual([[], ['03-01 submitted']]);
    await tick('03-01T06:01');
    expect(await story()).toEqual(['03-01 submitted']);
    expect((await ok(owner.get('jobs'))).jobs).toHaveLength(2);
  });

  test("inputs and the clock are those of the due time in the schedule's zone, and a text stays as it is", async () => {
    await add({ cron: '30 0 1 * *', timeZone: 'Pacific/Auckland', inputs: { ...LAST_MONTH, 'not-in': 'yesterday' } });
    await tick('04-29T00:00');
    const [{ dueAt, job }] = await runs();
    expect(dueAt).toBe('2090-03-31T11:30:00.000Z');
    expect(job.inputs).toEqual({ SINCE: '2090-03-01', UNTIL: '2090-03-31', 'NOT-IN': 'yesterday' });
    const { terms } = await team.store.db.selectFrom('jobs').select('terms').executeTakeFirst();
    expect(timeText(JSON.parse(terms).clock)).toBe('2090-04-01T00:30:00');
  });

  test.each([
    [{ missed: 'once' }, '03-04T12:00', ['03-01 missed 3', '03-04 submitted']],
    [{ missed: 'all', catchUp: 2 }, '03-04T12:00', ['03-01 missed 2', '03-03 submitted', '03-04 submitted']],
    [{ missed: 'all', catchUp: 4 }, '03-04T12:00', ['01', '02', '03', '04'].map((day) => `03-${day} submitted`)],
    [{ missed: 'none' }, '03-04T06:05:01', ['03-01 missed 4']],
    [{ missed: 'none' }, '03-04T06:05:00', ['03-01 missed 3', '03-04 submitted']],
  ])('with %j, a server that is back at %s gives %j', async (rule, time, expected) => {
    await add(rule);
    await tick(time);
    await tick(time);
    expect(await story()).toEqual(expected);
    for (const { dueAt, inputs } of await runs()) if (inputs) expect(inputs.SINCE).toBe(dueAt.slice(0, 10));
    expect((await shown()).nextAt).toBe('2090-03-05T06:00:00.000Z');
  });

  test('skip leaves out a run while a job has not ended, and says so', async () => {
    await add({ overlap: 'skip' });
    for (const day of ['01', '02']) await tick(`03-${day}T06:00`);
    await endJobs();
    await tick('03-03T06:00');
    expect(await story()).toEqual(['03-01 submitted', '03-02 overlapped', '03-03 submitted']);
    expect(await desk.metrics.registry.metrics()).toContain('fanfold_schedule_runs_total{outcome="overlapped"} 1');
  });

  test('wait holds the runs, and makes up for them one at a time', async () => {
    await add({ overlap: 'wait', missed: 'all' });
    for (const day of ['01', '02', '03']) await tick(`03-${day}T06:00`);
    expect(await story()).toEqual(['03-01 submitted']);
    await endJobs();
    for (const minute of ['01', '02']) await tick(`03-03T06:${minute}`);
    expect(await story()).toEqual(['03-01 submitted', '03-02 submitted']);
    await endJobs();
    await tick('03-03T06:03');
    expect((await story()).slice(2)).toEqual(['03-03 submitted']);
  });

  test('a pause records what was due, and is not made up for; another change keeps what is due', async () => {
    await add({ missed: 'all' });
    await changeSchedule(caller, 'daily', { format: 'csv' }, at('03-01T07:00'));
    await changeSchedule(caller, 'daily', { paused: true }, at('03-02T07:00'));
    await tick('03-04T06:00');
    await changeSchedule(caller, 'daily', { paused: false }, at('03-05T07:00'));
    await tick('03-06T06:00');
    expect(await story()).toEqual(['03-01 missed 2', '03-06 submitted']);
  });

  test('a last time fires, and then none', async () => {
    await add({ cron: '0 0 6 2 3 * 2090' });
    for (const day of ['03', '04']) await tick(`03-${day}T06:00`);
    expect([await story(), (await shown()).nextAt]).toEqual([['03-02 submitted'], null]);
  });

  test('a lost right and a disabled owner are past runs and errors, and ten in a row pause it', async () => {
    await add({}, await callerNamed(team.store, 'reader'));
    await ok(admin.patch('users/reader', { disabled: true }));
    await tick('03-01T06:00');
    await ok(admin.patch('users/reader', { disabled: false, groups: [] }));
    for (let day = 2; day <= 12; day++) await fireSchedules(desk, at('03-01T06:00') + (day - 1) * 86_400_000);
    const [first, second, ...rest] = await runs('reader/daily');
    expect(first).toMatchObject({ outcome: 'refused', message: expect.stringContaining('reader is disabled') });
    expect([second.message, rest.length]).toEqual(['There is no library team.', 8]);
    expect(await shown('reader/daily')).toMatchObject({
      paused: true,
      nextAt: null,
      pausedWhy: expect.stringContaining('10 times'),
    });
    const errors = await team.store.db.selectFrom('errors').selectAll().orderBy('id').execute();
    expect(errors).toHaveLength(10);
    expect(errors[0]).toMatchObject({ code: 'disabled-user', user_name: 'reader', route: 'schedule reader/daily' });
    await expect(changeSchedule(team.caller, 'reader/daily', { paused: false })).rejects.toThrow('no library team');
    await ok(admin.patch('users/reader', { groups: ['sellers'] }));
    expect((await changeSchedule(team.caller, 'reader/daily', { paused: false })).pausedWhy).toBeUndefined();
  });

  test("another user's version sends nothing with the owner's rights until the owner accepts it", async () => {
    const path = 'libraries/team/notebooks/common';
    const save = async (client, text) => ok(client.put(path, text, { 'If-Match': (await ok(client.get(path))).etag }));
    await publishVisits(owner, 'team/common');
    await add({ notebook: 'common' });
    const [reader, sending] = [await team.as('reader'), `${VISITS}    destination: { name: INBOX, to: [reader] }\n`];
    await save(reader, `${VISITS}title: Only kept\n`);
    await tick('03-01T06:00');
    await save(reader, sending);
    await tick('03-02T06:00');
    for (const paused of [true, false]) await changeSchedule(caller, 'daily', { paused }, at('03-02T07:00'));
    await tick('03-03T06:00');
    await save(admin, `${sending}title: Trusted\n`);
    await tick('03-04T06:00');
    expect(await story()).toEqual(['03-01 submitted', '03-02 refused', '03-03 submitted', '03-04 submitted']);
    expect((await runs())[1].message).toContain('reader has saved version 3 of team/common');
  });

  test('it follows a notebook that is renamed or moved, and a pin holds on to the very version', async () => {
    const { etag } = await publishVisits(owner, '~owner/old');
    await add({ library: '~', notebook: 'OLD' });
    await add({ library: '~', notebook: 'old', name: 'pinned', version: 1 });
    await ok(owner.put('libraries/~/notebooks/old', `${VISITS}title: Second\n`, { 'If-Match': etag }));
    await ok(owner.patch('libraries/~/notebooks/old', { library: 'team', name: 'new' }));
    await ok(admin.patch('libraries/team', { name: 'crew' }));
    await tick('03-01T06:00');
    await ok(admin.patch('libraries/crew', { name: 'team' }));
    await ok(owner.delete('libraries/team/notebooks/new'));
    await tick('03-02T06:00');
    await publishVisits(owner, 'team/new');
    await tick('03-03T06:00');
    const told = async (name) =>
      (await runs(name)).map(({ job, message }) => message ?? `${job.library}/${job.notebook} ${job.version}`);
    expect(await told()).toEqual(['crew/new 2', 'There is no notebook new in team.', 'team/new 1']);
    expect(await told('owner/pinned')).toEqual([
      'crew/new 1',
      expect.any(String),
      expect.stringContaining('another notebook'),
    ]);
  });

  test("a deleted user's schedules go, and another's follow the notebooks to the heir", async () => {
    await team.addUser('leaver');
    await publishVisits(await team.as('leaver'), '~leaver/own');
    const own = { library: '~leaver', notebook: 'own' };
    await add(own, await callerNamed(team.store, 'leaver'));
    await add(own, await callerNamed(team.store, 'admin'));
    const { users } = await ok(admin.post('user-deletions', { users: ['leaver'], heir: 'owner' }));
    expect(users[0].schedules).toBe(1);
    expect((await ok(admin.get('schedules?all=true'))).schedules).toMatchObject([{ user: 'admin', library: '~owner' }]);
  });

  test('a loaded schedule is paused, and a restored one does not make up for the time since', async () => {
    await ok(admin.put('job-templates/BRIEF', { pages: 2 }));
    await add({ missed: 'all', template: 'brief', version: 1 });
    await tick('03-01T06:00');
    const whole = await buffer(await backUp(team.caller));
    const chosen = await buffer(await unload(team.caller, { schedules: 'owner/*', jobTemplates: '*' }));
    await ok(owner.delete('schedules/daily'));
    await ok(admin.delete('job-templates/BRIEF'));
    expect((await load(team.caller, [chosen], {})).notes).toEqual([expect.stringContaining('owner/daily is paused')]);
    expect(await shown()).toMatchObject({ paused: true, nextAt: null, template: 'BRIEF' });
    expect(await changeSchedule(caller, 'daily', { paused: false }, at('03-01T07:00'))).toMatchObject({
      paused: false,
    });

    vi.setSystemTime(at('03-09T12:00'));
    await restore(team.caller, [whole], { replace: true });
    vi.useRealTimers();
    for (const time of ['03-09T12:01', '03-10T06:00']) await tick(time);
    expect(await story()).toEqual(['03-02 missed 8', '03-10 submitted']);
  });
});
