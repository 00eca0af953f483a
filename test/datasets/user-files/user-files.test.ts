import { describe, expect, test } from 'vitest';
import { deliver, doubles, parseNotebook } from '../../../core/index.ts';
import {
  createCatalog,
  deliveryOf,
  describedFields,
  openBytes,
  openPacked,
  packChange,
  packChangeable,
  packDelivery,
  shelvedFiles,
  unpackChange,
  unpackChangeable,
  unpackDelivery,
} from '../../../datasets/index.ts';
import { environmentOf } from '../../../server/runs/environment.ts';
import { countOf, diagnosticsOf, notebookOf, plannedResultOf } from '../../../server/runs/run-notebook.ts';
import { runFiles } from '../../../server/user-files/run-files.ts';
import { coded, PRICES, ROWS, useFiles } from './shelf.ts';
import { changeOf, deliveryFrom, layoutOf, rowsOf, vectorFrom } from './texts.ts';

const kept = useFiles();
const formats = async (name) => (await kept.files.info(name)).fields.map(({ format }) => format);
const listed = ({ problems }) => problems.map(({ at, field, code, message }) => `${at} ${field} ${code}: ${message}`);

describe('changes', () => {
  test('each bad value is named by its record and field, and nothing changes', async () => {
    const texts = { ID: ['3', '11', '11'], NAME: ['', 'ééééée', 'too long'], PRICE: ['1000', '', '-999.99'] };
    expect(listed(await kept.change('add', [], texts))).toEqual([
      '0 ID repeated-key: ID must be unique, and "3" is in the file already.',
      '0 NAME required: NAME needs a value.',
      '0 PRICE bad-value: 1000.00 does not fit N3.2.',
      '2 ID repeated-key: ID must be unique, and "11" is given more than once.',
      '2 NAME bad-value: "too long" is longer than A6.',
    ]);
    expect(kept.commits).toEqual([]);
  });

  test.each([
    ['I1', doubles(Float64Array.of(128))],
    ['B2', doubles(Float64Array.of(-1))],
    ['N5', doubles(Float64Array.of(1.5))],
    ['N38', { kind: 'wide', values: [2n ** 128n + 1n] }],
    ['F4', doubles(Float64Array.of(1e39))],
    ['F8', doubles(Float64Array.of(Infinity))],
    ['D', doubles(Float64Array.of(1e12))],
    ['T', doubles(Float64Array.of(-1))],
    ['B5', vectorFrom(['ff'], { type: 'A' })],
  ])('%s refuses what it cannot hold, also after a journey as bytes', async (format, vector) => {
    const delivery = unpackDelivery(packDelivery({ layout: layoutOf(`X ${format}`), length: 1, vectors: [vector] }));
    expect(await kept.files.create('X', delivery)).toMatchObject({ problems: [{ at: 0, code: 'bad-value' }] });
  });

  test('a change of the wrong shape is refused', async () => {
    const file = await kept.changeable();
    const change = await changeOf(file, 'update', [0], { NAME: ['x'] });
    const sent = (more) => kept.files.apply('PRICES', { ...change, ...more }, {});
    await expect(sent({ marks: undefined })).rejects.toSatisfy(coded('bad-change'));
    await expect(sent({ values: new Map([['ID', change.values.get('NAME')]]) })).rejects.toSatisfy(coded('bad-change'));
    await expect(sent({ values: new Map([['NO', change.values.get('NAME')]]) })).rejects.toSatisfy(
      coded('unknown-field'),
    );
    await expect(kept.change('delete', [1, 1])).rejects.toSatisfy(coded('bad-change', /twice/));
  });

  test('a report fetches only its columns, a new key only the blocks near it, and an update writes two', async () => {
    await kept.rows('PRICES', ['PRICE']);
    expect(kept.fetched.splice(0)).toHaveLength(3);
    await kept.change('add', [], { ID: ['6'], NAME: ['x'] });
    expect(kept.fetched).toHaveLength(1);
    await kept.change('update', [5], { NAME: [ROWS[5][1]], PRICE: ['9.99'] });
    expect(kept.commits.map(({ put }) => put.size)).toEqual([2]);
  });

  test('single adds leave few segments, and no block that nothing names', async () => {
    const files = shelvedFiles(kept.shelf);
    await kept.files.delete('PRICES', { forGood: true });
    for (let i = 0; i < 64; i++) await files.write('ONE', 'append', deliveryFrom(layoutOf('N N3'), [[String(i)]]), {});
    expect((await kept.rows('ONE')).flat()).toEqual(Array.from({ length: 64 }, (_, i) => String(i)));
    expect(await kept.blockCount()).toBeLessThanOrEqual(3 * 8);
  });

  test('a key makes a change once, even for twins, and a dry run does not use it up', async () => {
    const idempotency = { key: 'job-1', request: 'a' };
    const add = (more) => kept.change('add', [], { NAME: ['x'] }, { idempotency, ...more });
    expect((await add({ dryRun: true })).receipt).toEqual({ file: 'PRICES', added: 1, updated: 0, deleted: 0 });
    const twins = await Promise.all([add(), add()]);
    const { count, revision } = await kept.files.info('PRICES');
    expect([count, ...twins.map(({ receipt }) => receipt.repeated).sort()]).toEqual([11, true, undefined]);
    expect(twins.map(({ receipt }) => receipt.revision)).toEqual([revision, revision]);
    await expect(add({ idempotency: { key: 'job-1', request: 'b' } })).rejects.toSatisfy(coded('key-reused'));
  });

  test('writers that race all get in, unless they want the same key', async () => {
    const outcomes = await Promise.all([
      ...[0, 1, 2].map((row) => kept.change('update', [row], { NAME: ['new'] })),
      ...[0, 1].map(() => kept.change('add', [], { ID: ['50'], NAME: ['new'] })),
    ]);
    expect(outcomes.map(({ outcome }) => outcome).sort()).toEqual(['done', 'done', 'done', 'done', 'problems']);
    expect((await kept.rows()).filter((row) => row[1] === 'new')).toHaveLength(4);
  });

  test('marks mean nothing to a new file of the same name', async () => {
    const change = await changeOf(await kept.changeable(), 'delete', [0]);
    await kept.files.delete('PRICES', { forGood: true });
    await kept.files.create('PRICES', deliveryFrom(PRICES, ROWS));
    expect((await kept.files.apply('PRICES', change, {})).outcome).toBe('conflicts');
  });
});

describe('readers', () => {
  const reprice = async (...prices) => {
    for (const price of prices) await kept.change('update', [0], { PRICE: [price] });
  };

  test('one keeps its moment through a commit, and moves on after more', async () => {
    const [first, second] = [await kept.files.open('PRICES'), await kept.files.open('PRICES')];
    await reprice('1');
    expect(await rowsOf(first)).toEqual(ROWS);
    await reprice('2');
    expect((await rowsOf(second))[0]).toEqual(['1', 'part 0', '2.00']);
  });

  test('one never gives columns of different moments', async () => {
    const [file, changeable] = [await kept.files.open('PRICES'), await kept.changeable()];
    for (const each of [file, changeable]) await each.read(['NAME']);
    await kept.change('delete', [0]);
    await reprice('1');
    await expect(file.read(['PRICE'])).rejects.toSatisfy(coded('user-file-changed'));
    expect(await rowsOf(changeable)).toEqual(ROWS);
  });

  test('one of a file that is being worked on keeps its moment through any number', async () => {
    await kept.change('delete', [9]);
    const file = await kept.files.open('PRICES');
    await file.read(['NAME']);
    await reprice('1', '2', '3');
    expect(await rowsOf(file)).toEqual(ROWS.slice(0, 9));
  });

  test.each(['run', 'check'])('a %s that has read some fields before two commits reads again', async (what) => {
    const notebook = notebookOf(
      `fanfold: 1
files: { P: { userFile: PRICES } }
transactions:
  - { name: NAMES, file: P, worksheet: [{ field: ID, seq: 1 }, { field: NAME, seq: 2 }] }
  - { name: BOTH, file: P, link: { file: NAMES, from: ID, to: ID }, worksheet: [{ field: PRICE, seq: 1 }] }`,
      'n.yaml',
    );
    let fetches = 0;
    const blocks = async (...asked) => {
      if (++fetches === 2) await kept.change('delete', [0]).then(() => reprice('1'));
      return kept.shelf.blocks(...asked);
    };
    const sources = { userFiles: shelvedFiles({ ...kept.shelf, blocks }) };
    if (what === 'check') expect(await diagnosticsOf(notebook, sources)).toEqual([]);
    else expect(await countOf({ notebook, sources, environment: environmentOf('CLI') })).toMatchObject({ count: 9 });
    expect(await kept.rows()).toHaveLength(9);
  });

  test.each([
    ['-128', '127'],
    ['-129', '0'],
    ['32767', '32768'],
    ['-2147483648', '2147483647'],
    ['-2147483649', '2147483648'],
    ['', '5'],
  ])('integers from %j to %j come back, in whichever segments they lie', async (least, most) => {
    const rows = ['1', '3', '2', least, '0', most, '4', '-1', '7'].map((text) => [text]);
    await kept.files.create('N', deliveryFrom(layoutOf('N N12'), rows));
    expect(await kept.rows('N')).toEqual(rows);
  });

  test('a run replaces a file that it has read only if nobody has changed it since', async () => {
    const notebook = notebookOf(
      `fanfold: 1
files: { P: { userFile: prices } }
transactions: [{ name: KEEP, file: P, selection: ID < 4, destination: { userFile: ~/PRICES, mode: replace } }]`,
      'n.yaml',
    );
    const keep = async (meanwhile) => {
      const run = { notebook, sources: { userFiles: runFiles(kept.shelf) }, environment: environmentOf('CLI') };
      const { plan, result } = await plannedResultOf(run);
      await meanwhile?.();
      return deliver(plan, result);
    };
    await expect(keep(() => reprice('7'))).rejects.toSatisfy(coded('conflict', /not replaced/));
    await keep();
    expect(await kept.rows()).toEqual([['1', 'part 0', '7.00'], ROWS[1], ROWS[2]]);
  });

  test('a lost block is damage', async () => {
    const file = await shelvedFiles({ ...kept.shelf, blocks: async (_, ids) => ids.map(() => undefined) }).open(
      'PRICES',
    );
    await expect(file.read(['ID'])).rejects.toSatisfy(coded('damaged-file'));
  });

  test('a notebook names one, and sees what it has written', async () => {
    const notebook = (keys) => parseNotebook(`fanfold: 1\nfiles:\n  P: { ${keys} }\n`);
    const { document } = notebook('userFile: prices, fields: [{ name: id, heading: Number }]').notebook;
    const catalog = createCatalog(document, { userFiles: kept.files });
    const read = async () => (await catalog.open('P', document.files.P)).read(['ID']);
    expect((await read()).fields).toMatchObject([{ name: 'ID', heading: 'Number', origin: 'declared' }]);
    await catalog.writeUserFile('PRICES', 'replace', deliveryFrom(PRICES, ROWS.slice(7)), {});
    expect((await read()).table.numRows).toBe(3);
    await expect(catalog.open('Q', { userFile: 'PRICE' })).rejects.toSatisfy(
      coded('unknown-user-file', /Did you mean PRICES/),
    );
    const codes = ['userFile: X, path: x.csv', 'path: x.csv, log: true'].map(
      (keys) => notebook(keys).diagnostics[0].code,
    );
    expect(codes).toEqual(['user-file-keys', 'bad-value']);
  });
});

describe('deliveries', () => {
  const write = (name, mode, entries, rows, loose) =>
    kept.files.write(name, mode, deliveryFrom(layoutOf(...entries), rows, { loose }), {});

  test('another layout is refused with each difference', async () => {
    await expect(write('PRICES', 'append', ['ID N4', 'NAME D', 'COST N3.2'], [], ['NAME'])).rejects.toThrow(
      'These records have another layout than the user file PRICES: ID is N4 but N3 in the file, PRICE is missing and COST is not in the file.',
    );
  });

  test('loose sizes must fit a described file', async () => {
    const append = (row) =>
      write('PRICES', 'append', ['PRICE N9.3', 'name A9', 'ID A'], [row], ['PRICE', 'name', 'ID']);
    expect(listed(await append(['1.005', 'x', '']))).toEqual([
      '0 PRICE bad-value: "1.005" has more decimals than N3.2.',
    ]);
    await append(['1.5', 'x', '']);
    expect([(await kept.rows()).at(-1), await formats('PRICES')]).toEqual([
      ['', 'x', '1.50'],
      ['N3', 'A6', 'N3.2'],
    ]);
  });

  test("next month's data widens a file whose sizes followed the data, and an undo narrows it again", async () => {
    const loose = ['WHO', 'SUM', 'NOTE'];
    await write('MONTHS', 'append', ['WHO A3', 'SUM N3.1', 'NOTE A'], [['Ann', '100.5', '']], loose);
    const opened = await kept.changeable('MONTHS');
    await write('MONTHS', 'append', ['WHO A5', 'SUM N1.2', 'NOTE D'], [['Clerk', '0.25', '2030-02-01']], loose);
    expect(await formats('MONTHS')).toEqual(['A5', 'N3.2', 'D']);
    await kept.files.undo('MONTHS');
    expect([await formats('MONTHS'), await kept.rows('MONTHS')]).toEqual([['A3', 'N3.1', 'A'], [['Ann', '100.5', '']]]);
    await write('MONTHS', 'append', ['WHO A1', 'SUM N1.2', 'NOTE A'], [['B', '0.25', '']], loose);
    // A form that was opened before has its values in the old scale.
    await opened.apply(await changeOf(opened, 'add', [], { SUM: ['7.5'] }), {});
    expect((await kept.rows('MONTHS', ['SUM'])).flat()).toEqual(['100.50', '0.25', '7.50']);
  });

  test('a replace keeps the keys of the same fields, takes any other layout, and can be undone', async () => {
    const twice = [
      ['1', 'a', ''],
      ['1', 'b', ''],
    ];
    expect((await write('PRICES', 'replace', ['ID N1', 'NAME A1', 'PRICE N1'], twice)).outcome).toBe('problems');
    expect((await write('PRICES', 'replace', ['X A'], [['x']])).receipt).toMatchObject({ added: 1, deleted: 10 });
    await expect(kept.files.undo('PRICES', 'old')).rejects.toSatisfy(coded('stale-revision'));
    await kept.files.undo('PRICES');
    expect(await kept.rows()).toEqual(ROWS);
  });

  test('bad names and layouts are refused', async () => {
    const create = (name, ...entries) => kept.files.create(name, deliveryFrom(layoutOf(...entries), []));
    await expect(create('prices', 'X A')).rejects.toSatisfy(coded('name-taken'));
    await expect(create('../x', 'X A')).rejects.toSatisfy(coded('bad-name'));
    await expect(create('X')).rejects.toSatisfy(coded('bad-layout'));
    await expect(create('X', 'X A', 'X D')).rejects.toSatisfy(coded('bad-layout'));
  });

  test('an upload gets room for larger values, and has no repeating fields', async () => {
    const upload = async (name, text) =>
      deliveryOf(await openBytes({ name, bytes: new TextEncoder().encode(text) }, {}));
    await kept.files.create('UP', await upload('a.csv', 'WHO,SUM,DAY\nAnn,1.25,2030-01-01\n'));
    expect([await formats('UP'), await kept.rows('UP')]).toEqual([['A', 'N7.2', 'D'], [['Ann', '1.25', '2030-01-01']]]);
    await expect(upload('a.json', '[{"TAGS":["a","b"]}]')).rejects.toSatisfy(coded('repeating-field', /TAGS/));
  });
});

describe('keeping', () => {
  test('cleared records can be retrieved until their day', async () => {
    await kept.files.clear('PRICES');
    expect(await kept.files.clear('PRICES')).toMatchObject({
      status: 'cleared',
      count: 0,
      keptUntil: '2030-01-31T12:00:00.000Z',
    });
    expect(await kept.files.retrieve('PRICES')).toMatchObject({ status: 'in-use', count: 10 });
    await kept.files.clear('PRICES');
    kept.now = '2030-02-01';
    await expect(kept.files.retrieve('PRICES')).rejects.toSatisfy(coded('nothing-to-retrieve'));
    await kept.files.clear('PRICES', { forGood: true });
    expect(await kept.blockCount()).toBe(0);
  });

  test('a deleted file holds its name until its day', async () => {
    const create = () => kept.files.create('PRICES', deliveryFrom(PRICES, []));
    await kept.files.delete('PRICES');
    for (const use of [kept.rows, create])
      await expect(use()).rejects.toSatisfy(coded('deleted-user-file', /2030-01-31/));
    await kept.files.retrieve('PRICES');
    expect(await kept.rows()).toEqual(ROWS);
    await kept.files.delete('PRICES');
    kept.now = '2030-02-01';
    expect(await kept.files.list()).toEqual([]);
    await create();
    expect(await kept.blockCount()).toBe(0);
  });

  test('a file is used through its last day, and then needs a later one within the terms', async () => {
    kept.terms.expiryDays = 10;
    await kept.files.create('X', deliveryFrom(PRICES, ROWS));
    kept.now = '2030-01-11T23:59:59Z';
    expect(await kept.files.info('X')).toMatchObject({ status: 'in-use', expires: '2030-01-11' });
    kept.now = '2030-01-12';
    await expect(kept.rows('X')).rejects.toSatisfy(coded('expired-user-file'));
    expect((await kept.shelf.find('X')).purgeAt).toBe('2030-02-11T00:00:00.000Z');
    for (const [expires, code] of [
      [null, 'expiry-too-late'],
      ['2030-01-23', 'expiry-too-late'],
      ['2030-01-10', 'bad-value'],
      ['soon', 'bad-value'],
    ])
      await expect(kept.files.describe('X', { expires })).rejects.toSatisfy(coded(code));
    expect((await kept.files.describe('X', { expires: '2030-01-22' })).status).toBe('in-use');
  });

  test('a grantee undoes only their own change, and replaces records but not the layout', async () => {
    const find = async (name) => ({ ...(await kept.shelf.find(name)), isOwn: false, may: ['add', 'delete'] });
    const theirs = shelvedFiles({ ...kept.shelf, find, terms: async () => ({ user: 'clerk', retrievalDays: 30 }) });
    await kept.change('delete', [9]);
    await expect(theirs.undo('PRICES')).rejects.toSatisfy(coded('forbidden-change', /Only its owner/));
    const replace = (layout) => theirs.write('PRICES', 'replace', deliveryFrom(layout, []), {});
    await expect(replace(layoutOf('X A'))).rejects.toSatisfy(coded('layout-changed'));
    expect((await replace(PRICES)).receipt.deleted).toBe(9);
    expect((await theirs.undo('PRICES')).count).toBe(9);
    expect(kept.commits.at(-1).needs).toEqual(['add', 'delete']);
  });

  test('the log has each value that changed, and whole-file changes by their counts', async () => {
    await kept.change('delete', [9]);
    await kept.change(
      'update',
      [4, 0],
      { NAME: ['part 4', 'bolt'], PRICE: ['5', '0.5'] },
      { log: true, transaction: 'RAISE' },
    );
    await kept.files.undo('PRICES');
    kept.terms.log = true;
    await kept.change('add', [], { NAME: ['nut'] });
    await kept.change('delete', [1]);
    await kept.files.clear('PRICES');
    const log = await kept.files.openLog('PRICES');
    expect((await rowsOf(log, log.names.slice(1))).map(String)).toEqual([
      'owner,update,RAISE,1,1,NAME,part 0,bolt',
      'owner,update,RAISE,1,5,PRICE,4.50,5.00',
      'owner,undo,,2,1,NAME,bolt,part 0',
      'owner,undo,,2,5,PRICE,5.00,4.50',
      'owner,add,,3,#11,NAME,,nut',
      'owner,delete,,4,2,ID,2,',
      'owner,delete,,4,2,NAME,part 1,',
      'owner,delete,,4,2,PRICE,1.50,',
      'owner,clear,,5,,,9 records,0 records',
    ]);
  });
});

describe('as bytes', () => {
  const origin = {
    apply: (change, applying) => kept.files.apply('PRICES', unpackChange(packChange(change)), applying),
  };

  test('a file moves with its description', async () => {
    const info = await kept.files.unpack('COPY', await kept.files.pack('PRICES'));
    expect(info).toMatchObject({ description: 'List prices', fields: describedFields(PRICES) });
    expect(await kept.rows('COPY')).toEqual(ROWS);
  });

  test.each([
    ['user file', async () => openPacked(await kept.files.pack('PRICES'), origin).forChange()],
    ['changeable file', async () => unpackChangeable(await packChangeable(await kept.changeable()), origin)],
  ])('a page changes a %s that it got so', async (_, open) => {
    const file = await open();
    expect([await rowsOf(file), file.identifiedBy, file.may.length]).toEqual([ROWS, ['ID'], 3]);
    await file.apply(await changeOf(file, 'delete', [9, 4]), {});
    expect(await kept.rows()).toEqual(ROWS.toSpliced(9).toSpliced(4, 1));
  });

  test('damage is told, or else has touched no value', async () => {
    const bytes = await kept.files.pack('PRICES');
    const read = async (given) => rowsOf(openPacked(given));
    for (let at = 0; at < bytes.length; at++) {
      const outcome = await read(bytes.with(at, bytes[at] ^ 1)).catch((thrown) => thrown.diagnostics[0].code);
      expect([ROWS, 'damaged-file', 'unknown-format']).toContainEqual(outcome);
    }
    await expect(kept.files.unpack('X', bytes.subarray(0, -9))).rejects.toSatisfy(coded('damaged-file'));
    await expect(kept.files.unpack('X', bytes.with(8, 2))).rejects.toSatisfy(coded('unknown-format', /format 2/));
    await expect(kept.files.unpack('X', new TextEncoder().encode('A,B'))).rejects.toSatisfy(coded('unknown-format'));
  });
});
