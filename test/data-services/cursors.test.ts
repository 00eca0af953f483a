// Context mode, on two servers that share a store.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../support/command.ts';
import { furnish, publish } from '../support/furnish.ts';
import { clientOf, ok, onBothStores, useTeam } from '../support/team.ts';
import { expectFitting, refusalOf } from './schemas.ts';

const LIST = 'fanfold: 1\nfiles: { ORDERS: orders.csv }\ntransactions: [{ name: LIST, file: ORDERS }]\n';
const COUNT = 12_000;
/** Several chunks of a spool, in records of unlike sizes. */
const textOf = (n) => `${'é'.repeat(n < 6000 ? 5 : 200)}\n${n}`;
const MANY = `N,TEXT\n${Array.from({ length: COUNT }, (_, n) => `${n},"${textOf(n)}"\n`).join('')}`;
const at = (notebook, transaction) => `libraries/team/notebooks/${notebook}/services/${transaction}`;
const [SALES, LONG] = [at('sales', 'SALES'), at('long', 'LIST')];

onBothStores((engine) => {
  const team = useTeam({ engine, args: ['--cursors', '3'] });
  let [second, admin, owner, reader] = [];
  beforeAll(async () => {
    await furnish(team);
    [admin, owner, reader] = [await team.as('admin'), await team.as('owner'), await team.token('reader')];
    await publish(owner, 'team/long', LIST, MANY);
    second = await startServer(['--team', ...team.flags, '--cursor-seconds', '600', '--cursor-space', '1']);
  });
  afterAll(() => second?.stop());
  const open = async (client, service) => {
    const { cursor } = await ok(client.post(service, { mode: 'context', pageSize: 1 }));
    return `${service}/cursors/${cursor}`;
  };
  const runs = async () =>
    (await team.store.db.selectFrom('audit').selectAll().where('action', '=', 'notebook.service').execute()).length;

  test('pages come from either server, repeat safely, and are of one run, whatever is saved meanwhile', async () => {
    const [before, document] = [await runs(), await ok(reader.get(`${LONG}/openapi.json`))];
    const pages = [await ok(reader.get(`${LONG}?mode=context&pageSize=2500`))];
    const { etag } = await ok(owner.get('libraries/team/notebooks/long'));
    const shorter = LIST.replace('ORDERS }]', 'ORDERS, selection: N < 2 }]');
    await ok(owner.put('libraries/team/notebooks/long', shorter, { 'If-Match': etag }));
    const clients = [reader, clientOf(second, reader.headers)];
    while (pages.at(-1).cursor) {
      const next = `${LONG}/cursors/${pages.at(-1).cursor}`;
      pages.push(await ok(clients[pages.length % 2].get(next)));
      expect(await ok(clients[pages.length % 2].get(next))).toEqual(pages.at(-1));
    }
    expect(pages.map(({ outcome, offset, count, version }) => [outcome, offset, count, version])).toEqual(
      [0, 2500, 5000, 7500, 10_000].map((offset) => [offset < 10_000 ? 'more-to-come' : 'all-sent', offset, COUNT, 1]),
    );
    expect(pages.flatMap(({ records }) => records.map(({ TEXT }) => TEXT))).toEqual(
      Array.from({ length: COUNT }, (_, n) => textOf(n)),
    );
    for (const page of [pages[0], pages[4]]) expectFitting(document, 'Answer', page);
    expect(await runs()).toBe(before + 1);

    const first = `${LONG}/cursors/${pages[0].cursor}`;
    expect((await ok(reader.get(`${first}?pageSize=1`))).records).toEqual([pages[1].records[0]]);
    await ok(clients[1].delete(first));
    await ok(reader.delete(first));
    expect(await refusalOf(reader.get(`${LONG}/cursors/${pages[2].cursor}`))).toBe('410 unknown-cursor');
  });

  test('a result that fits one page keeps nothing, and one past the space is refused whole', async () => {
    const [full, none] = [
      await ok(reader.get(`${SALES}?mode=context&pageSize=3`)),
      `${SALES}?mode=context&input.LEAST=99`,
    ];
    expect([full.outcome, full.cursor, full.records.length]).toEqual(['all-sent', undefined, 3]);
    expect(await ok(reader.get(none))).toMatchObject({ outcome: 'none-found', records: [] });
    const tight = clientOf(second, reader.headers);
    expect(await refusalOf(tight.get(`${LONG}?mode=context&version=1`))).toBe('422 limit-passed limit-passed');
    expect(await team.store.db.selectFrom('cursors').selectAll().execute()).toEqual([]);
  });

  test("a cursor is its user's alone, for its own service and place, until it expires", async () => {
    const { cursor, expiresAt } = await ok(clientOf(second, reader.headers).get(`${SALES}?mode=context&pageSize=1`));
    expect(Date.parse(expiresAt) - Date.now()).toBeLessThanOrEqual(600_000);
    const page = `${SALES}/cursors/${cursor}`;
    await ok(admin.delete(page));
    for (const refused of [
      admin.get(page),
      reader.get(page.replace('/sales/', '/locked/')),
      reader.get(page.replace('/SALES/', '/OTHER/')),
      reader.get(page.replace('.1.0.', '.1.5.')),
      reader.get(`${SALES}/cursors/nonsense`),
    ])
      expect(await refusalOf(refused)).toBe('410 unknown-cursor');
    await ok(reader.get(page));
    await team.store.db.updateTable('cursors').set({ expires_at: new Date().toISOString() }).execute();
    expect(await refusalOf(reader.get(page))).toBe('410 unknown-cursor');
  });

  test('a user has only so many, and those that were read to their end give way', async () => {
    const pages = [await open(owner, SALES), await open(owner, SALES), await open(owner, SALES)];
    expect(await refusalOf(owner.get(`${SALES}?mode=context&pageSize=1`))).toBe('429 too-many-cursors');
    await ok(reader.delete(await open(reader, SALES)));
    await ok(owner.get(`${pages[1]}?pageSize=9`));
    pages.push(await open(owner, SALES));
    expect(await Promise.all(pages.map(async (page) => (await owner.get(page)).status))).toEqual([200, 410, 200, 200]);
    for (const page of pages) await ok(owner.delete(page));
  });

  test('each page asks again for every right that the run needed', async () => {
    await publish(owner, 'team/kept', LIST.replace('orders.csv', '{ userFile: owner/KEPT }'), '');
    const lock = { transactions: [{ name: 'SALES', lines: 2 }] };
    for (const [service, withdraw, expected] of [
      [
        at('mine', 'LIST'),
        () => admin.patch('shared-files/MY-ORDERS/definition', { options: { online: { records: 9 } } }),
        '403 rights-changed',
      ],
      [
        at('mine', 'LIST'),
        () => admin.delete('shared-files/MY-ORDERS/grants/group/sellers'),
        '404 unknown-shared-file',
      ],
      [at('kept', 'LIST'), () => owner.delete('user-files/~/KEPT/grants/group/sellers'), '403 rights-changed'],
      [at('locked', 'SALES'), () => owner.patch('libraries/team/notebooks/locked/locks', lock), '403 rights-changed'],
      [SALES, () => admin.patch('default-profile', { set: { online: { records: 50 } } }), '403 rights-changed'],
      [SALES, () => admin.delete('libraries/team/members/group/sellers'), '404 unknown-library'],
    ]) {
      const page = await open(reader, service);
      await ok(reader.get(`${page}?pageSize=9`));
      await ok(withdraw());
      expect(await refusalOf(reader.get(page)), service).toBe(expected);
    }
    await ok(admin.delete('users/reader'));
    expect(await team.store.db.selectFrom('cursors').selectAll().execute()).toEqual([]);
  });
});
