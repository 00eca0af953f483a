import { expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';

const now = '2024-09-03T17:05:09.4';

test('the clock, in every form', async () => {
  const expected = {
    '*DATD': '03.09.24',
    '*DAT4D': '03.09.2024',
    '*DATE': '03/09/24',
    '*DAT4E': '03/09/2024',
    '*DATG': '03September2024',
    '*DATI': '24-09-03',
    '*DAT4I': '2024-09-03',
    '*DATJ': '24247',
    '*DAT4J': '2024247',
    '*DATN': '20240903',
    '*DATU': '09/03/24',
    '*DAT4U': '09/03/2024',
    '*DATX': '2024-09-03',
    '*TIME': '17:05:09.4',
    '*TIMN': '1705094',
    '*TIMX': now,
  };
  expect((await json('X\n1\n', { worksheet: show(...Object.keys(expected)) }, { now })).records).toEqual([expected]);
});

test('the transaction, its selection and its language', async () => {
  const transaction = {
    worksheet: show('*program', '*SELECTION', '*LANGUAGE', '*DATG', '*APPLIC-NAME', '*HARDCOPY'),
    selection: 'X = 1 /* only one\n  OR X = 2',
    options: { language: 'fr' },
  };
  expect(await rows('X\n1\n', transaction, { now })).toEqual([
    ['REPORT', 'X = 1 OR X = 2', 3, '03septembre2024', 'SYSTEM', null],
  ]);
});

test('a selection can use today', async () => {
  expect(await rows('DAY\n2024-08-03\n2024-08-04\n', { selection: 'DAY >= *DATX - 30' }, { now })).toEqual([
    ['2024-08-04'],
  ]);
});
