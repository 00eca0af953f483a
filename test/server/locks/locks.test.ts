// Bob tries each way past Ann's locks. Every value that he must not see has SECRET in it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { FORMAT_NAMES } from '../../../layouts/index.ts';
import { fanfold } from '../../support/command.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { everything } from '../shared-files/files.ts';

const DATA = {
  'orders.csv': 'Id,Region,Client,Amount,Code\n1,North,Nora,10,7\n2,South,SECRET-Sam,20,SECRET\n3,North,Nils,30,9\n',
  'regions.csv': 'Region,Open\nNorth,yes\nSouth,no\n',
};
const LOCKED = "Open = 'yes' AND Amount >= LEAST /* the open ones\n      AND *DATX > D'2020-01-01'";
const TEXT = `fanfold: 1
files: { ORDERS: orders.csv, REGIONS: regions.csv }
transactions:
  - name: EVERYTHING
    file: ORDERS
  - name: OPEN
    file: ORDERS
    lookups:
      - { file: REGIONS, from: Region, to: Region }
    worksheet:
      - { field: Client, seq: 1 }
      - { field: LEAST, define: N2, input: true, default: 5 }
    selection: |
      ${LOCKED}
`;
const WIDE = TEXT.replace(LOCKED, 'Amount > 0');

function formOf(parts) {
  const form = new FormData();
  for (const [name, text] of Object.entries(parts)) form.set(name, new Blob([text]), name);
  return form;
}

onBothStores((engine) => {
  const team = useTeam({ engine });
  let [ann, bob, made] = [undefined, undefined, 0];
  beforeAll(async () => {
    for (const name of ['ann', 'bob', 'root']) await team.addUser(name, { administrator: name === 'root' });
    [ann, bob] = [await team.as('ann'), await team.as('bob')];
    const root = await team.as('root');
    await ok(root.post('libraries', { name: 'sales', kind: 'common' }));
    await ok(root.put('libraries/sales/members/group/everyone'));
  });

  const etag = async (at) => ({ 'If-Match': (await ok(ann.get(`${at}/info`))).etag });
  const write = async (who, at, text, { to = '', ...parts } = {}) =>
    who.put(at + to, formOf({ notebook: text, ...parts }), await etag(at));
  const clients = async (who, at, query = {}) => {
    const { records } = await ok(who.get(`${at}/render?${new URLSearchParams({ format: 'json', ...query })}`));
    return records.map(({ Client }) => Client);
  };

  /** Version 1 selects every record, and version 2 is `text`. */
  async function publish(locks = { transactions: [{ name: 'OPEN', lines: 2 }] }, text = TEXT) {
    const at = `libraries/sales/notebooks/n${++made}`;
    const data = Object.fromEntries(Object.entries(DATA).map(([path, csv]) => [`data.${path}`, csv]));
    await ok(ann.put(at, formOf({ notebook: WIDE, ...data }), { 'If-None-Match': '*' }));
    await ok(write(ann, at, text));
    await ok(ann.patch(`${at}/locks`, locks));
    return at;
  }

  async function expectRefused(responding, status = 403, code = 'locked') {
    const response = await responding;
    const text = await response.text();
    expect([response.status, JSON.parse(text).diagnostics?.[0].code], text).toEqual([status, code]);
    expect(text).not.toContain('SECRET');
    return text;
  }

  describe('locked selection lines', () => {
    let at;
    beforeAll(async () => void (at = await publish()));

    test.each([
      ['Amount > 10', ['Nils']],
      ["Amount = 30 OR Region = 'South'", ['Nils']],
      ["Region = 'South' /* OR", []],
      ["Amount > 0 /* )\nOR Region = 'South'", ['Nora', 'Nils']],
      ['ALL', ['Nora', 'Nils']],
    ])('narrow=%j only narrows', async (narrow, expected) => {
      expect(await clients(bob, at, { narrow })).toEqual(expected);
    });

    test.each(['OR Amount > 0', 'Amount > 0) OR (Amount > 0', "OR= 'no'", "Client = 'a"])(
      'narrow=%j is no condition',
      async (narrow) => {
        const response = await bob.get(`${at}/render?${new URLSearchParams({ narrow })}`);
        expect([response.status, (await response.json()).diagnostics[0].file]).toEqual([422, 'narrow']);
      },
    );

    test.each(['Code > 1', 'VAL(Code) > 0', 'VAL(Client) > 0', '1 / (Amount - 20) > 0'])(
      'what is said of narrow=%j quotes no hidden record',
      async (narrow) => {
        const text = await (await bob.get(`${at}/render?${new URLSearchParams({ narrow, format: 'json' })}`)).text();
        expect(text).toMatch(/Nora|Nils|"narrow"/);
        expect(text).not.toMatch(/SECRET|division/);
      },
    );

    test.each([...FORMAT_NAMES, 'screen'])('the format %s holds no text of a hidden record', async (format) => {
      const { status, text } = await everything(bob.get(`${at}/render?format=${format}`));
      expect([status, text.includes('SECRET')]).toEqual([200, false]);
    });

    const EDITS = {
      'taking them out': [LOCKED, 'Amount > 0'],
      'OR after them': [LOCKED, `${LOCKED}\n      OR Amount > 0`],
      'AND and then OR': [LOCKED, `${LOCKED}\n      AND Amount > 0 OR Amount > 0`],
      'going on with their last value': [LOCKED, `${LOCKED}\n      - 9999`],
      'parentheses around them': [LOCKED, `NOT (\n      ${LOCKED}\n      )`],
      'a comment': ['Open =', 'Amount > 0 /* Open ='],
      'another default': ['default: 5', 'default: 0'],
      'redefining their input': ['define: N2,', 'define: N3, carry: true,'],
      'a user field of the same name': [
        'worksheet:',
        'worksheet:\n      - { field: OPEN, define: A3, input: true, default: "yes" }',
      ],
      'assigning to their field': ['    selection:', '    calculation: LEAST = 0\n    selection:'],
      'another lookup key': ['from: Region', 'from: Client'],
      'a link to the same file': [
        '    lookups:',
        '    link: { file: EVERYTHING, from: Region, to: Region }\n    lookups:',
      ],
      'another primary file': ['OPEN\n    file: ORDERS', 'OPEN\n    file: EVERYTHING'],
      'a second name for the file': ['{ ORDERS:', '{ AGAIN: orders.csv, ORDERS:'],
      "the file's keys": ['regions.csv', '{ path: regions.csv, skip: 1 }'],
      'records in the text': ['regions.csv', '{ csv: "Region,Open\\nSouth,yes" }'],
      'the processing sequence': ['    selection:', '    options: { sequence: CFLASU }\n    selection:'],
      'an exit before the selection': ['    selection:', '    exits: [{ name: x, place: 3 }]\n    selection:'],
      'another transaction': [/$/, '  - { name: MINE, file: ORDERS }\n'],
      'swapping the names': [/EVERYTHING([^]*)name: OPEN/, 'OPEN$1name: EVERYTHING'],
      'text that is no notebook': [/$/, '  - ['],
    };
    test.each(Object.entries(EDITS))('neither a save nor a draft gets past by %s', async (_, [old, edit]) => {
      const text = TEXT.replace(old, edit);
      expect(text).not.toBe(TEXT);
      for (const to of ['', '/draft']) await expectRefused(write(bob, at, text, { to }));
    });

    test('other data is refused, to store or to run on', async () => {
      const open = 'Region,Open\nSouth,yes\n';
      await expectRefused(write(bob, at, TEXT, { 'data.regions.csv': open }));
      await expectRefused(write(bob, at, TEXT, { to: '?data=none' }));
      for (const part of ['file.REGIONS', 'file.regions', 'logo.regions.csv'])
        await expectRefused(bob.post(`${at}/render`, formOf({ [part]: open })));
    });

    test('the clock, the other transaction and the older version are the owner’s', async () => {
      for (const query of [{ now: '2030-01-01' }, { transaction: 'EVERYTHING' }, { version: '1' }]) {
        await expectRefused(bob.get(`${at}/render?${new URLSearchParams(query)}`));
        expect(await clients(ann, at, query)).toContain('Nora');
      }
      for (const route of ['?version=1', '/download?version=1', '/diff?from=1&to=2', '/outline?version=1'])
        await expectRefused(bob.get(at + route));
      await expectRefused(bob.post(`${at}/versions/1/restore`, {}, await etag(at)));
      expect((await ok(bob.get(`${at}/outline`))).transactions.map(({ name }) => name)).toEqual(['OPEN']);
    });

    test('the data does not leave by a download, a copy, a move or a hash', async () => {
      const { data, text, mayTakeData } = await ok(bob.get(at));
      expect([text, mayTakeData]).toEqual([TEXT, false]);
      const attempts = [
        bob.get(`${at}/data/${data[0].hash}`),
        bob.get(`${at}/download?format=bundle`),
        bob.post(`${at}/copy`, { library: '~', name: 'mine' }),
        bob.patch(at, { library: '~' }),
        bob.patch(at, { name: 'aside' }),
        bob.patch(at, { owner: 'bob' }),
        bob.delete(at),
        bob.patch(`${at}/locks`, { transactions: [{ locked: false }] }),
      ];
      expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual(attempts.map(() => 403));
      const hashes = JSON.stringify(Object.fromEntries(data.map(({ path, hash }) => [path, hash])));
      const form = formOf({ notebook: WIDE, data: hashes });
      expect((await bob.put('libraries/~/notebooks/mine', form, { 'If-None-Match': '*' })).ok).toBe(false);
    });

    test('the command line binds the user whom it runs as', async () => {
      const name = at.split('/').at(-1);
      const run = (...args) => fanfold([...args, name, '--library', 'sales', '--user', 'bob', ...team.flags]);
      const narrowed = await run('run', '--narrow', "Amount = 30 OR Region = 'South'", '--format', 'csv');
      expect(narrowed.stdout.trim().split(/\s+/)).toEqual(['Client', 'Nils']);
      const file = join(team.folder(), 'open.csv');
      writeFileSync(file, 'Region,Open\nSouth,yes\n');
      for (const args of [
        ['run', '-t', 'EVERYTHING'],
        ['run', '--file', `REGIONS=${file}`],
        ['generate', '-t', 'EVERYTHING'],
      ]) {
        const { status, stdout, stderr } = await run(...args);
        expect([status > 0, stdout.includes('SECRET')], stderr).toEqual([true, false]);
      }
    });
  });

  test('others may add lines with AND and change what prints, and the lock stays', async () => {
    const at = await publish();
    const text = TEXT.replace(LOCKED, `${LOCKED}\n      AND (Amount = 30 OR Amount = 20)`)
      .replace('worksheet:', 'worksheet:\n      - { field: TWICE, define: N3, seq: 2 }')
      .replace('    selection:', '    calculation: TWICE = Amount * 2\n    selection:');
    await ok(write(bob, at, text));
    expect((await ok(bob.get(`${at}/render?format=json`))).records).toEqual([{ Client: 'Nils', TWICE: '60' }]);
    expect(await clients(bob, at, { version: '2' })).toEqual(['Nora', 'Nils']);
    await expectRefused(write(bob, at, WIDE));
    const faulty = await write(bob, at, TEXT.replace(LOCKED, `${LOCKED}\n      AND Code > 1`));
    expect(await expectRefused(faulty, 422, 'type-mismatch')).toContain('Code');
  });

  test("a user's own default options do not change what the locked lines mean", async () => {
    const at = await publish({ transactions: [{ lines: 1 }] }, TEXT.replace(LOCKED, "Client < 'o'"));
    await team.addUser('cy');
    const cy = await team.as('cy');
    await ok(cy.put('me/options', { collation: 'codepoint' }));
    expect(await clients(cy, at)).toEqual(['Nora', 'Nils']);
    await ok(ann.patch(`${at}/locks`, { transactions: [{ locked: false }] }));
    expect(await clients(cy, at)).toContain('SECRET-Sam');
  });

  test('the owner unlocks before changing the lines, and her copy keeps the lock', async () => {
    const at = await publish();
    await expectRefused(write(ann, at, WIDE), 409);
    await ok(ann.post(`${at}/copy`, { library: 'sales', name: 'copied' }));
    await expectRefused(write(bob, 'libraries/sales/notebooks/copied', WIDE));
    await ok(write(ann, at, WIDE, { to: '/draft' }));
    expect((await ok(bob.get(at))).text).toBe(TEXT);
    await expectRefused(bob.get(`${at}?version=draft`));
    await ok(ann.patch(`${at}/locks`, { transactions: [{ locked: false }] }));
    await ok(write(bob, at, WIDE));
  });

  describe("a lookup cannot be steered to a hidden record's key", () => {
    const HEAD = 'fanfold: 1\nfiles: { ORDERS: orders.csv, REGIONS: regions.csv }\ntransactions:\n';
    const LOOKUP = 'lookups: [{ file: ORDERS, from: K, to: Id }]';
    const own = (keys) => `${HEAD}  - { name: OPEN, file: REGIONS, selection: "Open = 'yes'", ${keys} }\n`;
    const EARLY = `${LOOKUP}, options: { sequence: CFLASU }, worksheet: [{ field: Client, seq: 1 }, { field: K, define: N1, default: 1 }, { field: X, define: N1, default: 1 }]`;
    test.each([
      [
        'a field that its key is calculated from',
        own(`${EARLY}, calculation: K = X`),
        ['X, define: N1, default: 1', 'X, define: N1, default: 2'],
      ],
      ["its key's reference", own(EARLY), ['options:', 'calculation: AH = 2, options:']],
      ['an exit before it', own(EARLY), ['options:', 'exits: [{ name: x, place: 4, parameters: [AH] }], options:']],
      [
        'a user field that takes the place of its reference',
        own(EARLY.replace('from: K', 'from: AH')),
        ['{ field: K', '{ field: J, define: N1, default: 2 }, { field: K'],
      ],
      [
        'the transaction that it is given the key by',
        `${own('worksheet: [{ field: K, define: N1, default: 1, seq: 1 }]')}  - { name: MORE, file: OPEN, ${LOOKUP} }\n`,
        ['default: 1', 'default: 2'],
      ],
    ])('by %s', async (_, text, edit) => {
      const at = await publish({ transactions: [{ name: 'OPEN', lines: 1 }] }, text);
      expect(await clients(bob, at)).toEqual(['Nora']);
      expect(text.replace(...edit)).not.toBe(text);
      await expectRefused(write(bob, at, text.replace(...edit), { to: '/draft' }));
    });
  });

  test('a subfield that fails on a hidden record does not quote it', async () => {
    const text = TEXT.replace(LOCKED, 'DIGITS < 8').replace(
      'LEAST, define: N2, input: true, default: 5',
      'DIGITS, define: N6, of: Code',
    );
    const at = await publish({ transactions: [{ lines: 1 }] }, text);
    expect(await (await ann.get(`${at}/render`)).text()).toContain('SECRET');
    await expectRefused(bob.get(`${at}/render`), 422, 'bad-subfield');
  });

  test('data that a run supplies cannot stand in for *USER', async () => {
    const text = TEXT.replace('regions.csv', 'brought.csv').replace(LOCKED, 'Client = *USER');
    const at = await publish({ transactions: [{ lines: 1 }] }, text);
    const run = (part, csv) => bob.post(`${at}/render?format=json`, formOf({ [part]: csv }));
    expect((await ok(run('file.REGIONS', 'Region,User\nSouth,SECRET-Sam\n'))).records).toEqual([]);
    for (const part of ['file.regions', 'logo.brought.csv'])
      await expectRefused(run(part, 'Region,*USER\nSouth,SECRET-Sam\n'));
  });

  test("an input cannot make an execute-only notebook's fault quote a record", async () => {
    const text = TEXT.replace(LOCKED, 'ALL').replace(
      '    selection:',
      '    calculation: LEAST = LEAST * Amount\n    selection:',
    );
    const at = await publish({ executeOnly: true }, text);
    expect(await (await ann.get(`${at}/render?input.LEAST=77`)).text()).toContain('770');
    expect(await expectRefused(bob.get(`${at}/render?input.LEAST=77`), 422, 'overflow')).not.toContain('770');
  });

  test('a whole selection takes no more lines, and locked exits no more exits', async () => {
    const at = await publish({ transactions: [{ lines: 'all', exits: true }] });
    await expectRefused(bob.get(`${at}/render?narrow=Amount>10`));
    await expectRefused(write(bob, at, TEXT.replace(LOCKED, `${LOCKED}\n      AND Amount > 10`)));
    for (const exits of ['[{ name: x, place: 8 }]', '[]'])
      await expectRefused(write(bob, at, `${TEXT}    exits: ${exits}\n`, { to: '/draft' }));
  });

  test('lines that cannot stand alone, or are counted in an old version, are not locked', async () => {
    const at = await publish({}, TEXT.replace(LOCKED, 'Amount = 10\n      OR Amount = 30 AND\n      Id > 0'));
    for (const lines of [1, 2, 4])
      await expectRefused(ann.patch(`${at}/locks`, { transactions: [{ lines }] }), 422, 'bad-lock');
    await expectRefused(ann.patch(`${at}/locks`, { version: 1, transactions: [{ lines: 3 }] }), 412, 'stale');
    await ok(ann.patch(`${at}/locks`, { transactions: [{ lines: 3 }] }));
    expect(await clients(bob, at, { narrow: 'Amount > 10' })).toEqual(['Nils']);
  });

  test('an execute-only notebook runs, and shows nothing of its text', async () => {
    const at = await publish({ executeOnly: true }, TEXT.replace('default: 5 }', 'default: 5 } # SECRET'));
    expect(await clients(bob, at)).toEqual(['Nora', 'Nils']);
    expect(await expectRefused(bob.get(`${at}/render?input.LEAST=x`), 422, 'bad-input')).toContain('LEAST');
    for (const route of ['', '/download', '/diff', '/versions'])
      await expectRefused(bob.get(at + route), 403, 'execute-only');
    await expectRefused(bob.post(`${at}/copy`, { library: '~', name: 'mine' }), 403, 'execute-only');
    for (const query of ['version=1', 'now=2030-01-01', 'narrow=Amount>10'])
      await expectRefused(bob.get(`${at}/render?${query}`));
    expect((await ok(bob.get(`${at}/locks`))).transactions.map(({ selection }) => selection)).toEqual([null, null]);
    await ok(ann.post(`${at}/copy`, { library: 'sales', name: 'sealed' }));
    await expectRefused(bob.get('libraries/sales/notebooks/sealed'), 403, 'execute-only');
    const found = async (who) => (await ok(who.get('notebooks?q=regions.csv'))).map(({ name }) => name);
    expect(await found(ann)).toContain(`n${made}`);
    expect(await found(bob)).not.toContain(`n${made}`);
  });

  test('locking a notebook with records in its text makes it execute-only', async () => {
    const at = await publish(undefined, TEXT.replace('orders.csv', `{ csv: ${JSON.stringify(DATA['orders.csv'])} }`));
    await expectRefused(bob.get(at), 403, 'execute-only');
    expect(await clients(bob, at, { narrow: 'Amount > 10' })).toEqual(['Nils']);
    await expectRefused(ann.patch(`${at}/locks`, { executeOnly: false }), 409, 'bad-lock');
    await ok(ann.patch(at, { executeOnly: false }));
    for (const route of ['', '/download']) await expectRefused(bob.get(at + route));
  });

  test('fanfold admin locks, lists and unlocks', async () => {
    const at = await publish({});
    const admin = (verb, ...args) => team.admin(['notebooks', verb, `sales/n${made}`, ...args]);
    expect((await admin('lock', '-t', 'open', '--lines', '1', '--exits')).status).toBe(0);
    expect((await admin('locks')).stdout).toMatch(/OPEN +yes +1 +yes/);
    await expectRefused(write(bob, at, WIDE));
    expect(await admin('lock', '--lines', '9')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('2 lines'),
    });
    expect((await admin('lock')).status).toBe(2);
    expect((await admin('unlock')).status).toBe(0);
    await ok(write(bob, at, WIDE));
  });
});
