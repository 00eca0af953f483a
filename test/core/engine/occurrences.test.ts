import { describe, expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf, unmarked, withSpan } from '../marked.ts';
import { CREW, given } from './crew.ts';

const user = (field, define, more) => ({ field, define, ...more });
const column = async (transaction) => (await rows(CREW, transaction, given())).map(([value]) => value);
const codes = async (transaction) =>
  (await faultsOf(CREW, transaction, given())).map(({ code, path }) => [code, path.slice(2).join('.')]);

describe('in a condition', () => {
  test.each([
    ["LANG = 'fr'", 'Ada Cy'],
    ["LANG NE 'fr'", 'Bo Di'],
    ["LANG(1) = 'fr'", 'Cy'],
    ["LANG(2:*) = 'fr' OR= 'en'", 'Ada Cy'],
    ['LANG = EMPTY', 'Di'],
    ['LANG(2) NE EMPTY', 'Ada Cy'],
    ['PAY = 150 THRU 190', ''],
    ['PAY >= 150 AND PAY <= 190', 'Ada'],
    ['BONUS = 7', 'Ada'],
    ['BONUS(2,2) = 7', 'Ada'],
    ['BONUS(1) = 7', ''],
    ['BONUS(*,*) * 10 = PAY', 'Bo'],
    ['PAY(1:2) > PAY(2:3)', 'Cy'],
    ['LANG', 'Ada Bo Cy'],
    ['PAY', 'Bo Ada Cy'],
  ])('%s', async (selection, names) => {
    expect((await column({ selection, worksheet: show('NAME') })).join(' ')).toBe(names);
  });
});

describe('in a statement', () => {
  test.each([
    ['T = T + PAY(*)', 'T', ['300', '50', '700', '0']],
    ['T = T + BONUS', 'T', ['14', '5', '0', '0']],
    ['T = PAY(3) + 1', 'T', ['1', '1', '1', '1']],
    ['T = PAY(3)', 'T', [null, null, null, null]],
    ["W = W | LANG | '.'", 'W', ['de.fr.', 'en.', 'fr.en.it.', null]],
    ['PAY = PAY * 2', 'PAY', [['200', '400'], ['100'], ['800', '600'], []]],
    ['PAY = PAY / PAY(1)', 'PAY', [['1', '2'], ['1'], ['1', '0'], []]],
    [
      'PAY(3) = 9',
      'PAY',
      [
        ['100', '200', '9'],
        ['50', null, '9'],
        ['400', '300', '9'],
        [null, null, '9'],
      ],
    ],
    ['ARR(2:3) = 4', 'ARR', Array(4).fill(['0', '4', '4'])],
    [
      'ARR(*) = ARR(*) + BONUS(*,*)',
      'ARR',
      [
        ['1', '13', '0'],
        ['5', '0', '0'],
        ['0', '0', '0'],
        ['0', '0', '0'],
      ],
    ],
    ['ROUNDED PAY = PERCENT(PAY)', 'PAY', [['10', '19'], ['5'], ['38', '29'], []]],
  ])('%s', async (calculation, field, values) => {
    const defined = [user('T', 'N5'), user('W', 'A20'), user('ARR', 'N5', { occurrences: 3 })];
    const worksheet = [{ field, seq: 1, ...defined.find((row) => row.field === field) }];
    expect(await column({ calculation, worksheet })).toEqual(values);
  });

  test('a sum over a range may pass 2^53', async () => {
    const files = given([{ V: [9e15, 9e15, 1] }]);
    expect(await rows(CREW, { calculation: 'T = T + V', worksheet: show(user('T', 'N20')) }, files)).toEqual([
      ['18000000000000001'],
    ]);
  });

  test('a user field too short for a record stops the run', async () => {
    const [{ code, message }] = await faultsOf(
      CREW,
      { calculation: 'A2 = LANG', worksheet: show(user('A2', 'A2', { occurrences: 2 })) },
      given(),
    );
    expect([code, message]).toEqual([
      'overflow',
      expect.stringContaining('record 3 of F, A2 would need more than its 2 occurrences'),
    ]);
  });

  test.each([
    ['«PAY(1:2) = PAY(1:3)»', 'range-mismatch'],
    ['«PAY(1:2) = BONUS(1,*)»', 'range-mismatch'],
    ['«BONUS(1:2,1:2) = BONUS(1:2,1:3)»', 'range-mismatch'],
    ['«ARR = PAY(1:2)»', 'range-mismatch'],
    ['PAY(«0») = 1', 'bad-index'],
    ['«PAY(1,1)» = 1', 'bad-index'],
    ['«ARR(4)» = 1', 'bad-index'],
    ["«NAME(1)» = 'x'", 'bad-index'],
    ['PAY = «JOBS»', 'group-field'],
  ])('%s', async (marked, code) => {
    const transaction = { calculation: unmarked(marked), worksheet: show(user('ARR', 'N5', { occurrences: 3 })) };
    const faults = await faultsOf(CREW, transaction, given());
    expect(faults.map((each) => [withSpan(unmarked(marked), each), each.code])).toEqual([[marked, code]]);
  });
});

describe('in the worksheet', () => {
  test('occurrences narrow what prints and what is totalled', async () => {
    const worksheet = show(
      { field: 'PAY', occurrences: 1, functions: ['SUM'] },
      { field: 'BONUS', occurrences: ['2:*', 1] },
      'LANG',
    );
    const { records, breaks } = await json(CREW, { worksheet, options: { occurrences: 2 } }, given());
    expect(records[0]).toEqual({ PAY: ['100'], BONUS: [['6']], LANG: ['de', 'fr'] });
    expect(records[2].LANG).toEqual(['fr', 'en']);
    expect(breaks[0].values.PAY.SUM).toBe('550');
  });

  test('one occurrence is a field like any other', async () => {
    const worksheet = show('NAME', { field: 'pay(2)', sort: 'SD1' }, user('L', 'A1', { of: 'LANG(1)' }));
    expect((await json(CREW, { worksheet }, given())).records.slice(0, 2)).toEqual([
      { NAME: 'Cy', 'PAY(2)': '300', L: 'f' },
      { NAME: 'Ada', 'PAY(2)': '200', L: 'd' },
    ]);
  });

  test('a subfield repeats with its field', async () => {
    const transaction = { selection: "L(2) = 'e'", worksheet: show(user('L', 'A1', { of: 'LANG' })) };
    expect(await column(transaction)).toEqual([['f', 'e', 'i']]);
  });

  test('a group prints its members in turn, each as its own row says', async () => {
    const worksheet = [
      { field: 'NAME', seq: 2 },
      { field: 'JOBS', seq: 1, occurrences: 1 },
      { field: 'PAY', functions: ['SUM'] },
    ];
    const { records, breaks } = await json(CREW, { worksheet }, given());
    expect(Object.entries(records[0])).toEqual([
      ['PAY', ['100']],
      ['BONUS', [['1']]],
      ['NAME', 'Ada'],
    ]);
    expect(breaks[0].values.PAY.SUM).toBe('550');
  });

  test.each([
    [{ field: 'LANG', sort: 'C1' }, 'repeating-field', 'sort'],
    [{ field: 'NAME', occurrences: 2 }, 'bad-index', 'occurrences'],
    [{ field: 'PAY', occurrences: '1,1' }, 'bad-index', 'occurrences'],
    [{ field: 'PAY(0)' }, 'bad-index', 'field'],
    [{ field: 'PAY(1:2)', occurrences: 1 }, 'bad-value', 'occurrences'],
    [user('X', 'N1', { occurrences: '*' }), 'bad-value', 'occurrences'],
    [user('X', 'N1', { occurrences: 2, input: true }), 'bad-value', 'occurrences'],
  ])('%j', async (row, code, key) => {
    expect(await codes({ worksheet: show(row) })).toEqual([[code, `worksheet.0.${key}`]]);
  });

  test('a group takes subscripts, and is suggested', async () => {
    expect((await rows(CREW, { worksheet: show('JOBS(2)') }, given()))[0]).toEqual([['200'], [['6', '7']]]);
    expect((await faultsOf(CREW, { worksheet: show('JOBZ') }, given()))[0].fix).toBe('JOBS');
  });

  test('a group cannot be sorted', async () => {
    expect((await codes({ worksheet: show({ field: 'JOBS', sort: 'S1' }) }))[0][0]).toBe('group-field');
  });
});

describe('flattening', () => {
  const flat = (flatten, transaction) =>
    rows(CREW, { ...transaction, options: { flatten, ...transaction.options } }, given());
  const lines = async (...request) => (await flat(...request)).map((row) => row.map((value) => value ?? '-').join(' '));

  test.each(['before', 'after'])('%s pairs occurrences by number, and keeps a record without any', async (time) => {
    expect(await lines(time, { worksheet: show('NAME', 'LANG', 'PAY') })).toEqual([
      'Ada de 100',
      'Ada fr 200',
      'Bo en 50',
      'Cy fr 400',
      'Cy en 300',
      'Cy it -',
      'Di - -',
    ]);
  });

  test('two dimensions give a record for each inner occurrence', async () => {
    expect(await lines('before', { selection: "LANG = 'de'", worksheet: show('PAY', 'BONUS') })).toEqual([
      '100 1',
      '200 6',
      '200 7',
    ]);
  });

  test('before, the stages see one occurrence, and all of them by subscripts', async () => {
    const worksheet = show('PAY', user('ALL', 'N5'));
    const transaction = { worksheet, calculation: 'ALL = ALL + PAY(*)', logic: 'IF PAY > 150 THEN ACCEPT' };
    expect(await lines('before', transaction)).toEqual(['200 300', '400 700', '300 700']);
    expect(await lines('after', transaction)).toEqual(['100 300', '200 300', '400 700', '300 700']);
  });

  test.each(['before', 'after'])('%s, a flattened field can break', async (flatten) => {
    const worksheet = show({ field: 'LANG', sort: 'C1', occurrences: 2 }, { field: 'NAME', functions: { 1: ['CNT'] } });
    const { breaks } = await json(CREW, { worksheet, options: { flatten } }, given());
    expect(breaks.map(({ keys, values }) => [keys.LANG, values.NAME.CNT])).toEqual([
      [null, 1],
      ['de', 1],
      ['en', 2],
      ['fr', 2],
    ]);
  });

  test('after, it cannot sort ahead of other stages', async () => {
    const transaction = { worksheet: show({ field: 'PAY', sort: 'S1' }), calculation: 'PAY = 1' };
    expect(await codes({ ...transaction, options: { flatten: 'after', sequence: 'SFCLAU' } })).toEqual([
      ['bad-sequence', 'worksheet.0.sort'],
    ]);
  });

  test('with the outer loop, what flattening repeats counts once', async () => {
    const worksheet = show(...['ID', 'PAY', 'BONUS'].map((field) => ({ field, functions: ['SUM'] })));
    const { breaks } = await json(CREW, { worksheet, options: { flatten: 'before', outerLoop: true } }, given());
    expect(breaks[0].values).toEqual({ ID: { SUM: '10' }, PAY: { SUM: '1050' }, BONUS: { SUM: '19' } });
  });
});
