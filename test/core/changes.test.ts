import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diagnosticsOf, json, report, rows, show } from '../support/run.ts';

const SALES = 'TOWN,QTY,PRICE,DAY\nBonn,2,9.50,2026-01-05\nBern,6,0.10,2026-02-01\nBonn,7,8.25,2026-02-09\nChur,4,,\n';
const BY_TOWN = { worksheet: show({ field: 'TOWN', sort: 'C1' }, { field: 'QTY', functions: ['SUM'] }) };
const changed = (...all) => ({ changes: all.map(([record, field, value]) => ({ record, field, value })) });
const sums = ({ breaks }) => breaks.map(({ keys, values }) => [keys.TOWN, Object.values(values)[0].SUM]);

test('a changed value is in the records and the totals, and every format says so', async () => {
  const options = changed([2, 'qty', '12345'], [2, 'TOWN', 'Bonn'], [4, 'QTY', '']);
  const result = await json(SALES, BY_TOWN, options);
  expect(sums(result)).toEqual([
    ['Bern', '6'],
    ['Bonn', '12352'],
    ['Chur', '0'],
    [undefined, '12358'],
  ]);
  expect(result).toMatchObject({ changed: { records: 2, values: 2 }, warnings: [{ code: 'data-changed' }] });
  expect(await (await report(SALES, BY_TOWN, options)).text()).toContain('2 values changed in 2 records');
  expect((await report(SALES, BY_TOWN, { ...options, format: 'csv' })).warnings).toMatchObject([
    { code: 'data-changed' },
  ]);
});

test('the value that a field has already is no change', async () =>
  expect(await json(SALES, {}, changed([1, 'PRICE', '9.5'], [4, 'DAY', '']))).toEqual(await json(SALES)));

test('an edited control field moves its record to its group', async () => {
  const result = await json(SALES, BY_TOWN, changed([1, 'TOWN', 'Chur'], [3, 'TOWN', 'Aachen-Brand']));
  expect(sums(result)).toEqual([
    ['Aachen-Brand', '7'],
    ['Bonn', '2'],
    ['Chur', '10'],
    [undefined, '19'],
  ]);
});

test('a subfield follows its field, also as a control field', async () => {
  const worksheet = show({ field: 'INITIAL', define: 'A1', of: 'TOWN', sort: 'C1' }, 'TOWN');
  expect((await rows(SALES, { worksheet }, changed([1, 'TOWN', 'Zug']))).at(-1)).toEqual(['Z', 'Zug']);
});

test('nothing is selected or calculated again', async () => {
  const transaction = {
    worksheet: show('QTY', { field: 'TWICE', define: 'N2' }),
    selection: 'QTY > 6',
    calculation: 'TWICE = 2 * QTY',
  };
  expect(await rows(SALES, transaction, changed([1, 'QTY', '1']))).toEqual([['1', '14']]);
});

test('a summary and a table follow the records behind them', async () => {
  expect(sums(await json(SALES, { ...BY_TOWN, level: 'summary' }, changed([1, 'QTY', '1'])))[0]).toEqual(['Bern', '1']);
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
  const table = await report(SALES, { tabular }, { ...changed([2, 'TOWN', 'Bonn']), format: 'csv' });
  expect((await table.text()).trim().split(/\r?\n/).slice(1)).toEqual(['Bonn,0-4,2', 'Bonn,5-9,13', 'Chur,0-4,4']);
});

test('under outerLoop, a primary field changes in every record that it links to', async () => {
  const files = { ORDER: 'ID,FREIGHT\n1,5\n2,7\n', LINE: 'ID,N\n1,1\n1,2\n2,3\n' };
  const transaction = {
    link: { file: 'LINE', from: 'ID', to: 'ID' },
    worksheet: show({ field: 'FREIGHT', functions: ['SUM'] }),
    options: { outerLoop: true },
  };
  const result = await json(files, transaction, changed([2, 'FREIGHT', '1']));
  expect([result.records.map(({ FREIGHT }) => FREIGHT), sums(result)]).toEqual([['1', '1', '7'], [[undefined, '8']]]);
});

test('every change that cannot be made is refused, with its reason', async () => {
  const file = {
    csv: SALES,
    fields: [
      { name: 'TOWN', format: 'A4' },
      { name: 'QTY', format: 'N2' },
    ],
  };
  const cases = [
    [[1, 'TOWN', 'Basel'], '"Basel" is longer than A4'],
    [[1, 'QTY', '100'], 'does not fit N2'],
    [[2, 'QTY', 'many'], 'is not a number'],
    [[3, 'QTY', '1.5'], 'is not a whole number'],
    [[1, 'PRICE', '1.005'], 'has more than 2 decimals'],
    [[1, 'DAY', '2026-02-30'], 'is not a date'],
    [[5, 'QTY', '1'], 'The report has 4 records'],
    [[1, 'PRISE', '1'], 'Did you mean PRICE?'],
    [[1, 'QTY(1)', '1'], 'QTY does not repeat'],
    [[4, 'qty', '2'], 'already has another change'],
  ];
  const options = changed([4, 'QTY', '1'], ...cases.map(([change]) => change));
  const found = await diagnosticsOf(() => json({ F: file }, {}, options));
  expect(found).toMatchObject(
    cases.map(([, words]) => ({ code: 'bad-change', message: expect.stringContaining(words) })),
  );
});

test('a change to a file gives the report that changing the file would give', () => {
  const amount = fc.oneof(fc.bigInt(-99n, 99n), fc.bigInt(-(10n ** 25n), 10n ** 25n)).map(String);
  const record = fc.tuple(fc.constantFrom('a', 'b', 'cc', ''), amount);
  const worksheet = show({ field: 'TOWN', sort: 'C1' }, { field: 'QTY', sort: 'SD2', functions: ['SUM', 'MAX'] });
  const csv = (records) => `TOWN,QTY\n${records.map((each) => `${each.join()}\n`).join('')}`;
  return fc.assert(
    fc.asyncProperty(
      fc.array(record, { minLength: 1, maxLength: 8 }),
      fc.nat(),
      record,
      async (records, pick, next) => {
        const before = (await rows(csv(records), { worksheet })).map(([town, qty]) => [town ?? '', qty]);
        const at = pick % before.length;
        const edited = await json(
          csv(records),
          { worksheet },
          changed([at + 1, 'TOWN', next[0]], [at + 1, 'QTY', next[1]]),
        );
        const expected = await json(csv(before.with(at, next)), { worksheet });
        expect([edited.records, edited.breaks]).toEqual([expected.records, expected.breaks]);
      },
    ),
    { seed: 15, numRuns: 60 },
  );
});

describe('repeating fields', () => {
  const STAFF = [
    {
      NAME: 'Ada',
      PAY: [
        { YEAR: 2024, BONUS: [1, 2] },
        { YEAR: 2025, BONUS: [3] },
      ],
    },
    { NAME: 'Bo', PAY: [] },
  ];
  const files = { F: new TextEncoder().encode(JSON.stringify(STAFF)) };
  const edit = (transaction, ...all) => rows({ F: {} }, transaction, { files, ...changed(...all) });

  test('an occurrence is changed or added, in one dimension or two', async () => {
    const all = [
      [1, 'BONUS(1,2)', '20'],
      [1, 'bonus(2, 3)', '5'],
      [2, 'BONUS(2,1)', '7'],
      [2, 'YEAR(1)', '1999'],
    ];
    expect(await edit({}, ...all)).toEqual([
      [
        'Ada',
        ['2024', '2025'],
        [
          ['1', '20'],
          ['3', null, '5'],
        ],
      ],
      ['Bo', ['1999'], [[], ['7']]],
    ]);
    const worksheet = show('NAME', 'YEAR', { field: 'BONUS', functions: ['SUM'] });
    expect(await (await report({ F: {} }, { worksheet }, { files, ...changed(...all) })).text()).toMatch(
      /1999\n +7\n[^]* 36\n/,
    );
  });

  test('occurrences keep their numbers where only some print, and one that prints twice has one value', async () => {
    const worksheet = show({ field: 'YEAR', occurrences: '2:3' }, 'YEAR(2)');
    expect((await edit({ worksheet }, [1, 'YEAR(2)', '2030']))[0]).toEqual([['2030'], '2030']);
    expect(await diagnosticsOf(() => edit({ worksheet }, [1, 'YEAR(1)', '1']))).toMatchObject([
      { message: expect.stringContaining('does not print that occurrence') },
    ]);
  });

  test.each(['before', 'after'])('flattened %s the stages, each occurrence is a record', async (flatten) => {
    const transaction = { worksheet: show('NAME', 'YEAR'), options: { flatten } };
    expect(await edit(transaction, [2, 'YEAR', '2030'])).toEqual([
      ['Ada', '2024'],
      ['Ada', '2030'],
      ['Bo', null],
    ]);
  });

  test.each([
    ['BONUS(1)', 'as in BONUS(1,1)'],
    ['YEAR', 'as in YEAR(1)'],
    ['YEAR(0)', 'count from 1'],
    ['YEAR(99999999999)', 'more than 1,000 occurrences'],
  ])('%s is refused', async (field, words) =>
    expect(await diagnosticsOf(() => edit({}, [1, field, '1']))).toMatchObject([
      { message: expect.stringContaining(words) },
    ]),
  );
});
