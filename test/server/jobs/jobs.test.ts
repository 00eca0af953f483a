import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { rowsOf } from '../../../server/backup/rows.ts';
import { revokeToken } from '../../../server/sign-in/tokens.ts';
import { NOW, publish, SALES } from '../../support/furnish.ts';
import { startWebhookReceiver } from '../../support/receivers.ts';
import { notebookText, show } from '../../support/run.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { eventually, expectProblem, form } from '../requests.ts';
import { codesOf, ended, EXITS, gateIn, jobLike, SMALL } from './waiting.ts';

const scratch = scratchFolders();
const exits = scratch(EXITS);
const ORDERS = 'REGION,AMOUNT\nNorth,1\nSouth,2\nNorth,4\n';
const bytesOf = async (responding) => Buffer.from(await (await responding).arrayBuffer());

onBothStores((engine) => {
  const limits = '--job-queue 6 --job-attempts 3 --job-backoff 0.05 --exit-seconds 100'.split(' ');
  const team = useTeam({ engine, args: ['--exits', exits, ...limits] });
  let admin, owner;
  const output = ({ id }, client = owner) => ok(client.get(`jobs/${id}/output`));
  const spools = async () => (await rowsOf(team.store, 'spools')).map(({ id }) => id);

  /** Jobs that are submitted in `meanwhile` wait until it is over. */
  async function held(meanwhile) {
    const gate = gateIn(scratch());
    await ok(admin.post('jobs', gate.text));
    await gate.reached();
    return meanwhile().finally(gate.open);
  }

  beforeAll(async () => {
    await team.addUser('admin', { administrator: true });
    for (const name of ['owner', 'clerk', 'leaver']) await team.addUser(name);
    [admin, owner] = [await team.as('admin'), await team.as('owner')];
    await ok(admin.post('libraries', { name: 'team', kind: 'common' }));
    await ok(admin.put('libraries/team/members/group/everyone'));
  });

  test('a job gives the bytes that render gives, with their type, name and length', async () => {
    const many = `N,TEXT\n${Array.from({ length: 9000 }, (_, n) => `${n},${'wörd '.repeat(24)}${n}\n`).join('')}`;
    const body = () => form({ notebook: notebookText('N,TEXT\n1,x\n'), 'file.F': [many, 'many.csv'] });
    const accepted = await owner.post(`jobs?format=csv&${NOW}`, body());
    const { id, status } = await accepted.json();
    expect([accepted.status, accepted.headers.get('Location'), status]).toEqual([202, `/api/v1/jobs/${id}`, 'queued']);
    const expected = await bytesOf(owner.post(`render?format=csv&${NOW}`, body()));
    expect(expected.length).toBeGreaterThan(2 ** 20);
    const job = await jobLike(owner, { id }, { status: 'done', attempts: 1, records: 9000, transaction: 'REPORT' });
    expect(Date.parse(job.expiresAt) - Date.parse(job.endedAt)).toBe(7 * 86_400_000);
    const response = await owner.get(`jobs/${id}/output`);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-length': String(expected.length),
      'content-disposition': expect.stringContaining('filename="REPORT.csv"'),
    });
    expect((await bytesOf(response)).equals(expected)).toBe(true);
    for (const [range, from, to] of [
      ['1048570-1048580', 1048570, 1048581],
      ['-5', -5],
      ['1048576-', 1048576],
    ]) {
      const part = await owner.get(`jobs/${id}/output`, { Range: `bytes=${range}` });
      expect([part.status, (await bytesOf(part)).equals(expected.subarray(from, to))]).toEqual([206, true]);
    }
    await expectProblem(await owner.get(`jobs/${id}/output`, { Range: 'bytes=99999999-' }), 416, 'bad-range');

    const [{ output: spool }] = await rowsOf(team.store, 'jobs', { id });
    await ok(owner.delete(`jobs/${id}`));
    await expectProblem(await owner.get(`jobs/${id}`), 404, 'unknown-job');
    await eventually(async () => expect(await spools()).toEqual([]));
    expect(await rowsOf(team.store, 'spool_chunks', { spool })).toEqual([]);
  });

  test('a wrong request is refused, and makes no job', async () => {
    const before = await rowsOf(team.store, 'jobs');
    for (const [query, body, status, code] of [
      ['', '', 400, 'bad-request'],
      ['fromat=csv', SMALL, 400, 'bad-query'],
      ['format=screen', SMALL, 400, 'bad-query'],
      ['notebook=sales', '', 400, 'bad-query'],
      ['library=team&notebook=none', '', 404, 'unknown-notebook'],
      ['destination=NOWHERE', SMALL, 404, 'unknown-destination'],
      ['template=none', SMALL, 404, 'unknown-template'],
    ])
      await expectProblem(await owner.post(`jobs?${query}`, body), status, code);
    expect(await rowsOf(team.store, 'jobs')).toEqual(before);
  });

  test("a notebook's fault fails its job at once, with its place, in the logs too", async () => {
    const job = await ended(owner, owner.post('jobs', notebookText('A\n1\n', { worksheet: show('B') })));
    expect(job).toMatchObject({ status: 'failed', attempts: 1, diagnostics: [{ code: 'unknown-field', line: 1 }] });
    expect(codesOf(await expectProblem(await owner.get(`jobs/${job.id}/output`), 409, 'job-failed'))).toContain(
      'unknown-field',
    );
    await eventually(async () =>
      expect(await rowsOf(team.store, 'errors', { request_id: job.id })).toMatchObject([
        { source: 'job', user_name: 'owner' },
      ]),
    );
    const trail = (await rowsOf(team.store, 'audit')).filter(({ detail }) => detail?.includes(job.id));
    expect(trail.map(({ action }) => action).sort()).toEqual(['job.fail', 'job.submit']);
    expect(await ok(admin.get('metrics'))).toMatch(/^fanfold_job_attempts_total\{outcome="failed"\} 1$/m);
  });

  test('warnings are kept, and an empty report is skipped only if that is asked', async () => {
    const dividing = { worksheet: show({ field: 'Q', define: 'N3' }), calculation: 'Q = 1 / A' };
    const warned = await ended(owner, owner.post('jobs', notebookText('A\n0\n', dividing)));
    expect([warned.status, warned.warnings, codesOf(warned)]).toEqual(['done', 1, ['division-by-zero']]);
    const skipped = await ended(owner, owner.post('jobs?narrow=QTY>9&skipEmpty=true', SMALL));
    expect(skipped).toMatchObject({ status: 'done', skipped: true, records: 0 });
    await expectProblem(await owner.get(`jobs/${skipped.id}/output`), 409, 'job-skipped');
    expect(await output(await ended(owner, owner.post('jobs?narrow=QTY>9&format=csv', SMALL)))).toBe('NAME,QTY\n');
  });

  test('one key gives one job, whatever boundary its form has, and refuses another request', async () => {
    const send = (data, client = owner) =>
      client.post('jobs', form({ notebook: SMALL, 'file.F': [data, 'f.csv'] }), { 'Idempotency-Key': 'night' });
    const jobs = await Promise.all([1, 2, 3].map(() => ok(send(ORDERS))));
    expect(new Set(jobs.map(({ id }) => id)).size).toBe(1);
    await expectProblem(await send(`${ORDERS}West,8\n`), 409, 'key-reused');
    expect((await ok(send(ORDERS, admin))).id).not.toBe(jobs[0].id);
  });

  test('a cancel stops a running job and frees its worker; a retry runs it again', async () => {
    const gate = gateIn(scratch());
    const job = await ok(owner.post('jobs?format=csv', gate.text));
    await gate.reached();
    await jobLike(owner, job, { status: 'running', progress: { stage: expect.any(String) } });
    await expectProblem(await owner.get(`jobs/${job.id}/output`), 409, 'not-ready');
    await expectProblem(await owner.delete(`jobs/${job.id}`), 409, 'wrong-status');
    await expectProblem(await owner.post(`jobs/${job.id}/retry`), 409, 'wrong-status');
    expect(await ok(owner.post('render', SMALL))).toContain('bolt');
    expect((await ok(owner.post(`jobs/${job.id}/cancel`))).status).toBe('cancelled');
    expect((await ended(owner, owner.post('jobs', SMALL))).status).toBe('done');
    await expectProblem(await owner.get(`jobs/${job.id}/output`), 409, 'job-cancelled');
    gate.open();
    expect(await ended(owner, owner.post(`jobs/${job.id}/retry`))).toMatchObject({ status: 'done', attempts: 2 });
    expect(await output(job)).toBe(gate.csv);
    await expectProblem(await owner.post(`jobs/${job.id}/cancel`), 409, 'wrong-status');
  });

  if (process.platform === 'linux')
    test('only the thread of the jobs has a lower priority than online reports', () => {
      const tasks = `/proc/${team.server.child.pid}/task`;
      const nice = (task) => Number(readFileSync(`${tasks}/${task}/stat`, 'utf8').split(') ')[1].split(' ')[16]);
      const own = nice(team.server.child.pid);
      const lowest = readdirSync(tasks)
        .map(nice)
        .filter((each) => each > own + 3);
      expect(lowest).toEqual(own < 16 ? [Math.min(19, own + 10)] : []);
    });

  test('a job runs the version that was submitted, wherever its notebook has gone', async () => {
    for (const name of ['changed', 'renamed', 'replaced']) await publish(owner, `team/${name}`);
    const path = (name) => `libraries/team/notebooks/${name}`;
    const expected = await ok(owner.get(`${path('changed')}/render?format=csv`));
    const [changed, renamed, replaced] = await held(async () => {
      const jobs = [];
      for (const name of ['changed', 'renamed', 'replaced'])
        jobs.push(await ok(owner.post(`jobs?library=team&notebook=${name}&format=csv`)));
      const { etag } = await ok(owner.get(path('changed')));
      await ok(owner.put(path('changed'), SALES.replace("NE 'South'", "= 'South'"), { 'If-Match': etag }));
      await ok(owner.patch(path('renamed'), { name: 'other' }));
      await ok(owner.delete(path('replaced')));
      await publish(owner, 'team/replaced');
      return jobs;
    });
    for (const job of [changed, renamed])
      expect(await output(await jobLike(owner, job, { status: 'done', version: 1 }))).toBe(expected);
    expect(codesOf(await jobLike(owner, replaced, { status: 'failed' }))).toEqual(['unknown-notebook']);
  });

  test("a job has its owner's rights as they are when it runs", async () => {
    await ok(admin.post('libraries', { name: 'inner', kind: 'common' }));
    await ok(admin.put('libraries/inner/members/user/owner'));
    await publish(admin, 'inner/sales');
    const [clerk, leaver, token] = [await team.as('clerk'), await team.as('leaver'), await team.token('owner')];
    const { jobs, body } = await held(async () => {
      const submitted = [
        await ok(clerk.post('jobs', SMALL)),
        await ok(token.post('jobs', SMALL)),
        await ok(owner.post('jobs?library=inner&notebook=sales')),
      ];
      const [left] = await rowsOf(team.store, 'jobs', { id: (await ok(leaver.post('jobs', SMALL))).id });
      await ok(admin.patch('users/clerk', { disabled: true }));
      await revokeToken(team.caller, (await rowsOf(team.store, 'tokens'))[0].id, 'anyones');
      await ok(admin.delete('libraries/inner/members/user/owner'));
      await ok(admin.delete('users/leaver'));
      return { jobs: submitted, body: left.body };
    });
    const failed = await Promise.all(jobs.map((job) => jobLike(admin, job, { status: 'failed' })));
    expect(failed.flatMap(codesOf)).toEqual(['disabled-user', 'bad-token', 'unknown-library']);
    await eventually(async () => expect(await spools()).not.toContain(body));
    expect((await ended(owner, owner.post(`jobs/${jobs[1].id}/retry`))).status).toBe('done');
    await ok(admin.patch('users/clerk', { disabled: false }));
  });

  test('a user has only so many jobs waiting, and lists them in pages', async () => {
    await team.addUser('busy');
    const busy = await team.as('busy');
    await held(async () => {
      const ids = [];
      for (let n = 0; n < 6; n++) ids.unshift((await ok(busy.post('jobs', SMALL))).id);
      const refusal = await busy.post('jobs', SMALL);
      expect(refusal.headers.get('Retry-After')).toBe('10');
      await expectProblem(refusal, 429, 'too-many-jobs');
      await ok(owner.post('jobs', SMALL));
      const first = await ok(busy.get('jobs?limit=4'));
      const rest = await ok(busy.get(`jobs?limit=4&before=${first.next}`));
      expect([[...first.jobs, ...rest.jobs].map(({ id }) => id), rest.next]).toEqual([ids, undefined]);
      expect((await ok(admin.get('jobs?all=true&status=queued'))).jobs).toHaveLength(7);
      expect((await ok(admin.get('jobs?user=BUSY'))).jobs).toHaveLength(6);
      await expectProblem(await busy.get('jobs?all=true'), 403, 'forbidden');
      for (const id of ids) await ok(admin.post(`jobs/${id}/cancel`));
    });
    const narrow = await team.token('owner', ['run'], { libraries: ['team'] });
    expect((await ok(narrow.get('jobs'))).jobs.map(({ notebook }) => notebook)).toEqual([
      'replaced',
      'renamed',
      'changed',
    ]);
    expect((await ok(owner.get('jobs?library=TEAM&notebook=Changed'))).jobs).toHaveLength(1);
  });

  test("a burst's documents can be fetched one by one", async () => {
    const worksheet = show({ field: 'REGION', sort: 'C1' }, 'AMOUNT');
    const text = notebookText(ORDERS, { worksheet, burst: { per: 'REGION', fileName: 'for-{REGION}' } });
    const { id, output: file } = await ended(owner, owner.post('jobs?format=csv', text));
    expect(file).toMatchObject({ mediaType: 'application/zip', documents: 2 });
    expect(await ok(owner.get(`jobs/${id}/documents?limit=1`))).toMatchObject({
      documents: [{ number: 1, fileName: 'for-North.csv', records: 2 }],
      next: 1,
    });
    const south = await ok(owner.get(`jobs/${id}/documents/2`));
    expect(south).toBe('REGION,AMOUNT\nSouth,2\n');
    expect(Buffer.from(unzipSync(await bytesOf(owner.get(`jobs/${id}/output`)))['for-South.csv']).toString()).toBe(
      south,
    );
    await expectProblem(await owner.get(`jobs/${id}/documents/3`), 404, 'unknown-document');
  });

  test('a passing fault is retried up to the limit, and a retry then only delivers', async () => {
    let status = 503;
    const receiver = await startWebhookReceiver({ answer: () => status });
    await ok(admin.put('destination-definitions/HOOK', { ...receiver.settings, groups: ['everyone'] }));
    const gate = gateIn(scratch());
    gate.open();
    const job = await ended(owner, owner.post('jobs?format=csv&destination=hook', gate.text));
    expect([job.status, job.attempts, receiver.requests.length]).toEqual(['failed', 3, 3]);
    expect(codesOf(job)).toContain('no-more-attempts');
    expect(await output(job)).toBe(gate.csv);
    status = 204;
    expect(await ended(owner, owner.post(`jobs/${job.id}/retry`))).toMatchObject({ status: 'done', diagnostics: [] });
    expect(receiver.requests).toHaveLength(4);
    await gate.reached(1);
  });

  test('records change once, though the job runs twice, and not at all if it is cancelled', async () => {
    const destination = { userFile: 'KEPT', mode: 'append' };
    const count = async () => (await rowsOf(team.store, 'user_files'))[0]?.count;
    const job = await ended(owner, owner.post('jobs?apply=true', notebookText(ORDERS, { destination })));
    expect([job.receipt.added, (await output(job)).outcome, await count()]).toEqual([3, 'done', 3]);

    await publish(owner, 'team/keeps', notebookText(ORDERS, { destination }), '');
    const { id } = await ended(owner, owner.post('jobs?library=team&notebook=keeps'));
    // As if its process had died between the change and the job's end.
    const lost = { status: 'running', result: null, output: null, seen_at: '2000' };
    await team.store.db.updateTable('jobs').set(lost).where('id', '=', id).execute();
    await jobLike(owner, { id }, { status: 'done', attempts: 2, receipt: { repeated: true } });

    const gate = gateIn(scratch(), { destination: { userFile: 'NEVER' } });
    const cancelled = await ok(owner.post('jobs', gate.text));
    await gate.reached();
    await ok(owner.post(`jobs/${cancelled.id}/cancel`));
    gate.open();
    await ended(owner, owner.post('jobs', SMALL));
    expect(await rowsOf(team.store, 'user_files')).toMatchObject([{ name: 'KEPT', count: 6 }]);
  });

  test('a change with problems fails its job, and names them', async () => {
    const adding = notebookText({ K: { userFile: 'KEPT' } }, { maintenance: 'add' });
    const body = form({ notebook: adding, records: ['REGION,AMOUNT\nWest,much\n', 'new.csv'] });
    expect(codesOf(await ended(owner, owner.post('jobs?apply=true', body)))).toEqual(['bad-value', 'problems']);
    await expectProblem(await (await team.token('owner')).post('jobs?apply=true', adding), 403, 'forbidden-scope');
  });

  test('a template sets the format, the limits and how long the output is kept', async () => {
    await ok(admin.put('job-templates/brief', { format: 'csv', records: 2, keepHours: 0.001 }));
    await ok(admin.put('job-templates/hasty', { seconds: 1 }));
    const brief = await ended(owner, owner.post('jobs?template=brief', SMALL, { Accept: 'application/json' }));
    expect([brief.format, Date.parse(brief.expiresAt) - Date.parse(brief.endedAt)]).toEqual(['csv', 3600]);
    const [{ output: spool }] = await rowsOf(team.store, 'jobs', { id: brief.id });
    const large = await ended(owner, owner.post('jobs?template=brief', notebookText(ORDERS)));
    expect(large.diagnostics[0].message).toContain('limit of 2 records in the job template brief');
    const slow = await ended(owner, owner.post('jobs?template=hasty', gateIn(scratch()).text));
    expect([slow.attempts, codesOf(slow)]).toEqual([1, ['limit']]);

    await jobLike(owner, large, { expired: true });
    await expectProblem(await owner.get(`jobs/${brief.id}/output`), 410, 'expired');
    await expectProblem(await owner.post(`jobs/${large.id}/retry`), 410, 'expired');
    await eventually(async () => expect(await spools()).not.toContain(spool));
    await team.store.db.updateTable('jobs').set({ forget_at: '2000' }).where('id', '=', brief.id).execute();
    await eventually(async () => expect((await owner.get(`jobs/${brief.id}`)).status).toBe(404));
  });
});
