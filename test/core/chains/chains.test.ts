import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chainOf, parseNotebook as parse, planTransaction, runPlan, updatedMemories } from '../../../core/index.ts';
import { createCatalog } from '../../../datasets/index.ts';
import { checkNotebook, parseNotebook, renderResult, runTransaction } from '../../../server/index.ts';
import { countOf, notebookOf } from '../../../server/runs/run-notebook.ts';
import { diagnosticsOf, NOW, show } from '../../support/run.ts';

const SALES = 'TOWN,QTY,PRICE,DAY\nBonn,2,9.50,2026-01-05\nBern,6,0.10,2026-02-01\nBonn,7,8.25,2026-02-09\nChur,4,,\n';
const TOWNS = {
  name: 'TOWNS',
  file: 'F',
  level: 'summary',
  worksheet: show({ field: 'TOWN', sort: 'C1' }, { field: 'QTY', functions: ['SUM'] }),
};
const LIST = { name: 'LIST', file: 'F' };
const STAFF = JSON.stringify([
  {
    NAME: 'Ada',
    HOME: { CITY: 'Bonn' },
    PAY: [
      { YEAR: 2024, BONUS: [1, 2] },
      { YEAR: 2025, BONUS: [3] },
    ],
  },
  { NAME: 'Bo', HOME: { CITY: 'Chur' }, PAY: [] },
]);
const staff = { files: { F: new TextEncoder().encode(STAFF) } };

const textOf = (transactions, file = {}) =>
  JSON.stringify({ fanfold: 1, files: { F: { csv: SALES, ...file } }, transactions }, null, 1);
async function output(transactions, options = {}, file = {}) {
  const result = await runTransaction(parseNotebook(textOf(transactions, file)), { now: NOW, ...options });
  return (await renderResult(result, { format: 'json', ...options })).text();
}
const json = async (...given) => JSON.parse(await output(...given));
const rows = async (...given) => (await json(...given)).records.map(Object.values);
const check = (...given) => checkNotebook(parseNotebook(textOf(...given)));

describe('what a reader gets', () => {
  test('a summary has a record for each deepest group', async () => {
    const best = { name: 'BEST', file: 'towns', worksheet: show('TOWN', { field: 'QTY-SUM', sort: 'SD1' }) };
    expect(await rows([TOWNS, { ...best, options: { top: 2 } }])).toEqual([
      ['Bonn', '9'],
      ['Bern', '6'],
    ]);
  });

  test('a lookup finds the total of a group, and a link every record', async () => {
    const share = {
      name: 'SHARE',
      file: 'F',
      lookups: [{ file: 'TOWNS', from: 'TOWN', to: 'TOWN' }],
      worksheet: show({ field: 'SHARE', define: 'N3.1' }),
      calculation: 'ROUNDED SHARE = QTY / TOWNS.QTY-SUM * 100',
    };
    expect((await rows([TOWNS, share])).flat()).toEqual(['22.2', '100.0', '77.8', '100.0']);
    const linked = {
      name: 'R',
      file: 'TOWNS',
      link: { file: 'LIST', from: 'TOWN', to: 'TOWN' },
      worksheet: show('QTY'),
    };
    expect((await rows([TOWNS, LIST, linked])).flat()).toEqual(['6', '2', '7', '4']);
  });

  test('a tabular report has a record for each filled cell', async () => {
    const tabular = {
      control: ['TOWN'],
      across: 'QTY',
      ranges: [
        [0, 4],
        [5, 9],
      ],
      analyze: 'QTY',
      functions: ['SUM'],
    };
    const cells = await rows([
      { ...LIST, tabular },
      { name: 'R', file: 'LIST', selection: "TOWN = 'Bonn'" },
    ]);
    expect(cells).toEqual([
      ['Bonn', '0-4', '2'],
      ['Bonn', '5-9', '7'],
    ]);
  });

  test('formats, wide numbers and empty values stay exactly as they are', async () => {
    const wide = {
      ...LIST,
      worksheet: show('TOWN', 'PRICE', 'DAY', { field: 'BIG', define: 'P30.8' }),
      calculation: 'BIG = QTY * 100000000000000000000001 / 3',
    };
    const [direct, chained] = [await json([wide]), await json([wide, { name: 'R', file: 'LIST' }])];
    expect(chained.records[0].BIG).toBe('66666666666666666666667.33333333');
    expect([chained.fields, chained.records]).toEqual([direct.fields, direct.records]);
  });

  test('repeating fields and groups stay, and a flattened field no longer repeats', async () => {
    const reader = { name: 'R', file: 'LIST', worksheet: show('HOME', 'PAY'), selection: 'BONUS(2,1) = 3' };
    expect(await rows([LIST, reader], staff)).toEqual([['Bonn', ['2024', '2025'], [['1', '2'], ['3']]]]);
    const flat = { ...LIST, worksheet: show('NAME', 'YEAR'), options: { flatten: 'after' } };
    const sorted = { name: 'R', file: 'LIST', worksheet: show({ field: 'YEAR', sort: 'SD1' }) };
    expect(await rows([flat, sorted], staff)).toEqual([['2025'], ['2024'], [null]]);
  });

  test.each([
    ['9.99', '17.75'],
    ['^$Z.99-', '$17.75'],
    ['*Z.9', '17.8'],
    ['+Z.99', '+17.75'],
  ])('headings stay, and the mask %s grows for a sum but does not print a count', async (mask, sum) => {
    const price = { field: 'PRICE', heading: 'Takings', mask, functions: ['CNT', 'SUM'] };
    const chain = [
      { ...TOWNS, worksheet: show({ field: 'TOWN', sort: 'C1' }, price) },
      { name: 'R', file: 'TOWNS', selection: "TOWN = 'Bonn'" },
    ];
    const text = await output(chain, { format: 'text' });
    expect(text).toMatch(/TOWN +Takings CNT +Takings\n/);
    expect(
      text
        .split('\n')
        .find((line) => line.startsWith('Bonn'))
        .trim()
        .split(/ +/),
    ).toEqual(['Bonn', '2', sum]);
  });

  test('reading through a plain list changes no report', () => {
    const record = fc.tuple(
      fc.constantFrom('a', 'B', 'é', ''),
      fc.option(fc.bigInt(-(10n ** 20n), 10n ** 20n), { nil: '' }),
    );
    const worksheet = show({ field: 'K', sort: 'CD1' }, { field: 'V', functions: ['SUM', 'MIN', 'NCNT'] });
    return fc.assert(
      fc.asyncProperty(fc.array(record, { maxLength: 12 }), async (records) => {
        const csv = `N,K,V\n${records.map((each) => `1,${each.join()}\n`).join('')}`;
        const through = await json([LIST, { name: 'R', file: 'LIST', worksheet }], {}, { csv });
        expect(through).toEqual(await json([{ name: 'R', file: 'F', worksheet }], {}, { csv }));
      }),
      { seed: 5, numRuns: 40 },
    );
  });
});

describe('one run', () => {
  const least = (name, file, value) => ({
    name,
    file,
    selection: 'QTY >= LEAST',
    worksheet: [...show('TOWN', 'QTY'), { field: 'LEAST', define: 'N2', input: true, default: value }],
  });

  test('a transaction that is read twice runs once, and warns once, by its name', async () => {
    const base = { ...LIST, worksheet: show('TOWN', { field: 'X', define: 'N3' }), calculation: 'X = 1 / PRICE' };
    const last = { name: 'R', file: 'A', lookups: [{ file: 'B', from: 'TOWN', to: 'TOWN' }] };
    const { document } = parse(
      textOf([base, { name: 'A', file: 'LIST' }, { name: 'B', file: 'LIST' }, last]),
      'n',
    ).notebook;
    const started = [];
    const onProgress = ({ step, subject, share }) => step === 'running' && !share && started.push(subject);
    const settings = { environment: { now: 0 }, onProgress };
    const { plan } = await planTransaction(document, 3, createCatalog(document, {}), undefined, {}, settings);
    const { warnings } = await runPlan(plan, settings);
    expect(started).toEqual(['LIST', 'R']);
    expect(warnings).toMatchObject([{ code: 'division-by-zero', message: expect.stringMatching(/^In LIST: /) }]);
    expect(chainOf(document, 3)).toEqual([0, 1, 2]);
  });

  test('one value serves every input of its name, and shows once', async () => {
    const chain = [least('A', 'F', '3'), least('B', 'A', '5')];
    expect(await rows(chain, { inputs: { least: '1' } })).toHaveLength(4);
    expect(await output(chain, { inputs: { LEAST: '7' }, format: 'text' })).toMatch(/Inputs: LEAST = 7\n/);
    expect(await output(chain, { format: 'text' })).toMatch(/Inputs: A.LEAST = 3, LEAST = 5\n/);
  });

  test("an earlier transaction's input is asked for, checked and suggested", async () => {
    const chain = [least('A', 'F'), { name: 'B', file: 'A' }];
    expect(await rows(chain, { inputs: { LEAST: '7' } })).toEqual([['Bonn', '7']]);
    const refusal = (inputs) => diagnosticsOf(() => output(chain, { inputs }));
    expect(await refusal({})).toMatchObject([{ code: 'missing-input' }]);
    expect(await refusal({ LEAST: 'x' })).toMatchObject([{ code: 'bad-input' }]);
    expect(await refusal({ LEASTT: '1' })).toMatchObject([
      { code: 'unknown-input', message: expect.stringContaining('Did you mean LEAST?') },
    ]);
    expect(await check(chain)).toEqual([]);
  });

  test('the clock, the limits and a pause are shared, and data changes are not', async () => {
    const dated = { ...LIST, worksheet: show('QTY', { field: 'AT', define: 'T' }), calculation: 'AT = *TIMX' };
    const reader = { name: 'R', file: 'LIST', selection: 'AT = *TIMX AND QTY < 5' };
    const changes = [{ record: 2, field: 'QTY', value: '1' }];
    expect(await rows([dated, reader], { changes })).toEqual([
      ['2', NOW],
      ['1', NOW],
    ]);

    const linked = { name: 'L', file: 'F', link: { file: 'LIST', from: 'TOWN', to: 'TOWN' }, worksheet: show('TOWN') };
    const run = {
      notebook: notebookOf(textOf([LIST, linked, { name: 'R', file: 'L' }]), 'n'),
      environment: { now: 0 },
    };
    expect((await countOf(run)).count).toBe(6);
    expect(await diagnosticsOf(() => countOf({ ...run, maxLinkedRecords: 5 }))).toMatchObject([{ code: 'limit' }]);
    await expect(countOf({ ...run, pause: () => Promise.reject(new Error('given up')) })).rejects.toThrow('given up');
  });

  test('a check finds the faults of each transaction once, and runs nothing', async () => {
    const failing = { ...LIST, worksheet: show({ field: 'X', define: 'N1' }), calculation: 'X = QTY * 9' };
    expect(await check([failing, { name: 'R', file: 'LIST' }])).toEqual([]);
    const misspelt = await check([
      TOWNS,
      { name: 'R', file: 'TOWNS', selection: 'QTY-SUMM > 1' },
      { name: 'S', file: 'R' },
    ]);
    expect(misspelt).toMatchObject([{ code: 'unknown-field', fix: 'QTY-SUM', path: ['transactions', 1, 'selection'] }]);
  });

  test('a long chain runs', async () => {
    const links = Array.from({ length: 300 }, (_, i) => ({ name: `T${i}`, file: i ? `T${i - 1}` : 'F' }));
    expect(await rows(links)).toEqual(await rows([LIST]));
  });
});

describe('names', () => {
  test('a file wins over a transaction of its name', async () => {
    const named = { name: 'f', file: 'F', selection: 'QTY = 2' };
    expect(await rows([named])).toHaveLength(1);
    expect(await rows([named, { name: 'R', file: 'f' }])).toHaveLength(4);
  });

  test('a later transaction can be read', async () =>
    expect(await rows([{ name: 'R', file: 'TOWNS' }, TOWNS], { transaction: 'R' })).toHaveLength(3));

  test('a cycle is named whole, where it is entered, and stops only what needs it', async () => {
    const lookups = [{ file: 'C', from: 'TOWN', to: 'TOWN' }];
    const chain = [
      { name: 'A', file: 'F', lookups },
      { name: 'B', file: 'A' },
      { name: 'C', file: 'B' },
      LIST,
      { name: 'D', file: 'A' },
    ];
    const [found, ...others] = await diagnosticsOf(() => output(chain));
    expect(others).toEqual([]);
    expect(found).toMatchObject({ code: 'transaction-cycle', excerpt: expect.stringContaining('"file": "C"') });
    expect(found.message).toMatch(/^A reads C, which reads B, which reads A\./);
    expect(await rows(chain, { transaction: 'LIST' })).toHaveLength(4);
  });

  test.each([
    [{ file: 'R' }, 'transaction-cycle', 'R reads itself'],
    [{ file: 'TOWNZ' }, 'unknown-file', 'Did you mean TOWNS?'],
    [{ file: 'TOWNS', sql: 'SELECT 1' }, 'not-a-database', 'TOWNS is neither'],
    [{ file: 'TOWNS', link: { file: 'TOWNS', from: 'TOWN', to: 'TOWN' } }, 'duplicate-name', 'a second transaction'],
  ])('%j is refused', async (keys, code, words) =>
    expect(await check([TOWNS, { name: 'R', ...keys }])).toMatchObject([
      { code, message: expect.stringContaining(words) },
    ]),
  );
});

describe('drift', () => {
  const reader = { name: 'R', file: 'LIST', worksheet: show({ field: 'QTY', sort: 'S1' }) };

  test("an earlier transaction's missing field stops its reader", async () => {
    const file = { csv: 'TOWN,QUANTITY\nBonn,1\n', remembered: { TOWN: 'A4', QTY: 'N1' } };
    const found = await diagnosticsOf(() => output([TOWNS, { name: 'R', file: 'TOWNS' }], {}, file));
    expect(found).toMatchObject([{ code: 'missing-field', drift: { field: 'QTY', rename: 'QUANTITY' } }]);
  });

  test('a field that comes through a list of everything is remembered and compared for its reader', async () => {
    const { document } = parse(textOf([LIST, reader]), 'n').notebook;
    expect([...(await updatedMemories(document, createCatalog(document, {})))]).toEqual([['F', { QTY: 'N1' }]]);
    const remembered = { QTY: 'N1' };
    const { warnings } = await json([LIST, reader], {}, { csv: 'TOWN,QTY\nBonn,many\n', remembered });
    expect(warnings).toMatchObject([{ code: 'retyped-field' }]);
    const missing = await check([LIST, reader], { csv: 'TOWN,N\nBonn,1\n', remembered });
    expect(missing).toMatchObject([{ code: 'missing-field', drift: { uses: [{ transaction: 'R' }] } }]);
  });
});
