import { expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { CREW, given } from './crew.ts';

const FILES = { F: 'NAME,QTY,PRICE\nab,20,1234.56\nA1,,-0.99\n1a,5,7.00\n', T: 'LONG\nabc\nab\n' };

/** What a transaction gives without and with options.legacy. */
const both = (read, transaction, files = FILES, settings = {}) =>
  Promise.all(
    [false, true].map(async (legacy) => read(await json(files, { ...transaction, options: { legacy } }, settings))),
  );
const firstColumn = ({ records }) => records.map((record) => Object.values(record)[0]);

test.each([
  ['text order is EBCDIC', { worksheet: show({ field: 'NAME', sort: 'S1' }) }, ['1a', 'A1', 'ab'], ['ab', 'A1', '1a']],
  ['empty numbers print as zeros', { worksheet: show('QTY') }, ['20', null, '5'], ['20', '0', '5']],
  ['empty numbers compare as zeros', { selection: 'QTY < 9' }, ['1a'], ['A1', '1a']],
  ['EMPTY finds zeros', { selection: 'QTY = EMPTY' }, ['A1'], ['A1']],
  [
    'user fields carry',
    { calculation: 'N = N + 1', worksheet: show({ field: 'N', define: 'N1' }) },
    ['1', '1', '1'],
    ['1', '2', '3'],
  ],
  [
    'unless they say not to',
    { calculation: 'N = N + 1', worksheet: show({ field: 'N', define: 'N1', carry: false }) },
    ['1', '1', '1'],
    ['1', '1', '1'],
  ],
  [
    '| drops blanks after constants',
    { selection: 'QTY = 5', calculation: "NAME = NAME | ', ' | NAME" },
    ['1a, 1a'],
    ['1a,1a'],
  ],
  [
    'a link to a longer field matches by prefix',
    { link: { file: 'T', from: 'NAME', to: 'LONG' }, worksheet: show('LONG') },
    ['ab'],
    ['abc', 'ab'],
  ],
  [
    'a lookup does not',
    { lookups: [{ file: 'T', from: 'NAME', to: 'LONG', required: true }], worksheet: show('LONG') },
    ['ab'],
    ['ab'],
  ],
])('%s', async (_, transaction, usual, legacy) => {
  expect(await both(firstColumn, transaction)).toEqual([usual, legacy]);
});

test('an average counts empty numbers, and is cut to the format of its field', async () => {
  const average = ({ breaks }) => breaks[0].values.QTY.AVG;
  expect(await both(average, { worksheet: show({ field: 'QTY', functions: ['AVG'] }) })).toEqual(['12.50', '8']);
});

test('only the first occurrence prints, unless the row says otherwise', async () => {
  const first = ({ records }) => records[0];
  expect(
    (await both(first, { worksheet: show('LANG', 'BONUS', { field: 'PAY', occurrences: '*' }) }, CREW, given()))[1],
  ).toEqual({
    LANG: ['de'],
    BONUS: [['1']],
    PAY: ['100', '200'],
  });
});

test.each([
  ['99.9', ['34.5', '00.9', '07.0']],
  ['999,999.9999-', ['1,234.56 ', '0,000.99-', '0,007.00 ']],
])('the mask %s cuts, and shrinks to the field', async (mask, printed) => {
  const found = await rows(
    FILES,
    { worksheet: show({ field: 'PRICE', mask }), options: { legacy: true } },
    { formatted: true },
  );
  expect(found.map(([text]) => text.trim())).toEqual(printed.map((text) => text.trim()));
});

test('a mask that cuts first digits still warns', async () => {
  const transaction = { worksheet: show({ field: 'PRICE', mask: '-99.99' }), options: { legacy: true } };
  expect((await json(FILES, transaction, { formatted: true })).warnings).toEqual([
    expect.objectContaining({
      code: 'mask-overflow',
      message: expect.stringContaining('without its first digits: 1234.56'),
    }),
  ]);
});
