// Maintenance of shared tables, in a real PostgreSQL and in an SQLite file of the data folder.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { fanfold, launch } from '../../support/command.ts';
import { usePostgresql } from '../../support/postgresql.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { ok, useTeam } from '../../support/team.ts';
import { columns, form, notebook, records, refusal } from '../shared-files/files.ts';

const ODD = `"it's ""odd"""`;
const schema = (serial, generated) => `
  CREATE TABLE maker (code varchar(3) PRIMARY KEY);
  INSERT INTO maker VALUES ('A'), ('B');
  CREATE TABLE part (id ${serial} PRIMARY KEY, sku varchar(8) NOT NULL UNIQUE, maker varchar(3) REFERENCES maker,
    price numeric(9, 2) CHECK (price >= 0), stock integer NOT NULL DEFAULT 5, seen timestamp, ${ODD} text,
    twice integer GENERATED ALWAYS AS (2 * stock) ${generated});
  CREATE TABLE line (a integer, b varchar(9), n integer, PRIMARY KEY (b, a));
  CREATE TABLE loose (n integer);
  CREATE VIEW cheap AS SELECT * FROM part`;
const FILL = `DELETE FROM part; DELETE FROM line;
  INSERT INTO part (id, sku, maker, price, stock, seen, ${ODD}) VALUES
    (101, 'bolt', 'A', 10.50, 1, '2024-01-05 10:00:00.123456', ''), (102, 'nut', 'A', 0.99, 2, NULL, 'x  '), (103, 'cog', 'B', 7, 3, NULL, NULL);
  INSERT INTO line VALUES (1, 'x', 1), (2, 'x', 2), (1, 'x" ,y ', 3)`;

const shop = usePostgresql(schema('serial', 'STORED'));
const data = scratchFolders();
let folder, file, root, clerk, reader;
beforeAll(() => void (file = new Sqlite(join((folder = data()), 'shop.sqlite')).exec(schema('integer', 'VIRTUAL'))));
afterAll(() => file.close());
const team = useTeam({ args: () => ['--data', folder], env: () => ({ FANFOLD_CONNECTION_SHOP: shop.url }) });
beforeAll(async () => {
  await team.addUser('root', { administrator: true });
  for (const name of ['clerk', 'reader']) await team.addUser(name);
  [root, clerk, reader] = await Promise.all(['root', 'clerk', 'reader'].map(team.as));
});

const DATABASES = {
  postgresql: {
    entry: { connection: 'shop' },
    run: (sql) => shop.query(sql),
    rows: async (text) => (await shop.query({ text, rowMode: 'array' })).rows,
  },
  sqlite: {
    entry: { path: 'shop.sqlite' },
    run: (sql) => file.exec(sql),
    rows: (sql) => file.prepare(sql).raw().all(),
  },
};

describe.each(Object.keys(DATABASES))('in %s', (kind) => {
  const { entry, run, rows } = DATABASES[kind];
  const shared = (table) => `${kind}-${table}`;
  const on = (transaction, table = 'part') => notebook({ F: shared(table) }, transaction);
  const send = (client, text, order = {}, headers) =>
    client.post('apply', form(null, { notebook: ['n.yaml', text], order: ['o.json', JSON.stringify(order)] }), headers);
  const apply = async (...given) => (await send(clerk, ...given)).json();
  const column = async (name) => (await rows(`SELECT ${name} FROM part ORDER BY id`)).map(([value]) => value);
  const prices = async () => (await column('price')).map(Number);
  const RAISE = {
    maintenance: 'update-multiple',
    selection: "maker = 'A'",
    calculation: 'ROUNDED price = price * 1.03',
  };
  const [EDIT, ADD] = [{ maintenance: 'update-single' }, { maintenance: 'add' }];

  beforeAll(async () => {
    for (const table of ['part', 'line', 'maker', 'loose', 'cheap']) {
      await ok(root.post('shared-files', { name: shared(table), entry: { ...entry, table } }));
      await ok(root.put(`shared-files/${shared(table)}/grants/user/clerk`, { rights: 'RUAD' }));
      await ok(root.put(`shared-files/${shared(table)}/grants/user/reader`, { rights: 'R' }));
    }
  });
  beforeEach(async () => void (await run(FILL)));

  test('raises prices after a preview, and leaves every other value as it was', async () => {
    const { preview } = await apply(on(RAISE), { dryRun: true });
    expect(preview.changes.map(({ before, after }) => [before.price, after.price])).toEqual([
      ['10.50', '10.82'],
      ['0.99', '1.02'],
    ]);
    expect(await prices()).toEqual([10.5, 0.99, 7]);
    expect(await apply(on(RAISE), { seen: preview.digest })).toMatchObject({ receipt: { updated: 2 } });
    expect(await prices()).toEqual([10.82, 1.02, 7]);
  });

  test('writes only the cells that changed, so that what the engine does not keep survives', async () => {
    const typed = [
      { values: { id: '101', stock: '9' } },
      { values: { id: '102', stock: '8' } },
      { values: { id: '103', seen: '2025-02-03 04:05:06', [`it's "odd"`]: "'); DROP TABLE part; --" } },
    ];
    expect(await apply(on(EDIT), { records: typed })).toMatchObject({ receipt: { updated: 3 } });
    const spelt = kind === 'sqlite' ? 'seen' : "to_char(seen, 'YYYY-MM-DD HH24:MI:SS.US')";
    expect(await column(spelt)).toEqual([
      '2024-01-05 10:00:00.123456',
      null,
      expect.stringMatching(/^2025-02-03 04:05:06/),
    ]);
    expect(await column(ODD)).toEqual(['', 'x  ', "'); DROP TABLE part; --"]);
    expect(await column('twice')).toEqual([18, 16, 6]);
  });

  test('adds with the defaults of the database, and deletes by a key of two columns', async () => {
    const added = [{ values: { sku: 'pin', price: '0.05' } }, { values: { sku: 'rod', stock: '1' } }];
    expect(await apply(on(ADD), { records: added })).toMatchObject({ receipt: { added: 2 } });
    expect(await rows("SELECT sku, stock FROM part WHERE sku IN ('pin', 'rod') ORDER BY id")).toEqual([
      ['pin', 5],
      ['rod', 1],
    ]);
    expect(await apply(on({ maintenance: 'delete', selection: 'a = 1' }, 'line'))).toMatchObject({
      receipt: { deleted: 2 },
    });
    expect(await rows('SELECT a, b FROM line')).toEqual([[2, 'x']]);
  });

  test.each([true, false])('marks what the database refuses, and changes nothing (dry run: %s)', async (dryRun) => {
    const values = [{ sku: 'fine' }, { sku: 'bolt' }, { sku: 'odd', maker: 'Z' }, { sku: 'low', price: '-1' }];
    const { outcome, problems } = await apply(on(ADD), { dryRun, records: values.map((each) => ({ values: each })) });
    expect(outcome).toBe('problems');
    // SQLite does not say which column a check or a foreign key is on.
    const [maker, price] = kind === 'sqlite' ? [] : ['maker', 'price'];
    expect(problems.map(({ at, field, code }) => [at, field, code])).toEqual([
      [1, 'sku', 'repeated-key'],
      [2, maker, 'refused'],
      [3, price, 'refused'],
    ]);
    expect(await column('sku')).toEqual(['bolt', 'nut', 'cog']);
  });

  test('marks an empty required field, a long text, and a record that others refer to', async () => {
    const { problems } = await apply(on(ADD), {
      records: [{ values: { price: '1' } }, { values: { sku: 'far too long' } }],
    });
    expect(problems.map(({ at, field }) => [at, field]).sort()).toEqual([
      [0, 'sku'],
      [1, 'sku'],
    ]);
    expect(await apply(on({ maintenance: 'delete' }, 'maker'))).toMatchObject({ outcome: 'problems', count: 2 });
  });

  test('never overwrites what someone else has changed or deleted', async () => {
    const found = (await ok(clerk.post('form', on(EDIT)))).records;
    await run('UPDATE part SET stock = 77 WHERE id = 101; DELETE FROM part WHERE id = 102');
    const typed = found.map(({ id, stamp }) => ({ id, stamp, values: { price: '1' } }));
    const { outcome, conflicts } = await apply(on(EDIT), { records: typed });
    expect(outcome).toBe('conflicts');
    expect(conflicts.map(({ at, now }) => [at, now?.values.stock])).toEqual([
      [0, '77'],
      [1, undefined],
    ]);
    expect(await prices()).toEqual([10.5, 7]);
  });

  test('loses no update between writers, and makes a change once for each key', async () => {
    const count = on({ maintenance: 'update-multiple', calculation: 'stock = stock + 1' });
    const keys = ['a', 'a', 'b', 'b', 'c'].map((key) => ({ 'Idempotency-Key': `${kind} ${key}` }));
    await Promise.all(keys.map((key) => apply(count, {}, key)));
    for (const key of keys)
      expect(await apply(count, {}, key)).toMatchObject({ receipt: { repeated: true, updated: 3 } });
    expect(await column('stock')).toEqual([4, 5, 6]);
    expect(await refusal(send(clerk, on(RAISE), {}, keys[0]))).toMatchObject({ code: 'key-reused' });
  });

  test('asks the database about a change whose process died just after, or just before, the commit', async () => {
    const { db } = team.store;
    const key = { 'Idempotency-Key': `${kind} lost` };
    const pin = { records: [{ values: { sku: 'pin' } }] };
    // The store fails as it would for a process that is gone.
    await sql`create trigger gone before update on table_changes begin select raise(abort, 'gone'); end`.execute(db);
    await apply(on(ADD), pin, key);
    await sql`drop trigger gone`.execute(db);
    const open = db.selectFrom('table_changes').selectAll().where('ticket', 'is not', null);
    const note = await open.executeTakeFirstOrThrow();
    expect(await apply(on(ADD), pin, key)).toMatchObject({ receipt: { added: 1, repeated: true } });
    expect(await column('sku')).toHaveLength(4);

    await run("DELETE FROM part WHERE sku = 'pin'");
    const aborted =
      kind === 'sqlite'
        ? note.ticket
        : (await shop.query('BEGIN; SELECT txid_current() AS id; ROLLBACK'))[1].rows[0].id;
    await db.updateTable('table_changes').set({ ticket: aborted }).where('id', '=', note.id).execute();
    expect((await apply(on(ADD), pin, key)).receipt).toEqual({
      file: shared('part'),
      added: 1,
      updated: 0,
      deleted: 0,
    });
    expect(await open.execute()).toEqual([]);
  });

  test('keeps a compulsory log, which is a report, and notes each change in the audit trail', async () => {
    await ok(root.patch(`shared-files/${shared('line')}/definition`, { options: { maintenance: { log: true } } }));
    await apply(on({ maintenance: 'update-multiple', selection: 'a = 2', calculation: 'n = 20' }, 'line'));
    const worksheet = columns('USER', 'ACTION', 'RECORD', 'FIELD', 'BEFORE', 'AFTER');
    const log = notebook({ F: { shared: shared('line'), log: true } }, { worksheet });
    const line = { USER: 'clerk', ACTION: 'update', RECORD: 'x, 2', FIELD: 'n', BEFORE: '2', AFTER: '20' };
    expect([await records(root, log), await records(clerk, log), await records(reader, log)]).toEqual([
      [line],
      [line],
      [],
    ]);
    const trail = await team.store.db.selectFrom('audit').selectAll().where('subject', '=', shared('line')).execute();
    expect(trail.at(-1)).toMatchObject({ user_name: 'clerk', action: 'records.update' });
  });

  test('frees old keys in a purge, and keeps the log', async () => {
    const count = (log) => on({ maintenance: 'update-multiple', calculation: 'stock = stock + 1', log });
    const both = async () => [
      await apply(count(true), {}, { 'Idempotency-Key': `${kind} old and logged` }),
      await apply(count(undefined), {}, { 'Idempotency-Key': `${kind} old` }),
    ];
    await both();
    await ok(root.post('all-user-files/purge', {}));
    await both();
    expect(await column('stock')).toEqual([3, 4, 5]);
    const keyed = team.store.db.updateTable('table_changes').where('key', 'like', `${kind} old%`);
    await keyed.set({ at: '2001-01-01T00:00:00.000Z' }).execute();
    expect(await ok(root.post('all-user-files/purge', {}))).toMatchObject({ receipts: 2 });
    await both();
    expect(await column('stock')).toEqual([5, 6, 7]);
    const log = await records(
      root,
      notebook({ F: { shared: shared('part'), log: true } }, { selection: "FIELD = 'stock'" }),
    );
    expect(log).toHaveLength(6);
  });

  test('holds each user to their grants, and each token to its scope', async () => {
    await ok(root.put(`shared-files/${shared('part')}/grants/user/reader`, { rights: 'RA' }));
    for (const transaction of [RAISE, { maintenance: 'delete' }])
      expect((await send(reader, on(transaction))).status).toBeGreaterThanOrEqual(403);
    expect((await send(await team.token('clerk', ['run', 'read']), on(RAISE))).status).toBe(403);
    expect(await prices()).toEqual([10.5, 0.99, 7]);
    await ok(send(reader, on(ADD), { records: [{ values: { sku: 'pin' } }] }));
  });

  test('makes no superfile of a maintenance transaction, or of one that reads it', async () => {
    const reading = notebook({ F: shared('part') }, RAISE, { name: 'SHOWN', file: 'REPORT' });
    for (const text of [on(RAISE), reading])
      expect(await refusal(root.post('shared-files', { name: 'NEVER', notebook: text }))).toMatchObject({
        code: 'bad-superfile',
        message: expect.stringContaining('maintenance'),
      });
  });

  test('says why a file cannot be changed', async () => {
    await ok(root.post('shared-files', { name: shared('view'), notebook: on({ worksheet: columns('id', 'sku') }) }));
    const reasons = { loose: 'has no primary key', cheap: 'is a view', view: 'is a superfile' };
    for (const [table, reason] of Object.entries(reasons))
      expect((await refusal(send(root, on({ maintenance: 'delete' }, table)))).message).toContain(reason);
  });
});

test('kill -9 inside an update of 100,000 rows in PostgreSQL leaves none, and a retry makes it once', async () => {
  await shop.query(`CREATE TABLE many (id integer PRIMARY KEY, n integer);
    INSERT INTO many SELECT i, 0 FROM generate_series(1, 100000) i;
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(8); RETURN NEW; END';
    CREATE TRIGGER hold BEFORE UPDATE ON many FOR EACH ROW WHEN (NEW.id = 50000) EXECUTE FUNCTION hold();
    SELECT pg_advisory_lock(8)`);
  await ok(root.post('shared-files', { name: 'MANY', entry: { connection: 'shop', table: 'many' } }));
  const path = join(folder, 'many.yaml');
  writeFileSync(path, notebook({ F: 'MANY' }, { maintenance: 'update-multiple', calculation: 'n = n + 1', log: true }));
  const command = [
    ['apply', path, '--idempotency-key', 'night', ...team.flags],
    { env: { FANFOLD_CONNECTION_SHOP: shop.url } },
  ];
  const total = async () => Number((await shop.query('SELECT sum(n) FROM many')).rows[0].sum);

  const writer = launch(...command);
  try {
    const waiting = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted";
    await expect.poll(async () => (await shop.query(waiting)).rowCount, { timeout: 60_000 }).toBe(1);
  } finally {
    writer.child.kill('SIGKILL');
  }
  expect((await writer.ended).signal).toBe('SIGKILL');
  await shop.query('SELECT pg_advisory_unlock(8)');
  expect(await total()).toBe(0);
  expect((await fanfold(...command)).stdout).toBe('Updated 100,000 records in MANY.\n');
  expect((await fanfold(...command)).stdout).toContain('an earlier request');
  expect(await total()).toBe(100_000);
}, 120_000);
