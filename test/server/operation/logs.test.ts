import { beforeAll, expect, test } from 'vitest';
import { audit } from '../../../server/audit/audit.ts';
import { daysAgo } from '../../../server/audit/log-filter.ts';
import { recordError } from '../../../server/operation/error-log.ts';
import { PASSWORD } from '../../support/postgresql.ts';
import { notebookText, rows, show } from '../../support/run.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';

onBothStores((engine) => {
  const team = useTeam({ engine });
  let root, ann;
  const note = (at, action, subject, user = 'ann') =>
    team.store.db.insertInto('audit').values({ at, action, subject, user_name: user, via: 'login' }).execute();
  const fail = (more, message = 'It failed.') =>
    recordError(team.store, { source: 'run', diagnostics: [{ severity: 'error', code: 'limit', message }], ...more });
  const subjects = async (query) => (await ok(root.get(`audit?${query}`))).entries.map(({ subject }) => subject);
  const admin = async (...args) => {
    const { status, stdout, stderr } = await team.admin(args);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  beforeAll(async () => {
    await team.addUser('root', { administrator: true });
    await team.addUser('ann');
    [root, ann] = [await team.as('root'), await team.as('ann')];
    await note('2020-03-01T00:00:00.000Z', 'old.save', 'sales/a_b');
    await note('2020-03-01T23:59:59.999Z', 'old.run', 'sales/axb', 'Bob');
    await note('2020-03-02T00:00:00.000Z', 'old.run', 'Ärger/100%');
  });

  test('the trail says who ran what', async () => {
    await ok(ann.post('render', notebookText('A\n1\n')));
    const [entry] = (await ok(root.get('audit?user=ann&action=*.run'))).entries;
    expect(entry).toMatchObject({ user: 'ann', via: 'login', address: '127.0.0.1' });
  });

  test.each([
    ['since=2020-03-01&until=2020-03-01', ['sales/axb', 'sales/a_b']],
    ['since=2020-03-02T00:30%2B01:00&until=2020-03-01T23:59', ['sales/axb']],
    ['user=bob', ['sales/axb']],
    ['subject=SALES/a_b', ['sales/a_b']],
    ['subject=sales', []],
    ['action=old.*&search=%25', ['Ärger/100%']],
    ['search=Ärger', ['Ärger/100%']],
    ["search=' or 1=1 --", []],
  ])('the filter %s', async (query, expected) => expect(await subjects(query)).toEqual(expected));

  test.each(['since=2020-02-30', 'until=yesterday', 'limit=0', 'before=x', 'usr=ann', 'search=%00'])(
    '%s is refused',
    async (query) => {
      for (const log of ['audit', 'errors', 'audit.csv']) expect((await root.get(`${log}?${query}`)).status).toBe(400);
    },
  );

  test('pages miss no entry and repeat none while more come, and the export has all', async () => {
    await team.store.write(async () => {
      for (let n = 0; n < 1100; n++) await audit(team.caller, 'many.made', `n${n}`);
    });
    const first = await ok(root.get('audit?action=many.*&limit=1000'));
    await audit(team.caller, 'many.made', 'later');
    const second = await ok(root.get(`audit?action=many.*&before=${first.next}`));
    expect([first.total, second.next]).toEqual([1100, undefined]);
    expect([...first.entries, ...second.entries].map(({ subject }) => subject)).toEqual(
      Array.from({ length: 1100 }, (_, n) => `n${1099 - n}`),
    );
    expect((await ok(root.get('audit.csv?action=many.*'))).trimEnd().split('\n')).toHaveLength(1102);
  });

  test("an export keeps users' text as text", async () => {
    for (const subject of ['=cmd|x', '@SUM(1)', 'a,"b"\nc']) await audit(team.caller, 'odd.text', subject, { a: 1 });
    const csv = await ok(root.get('audit.csv?action=odd.text'));
    expect(await rows(csv, { worksheet: show('subject', 'detail') })).toEqual(
      ['a,"b"\nc', "'@SUM(1)", "'=cmd|x"].map((text) => [text, '{"a":1}']),
    );
    expect(await admin('audit', 'export', '--action', 'odd.text')).toBe(`\ufeff${csv}`);
    expect((await admin('audit', '--action', 'odd.text')).trimEnd().split('\n')).toHaveLength(4);
  });

  test('a failed run is in the error log once, and a failed check is not', async () => {
    const faulty = notebookText('A\n1\n', { selection: 'B = 1' });
    await ann.post('check', faulty);
    const response = await ann.post('render', faulty);
    const { entries } = await ok(root.get('errors?user=ann'));
    const requestId = response.headers.get('X-Request-Id');
    expect(entries).toMatchObject([
      { source: 'run', code: 'unknown-field', status: 422, requestId, detail: expect.stringMatching(/:1:\d+: error/) },
    ]);
    expect(await ok(root.get(`errors/${entries[0].id}`))).toEqual(entries[0]);
    expect(await admin('errors', 'show', `${entries[0].id}`)).toContain(`requestId: ${requestId}`);
    expect(JSON.parse(await admin('errors', 'list', '--search', requestId, '--format', 'json'))).toEqual(entries);
  });

  test('errors are found by library and notebook, keep no secret, and are deleted singly or by filter', async () => {
    await fail({ library: 'sales', notebook: 'monthly' }, 'No answer from postgresql://ann:sesame@db/x\0.');
    await fail({ library: 'sales', notebook: 'weekly' });
    await fail({ library: 'staff', notebook: 'monthly' });
    const { entries } = await ok(root.get('errors?library=sales&notebook=month*'));
    expect(entries).toMatchObject([{ message: 'No answer from postgresql://***@db/x\ufffd.' }]);
    expect(await ok(root.delete(`errors/${entries[0].id}`))).toEqual({ deleted: 1 });
    for (const id of [entries[0].id, 'x']) expect((await root.delete(`errors/${id}`)).status).toBe(404);
    expect((await team.admin(['errors', 'delete'])).status).toBe(2);
    expect(await admin('errors', 'delete', '--library', 'sales')).toBe('Deleted 1 entry.\n');
    expect((await ok(root.get('errors?code=limit'))).entries).toMatchObject([{ library: 'staff' }]);
    expect((await ok(root.get('audit?action=errors.delete'))).total).toBe(2);
  });

  test('a purge and the retention delete by age, and leave their own trace', async () => {
    expect(await ok(root.delete('audit?olderThan=2020-03-02'))).toEqual({ deleted: 2 });
    await note(daysAgo(9), 'old.run', 'recent');
    await note(daysAgo(99), 'audit.purge', 'an earlier purge');
    expect(await ok(root.patch('retention', { auditDays: 10 }))).toEqual({ auditDays: 10, errorDays: 90 });
    expect(await subjects('action=old.*')).toEqual(['recent']);
    expect(await subjects('action=audit.purge')).toEqual(['an earlier purge', 'audit trail']);
    expect(await admin('retention', '--audit-days', 'forever')).toMatch(/trail is kept for ever.*90 days/);
    expect((await root.patch('retention', { errorDays: 0 })).status).toBe(400);

    await team.store.db
      .updateTable('errors')
      .set({ at: daysAgo(91) })
      .where('library', '=', 'staff')
      .execute();
    await team.server.stop();
    await team.start();
    await expect
      .poll(async () => (await ok(root.get('errors'))).entries.map(({ code }) => code), { timeout: 30_000 })
      .toEqual(['unknown-field']);
  });

  test('technical information names the store and the settings, and no secret', async () => {
    const facts = await ok(root.get('technical'));
    expect(facts).toMatchObject({
      store: { engine, version: expect.stringMatching(/^\d+\./) },
      counts: { errors: 1, users: (await ok(root.get('users'))).users.length },
      lastError: { code: 'unknown-field' },
    });
    expect(facts.store.bytes).toBeGreaterThan(10_000);
    expect(facts.settings).toContainEqual({ name: '--team', value: 'true', by: '--team' });
    const printed = await admin('technical');
    expect(printed).toMatch(new RegExp(`^store.engine +${engine}$`, 'm'));
    expect(JSON.stringify(facts) + printed).not.toContain(PASSWORD);
  });
});
