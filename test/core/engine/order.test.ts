import { expect, test } from 'vitest';
import { parseNotebook, runTransaction } from '../../../server/index.ts';
import { json, notebookText, rows, show } from '../../support/run.ts';

const WORDS = 'W\nz\n1\nä\nB\na\n😀\nＡ\n';

test.each([
  [undefined, '😀1aＡäBz'],
  ['sv', '😀1aＡBzä'],
  ['codepoint', '1BazäＡ😀'],
  ['ebcdic', 'äazB1Ａ😀'],
])('the collation %s orders sorts, comparisons and MAX alike', async (collation, order) => {
  const worksheet = show({ field: 'W', sort: 'S1', functions: ['MAX'] });
  const { records, breaks } = await json(WORDS, { worksheet, options: { collation } });
  expect(records.map(({ W }) => W).join('')).toBe(order);
  expect(breaks[0].values.W.MAX).toBe([...order].at(-1));
  const below = await rows(WORDS, { worksheet, selection: "W < 'B'", options: { collation } });
  expect(below.join('')).toBe(order.split('B')[0]);
});

test('texts that the alphabet cannot tell apart are still different groups', async () => {
  const { breaks } = await json('W\n\u00e9\ne\u0301\n\u00e9\n', {
    worksheet: show({ field: 'W', sort: 'C1', functions: { 1: ['CNT'] } }),
  });
  expect(breaks.map(({ keys, values }) => [keys.W, values.W.CNT])).toEqual([
    ['e\u0301', 1],
    ['\u00e9', 2],
  ]);
});

const DAYS = 'V\n2024-12-30\n2025-01-02\n2024-12-01\n2024-09-30\n';

test.each([
  [DAYS, 'year', { 2024: 3, 2025: 1 }],
  [DAYS, 'quarter', { '2024-Q3': 1, '2024-Q4': 2, '2025-Q1': 1 }],
  [DAYS, 'month', { '2024-09': 1, '2024-12': 2, '2025-01': 1 }],
  [DAYS, 'week', { '2024-W40': 1, '2024-W48': 1, '2025-W01': 2 }],
  ['V\n2024-01-01 10:00\n2024-01-01 11:00\n', 'day', { '2024-01-01': 2 }],
  ['V\nabc\nabd\nb\n', 2, { ab: 2, b: 1 }],
  ['V\n7\n123\n199\n', 1, { 0: 1, 1: 2 }],
])('%j with breakOn %s', async (file, breakOn, counts) => {
  const { breaks } = await json(file, {
    worksheet: show({ field: 'V', sort: 'C1', breakOn, functions: { 1: ['CNT'] } }),
  });
  expect(breaks.map(({ keys, values }) => [keys.V, values.V.CNT])).toEqual(Object.entries(counts));
});

test('a change in a sort field above a control field ends the group', async () => {
  const worksheet = show({ field: 'A', sort: 'S1' }, { field: 'B', sort: 'C2' });
  expect((await json('A,B\n1,x\n2,x\n', { worksheet })).breaks.map(({ keys }) => keys)).toEqual([
    { B: 'x' },
    { B: 'x' },
  ]);
});

test('a sum of floats keeps what each addition rounds away', async () => {
  const { breaks } = await json('X\n1e16\n1e0\n-1e16\n', {
    worksheet: show({ field: 'X', functions: ['SUM', 'AVG'] }),
  });
  expect(breaks[0].values.X).toEqual({ SUM: 1, AVG: 1 / 3 });
});

test.each(['ID,X\n', 'ID,X\n1,\n'])('a column without a value has a sum but no average: %j', async (file) => {
  const { breaks } = await json(file, { worksheet: show({ field: 'X', functions: ['SUM', 'AVG', 'NAVG', 'MAX'] }) });
  expect(breaks[0].values.X).toEqual({ SUM: '0', AVG: null, NAVG: null, MAX: null });
});

test('a summary as a table has a record for each deepest group', async () => {
  const worksheet = show({ field: 'G', sort: 'C1' }, { field: 'X', functions: ['CNT'] });
  const result = await runTransaction(
    parseNotebook(notebookText('G,X\nb,1\na,2\nb,3\n', { worksheet, level: 'summary' })),
  );
  expect(
    result
      .toArrow()
      .toArray()
      .map((record) => record.toJSON()),
  ).toEqual([
    { G: 'a', 'X-CNT': 1 },
    { G: 'b', 'X-CNT': 2 },
  ]);
});
