import { describe, expect, test } from 'vitest';
import { rows, show } from '../../support/run.ts';
import { given } from '../engine/crew.ts';
import { faultsOf } from '../marked.ts';
import { BOATS, found, lines, user } from './boats.ts';

describe('selection', () => {
  test.each([
    ["BOAT = 'A' THRU 'F'", 'CHARITA F AQUILA'],
    ["MODEL = 'GULL 29' OR= 'GULL 31' OR= 'GULL 32' AND BASE >'11'", 'CHARITA F'],
    ["MODEL = 'GULL 29' OR MODEL = 'GULL 31' OR MODEL = 'GULL 32' AND BASE >'11'", 'PERSEPHONE CHARITA F'],
    ["BOAT = SCAN 'Q'", 'FAQIR AQUILA'],
    ["BOAT = MASK '.HA...A'", 'CHARITA'],
    ["((MODEL = 'TERN 32' OR ENGINE > 50) AND BASE = '11' AND NOT ENGINE =55)", 'PELICAN'],
    ["MODEL = 'TERN 32' AND NOT BASE = '12'", 'PELICAN'],
    ["MODEL = 'TERN 32' AND BASE >= '12'", 'FAQIR'],
    ["MODEL = 'TERN 32' OR BASE >= '12'", 'CHARITA F FAQIR PELICAN'],
    ['BOAT', 'AQUILA CHARITA F FAQIR PELICAN PERSEPHONE'],
    ['BOAT AND BERTHS = 6', 'CHARITA F'],
    ['ALL', 'PERSEPHONE CHARITA F FAQIR PELICAN AQUILA'],
    ["BOAT-PH = 'PERSEFFUNNY'", 'PERSEPHONE'],
  ])('%s', async (selection, boats) => expect(await found(selection)).toBe(boats));

  test.each([
    ['BOAT = WORD', ''],
    ['BOAT = SCAN WORD', 'FAQIR AQUILA'],
    ['BEAM = LOW THRU HIGH', 'PERSEPHONE CHARITA FAQIR PELICAN AQUILA'],
    ['LENGTH = 10 THRU HIGH', 'CHARITA AQUILA'],
    ['BOAT = SCAN WORD AND LENGTH GT HIGH', 'FAQIR'],
  ])('with input fields: %s', async (selection, boats) => {
    const worksheet = [
      ['WORD', 'A9'],
      ['LOW', 'N2'],
      ['HIGH', 'N2'],
    ].map(([name, define]) => user(name, define, { input: true }));
    expect(await found(selection, { worksheet }, { inputs: { WORD: 'Q', LOW: 3, HIGH: 12 } })).toBe(boats);
  });

  test('OR may join the fields of two files, which the original refuses', async () => {
    const transaction = {
      link: { file: 'P', from: 'MODEL', to: 'TYPE' },
      selection: "MODEL = 'GULL 29' OR PRICE < 2000",
      worksheet: show('BOAT'),
    };
    expect(await lines(transaction, { BOATS, P: 'TYPE,PRICE\nGULL 29,2500\nGULL 31,1500\nTERN 32,3000\n' })).toEqual([
      'PERSEPHONE',
      'CHARITA',
    ]);
  });

  test('a phonetic descriptor does not print', async () => {
    expect((await faultsOf({ BOATS }, { worksheet: show('BOAT-PH') }))[0].code).toBe('phonetic-descriptor');
  });
});

describe('calculation', () => {
  const FILE =
    'PAY,YEARS,STARTS,ENDS,PORT,SAILED,LAST,FIRST,T1,T2\n1000,3,2024-04-01,2024-10-31,KOS,19910729,Lind,Eva,10:00:00,09:59:00\n';
  const result = (define, statement, options) =>
    lines({ calculation: statement, worksheet: show(user('X', define)), options }, FILE);

  test.each([
    ['N5.3', 'X = 3.87654321', '3.876'],
    ['N5.3', 'ROUNDED X = 3.87654321', '3.877'],
    ['N5.3', 'ROUNDED X = 4.49', '4.490'],
    ['N5', 'X = 4.49', '4'],
    // The guide's table has 5 here.
    ['N5', 'ROUNDED X = 4.49', '4'],
    ['N5', 'PAY = PAY * 1.1  X = PAY', '1100'],
    ['N5', 'X = PAY * YEARS', '3000'],
    ['N5', 'X = (PAY * 1.25) * 5', '6250'],
    ['N5.2', 'X = (PAY * 1.25) * 5 / 60', '104.16'],
    ['N5', 'X = ENDS - STARTS', '213'],
    ['A9', "X = 'PAID'", 'PAID'],
    ['A20', 'X = PORT | SAILED', 'KOS19910729'],
    ['A20', "X = LAST | ', ' | FIRST", 'Lind, Eva'],
    ['N2.1', 'X = ABS(-2.5) + SGN(-7) + INT(3.9) + FRAC(3.9) + SQRT(-16)', '9.4'],
    ['N2.3', 'ROUNDED X = SIN(1) + COS(1) + TAN(1) + ATN(1) + EXP(1) + LOG(2)', '7.136'],
    ['N2.1', "X = VAL(' -12.39 ')", '-12.3'],
    ['D', 'X = STARTS + 30', '2024-05-01'],
    ['D', 'X = 30 + STARTS - 1', '2024-04-30'],
    ['T', 'X = STARTS + T1 + 10', '2024-04-01T10:00:01'],
    ['N5', 'X = T1 - T2', '600'],
    ['T', 'X = T1 - T2', '00:01:00'],
    ['D', "X = ENDS - STARTS + E'2024-01-01 10:00:00'", '2024-08-01'],
  ])('%s: %s', async (define, statement, expected) => expect(await result(define, statement)).toEqual([expected]));

  test('the original also drops the blank after a joined comma', async () => {
    expect(await result('A20', "X = LAST | ', ' | FIRST", { legacy: true })).toEqual(['Lind,Eva']);
  });

  test.each(['STARTS + ENDS', 'ENDS - STARTS', 'T1 - T2', 'ENDS - T2 - T2 - ENDS', 'STARTS * 2', 'PAY'])(
    'a date cannot be %s',
    async (value) => {
      expect((await faultsOf(FILE, { calculation: `STARTS = ${value}` }))[0].code).toBe('type-mismatch');
    },
  );

  test.each([
    ['RESULT = PERCENT (BERTHS)', ['66.66', '33.33']],
    ['ROUNDED RESULT = PERCENT (BERTHS)', ['66.67', '33.33']],
  ])('%s', async (calculation, shares) => {
    expect(await lines({ selection: "BOAT ST 'P'", calculation, worksheet: show(user('RESULT', 'N3.2')) })).toEqual(
      shares,
    );
  });
});

test.each([
  ['IF BERTHS = 6 THEN X = 1', '0 1 1 0 0 0'],
  ['IF BERTHS = 6 THEN X = 1 ELSE X = 2', '2 1 1 2 2 2'],
  ['IF BERTHS = 6 ELSE X = 2', '2 0 0 2 2 2'],
  ['IF BERTHS = 6 THEN ACCEPT', '0 0'],
  ['IF BERTHS = 6 THEN REJECT', '0 0 0 0'],
  ['IF BERTHS = 8 THEN STOP', '0 0 0'],
])('logic: %s', async (logic, values) => {
  expect((await lines({ logic, worksheet: show(user('X', 'N1')) })).join(' ')).toBe(values);
});

describe('arrays', () => {
  const RECORD = {
    A1: [1, 2, 3, 4, 5, 6, 7, 8],
    B1: [1, 9],
    G: [{ A2: [9, 2, 3] }, { A2: [4, 5, 6] }, { A2: [7, 8, 9] }],
  };
  const run = (transaction) => rows({ F: {} }, transaction, given([RECORD]));

  test.each([
    ['X = A1(1)', undefined, '1'],
    ['X = A2(2,3)', undefined, '6'],
    ['X(1:3) = A1(6:8)', 3, '6,7,8'],
    ['X(1,1:3) = A1(6:8)', '2,3', '6,7,8,0,0,0'],
    ['X(1:3,3:5) = A2(1:3,1:3)', '3,5', '0,0,9,2,3,0,0,4,5,6,0,0,7,8,9'],
    ['X(1:3) = SQRT(A1(4))', 3, '2,2,2'],
    ['X(1:2) = A1(1:2) + B1(1:2)', 2, '2,11'],
    ['X(1:2) = A1(1:2) * B1(1:2)', 2, '1,18'],
    ['X(1:2) = 10 + B1(1:2)', 2, '11,19'],
    ['X(1:2) = B1(1:2) * 10', 2, '10,90'],
    ['X = X + A1(1:4)', undefined, '10'],
    ['X = 2  X = X * A1(1:4)', undefined, '48'],
  ])('%s', async (calculation, occurrences, expected) => {
    expect(String(await run({ calculation, worksheet: show(user('X', 'N3', { occurrences })) }))).toBe(expected);
  });

  test.each([
    ['A2(1,1) = A1(1)', false],
    ['A2(1,*) = A1(3)', true],
    ['A2(1,*) = A1(*)', true],
    ['A2(2,*) = A1(*)', false],
    ['A2(1,1) = A2(1,1)', true],
    ['A1(1:2) NE B1(1:2)', false],
    ['A1(2:3) NE B1(1:2)', true],
    ['(A1(2) NE B1(1)) AND (A1(3) NE B1(2))', true],
  ])('IF %s', async (condition, holds) => {
    expect((await run({ logic: `IF ${condition} THEN ACCEPT` })).length).toBe(Number(holds));
  });
});
