import { describe, expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';

const FILE = {
  F: {
    csv: 'N,NONE,TEXT,D1,D2,NO-DAY,T1,T2,FLOAT,BITS\n007.50,,-1.25,2024-03-01,2024-02-28,,2024-03-01 06:00:00,01:30:00,2.9,C1C2\n',
    fields: Object.entries({ N: 'N3.2', NONE: 'N3', TEXT: 'A9', 'NO-DAY': 'D', FLOAT: 'F8', BITS: 'B5' }).map(
      ([name, format]) => ({ name, format }),
    ),
  },
};
const storing = (define, calculation) => ({ worksheet: show({ field: 'R', define }), calculation });
const stores = async (define, calculation, value) =>
  expect(await rows(FILE, storing(define, calculation))).toEqual([[value]]);

describe('numbers and text', () => {
  test.each([
    ['N1', 'R = 1 / 3 * 3', '1'],
    ['N1.2', 'R = -2 / 3', '-0.66'],
    ['N1', 'ROUNDED R = -2.5', '-3'],
    ['N1', 'ROUNDED R = 4.49', '4'],
    ['N1', 'R = 5 + 1 / 0', '5'],
    ['N1.20', 'R = 1.2E-3 / 3', '0.00040000000000000000'],
    ['N16', 'R = 9007199254740992 + 1', '9007199254740993'],
    ['N3', 'R = NONE', null],
    ['N3', 'R = NONE + 0', '0'],
    ['N1.2', 'R = FLOAT / 10', '0.29'],
    ['N1.4', 'R = SQRT(-2)', '1.4142'],
    ['N1.4', 'R = ATN(1) * 4', '3.1415'],
    ['N1.4', 'ROUNDED R = SIN(1) + COS(1) + TAN(1)', '2.9392'],
    ['N1.4', 'ROUNDED R = LOG(10) + EXP(1)', '5.0209'],
    ['N1.2', 'R = VAL(TEXT) * 2', '-2.50'],
    ['F8', 'R = 1 / 3', 1 / 3],
    ['F4', 'R = 1 / 3', 0.33333334],
    ['I1', 'R = -128.9', -128],
    ['B2', "R = H'0102'", 258],
    ['A', "R = TEXT | ', ' | N ! NONE | H'C1'", '-1.25, 7.50A'],
    ['A', "R = D1 | ' ' | T2", '2024-03-01 01:30:00'],
    ['A2', "R = '😀😀😀'", '😀😀'],
    ['B6', 'R = BITS', '00000000C1C2'],
  ])('%s: %s', stores);

  test('binary fields of different lengths compare by value', async () => {
    const transaction = { ...storing('B6', 'R = BITS'), logic: 'IF R = BITS THEN ACCEPT' };
    expect((await json(FILE, transaction)).count).toBe(1);
  });

  test('inferred digits and lengths limit no result', async () => {
    expect(await rows('N,A\n9.5,x\n', { calculation: 'N = N * 1000.01 A = A | A' })).toEqual([['9500.0', 'xx']]);
  });
});

describe('dates and times', () => {
  test.each([
    ['D', 'R = D2 + 1', '2024-02-29'],
    ['D', 'R = 2 + D2', '2024-03-01'],
    ['D', 'R = D1 - 1', '2024-02-29'],
    ['D', 'R = T1', '2024-03-01'],
    ['D', 'R = D1 - D2 + T1', '2024-03-03'],
    ['D', 'R = D1 + (D1 - D2)', '2024-03-03'],
    ['D', 'R = D1 + INT(FLOAT)', '2024-03-03'],
    ['D', 'R = D1 - SGN(SIN(1))', '2024-02-29'],
    ['D', 'R = NO-DAY + 1', null],
    ['T', 'R = D1', '2024-03-01T00:00:00'],
    ['T', 'R = D1 + T2', '2024-03-01T01:30:00'],
    ['T', 'R = T1 + T2', '2024-03-01T07:30:00'],
    ['T', 'R = T1 + 15', '2024-03-01T06:00:01.5'],
    ['T', 'R = 600 + T2', '01:31:00'],
    ['T', 'R = T1 - 1', '2024-03-01T05:59:59.9'],
    ['T', 'R = T1 - D1', '06:00:00'],
    ['T', "R = T2 + T'23:00'", '00:30:00'],
    ['A', "R = T2 + T'23:00'", '00:30:00'],
    ['T', 'R = 36000', '01:00:00'],
    ['N9', 'R = D2 - D1', '-2'],
    ['N9', 'R = (D1 - D2) * 24', '48'],
    ['N9', 'R = D1 - T1', '-216000'],
    ['N9', "R = T1 - E'2024-03-01 05:59:00'", '600'],
    ['N9', 'R = (D1 - NO-DAY) * 2', null],
  ])('%s: %s', stores);

  test.each(['D1 + D2', 'D1 - D2', 'T1 - T2', 'D1 - T2', '1 - D1', '1 - T1', '5'])(
    '%s is not a date',
    async (value) => {
      expect(await faultsOf(FILE, storing('D', `R = ${value}`))).toMatchObject([{ code: 'type-mismatch' }]);
    },
  );

  test.each([
    ["T1 = T'05:00' THRU T'06:00'", 1],
    ["T1 > T'06:00'", 0],
    ['T1 > D1 AND T1 < D1 + 1', 1],
    ["D2 = D'28.02.2024'", 1],
  ])('%s finds %i', async (selection, count) => {
    expect((await json(FILE, { selection, options: { dates: 'dmy' } })).count).toBe(count);
  });

  test.each([
    ['2024-01-31 10:00:00.25', 'time-cut'],
    ['2024-01-31 10:00:00+02:00', 'time-zone'],
  ])('%s warns as a constant, a default and an input', async (time, code) => {
    const worksheet = show({ field: 'R', define: 'T', default: time }, { field: 'GIVEN', define: 'T', input: true });
    const { warnings } = await json(FILE, { worksheet, calculation: `R = E'${time}'` }, { inputs: { GIVEN: time } });
    expect(warnings.map((each) => each.code)).toEqual([code, code, code]);
  });
});

test.each([
  ['N1.1', 'ROUNDED R = 9.95', 'overflow', 'record 1 of F, R would be 10.0,'],
  ['I1', 'R = 128', 'overflow', '128'],
  ['B1', 'R = -1', 'overflow', '-1'],
  ['F4', 'R = 1E39', 'overflow', 'F4'],
  ['D', "R = D'9999-12-31' + 1", 'overflow', 'not a date'],
  ['D', 'R = T2', 'overflow', 'not a date'],
  ['A', 'R = D1 + 99999999999', 'overflow', 'not a date'],
  ['A', 'R = T2 - 99999999', 'overflow', 'not a date'],
  ['T', "R = T2 - T'02:00'", 'overflow', 'not a time'],
  ['N9', 'R = LOG(0)', 'out-of-range', 'LOG was given 0'],
  ['F8', 'R = EXP(1000)', 'out-of-range', 'too large'],
  ['N9', "R = VAL('1x')", 'not-a-number', '"1x"'],
])('%s: %s stops the run', async (define, calculation, code, words) => {
  expect(await faultsOf(FILE, storing(define, calculation))).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});

describe('one record at a time', () => {
  const NUMBERS = 'X\n10\n30\n60\n100\n';
  const share = { field: 'SHARE', define: 'N3' };

  test("PERCENT's base includes the record that stops the reading", async () => {
    const transaction = { worksheet: show(share), calculation: 'SHARE = PERCENT(X)', logic: 'IF X = 60 THEN STOP' };
    expect(await rows(NUMBERS, transaction)).toEqual([['10'], ['30']]);
  });

  test('a STOP on a running share does not shorten its own base', async () => {
    const transaction = {
      worksheet: show({ ...share, carry: true }),
      calculation: 'SHARE = SHARE + PERCENT(X)',
      logic: 'IF SHARE > 50 THEN STOP',
    };
    expect(await rows(NUMBERS, transaction)).toEqual([['5'], ['20'], ['50']]);
  });

  test('a PERCENT of its own result is refused', async () => {
    const transaction = { worksheet: show({ ...share, carry: true }), calculation: 'SHARE = PERCENT(X + SHARE)' };
    expect(await faultsOf(NUMBERS, transaction)).toMatchObject([{ code: 'cycle' }]);
  });

  test('the selection never sees a record after a STOP', async () => {
    expect(await rows('X\n1\n2\ntotal\n', { selection: 'VAL(X) > 0', logic: "IF X = '2' THEN STOP" })).toEqual([['1']]);
  });

  test('a zero divisor in the selection and the calculation makes one count, from the first record', async () => {
    const { warnings } = await json('X,Y\n1,0\n0,0\n', { selection: '1 / X >= 0', calculation: 'X = X / Y' });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('2 records; the first is record 1 of F') }]);
  });
});

describe('inputs and subfields', () => {
  const worksheet = show(
    { field: 'Low Price', define: 'N2.1', input: true },
    { field: 'CODE', define: 'A3', input: true, default: '007' },
  );

  test('an input takes its value by a loose name, or its default', async () => {
    expect(await rows(FILE, { worksheet }, { inputs: { 'LOW-PRICE': '1.5' } })).toEqual([['1.5', '007']]);
  });

  test.each([
    [{}, 'missing-input'],
    [{ low_price: '1.55' }, 'bad-input'],
    [{ low_price: '1', COED: 'x' }, 'unknown-input'],
  ])('%j is refused', async (inputs, code) => {
    expect(await faultsOf(FILE, { worksheet }, { inputs })).toMatchObject([{ code }]);
  });

  test.each([
    ['N', 0, 'A5', '00750'],
    ['N', 2, 'N1.1', '7.5'],
    ['D2', 4, 'N2', '2'],
    ['T1', 0, 'D', '2024-03-01'],
    ['T1', 8, 'A4', '0600'],
  ])('of %s at %i as %s', async (of, offset, define, value) => {
    expect(await rows(FILE, { worksheet: show({ field: 'R', define, of, offset }) })).toEqual([[value]]);
  });

  test('a subfield that does not suit its format names the record', async () => {
    const faults = await faultsOf('X\n1a\nb2\n', { worksheet: show({ field: 'R', define: 'N1', of: 'X' }) });
    expect(faults).toMatchObject([{ code: 'bad-subfield', message: expect.stringContaining('record 2 of F') }]);
  });
});
