import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadSqlite, Session } from '../../datasets/database/sqlite/session.ts';
import { checkNotebook, FanfoldError, parseNotebook } from '../../server/index.ts';
import { faultOf, read } from '../datasets/reading.ts';
import { diagnosticsOf, json, notebookText, rows, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { ENDLESS, SHOP, sqliteFile } from '../support/sqlite.ts';
import { expectAgreement } from './agreement.ts';

const scratch = scratchFolders();
const shop = await sqliteFile(SHOP);
const files = { F: shop, C: shop };
const query = (sql, more = {}, inputs = {}) => rows({ F: {} }, { sql, ...more }, { files: { F: shop }, inputs });
const queryFault = async (...given) => (await diagnosticsOf(() => query(...given)))[0];
afterEach(() => vi.unstubAllEnvs());

describe('tables', () => {
  test.each([
    ['REAL', '0.1, 19.99, 3, 1e-7', 'N2.7', ['0.1000000', '19.9900000', '3.0000000', '0.0000001']],
    ['NUMERIC(8, 2)', '1, 2.5, NULL', 'N1.2', ['1.00', '2.50', '']],
    ['INTEGER', '9223372036854775807, -9007199254740993', 'N19', ['9223372036854775807', '-9007199254740993']],
    ['INTEGER', "1, '', 2.5", 'N1.1', ['1.0', '', '2.5']],
    ['INTEGER', "1, 2, 'many'", 'A4', ['1', '2', 'many']],
    ['TEXT', "'10', '20  '", 'A2', ['10', '20']],
    ['TEXT', "'2024-01-31', NULL", 'D', ['2024-01-31', '']],
    ['DATETIME', "'2024-01-31 17:29:59'", 'T', ['2024-01-31T17:29:59']],
    ['BLOB', "x'00ff', x''", 'A4', ['00FF', '']],
    ['TEXT', "CAST(x'61e9' AS TEXT)", 'A2', ['a\ufffd'], 'bad-encoding'],
    ['REAL', '1.5, 9e999', 'N1.1', ['1.5', ''], 'not-finite'],
    ['REAL', '1.5, 1e300', 'F8', ['1.5', '1e+300'], 'not-exact'],
  ])('a column of %s with %s is %s', async (type, values, format, texts, ...codes) => {
    const rows = values.split(', ').map((value) => `(${value})`);
    const found = await read(await sqliteFile(`CREATE TABLE t (v ${type}); INSERT INTO t VALUES ${rows}`));
    expect([found.formats[0], found.columns[0], found.codes]).toEqual([format, texts, codes]);
  });

  test('several tables are listed, and a misspelt one is mended', async () => {
    const [missing] = await diagnosticsOf(() => rows({ F: {} }, {}, { files: { F: shop } }));
    expect(missing).toMatchObject({ code: 'missing-table', message: expect.stringContaining('customer or sale') });
    expect(await faultOf(shop, { table: 'sales' })).toMatchObject({
      code: 'unknown-table',
      fix: 'sale',
      path: ['table'],
    });
  });

  test('odd names are quoted, views are read, and a broken view spoils only itself', async () => {
    const bytes = await sqliteFile(`CREATE TABLE "a""; b" ("order", "x :y" PRIMARY KEY) WITHOUT ROWID;
      INSERT INTO "a""; b" VALUES (1, 'z'), (2, 'k'); CREATE VIEW v AS SELECT 2 * "order" AS twice FROM "a""; b";
      CREATE VIEW broken AS SELECT * FROM gone; CREATE VIRTUAL TABLE words USING fts5(word); INSERT INTO words VALUES ('w')`);
    expect((await read(bytes, { table: 'a"; b' })).rows.join()).toBe('2,k,1,z');
    expect((await read(bytes, { table: 'V' })).rows.join()).toBe('4,2');
    expect((await read(bytes, { table: 'words' })).rows).toEqual([['w']]);
    expect((await faultOf(bytes, { table: 'broken' })).message).toContain('gone');
  });

  test('a value that breaks a declared format names the table, the record and the field', async () => {
    const fault = await faultOf(shop, {
      table: 'sale',
      fields: [{ name: 'amount', format: { type: 'N', digits: 1, decimals: 2 } }],
    });
    expect([fault.file, fault.message]).toEqual(['f.csv (sale)', expect.stringMatching(/record 3, amount/)]);
  });

  test('pushed and unpushed runs agree', async () => {
    const bytes = await sqliteFile(`CREATE TABLE t (id INTEGER, n NUMERIC, r REAL, s TEXT COLLATE NOCASE, u, d DATE, m);
      CREATE INDEX by_s ON t (s, id); INSERT INTO t VALUES
      (1, 1, 0.1, 'a', 'a', '2024-01-01', 1), (2, NULL, 0.3, 'A', 'A ', '2024-01-02 00:00:00', 2), (0, '', 0.1 + 0.2, 'a  ', NULL, NULL, '2'),
      (3, 2.5, NULL, '', '', '2023-12-31', NULL), (4, -3, 2, NULL, 'é', '', 100), (5, 9007199254740993, -3, ' a', '%', '2024-01-02T00:00:00', ''),
      (6, 9007199254740992, 100, 'é', 'it''s', '2024-01-03', 0), (7, 'N/A', 2.5, '   ', 'a long text', '2024-01-02 00:00', -3), (8, 0, 0, 'it''s', 'a', '2024-01-01', 2.5)`);
    const kinds = { id: 'number', n: 'number', r: 'number', s: 'text', u: 'text', d: 'date', m: 'number' };
    await expectAgreement({ path: 'f' }, { readPath: async (name) => ({ name, bytes }) }, kinds, 150);
  });

  test('a changed or cut-off file ends in a result or a diagnostic', async () => {
    expect((await faultOf(shop.slice(0, -512))).message).toContain('cut off');
    const changes = fc.array(fc.tuple(fc.integer({ min: 16, max: shop.length - 1 }), fc.nat(255)), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    });
    const ends = async (all) => {
      const bytes = shop.slice();
      for (const [at, byte] of all) bytes[at] = byte;
      const end = await read(bytes, { table: 'sale' }).catch((thrown) => thrown);
      expect(end instanceof FanfoldError || Array.isArray(end.rows), String(end)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(changes, ends), { seed: 4, numRuns: 200 });
  });
});

describe('a database that is in use', () => {
  // Copied while SQLite had them open: t holds 1, and the log adds 2 and then 3; the journal is of an open update.
  const fixture = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));
  const [database, log] = [fixture('logged.sqlite'), fixture('logged.sqlite-wal')];
  const fromDisk = (contents) => json({ F: { path: join(scratch(contents), 'a.db') } });

  test.each([
    ['a whole log', log, '1,2,3'],
    ['a half-written last commit', log.subarray(0, -1), '1,2'],
    ['a last commit with a wrong sum', Buffer.concat([log.subarray(0, -1), Buffer.of(99)]), '1,2'],
    ['an empty log', '', '1'],
  ])('is read to its last commit, with %s', async (_, wal, expected) => {
    const { records, warnings } = await fromDisk({ 'a.db': database, 'a.db-wal': wal });
    expect([records.map(({ n }) => n).join(), warnings]).toEqual([expected, []]);
  });

  test('warns when it comes without its folder', async () => {
    expect((await read(database)).codes).toEqual(['maybe-stale']);
  });

  test('is refused with a hot journal, a foreign log or a log that is a link', async () => {
    const codeOf = async (work) => (await diagnosticsOf(work))[0].code;
    const hot = { 'a.db': fixture('broken-off.sqlite'), 'a.db-journal': fixture('broken-off.sqlite-journal') };
    expect(await codeOf(() => fromDisk(hot))).toBe('database-busy');
    expect(await codeOf(() => fromDisk({ 'a.db': database, 'a.db-wal': 'x'.repeat(99) }))).toBe('bad-data');
    const folder = scratch({ 'a.db': database, other: log });
    symlinkSync('other', join(folder, 'a.db-wal'));
    expect(await codeOf(() => json({ F: { path: join(folder, 'a.db') } }))).toBe('unreadable-file');
  });
});

describe('sql', () => {
  const input = (field, define) => ({ field, define, input: true });

  test('its columns take a selection, a lookup, a calculation, breaks and functions', async () => {
    const transaction = {
      sql: 'WITH s AS (SELECT * FROM sale WHERE day >= :SINCE) SELECT customer, amount FROM s; -- all',
      lookups: [{ file: 'C', from: 'customer', to: 'id' }],
      selection: 'amount < 10',
      calculation: 'TWICE = 2 * amount',
      worksheet: [
        ...show({ field: 'name', sort: 'C1' }, { field: 'TWICE', define: 'N5.2', functions: ['SUM'] }),
        input('SINCE', 'D'),
      ],
    };
    const { breaks } = await json({ F: {}, C: { table: 'customer' } }, transaction, {
      files,
      inputs: { since: '2024-01-01' },
    });
    expect(breaks[0]).toMatchObject({ keys: { name: 'Ada' }, values: { TWICE: { SUM: '0.60' } } });
  });

  test('inputs are bound as values, and not inside strings, names or comments', async () => {
    const sql = `SELECT :WHO AS "a :x", ':x' AS [b :x], :LAST-N-1 AS c, :last_n AS d /* :x */, value FROM json_each('[5]') -- :x`;
    const found = await query(
      sql,
      { worksheet: [input('WHO', 'A'), input('LAST-N', 'N18')] },
      { WHO: "' OR 1; --", 'LAST-N': '9007199254740995' },
    );
    expect(found[0].slice(0, 5)).toEqual(["' OR 1; --", ':x', '9007199254740994', '9007199254740995', '5']);
  });

  test.each([
    ["SELECT 'é', amont FROM sale", 'amont', 'no such column'],
    ['SELECT :N, * FROM sales', 'sales', 'no such table'],
    ['SELECT :M', ':M', 'no input field M'],
    ['SELECT ?', '?', ':NAME'],
    ['SELECT 1; DROP TABLE sale', 'DROP', 'one SELECT'],
    ["ATTACH ':memory:' AS x", 'ATTACH', 'one SELECT'],
    ['PRAGMA user_version = 1', 'PRAGMA', 'one SELECT'],
    ['WITH x AS (SELECT 1) DELETE FROM sale', undefined, 'one SELECT'],
  ])('%s is refused at %s', async (sql, marked, words) => {
    const { path, span, message } = await queryFault(sql, { worksheet: [input('N', 'N3')] }, { N: 1 });
    expect([path, span && sql.slice(span.from, span.to)]).toEqual([['transactions', 0, 'sql'], marked]);
    expect(message).toContain(words);
  });

  test.each([
    'DELETE FROM sale',
    "ATTACH ':memory:' AS x",
    'PRAGMA cache_size = 1',
    'SELECT 1; SELECT 2',
    'BEGIN',
    'CREATE TEMP TABLE x (a)',
  ])('SQLite itself refuses %s', async (text) => {
    const session = new Session(await loadSqlite(), shop, 'f', 10);
    session.allowOnlyQueries();
    expect(() => session.select({ text, parameters: [], spanAt: () => undefined }, () => () => {})).toThrow(
      'one SELECT',
    );
    session.close();
  });

  test('an endless query stops at the time limit', async () => {
    vi.stubEnv('FANFOLD_QUERY_SECONDS', '0.2');
    expect(await queryFault(ENDLESS)).toMatchObject({ code: 'limit', path: ['transactions', 0, 'sql'] });
  });

  test('check needs no input and runs nothing, while a run asks for the input', async () => {
    const transaction = {
      worksheet: [...show({ field: 'total', functions: ['SUM'], mask: 'ZZ9.99' }), input('N', 'N3')],
      selection: 'total > 1',
    };
    const sql = `SELECT (${ENDLESS}) + :N AS total`;
    const check = (more) =>
      checkNotebook(parseNotebook(notebookText({ F: {} }, { ...transaction, sql, ...more })), { files: { F: shop } });
    expect(await check({})).toEqual([]);
    expect(await check({ selection: 'totl > 1' })).toMatchObject([{ code: 'unknown-field', fix: 'total' }]);
    expect((await queryFault(sql, transaction)).code).toBe('missing-input');
  });

  test('needs a database', async () => {
    expect((await diagnosticsOf(() => rows('A\n1\n', { sql: 'SELECT 1' })))[0].code).toBe('not-a-database');
  });
});
