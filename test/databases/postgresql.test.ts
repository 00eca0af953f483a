import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { createCatalog, describeFile } from '../../datasets/index.ts';
import { databaseSources } from '../../server/databases/connections.ts';
import { parseNotebook } from '../../server/index.ts';
import { eventually, expectProblem, form, render } from '../server/requests.ts';
import { fanfold, startServer } from '../support/command.ts';
import { freePort, HOST, PASSWORD, usePostgresql, USER } from '../support/postgresql.ts';
import { diagnosticsOf, json, notebookText, rows, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { ENDLESS, SHOP, sqliteFile } from '../support/sqlite.ts';
import { expectAgreement } from './agreement.ts';

const database = usePostgresql(`${SHOP}
  COMMENT ON TABLE sale IS 'What was sold'; COMMENT ON COLUMN sale.amount IS 'With tax';
  CREATE SCHEMA "Old Years"; CREATE VIEW "Old Years".sale AS SELECT 7 AS "select", 1 / (id - id) AS "a""b" FROM public.customer;
  CREATE DOMAIN price AS numeric(5, 2); CREATE SEQUENCE counter;
  CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM sale RETURNING 1';
  CREATE COLLATION loose (provider = icu, locale = '@colStrength=primary', deterministic = false);
  CREATE TABLE t (id int, n numeric, p price, s text COLLATE loose, c char(4), d date, w timestamptz, f float8);
  CREATE INDEX ON t (s, id); INSERT INTO t VALUES
    (1, 1, 0.1, 'a', 'a', '2024-01-01', '2024-01-01 00:00:00.05Z', 0.1), (2, NULL, 0.3, 'A', 'A', '2024-01-02', '2024-01-02 00:00Z', 'NaN'),
    (0, 'NaN', 'NaN', 'a  ', NULL, NULL, NULL, 2), (3, 2.500, NULL, '', '', 'infinity', '2024-01-01 23:30Z', NULL),
    (4, -3, 2, NULL, 'é', '2023-12-31', '-infinity', -3), (5, 9007199254740993, -3, ' a', '%', '2024-01-02', '2024-01-02 11:00Z', 1),
    (6, 'Infinity', 100, 'é', 'it''s', '-infinity', '2023-12-31 12:00Z', 0), (7, 0.30, 2.5, '   ', ' a', '2024-01-03', '2024-01-03 00:00Z', 2.5);
  UPDATE t SET id = id WHERE id = 2`);
const scratch = scratchFolders();
const F = { connection: 'my-shop' };
const given = (more = {}) => ({ connections: { MY_SHOP: database.url }, ...more });
const queryFault = async (sql, options = given()) => (await diagnosticsOf(() => rows({ F }, { sql }, options)))[0];
const SECRETS = new RegExp([USER, PASSWORD, HOST].join('|'));
afterEach(() => vi.unstubAllEnvs());

describe('values', () => {
  test.each([
    ['1.5::numeric(30, 10)', 'N20.10', '1.5000000000'],
    ['12345678901234567890.123456789', 'N20.9', '12345678901234567890.123456789'],
    ['1200::numeric(2, -2)', 'N4', '1200'],
    ['1.5::price', 'N3.2', '1.50'],
    ['(-1234567.89)::money', 'N17.2', '-1234567.89'],
    ['9223372036854775807', 'N19', '9223372036854775807'],
    ['0.1::float8 + 0.2', 'F8', 0.30000000000000004],
    ["date '2024-02-03'", 'D', '2024-02-03'],
    ["timestamp '2024-02-03 04:05:06.7'", 'T', '2024-02-03T04:05:06.7'],
    ["timestamptz '2024-02-03 04:05:06+02'", 'T', '2024-02-03T02:05:06'],
    ['true', 'A5', 'true'],
    ["'007'::text", 'A', '007'],
    ["'NaN'::varchar(9)", 'A9', 'NaN'],
    ["'\\x00ff'::bytea", 'A', '00FF'],
    [`'{"a": 1}'::jsonb`, 'A', '{"a": 1}'],
    ['ARRAY[1.5, NULL]::price[]', 'N3.2', ['1.50', null]],
    [`ARRAY['a,"b\\', 'NULL', '{}']`, 'A', ['a,"b\\', 'NULL', '{}']],
    ["'[0:1][1:1]={{t},{f}}'::bool[]", 'A5', ['true', 'false']],
    ["'NaN'::numeric(5, 2)", 'N3.2', null, 'not-finite'],
    ["'-Infinity'::float4", 'F4', null, 'not-finite'],
    ["'infinity'::date", 'D', null, 'not-finite'],
    ['1e40 + 0.5', 'F8', 1e40, 'not-exact'],
  ])('%s is %s', async (expression, format, value, ...codes) => {
    const { fields, records, warnings } = await json({ F }, { sql: `SELECT ${expression} AS v` }, given());
    expect([fields[0].format, records[0].v, warnings.map(({ code }) => code)]).toEqual([format, value, codes]);
  });

  test('a date that no format holds names its record and field', async () => {
    const { message } = await queryFault(
      `VALUES (ARRAY[date '2024-01-01', '2024-01-02']), (ARRAY[date '0044-03-15 BC'])`,
    );
    expect(message).toMatch(/record 2, column1 \(D\) is "0044-03-15 BC"/);
  });

  test('rows arrive whole over many batches', async () => {
    const worksheet = show({ field: 'n', functions: ['SUM'] });
    const { count, breaks } = await json({ F }, { sql: 'SELECT generate_series(1, 18500) AS n', worksheet }, given());
    expect([count, Number(breaks[0].values.n.SUM)]).toEqual([18_500, (18_500 * 18_501) / 2]);
  });
});

describe('tables', () => {
  const sources = () => ({ databases: databaseSources(given().connections) });

  test('comments are descriptions, and the choices name other schemas', async () => {
    const spec = { ...F, table: 'public.sale' };
    const file = await createCatalog({ files: {} }, sources()).open('F', spec);
    const { description, fields, choices } = await describeFile(file);
    expect([description, fields[0].key, fields[3].description]).toEqual(['What was sold', true, 'With tax']);
    expect(choices.table).toEqual(['customer', 'sale', 't', 'Old Years.sale']);
    const result = await describeFile(await file.query({ sql: 'SELECT amount AS a FROM sale', parameters: {} }));
    expect(result.fields[0].description).toBe('With tax');
  });

  test('only the columns in use are fetched', async () => {
    const view = (field) => rows({ F: { ...F, table: 'Old Years.sale' } }, { worksheet: show(field) }, given());
    expect((await view('select')).join()).toBe('7,7');
    expect(await diagnosticsOf(() => view('a"b'))).toMatchObject([
      { code: 'unreadable-table', message: expect.stringContaining('division by zero') },
    ]);
  });

  test('pushed and unpushed runs agree', async () => {
    const kinds = { id: 'number', n: 'number', p: 'number', s: 'text', c: 'text', d: 'date', w: 'date', f: 'number' };
    await expectAgreement({ ...F, table: 't' }, sources(), kinds, 40);
  });
});

describe('sql', () => {
  test('inputs are bound with their types, and not inside strings, comments or casts', async () => {
    const sql = `SELECT :WHO AS a, $x$ :x $x$ || E'\\' :x' AS b, (:DAY + :N)::text AS c, /* /* :x */ :x */ :AMOUNT * 3 AS d,
      :NONE IS NULL AS e, cardinality((ARRAY[1, 2])[1:id]) AS f FROM customer WHERE id = :N`;
    const formats = { WHO: 'A', DAY: 'D', N: 'N3', AMOUNT: 'N20.1', NONE: 'A5' };
    const worksheet = [
      ...show(...'abcdef'),
      ...Object.entries(formats).map(([field, define]) => ({ field, define, input: true })),
    ];
    const inputs = { WHO: "'; --", DAY: '2024-02-28', N: 2, AMOUNT: '10000000000000000.1', NONE: '' };
    expect((await rows({ F }, { sql, worksheet }, given({ inputs }))).join('|')).toBe(
      "'; --, :x ' :x,2024-03-01,30000000000000000.3,true,2",
    );
  });

  test("the database's error is marked in the text", async () => {
    const sql = "SELECT '😀', amont FROM sale";
    const { path, span, message } = await queryFault(sql);
    expect([path.at(-1), sql.slice(span.from, span.to), message]).toEqual([
      'sql',
      'amont',
      expect.stringContaining('sale.amount'),
    ]);
  });

  test.each([
    'SELECT 1; DELETE FROM sale',
    'WITH gone AS (DELETE FROM sale RETURNING id) SELECT * FROM gone',
    'WITH x AS (SELECT 1) DELETE FROM sale',
    'SELECT wipe()',
    "SELECT set_config('transaction_read_only', 'off', true), wipe()",
    "SELECT nextval('counter')",
    'SELECT * INTO other FROM sale',
    'SELECT * FROM sale FOR UPDATE',
  ])('%s changes nothing', async (sql) => {
    expect((await queryFault(sql)).code).toBe('bad-sql');
    expect((await database.query('SELECT id FROM sale')).rowCount).toBe(3);
  });

  test('an endless query stops at the time limit', async () => {
    vi.stubEnv('FANFOLD_QUERY_SECONDS', '0.5');
    expect((await queryFault('SELECT pg_sleep(600)')).code).toBe('limit');
  });
});

describe('secrets', () => {
  test('no failure gives away the user, the password or the host', async () => {
    const { url } = database;
    const urls = [
      [url.replace(PASSWORD, `${PASSWORD}x`), 'user and password'],
      [`${url}x`, 'does not exist'],
      [url.replace(/:\d+\//, `:${await freePort()}/`), 'nothing listens'],
      [url.replace(PASSWORD, `${PASSWORD}/#`), 'malformed'],
      [url.replace('postgresql', 'other'), 'must start with'],
      ['', 'FANFOLD_CONNECTION_MY_SHOP'],
    ];
    for (const [other, words] of urls) {
      const fault = await queryFault('SELECT 1', { connections: { 'my-shop': other } });
      expect(fault.message).toContain(words);
      expect(JSON.stringify(fault)).not.toMatch(SECRETS);
    }
    expect((await queryFault('SELECT current_user::text::int')).message).toMatch(/invalid input.*"…"/);
  });

  test('a URL without a host is refused, whatever the environment would fill in', async () => {
    const { port } = new URL(database.url);
    for (const [key, value] of Object.entries({ PGHOST: HOST, PGPORT: port, PGUSER: USER, PGPASSWORD: PASSWORD }))
      vi.stubEnv(key, value);
    expect((await queryFault('SELECT 1', { connections: { MY_SHOP: 'postgresql:///postgres' } })).message).toContain(
      'no host',
    );
  });

  test.each([
    '{ connection: "URL" }',
    '{ connection: "URL", tabel: x }',
    'URL',
    '{ connection: "URL }',
    `{ connection: host=${HOST} password=${PASSWORD} }`,
  ])('a notebook with the file %s is refused without an echo', async (entry) => {
    const found = await diagnosticsOf(() =>
      parseNotebook(`fanfold: 1\nfiles:\n  F: ${entry.replace('URL', database.url)}\n`),
    );
    expect(JSON.stringify(found)).not.toMatch(SECRETS);
  });
});

describe('the command line and the server', () => {
  const transaction = {
    sql: 'SELECT amount FROM sale WHERE id >= :FIRST',
    worksheet: [...show('amount'), { field: 'FIRST', define: 'N3', input: true }],
  };
  let server, env;
  beforeAll(async () => {
    env = { FANFOLD_CONNECTION_MY_SHOP: database.url };
    server = await startServer(['--workers', '1'], { env });
  });
  afterAll(async () => expect((await server.stop()).stderr).toBe(''));
  const ask = (path, body, init) =>
    fetch(
      `${server.url}/api/v1/connections${path}`,
      body ? { method: 'POST', body: JSON.stringify(body), ...init } : init,
    );

  test('check, count and describe', async () => {
    const cwd = scratch({ 'n.yaml': notebookText({ F }, transaction), 'shop.db': await sqliteFile(SHOP) });
    expect((await fanfold(['check', 'n.yaml'], { cwd, env })).stdout).toBe('n.yaml: ok\n');
    expect((await fanfold(['count', 'n.yaml', '--input', 'FIRST=2'], { cwd, env })).stdout).toBe('2\n');
    expect((await fanfold(['describe', join(cwd, 'shop.db')])).stdout).toMatch(
      /2 tables[^]*\nsale\n {2}id INTEGER \(key\)/,
    );
  });

  test('a posted notebook reads a connection, or an uploaded SQLite file', async () => {
    const upload = form({
      notebook: notebookText({ F: {} }, transaction),
      'file.F': [await sqliteFile(SHOP), 'shop.db'],
    });
    for (const body of [notebookText({ F }, transaction), upload]) {
      const { records } = await (await render(server.url, body, 'format=json&input.FIRST=2')).json();
      expect(records).toEqual([{ amount: '0.20' }, { amount: '19.99' }]);
    }
  });

  test('the routes list connections and tables, and run a query', async () => {
    expect((await (await ask('')).json()).connections).toContain('MY_SHOP');
    const tables = await (await ask('/my-shop/tables')).text();
    expect(JSON.parse(tables).tables[1]).toMatchObject({ name: 'sale', description: 'What was sold' });
    expect(tables).not.toMatch(SECRETS);
    const reply = await ask('/my-shop/query', {
      sql: transaction.sql,
      parameters: { FIRST: { format: 'N3', value: '3' } },
    });
    expect(await reply.json()).toMatchObject({ columns: [{ name: 'amount' }], rows: [['19.99']] });
    await expectProblem(await ask('/my-shop/query', { sql: 'SELECT wipe()' }), 422, 'bad-sql');
    await expectProblem(await ask('/my-shop/query', { sql: 1 }), 400, 'bad-request');
    await expectProblem(await ask('/other/tables'), 422, 'unknown-connection');
    await expectProblem(
      await ask('/my-shop/query', { sql: 'SELECT 1' }, { headers: { Origin: 'http://example.com' } }),
      403,
      'foreign-origin',
    );
    const refusal = await expectProblem(await ask(`/${encodeURIComponent(database.url)}/tables`), 400, 'bad-request');
    expect(JSON.stringify(refusal)).not.toMatch(SECRETS);
  });

  test('a query ends in the database when its client leaves', async () => {
    const sleepers = async () =>
      (await database.query("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).rowCount;
    const client = new AbortController();
    const asked = ask('/my-shop/query', { sql: 'SELECT pg_sleep(600)' }, { signal: client.signal }).catch(() => {});
    await eventually(async () => expect(await sleepers()).toBe(1));
    client.abort();
    await asked;
    await eventually(async () => expect(await sleepers()).toBe(0));
  });

  test('an endless SQLite query ends with its worker, which the next request gets', async () => {
    const strict = await startServer(['--workers', '1', '--max-seconds', '3']);
    const upload = form({
      notebook: notebookText({ F: {} }, { sql: ENDLESS }),
      'file.F': [await sqliteFile(SHOP), 'shop.db'],
    });
    try {
      expect((await expectProblem(await render(strict.url, upload), 422, 'limit')).detail).toContain('--max-seconds');
      expect((await render(strict.url, notebookText('A\n1\n'))).status).toBe(200);
    } finally {
      // A thread that still ran would keep the process from ending.
      expect((await strict.stop()).status).toBe(0);
    }
  });
});
