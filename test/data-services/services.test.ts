// Direct calls, each service's own document, and its generated client.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compile, consumer, node } from '../prototype/programs.ts';
import { fanfold } from '../support/command.ts';
import { furnish, publish } from '../support/furnish.ts';
import { SHOP, sqliteFile } from '../support/sqlite.ts';
import { ok, useTeam } from '../support/team.ts';
import { expectFitting, refusalOf } from './schemas.ts';

const TYPED = `fanfold: 1
title: "Odd */ \`\${title}\`\\n// @ts-nocheck\\u2028throw 1"
files:
  ORDERS:
    csv: |
      ID,PRICE,RATE,DAY,AT,RAW,"a""b */ c",__proto__,VOID
      1,12345678901234567890.10,0.5,2026-01-31,2026-01-31T17:29:59.5,00FF00FF00,x,p,
      2,,,,,,,,
      3,-0.50,1e21,2026-02-01,08:00:00,01,"two",q,
    fields: [{ name: ID, format: I4 }, { name: PRICE, format: N20.2 }, { name: RATE, format: F8 }, { name: DAY, format: D }, { name: AT, format: T }, { name: RAW, format: B5 }]
  KEPT: { userFile: owner/KEPT }
transactions:
  - name: TYPED/ALL
    file: ORDERS
    selection: ID >= FIRST AND ID NE SKIP
    worksheet:
      - { field: FIRST, define: I4, input: true, heading: "From */ @deprecated" }
      - { field: SKIP, define: N3.1, input: true, default: 9 }
  - { name: SHORT, file: ORDERS, options: { limit: 2 } }
  - { name: COPY, file: ORDERS, worksheet: [{ field: ID, seq: 1 }], destination: { userFile: COPIED } }
  - { name: CLEAR, file: KEPT, maintenance: delete }
`;
const at = (notebook, transaction) => `libraries/team/notebooks/${notebook}/services/${transaction}`;
const [ALL, SALES] = [at('typed', 'TYPED%2FALL'), at('sales', 'SALES')];

const team = useTeam();
let [admin, owner, reader] = [];
beforeAll(async () => {
  await furnish(team);
  [admin, owner, reader] = [await team.as('admin'), await team.as('owner'), await team.token('reader')];
  await publish(owner, 'team/typed', TYPED, '');
});

test('a call gives the values of the JSON result, and its document has exactly its inputs and fields', async () => {
  const [answer, document] = [
    await ok(reader.get(`${ALL}?input.FIRST=1`)),
    await ok(reader.get(`${ALL}/openapi.json`)),
  ];
  expect(answer).toMatchObject({ outcome: 'all-sent', transaction: 'TYPED/ALL', version: 1, count: 3, offset: 0 });
  expect(answer.records[0]).toMatchObject({ ID: 1, PRICE: '12345678901234567890.10', RATE: 0.5, DAY: '2026-01-31' });
  expectFitting(document, 'Answer', answer);
  for (const wrong of [{ PRICE: 1 }, { ID: '1' }, { DAY: 'soon' }, { MORE: 1 }])
    expect(() => expectFitting(document, 'Record', { ...answer.records[0], ...wrong })).toThrow();
  const { Inputs, Record } = document.components.schemas;
  expect(Record.required).toEqual(Object.keys(answer.records[0]));
  expect(Inputs).toMatchObject({
    properties: { FIRST: { type: ['integer', 'null'] }, SKIP: { type: ['string', 'null'], default: '9.0' } },
    required: ['FIRST'],
  });
  const call = { inputs: { FIRST: 2, SKIP: '3' } };
  expectFitting(document, 'Call', call);
  const address = new URL(document.servers[0].url + Object.keys(document.paths)[0]).pathname;
  expect((await ok(reader.post(address, call))).records).toEqual([answer.records[1]]);
});

test("every sample's records are those of its JSON Lines, and fit its document", async () => {
  const notebooks = await ok(owner.get('libraries/samples/notebooks'));
  expect(notebooks.length).toBeGreaterThan(39);
  for (const { name } of notebooks) {
    const [notebook, now] = [`libraries/samples/notebooks/${name}`, 'now=2026-03-04'];
    const service = `${notebook}/services/${(await ok(owner.get(`${notebook}/outline`))).transactions.at(-1).name}`;
    const [answer, document] = [
      await ok(owner.get(`${service}?${now}`)),
      await ok(owner.get(`${service}/openapi.json`)),
    ];
    expectFitting(document, 'Answer', answer);
    const lines = (await ok(owner.get(`${notebook}/render?format=jsonl&${now}`))).trimEnd().split('\n');
    expect([name, answer.count, answer.records]).toEqual([name, lines.length, lines.map((line) => JSON.parse(line))]);
  }
});

test("a column of SQL whose type its values decide is described for any input, or by one's records", async () => {
  const text = `fanfold: 1
files: { ORDERS: { path: shop.sqlite, table: sale } }
transactions:
  - name: Q
    file: ORDERS
    sql: SELECT id, day, amount, id * 2 AS twice, amount / 3 AS third FROM sale WHERE id >= :LEAST
    worksheet: [{ field: LEAST, define: I4, input: true }]
`;
  await publish(owner, 'team/shop', text, await sqliteFile(SHOP));
  const service = at('shop', 'Q');
  const document = await ok(owner.get(`${service}/openapi.json`));
  for (const least of [1, 3, 9])
    expectFitting(document, 'Answer', await ok(owner.get(`${service}?input.LEAST=${least}`)));
  const typed = await ok(owner.get(`${service}/openapi.json?input.LEAST=1`));
  expect([document, typed].map(({ components }) => components.schemas.Record.properties.twice.type.length)).toEqual([
    3, 2,
  ]);
});

test('none found, and a limit passed, which sends no record', async () => {
  expect(await ok(reader.get(`${SALES}?input.LEAST=99`))).toMatchObject({
    outcome: 'none-found',
    count: 0,
    records: [],
  });
  expect((await ok(reader.get(`${SALES}?limit=3`))).records).toHaveLength(3);
  const passed = await (await reader.get(`${SALES}?limit=2`)).json();
  expect(passed).toMatchObject({ status: 422, outcome: 'limit-passed', detail: expect.stringContaining('3 records') });
  expectFitting(await ok(reader.get(`${SALES}/openapi.json`)), 'Problem', passed);
  expect(await refusalOf(reader.get(`${SALES}?limit=2&mode=context`))).toBe('422 limit-passed limit-passed');
  const wide = `fanfold: 1\nfiles: { ORDERS: o.csv }\ntransactions: [{ name: W, file: ORDERS, worksheet: [{ field: N, seq: 1 }, { field: PAD, define: A, seq: 2, default: ${'x'.repeat(2000)} }] }]\n`;
  await publish(owner, 'team/wide', wide, `N\n${'1\n'.repeat(9000)}`);
  expect(await refusalOf(reader.get(at('wide', 'W')))).toBe('422 limit-passed limit-passed');
  const page = await ok(reader.get(`${at('wide', 'W')}?mode=context&pageSize=9000`));
  const rest = await ok(reader.get(`${at('wide', 'W')}/cursors/${page.cursor}`));
  expect([rest.outcome, page.records.length + rest.records.length]).toEqual(['all-sent', 9000]);
  expect((await ok(reader.get(at('typed', 'SHORT')))).warnings).toMatchObject([{ code: 'read-limit' }]);
  expect(await refusalOf(reader.get(`${at('typed', 'SHORT')}?strict`))).toBe('422 strict');
});

test.each([
  ['', undefined, '422 missing-input'],
  ['?input.FIRST=x', undefined, '422 bad-input'],
  ['?input.FIRST=1&input.FRIST=1', undefined, '422 unknown-input'],
  ['?FIRST=1', undefined, '400 bad-query'],
  ['?limit=ten', undefined, '400 bad-query'],
  ['?limit=100001', undefined, '400 bad-request'],
  ['?pageSize=5', undefined, '400 bad-request'],
  ['S', undefined, '404 unknown-transaction'],
  ['S/client.ts', undefined, '404 unknown-transaction'],
  ['?version=7', undefined, '404 unknown-version'],
  ['?version=1', { version: 2 }, '400 bad-request'],
  ['', { FIRST: 1 }, '400 bad-request'],
  ['', { inputs: { FIRST: 1, SKIP: 1.5 } }, '400 bad-request'],
])('refuses %s %j', async (query, body, expected) => {
  expect(await refusalOf(reader.send(body ? 'POST' : 'GET', ALL + query, body))).toBe(expected);
});

test('a service never writes', async () => {
  expect((await ok(owner.post(at('typed', 'COPY'), {}))).count).toBe(3);
  expect((await owner.get('user-files/~/COPIED')).status).toBe(404);
  for (const more of ['', '/openapi.json'])
    expect(await refusalOf(owner.get(at('typed', 'CLEAR') + more))).toBe('422 not-available');
});

test('tokens, locks, execute-only notebooks, superfiles and profiles hold', async () => {
  const regions = async (responding) => (await ok(responding)).records.map(({ REGION }) => REGION);
  expect(await refusalOf((await team.token('reader', ['read'])).get(SALES))).toBe('403 forbidden-scope');
  const [locked, sealed] = [at('locked', 'SALES'), at('sealed', 'SALES')];
  expect(await regions(reader.post(locked, { narrow: "REGION = 'South' OR AMOUNT < 2" }))).toEqual(['Süd']);
  expect(await refusalOf(reader.get(`${locked}?now=2020-01-01`))).toBe('403 locked');
  expect(await refusalOf(reader.post(sealed, { narrow: 'AMOUNT > 1' }))).toBe('403 locked');
  for (const file of ['openapi.json', 'client.ts'])
    expect(JSON.stringify(await ok(reader.get(`${sealed}/${file}`)))).not.toMatch(/South|SELLER|orders\.csv/);
  expect(await regions(reader.get(at('mine', 'LIST')))).toEqual(['North', 'South']);
  expect(await regions(owner.get(at('mine', 'LIST')))).toEqual(['North', 'Süd']);

  for (const [name, profile, expected] of [
    ['clerk', { modes: { dataServices: false } }, '422 profile-forbids'],
    ['printer', { destinations: { json: false } }, '422 profile-forbids'],
    ['trainee', { online: { records: 2 }, destinations: { jsonl: false } }, '422 profile-limit limit-passed'],
  ]) {
    await team.addUser(name, { groups: ['sellers'], profile });
    expect(await refusalOf((await team.as(name)).get(SALES))).toBe(expected);
  }
  expect(await regions((await team.as('trainee')).get(`${SALES}?input.LEAST=20`))).toEqual(['North']);
  expect(await refusalOf((await team.as('clerk')).get(`${SALES}/client.ts`))).toBe('422 profile-forbids');
  await ok(admin.patch('shared-files/MY-ORDERS/definition', { options: { modes: { dataServices: false } } }));
  expect(await refusalOf(reader.get(at('mine', 'LIST')))).toBe('422 profile-forbids');
});

test('calls are in the audit trail and the metrics', async () => {
  await ok(reader.get(`${SALES}?version=1&input.LEAST=77.77`));
  await reader.get(`${SALES}?limit=0`);
  const rows = await team.store.db.selectFrom('audit').selectAll().orderBy('id', 'desc').limit(2).execute();
  expect(rows.map(({ action, detail }) => [action, JSON.parse(detail)])).toEqual([
    ['notebook.service', { outcome: 'failed', code: 'limit-passed', version: 2, transaction: 'SALES', mode: 'batch' }],
    ['notebook.service', { outcome: 'done', version: 1, transaction: 'SALES', mode: 'batch' }],
  ]);
  const metrics = await ok(admin.get('metrics'));
  for (const outcome of ['none-found', 'limit-passed'])
    expect(metrics).toContain(`fanfold_service_answers_total{mode="direct",outcome="${outcome}"}`);
});

const PROGRAM = `import { createClient, type Row, ServiceError } from './typed.js';
import { createClient as fromFile } from './from-file.js';
import { createClient as repeating } from './repeating.js';

declare const process: { argv: string[] };
const [server = '', token = ''] = process.argv.slice(2);
const asked: string[] = [];
const shaky: typeof fetch = (address, request) =>
  asked.push(request?.method ?? 'GET') === 2 ? Promise.reject(new TypeError('lost')) : fetch(address, request);
const service = createClient({ server, token });
const why = (thrown: unknown) => thrown instanceof ServiceError && [thrown.status, thrown.code, thrown.outcome];

const { records } = await service.call({ FIRST: 1 });
const price: string | null | undefined = records[0]?.PRICE;
const paged: Row[] = [];
for await (const row of createClient({ server, token, fetch: shaky }).records({ FIRST: 1 }, { pageSize: 1 })) paged.push(row);
for await (const page of service.pages({ FIRST: 1 }, { pageSize: 1 })) if (page.cursor) break;
const lists = (await repeating({ server, token }).call()).records;
console.log(JSON.stringify({
  price,
  odd: records.map((row) => row['a"b */ c']),
  isSame: JSON.stringify(paged) === JSON.stringify(records),
  asked,
  hasLists: lists.some((row) => Object.values(row).some(Array.isArray)),
  passed: await service.call({ FIRST: 1 }, { limit: 1 }).catch(why),
  none: (await fromFile({ server, token, library: 'team' }).call({ FIRST: 9 })).outcome,
  changed: await createClient({ server, token, notebook: 'changed' }).call({ FIRST: 1 }).catch(why),
}));

export function wrong(row: Row): void {
  // @ts-expect-error A required input is missing.
  void service.call({});
  // @ts-expect-error A decimal is a string.
  void service.call({ FIRST: 1, SKIP: 2 });
  // @ts-expect-error There is no such field.
  void row.PRIZE;
}
`;

test('the generated client compiles strictly, and runs against the server', async () => {
  await publish(owner, 'team/changed', TYPED.replace('name: ID, format: I4', 'name: ID, format: N4'), '');
  const strictest = { strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
  const cwd = consumer(team.folder({ 'typed.fanfold.yaml': TYPED, 'main.ts': PROGRAM }), {
    ...strictest,
    lib: ['es2022', 'dom'],
  });
  const generate = (...args) => fanfold(['generate', ...args, '-t', 'typed/all', ...team.flags], { cwd });
  const stored = ['typed', '--library', 'team', '--user', 'reader'];
  expect(await generate(...stored, '--client', '-o', 'typed.ts')).toMatchObject({ status: 0, stderr: '' });
  expect((await generate('typed.fanfold.yaml', '--client', '-o', 'from-file.ts')).status).toBe(0);
  expect(readFileSync(join(cwd, 'typed.ts'), 'utf8')).toContain(await ok(reader.get(`${ALL}/client.ts`)));
  expect(JSON.parse((await generate(...stored, '--openapi')).stdout).components).toEqual(
    (await ok(reader.get(`${ALL}/openapi.json`))).components,
  );
  expect((await generate(...stored)).status).toBe(2);
  const sample = 'libraries/samples/notebooks/14-repeating-fields';
  const { name } = (await ok(reader.get(`${sample}/outline`))).transactions.at(-1);
  writeFileSync(join(cwd, 'repeating.ts'), await ok(reader.get(`${sample}/services/${name}/client.ts`)));

  expect(compile(cwd, '--outDir', 'out')).toBe('');
  const token = (await team.token('owner')).headers.Authorization.replace('Bearer ', '');
  const { stdout, stderr } = node(cwd, 'out/main.js', team.url, token);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    price: '12345678901234567890.10',
    odd: ['x', null, 'two'],
    isSame: true,
    asked: ['POST', 'GET', 'GET', 'GET', 'DELETE'],
    hasLists: true,
    passed: [422, 'limit-passed', 'limit-passed'],
    none: 'none-found',
    changed: [200, 'fields-changed', null],
  });
  expect(await team.store.db.selectFrom('cursors').selectAll().where('user_name', '=', 'owner').execute()).toEqual([]);
});
