import { expect, test } from 'vitest';
import { json, show } from '../../support/run.ts';
import { BOATS, lines, printed, user } from './boats.ts';

const two = { options: { limit: 2 } };

test('a reference stands for its field', async () => {
  expect(await lines({ ...two, selection: 'AE > 4', worksheet: show('AA', 'AC') })).toEqual(['CHARITA 12']);
});

test('a subfield takes the month and day from a date of eight digits', async () => {
  expect(await lines({ ...two, worksheet: show(user('DAY OF MONTH', 'N4', { of: 'LAUNCHED', offset: 4 })) })).toEqual([
    '729',
    '315',
  ]);
});

test.each([
  ['side by side', ['1', '2', '3'], ['BASE BOAT MODEL', '11 PERSEPHONE GULL 29', '12 CHARITA GULL 31']],
  ['stacked', ['1', '2A', '2B'], ['BASE BOAT', 'MODEL', '11 PERSEPHONE', 'GULL 29', '12 CHARITA', 'GULL 31']],
  ['with a line of text', ['1', '2', 'T1'], ['BASE BOAT', '11 PERSEPHONE', 'GULL 29', '12 CHARITA', 'GULL 31']],
])('fields print %s', async (_, places, expected) => {
  const worksheet = ['BASE', 'BOAT', 'MODEL'].map((field, i) => ({ field, seq: places[i] }));
  expect(await printed({ ...two, worksheet })).toEqual(expected);
});

test('three sort levels, of which one does not print', async () => {
  const worksheet = [
    { field: 'BOAT', seq: 1, sort: 'S3' },
    { field: 'ENGINE', sort: 'SD2' },
    { field: 'BASE', sort: 'SA1' },
  ];
  expect((await lines({ worksheet })).join(' ')).toBe('PELICAN PERSEPHONE AQUILA CHARITA FAQIR F');
});

test('every system function, at a break and at the end', async () => {
  const functions = ['CNT', 'TOT', 'SUM', 'AVG', 'MAX', 'MIN', 'NCNT', 'NAVG', 'NMIN', 'OLD'];
  const worksheet = show({ field: 'MODEL', sort: 'C1' }, { field: 'BEAM', functions });
  const { breaks } = await json({ BOATS }, { worksheet });
  expect([breaks[2], breaks[4]].map(({ values }) => functions.map((name) => values.BEAM[name]).join(' '))).toEqual([
    '2 9.7 3.2 1.60 3.2 0.0 1 3.20 3.2 3.2',
    '6 19.2 19.2 3.20 5.0 0.0 5 3.84 3.0 5.0',
  ]);
});

test.each([
  [{ XXX: '+', YYY: '+=' }, '2 5'],
  [{ XXX: '+1*2', YYY: '+1=1', AAA: '+2', BBB: '-2', CCC: '=2' }, '2 5 20 4 12'],
])('interfield arithmetic %j', async (marks, expected) => {
  const worksheet = show(...Object.entries(marks).map(([field, arithmetic]) => ({ field, arithmetic })));
  expect(await lines({ worksheet }, 'XXX,YYY,AAA,BBB,CCC\n2,3,20,4,0\n')).toEqual([expected]);
});

test('a break on the first two characters', async () => {
  const { breaks } = await json(
    { BOATS },
    { worksheet: show({ field: 'BOAT', sort: 'C1', breakOn: 2, functions: { 1: ['CNT'] } }) },
  );
  expect(breaks.map(({ keys, values }) => `${keys.BOAT}${values.BOAT.CNT}`)).toEqual([
    'AQ1',
    'CH1',
    'F1',
    'FA1',
    'PE2',
  ]);
});

test('output definitions change how a field prints', async () => {
  const worksheet = show(
    { field: 'MODEL', heading: 'Type', suppressIdentical: true },
    { field: 'BEAM', decimals: 2, printZero: false },
    { field: 'BERTHS', mask: '999' },
  );
  expect(await printed({ selection: "MODEL = SCAN '32'", worksheet })).toEqual([
    'Type BEAM BERTHS',
    'GULL 32 006',
    'TERN 32 4.50 008',
    '5.00 002',
    'GULL 32 3.20 005',
  ]);
});
