import { describe, expect, test } from 'vitest';
import { parseNotebook, runTransaction } from '../../server/index.ts';
import { diagnosticsOf, json, notebookText, report, rows } from '../support/run.ts';
import { withPosition } from './marked.ts';

const BOATS = `TYPE,YARD,LENGTH,WIDTH,BUILT
Cutter,Kiel,8,2.5,2023-12-31
Cutter,Kiel,12,3.5,2024-01-01
Cutter,Kos,13,4,2024-03-31
Ketch,Kos,20,0,2024-04-01
Ketch,Bar,17,5,2024-04-02
Ketch,Bar,19,,
`;
const SIZES = [
  [8, 12],
  [13, 16],
  [17, 20],
];
const table = (tabular, more = {}) => ({ type: 'tabular', tabular, ...more });
const widths = (tabular, more) =>
  table({ control: [{ field: 'TYPE' }], analyze: 'WIDTH', across: 'LENGTH', ranges: SIZES, ...tabular }, more);
const nested = (records) => [{ F: {} }, { files: { F: Buffer.from(JSON.stringify(records)) } }];

describe("the user's guide, chapter 15", () => {
  test('count, least and greatest width of each type, by ranges of length', async () => {
    const result = await json(BOATS, widths({ functions: ['COUNT', 'MIN', 'MAX'] }));
    expect(result.fields.map(({ name }) => name)).toEqual(['TYPE', 'LENGTH', 'WIDTH-CNT', 'WIDTH-MIN', 'WIDTH-MAX']);
    expect(result.records.map(Object.values)).toEqual([
      ['Cutter', '8-12', 2, '2.5', '3.5'],
      ['Cutter', '13-16', 1, '4.0', '4.0'],
      ['Ketch', '17-20', 1, '5.0', '5.0'],
    ]);
    expect(result.breaks.map(({ level, values }) => [level, values.WIDTH.CNT])).toEqual([
      [1, 3],
      [1, 1],
      ['grand', 4],
    ]);
    expect(result.breaks[2].columns[0]).toEqual({
      label: '8-12',
      values: { WIDTH: { CNT: 2, MIN: '2.5', MAX: '3.5' } },
    });
    expect(result.tabular).toEqual({
      columns: ['8-12', '13-16', '17-20'],
      leftOut: { outside: 0, empty: 1, zeros: 1 },
    });
    expect([result.count, result.warnings]).toEqual([6, []]);
  });

  test('zeros count only when they are included', async () => {
    const last = async (includeZeros) =>
      (await rows(BOATS, widths({ functions: ['CNT', 'AVERAGE', 'MIN'], includeZeros }))).at(-1);
    expect(await last(false)).toEqual(['Ketch', '17-20', 1, '5.00', '5.0']);
    expect(await last(true)).toEqual(['Ketch', '17-20', 2, '2.50', '0.0']);
  });

  test('three characters of a control field', async () => {
    const towns = 'TOWN,K\nBern,x\nBonn,x\nBerlin,x\n';
    expect(await rows(towns, table({ control: [{ field: 'TOWN', chars: 3 }], across: 'K' }))).toEqual([
      ['Ber', 'x', 2],
      ['Bon', 'x', 1],
    ]);
  });

  test('an increment of 10 begins with the lowest age, or where from says', async () => {
    const ages = (more) =>
      rows(
        'AGE,K\n33,x\n23,x\n32,x\n58,x\n',
        table({ control: [{ field: 'AGE', increment: 10, ...more }], across: 'K' }),
      );
    expect((await ages()).join(' ')).toBe('23,x,2 33,x,1 53,x,1');
    expect((await ages({ from: 100, descending: true })).join(' ')).toBe('50,x,1 30,x,2 20,x,1');
  });

  test('without an across field, the analyze field is taken; a star is the lowest or highest value', async () => {
    const ranges = [
      ['*', 3.5],
      [3.6, '*', 'wide'],
    ];
    expect(await rows(BOATS, table({ analyze: 'WIDTH', ranges }))).toEqual([
      ['*-3.5', '6.0'],
      ['wide', '9.0'],
    ]);
  });
});

describe('columns', () => {
  test('one for each value, with the empty one first', async () => {
    expect((await rows(BOATS, table({ across: { field: 'BUILT', breakOn: 'quarter' } }))).join(' ')).toBe(
      ',1 2023-Q4,1 2024-Q1,2 2024-Q2,2',
    );
  });

  test('records in no range are counted, and the first is named', async () => {
    const { warnings, tabular } = await json(BOATS, widths({ ranges: [[12, 17]] }));
    expect(tabular.leftOut.outside).toBe(3);
    expect(warnings).toEqual([
      {
        code: 'outside-ranges',
        message: expect.stringMatching(/^3 records are in no range.* record 1 of F, whose LENGTH is 8\./),
      },
    ]);
  });

  test('a date that ends a range of times stands for its whole day', async () => {
    const ranges = [
      ['*', '31/01/2024'],
      ['01/02/2024', '*'],
    ];
    const times = 'AT\n2024-01-31 23:59:59\n2024-02-01 00:00:00\n2024-02-01 08:00:00\n';
    const found = await rows(times, table({ across: 'AT', ranges }, { options: { dates: 'dmy' } }));
    expect(found.map(([, count]) => count)).toEqual([1, 2]);
  });

  test('text is compared whole, or by its first characters', async () => {
    const ranges = [
      ['A', 'B'],
      ['C', 'K'],
    ];
    expect((await json(BOATS, table({ across: 'YARD', ranges }))).warnings[0].message).toMatch(
      /^6 records.*give across chars/,
    );
    expect((await rows(BOATS, table({ across: { field: 'YARD', chars: 1 }, ranges }))).join(' ')).toBe('A-B,2 C-K,4');
  });

  test('floats step as their decimals do, and their totals lose nothing to the cells', async () => {
    const floats = 'X,V\n3e-1,1e16\n3.5e-1,1e0\n1e-1,-1e16\n';
    const { records, breaks } = await json(floats, table({ across: { field: 'X', increment: 0.1 }, analyze: 'V' }));
    expect(records.map(({ X }) => X)).toEqual([0.1, 0.3]);
    expect(breaks[0].values.V.SUM).toBe(1);
  });

  test('one field down and across gets two names', async () => {
    const { records } = await json(BOATS, table({ control: [{ field: 'BUILT', breakOn: 'year' }], across: 'BUILT' }));
    expect(records[1]).toEqual({ BUILT: '2023', BUILT_2: '2023-12-31', 'RECORDS-CNT': 1 });
  });

  test('too many are refused, with advice', async () => {
    const many = `N\n${Array.from({ length: 401 }, (_, i) => i + 1).join('\n')}\n`;
    const [fault] = await diagnosticsOf(() => json(many, table({ across: 'N' })));
    expect(fault).toMatchObject({
      code: 'too-many-columns',
      line: 1,
      message: expect.stringMatching(/401 columns.*Give ranges/),
    });
    expect(await rows(many, table({ across: 'N' }, { selection: 'N > 1' }))).toHaveLength(400);
  });

  test('a file without values gives an empty table', async () => {
    const empty = table({
      control: [{ field: 'A', increment: 5 }],
      analyze: 'B',
      functions: ['SUM', 'AVG', 'TOT'],
      ranges: [[9, 10]],
    });
    expect(await rows('A,B\n', empty)).toEqual([]);
    expect((await json('A,B,C\n,,x\n', empty)).tabular.leftOut.outside).toBe(1);
  });
});

describe('with the rest of a transaction', () => {
  const STAFF = [
    { dept: 'A', lang: ['de', 'en'], pay: [10, 0, 30] },
    { dept: 'B', lang: ['de'], pay: [5] },
  ];
  const [FILES, given] = nested(STAFF);

  test('a repeating analyze field is covered whole, or as its row or subscripts say', async () => {
    const pay = async (analyze, worksheet) =>
      (await rows(FILES, table({ across: 'dept', analyze, functions: ['CNT', 'SUM'] }, { worksheet }), given)).join(
        ' ',
      );
    expect(await pay('pay')).toBe('A,2,40 B,1,5');
    expect(await pay('pay(1)')).toBe('A,1,10 B,1,5');
    expect(await pay('pay', [{ field: 'pay', occurrences: '2:3' }])).toBe('A,1,30');
  });

  test('a repeating axis needs an occurrence or flattening', async () => {
    const [fault] = await diagnosticsOf(() => json(FILES, table({ across: 'lang' }), given));
    expect(fault).toMatchObject({ code: 'repeating-field', message: expect.stringContaining('options.flatten') });
    expect((await json(FILES, table({ across: 'lang(1)' }), given)).records).toEqual([
      { 'lang(1)': 'de', 'RECORDS-CNT': 2 },
    ]);
    for (const flatten of ['before', 'after'])
      expect((await rows(FILES, table({ across: 'lang' }, { options: { flatten } }), given)).join(' ')).toBe(
        'de,2 en,1',
      );
  });

  test("under outerLoop, a primary record's value counts once in each figure", async () => {
    const files = { O: 'ID,FREIGHT\n1,10\n2,5\n', L: 'ID,SHOP,KIND\n1,p,a\n1,p,a\n1,p,b\n1,q,a\n2,q,b\n' };
    const { records, breaks } = await json(
      files,
      table(
        { control: ['SHOP'], across: 'KIND', analyze: 'FREIGHT', functions: ['SUM', 'TOT'] },
        { link: { file: 'L', from: 'ID', to: 'ID' }, options: { outerLoop: true } },
      ),
    );
    expect(records.map(Object.values).join(' ')).toBe('p,a,10,10 p,b,10,10 q,a,10,10 q,b,5,15');
    expect(breaks.map(({ values }) => Object.values(values.FREIGHT)).join(' ')).toBe('10,10 15,15 15,15');
  });

  test('user fields, top and legacy apply', async () => {
    const worksheet = [{ field: 'TWICE', define: 'N2', sort: 'SD1' }];
    const twice = (options) =>
      rows(
        BOATS,
        table(
          { across: 'TYPE', analyze: 'TWICE', functions: ['AVG'] },
          { worksheet, calculation: 'TWICE = 2 * LENGTH', options },
        ),
      );
    expect((await twice({ top: 4 })).join(' ')).toBe('Cutter,26.00 Ketch,37.33');
    expect((await twice({ top: 4, legacy: true })).join(' ')).toBe('Cutter,26 Ketch,37');
  });

  test('CSV and a later transaction get the filled cells', async () => {
    expect(await (await report(BOATS, widths(), { format: 'csv' })).text()).toBe(
      'TYPE,LENGTH,WIDTH-SUM\nCutter,8-12,6.0\nCutter,13-16,4.0\nKetch,17-20,5.0\n',
    );
    const notebook = JSON.parse(notebookText(BOATS, widths()));
    notebook.transactions.push({ name: 'BIG', file: 'REPORT', selection: "WIDTH-SUM > 4 AND LENGTH ST '17'" });
    expect((await runTransaction(parseNotebook(JSON.stringify(notebook)))).count).toBe(1);
  });
});

describe('bad input', () => {
  test.each([
    ['across: LENGTH, ranges: [[8, 12], [«12», 16]]', 'overlapping-ranges', '13'],
    ['across: WIDTH, ranges: [[1, 2], [«2», "*"]]', 'overlapping-ranges', '2.1'],
    ['across: LENGTH, ranges: [["*", 12], «[9, 10]»]', 'overlapping-ranges', undefined],
    [
      'across: BUILT, ranges: [[2024-01-01, 2024-01-31], [«2024-01-31», 2024-02-29]]',
      'overlapping-ranges',
      '2024-02-01',
    ],
    ['across: YARD, ranges: [[a, m], «[K, z]»]', 'overlapping-ranges', undefined],
    ['across: LENGTH, ranges: [«[16, 9]»]', 'bad-range', '[9, 16]'],
    ['across: LENGTH, ranges: [«[16]»]', 'bad-range', undefined],
    ['across: LENGTH, ranges: [[1, «ten»]]', 'bad-range', undefined],
    ['across: BUILT, ranges: [[«2024-02-30», "*"]]', 'bad-range', undefined],
    ['across: LENGTH, ranges: [[1, 2, A], «[3, 4, A]»]', 'duplicate-value', undefined],
    ['across: { field: LENGTH, «increment»: 5 }, ranges: [[1, 2]]', 'bad-value', undefined],
    ['across: YARD, control: [{ field: LENGTH, chars: 1, «increment»: 5 }]', 'bad-value', undefined],
    ['across: YARD, control: [{ field: LENGTH, increment: «0» }]', 'bad-value', undefined],
    ['across: YARD, control: [{ field: LENGTH, increment: «0.5» }]', 'bad-value', undefined],
    ['across: YARD, control: [{ field: LENGTH, «from»: 5 }]', 'bad-value', undefined],
    ['across: YARD, control: [{ field: TYPE, «increment»: 5 }]', 'type-mismatch', undefined],
    ['across: { field: YARD, breakOn: «month» }', 'type-mismatch', undefined],
    ['across: YARD, control: [«TYPO»]', 'unknown-field', 'TYPE'],
    ['analyze: «WIDHT»', 'unknown-field', 'WIDTH'],
    ['across: YARD, analyze: TYPE, functions: [MAX, «SUM»]', 'type-mismatch', undefined],
    ['across: YARD, functions: [«SUM»]', 'missing-key', undefined],
    ['across: YARD, analyze: WIDTH, functions: [«SUMM»]', 'bad-value', 'SUM'],
    ['across: «"*PAGE-NUMBER"»', 'page-variable', undefined],
  ])('%s', async (keys, code, fix) => {
    const marked = `fanfold: 1\nfiles: { F: { csv: ${JSON.stringify(BOATS)} } }\ntransactions:\n  - name: T\n    file: F\n    tabular: { ${keys} }\n`;
    const text = marked.replace(/[«»]/g, '');
    const faults = await diagnosticsOf(() => runTransaction(parseNotebook(text)));
    expect(faults.map((each) => [withPosition(text, each), each.code, each.fix])).toEqual([[marked, code, fix]]);
  });
});
