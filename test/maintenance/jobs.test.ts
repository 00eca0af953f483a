// The command line and the HTTP API, on one store.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { fanfold } from '../support/command.ts';
import { ok, useTeam } from '../support/team.ts';

const NOTEBOOK = `fanfold: 1
files:
  PRICES: { userFile: PRICES }
  START: { csv: "CODE,PRICE\\n007,10.00\\nB2,20.00\\n" }
transactions:
  - { name: FILL, file: START, destination: { userFile: PRICES, mode: replace, unique: [CODE] } }
  - { name: NEW, file: PRICES, maintenance: add }
  - { name: EDIT, file: PRICES, maintenance: update-multiple }
  - { name: RAISE, file: PRICES, maintenance: update-multiple, calculation: PRICE = PRICE * 1.03 }
  - name: CHECKED
    file: PRICES
    maintenance: update-multiple
    exits: [{ place: before-write, name: floor, parameters: [PRICE] }]
  - { name: LIST, file: PRICES }
`;
const FLOOR = 'export default (values) => { if (Number(values[0]) < 15) values[0] = 15; };\n';

const team = useTeam();

describe('the command line', () => {
  let cwd;
  const command = (name, transaction, ...more) =>
    fanfold([name, 'p.fanfold.yaml', '-t', transaction, ...more, ...team.flags], { cwd });
  const list = async () => (await command('run', 'LIST', '--format', 'csv')).stdout.split('\n').slice(1, -1);
  beforeAll(() => {
    cwd = team.folder();
    mkdirSync(join(cwd, 'exits'));
    const files = {
      'p.fanfold.yaml': NOTEBOOK,
      'bad.csv': 'CODE,PRICE\n"C\n3",1\n\nD4,dear\n007,2\n',
      'new.csv': 'code;price\n1.50;1.234,50\n2.5;3,00\n',
      'edit.json': '[{"CODE":"B2","PRICE":21},{"CODE":"Z","PRICE":1}]',
      'exits/floor.js': FLOOR,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  });

  test('run writes a destination and prints a receipt, beside the report if one is asked for', async () => {
    expect((await command('run', 'FILL', '--dry-run')).stdout).toMatch(
      /^Would replace .* \(CODE A unique, PRICE N9.2\)/,
    );
    expect(await command('run', 'FILL')).toMatchObject({ status: 0, stdout: 'Added 2 records to PRICES.\n' });
    expect(await command('run', 'FILL', '--format', 'csv')).toMatchObject({
      stdout: 'CODE,PRICE\n007,10.00\nB2,20.00\n',
      stderr: 'Replaced 2 records of PRICES with 2 records.\n',
    });
  });

  test('a dry run shows the change, whose digest applies it once', async () => {
    const { stdout } = await command('apply', 'RAISE', '--dry-run');
    expect(stdout).toMatch(/^CODE +PRICE\n-+ +-+\n007 +10.00 -> 10.30\nB2 +20.00 -> 20.60\n\nWould update 2 records/);
    const seen = /--seen \S+/.exec(stdout)[0].split(' ');
    expect(await command('apply', 'RAISE', ...seen)).toMatchObject({
      status: 0,
      stdout: 'Updated 2 records in PRICES.\n',
    });
    expect(await command('apply', 'RAISE', ...seen)).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/error stale/),
    });
  });

  test('problems have their lines, or their records where a file has no lines', async () => {
    const { status, stderr } = await command('apply', 'NEW', '--records', 'bad.csv');
    expect([status, stderr.match(/^\S+ error [\w-]+/gm)]).toEqual([
      1,
      ['bad.csv:5:4: error bad-value', 'bad.csv:6:1: error repeated-key', 'fanfold: error problems'],
    ]);
    const { problems, diagnostics } = JSON.parse(
      (await command('apply', 'EDIT', '--records', 'edit.json', '--format', 'json')).stdout,
    );
    expect(problems).toMatchObject([{ at: 1, code: 'unknown-record' }]);
    expect(diagnostics[0]).toMatchObject({ file: 'edit.json', message: expect.stringMatching(/^Record 2: /) });
  });

  test('records keep their texts, their numbers may be spelt as any file may, and a key adds them once', async () => {
    const add = () => command('apply', 'NEW', '--records', 'new.csv', '--idempotency-key', 'march');
    expect([(await add()).stdout, (await add()).stdout]).toEqual([
      'Added 2 records to PRICES.\n',
      expect.stringMatching(/earlier request/),
    ]);
    expect(await list()).toEqual(['007,10.30', 'B2,20.60', '1.50,1234.50', '2.5,3.00']);
  });

  test('an exit before the write changes what is stored', async () => {
    expect(await command('apply', 'CHECKED', '--exits', 'exits')).toMatchObject({
      stdout: 'Updated 2 records in PRICES.\n',
    });
  });

  test('a report, and an add without records, have nothing to apply', async () => {
    expect(await command('apply', 'LIST')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no-maintenance/),
    });
    expect(await command('apply', 'NEW')).toMatchObject({ status: 1, stderr: expect.stringMatching(/no-records/) });
  });
});

describe('the API', () => {
  const STORED = 'libraries/~clerk/notebooks/prices';
  let clerk;
  const prices = async () => (await ok(clerk.get(`${STORED}/render?format=json`))).records.map(({ PRICE }) => PRICE);
  const refused = async (responding) => {
    const response = await responding;
    expect(response.headers.get('Content-Type')).toBe('application/problem+json');
    return response.json();
  };
  beforeAll(async () => {
    await team.addUser('clerk');
    clerk = await team.as('clerk');
    await ok(clerk.post('apply?transaction=FILL', NOTEBOOK));
    await ok(clerk.put(STORED, NOTEBOOK.replace(/ {4}exits.*\n/, ''), { 'If-None-Match': '*' }));
  });

  test('only a POST of a report writes its destination', async () => {
    const path = `${STORED}/render?transaction=FILL`;
    expect(await refused(clerk.get(path))).toMatchObject({ status: 405 });
    for (const sent of [
      clerk.get(`${path}&dryRun=true`),
      clerk.post(`${path}&dryRun`),
      clerk.post(`${path}&format=screen`),
    ]) {
      const { status, headers } = await sent;
      expect([status, headers.get('Fanfold-Receipt')]).toEqual([200, null]);
    }
    const response = await clerk.post(path);
    expect(JSON.parse(response.headers.get('Fanfold-Receipt'))).toMatchObject({ added: 2, deleted: 2 });
    expect(await response.text()).toMatch(/B2 +20.00/);
  });

  test('a form gives the ids and stamps with which a record is changed, once', async () => {
    const form = await ok(clerk.get(`${STORED}/form?transaction=EDIT&limit=1&offset=1`));
    expect(await ok(clerk.post('form?transaction=EDIT&limit=1&offset=1', NOTEBOOK))).toEqual(form);
    const order = { records: [{ ...form.records[0], values: { PRICE: 25.5 } }] };
    const send = (query = '') => clerk.post(`${STORED}/apply?transaction=EDIT${query}`, order);
    const { preview } = await ok(send('&dryRun=true'));
    expect(await ok(send(`&seen=${preview.digest}`))).toMatchObject({ outcome: 'done', receipt: { updated: 1 } });
    expect(await refused(send())).toMatchObject({
      status: 409,
      outcome: 'conflicts',
      conflicts: [{ now: { values: { PRICE: '25.50' } } }],
    });
    expect(await prices()).toEqual(['10.00', '25.50']);
  });

  test('records may come as a file, and problems are a 422', async () => {
    const send = (csv) => {
      const form = new FormData();
      form.set('notebook', NOTEBOOK);
      form.set('records', new Blob([csv]), 'new.csv');
      return clerk.post('apply?transaction=NEW', form, { 'Idempotency-Key': '"april"' });
    };
    expect(await refused(send('CODE,PRICE\nC3,x\n'))).toMatchObject({
      status: 422,
      problems: [{ at: 0, field: 'PRICE', code: 'bad-value' }],
      diagnostics: [{ file: 'new.csv', line: 2 }, { code: 'problems' }],
    });
    await ok(send('CODE,PRICE\nC3,1\n'));
    expect((await ok(send('CODE,PRICE\nC3,1\n'))).receipt.repeated).toBe(true);
    expect(await refused(send('CODE,PRICE\nD4,1\n'))).toMatchObject({
      status: 409,
      diagnostics: [{ code: 'key-reused' }],
    });
    expect(await prices()).toHaveLength(3);
  });

  test.each([
    ['&dryrun=true', {}],
    ['&limit=5001', {}],
    ['', { dryrun: true }],
    ['&dryRun=false', { dryRun: true }],
    ['', { records: [{ values: { PRICE: 2 ** 60 } }] }],
    ['', 'CODE,PRICE\n'],
  ])('the query %j with the order %j is malformed', async (query, order) => {
    expect(await refused(clerk.post(`${STORED}/apply?transaction=RAISE${query}`, order))).toMatchObject({
      status: 400,
    });
  });

  test('a token needs the scope write, also for a destination', async () => {
    const [runner, writer] = [await team.token('clerk', ['run']), await team.token('clerk', ['run', 'write'])];
    for (const path of ['apply?transaction=RAISE', 'render?transaction=FILL'])
      expect(await refused(runner.post(`${STORED}/${path}`))).toMatchObject({ status: 403 });
    await ok(writer.post(`${STORED}/apply?transaction=RAISE`));
    expect((await prices())[0]).toBe('10.30');
  });

  test('the command applies a stored notebook as its user, and the audit trail has what came of it', async () => {
    const args = ['apply', 'prices', '--library', '~clerk', '--user', 'clerk', '-t', 'RAISE', ...team.flags];
    expect(await fanfold(args)).toMatchObject({ status: 0, stdout: 'Updated 3 records in PRICES.\n' });
    const trail = team.store.db.selectFrom('audit').selectAll().where('action', '=', 'notebook.apply');
    const entries = await trail.where('user_name', '=', 'clerk').orderBy('id').execute();
    expect(entries.slice(-2).map(({ via, detail }) => ({ via, ...JSON.parse(detail) }))).toMatchObject([
      { via: 'token', outcome: 'done', file: 'PRICES', updated: 3 },
      { via: 'command', outcome: 'done', file: 'PRICES', updated: 3 },
    ]);
  });
});
