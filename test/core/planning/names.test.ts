import { expect, test } from 'vitest';
import { reference } from '../../../core/language/names.ts';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';

const COSTS = 'Item,Cost Total $,if\na,1,x\nb,2,y\n';
const FILES = { SALE: 'Id,Name,Qty\n1,first,2\n', PART: 'Id,Name\n1,bolt\n' };
const link = { file: 'PART', from: 'Id', to: 'Id' };

test.each(['COST-TOTAL', 'cost_total', '"Cost Total $"', 'F.COST-TOTAL', 'f."cost total"', 'AB'])(
  '%s names Cost Total $',
  async (name) => {
    const { records } = await json(COSTS, { worksheet: show(name), selection: `${name} = 2` });
    expect(records).toEqual([{ 'Cost Total $': '2' }]);
  },
);

test('a keyword is a name in double quotes', async () => {
  expect(await rows(COSTS, { worksheet: show('Item'), selection: `"if" = 'y'` })).toEqual([['b']]);
});

test('a field beats the reference that is spelled like it, and an exact spelling beats a loose one', async () => {
  expect(await rows('ab,x y,x_y\n1,2,3\n', { worksheet: show('AB', 'x_y', 'x y') })).toEqual([['1', '3', '2']]);
});

test('references go on past ZZ', () => {
  expect([0, 25, 26, 675, 676].map(reference)).toEqual(['AA', 'AZ', 'BA', 'ZZ', 'AAA']);
});

test('the two ends of a link are one name, and other shared names are qualified', async () => {
  expect((await json(FILES, { link, selection: 'Id = 1' })).records).toEqual([
    { Id: '1', 'SALE.Name': 'first', Qty: '2', 'PART.Name': 'bolt' },
  ]);
});

test.each([
  ["Name = 'x'", 'ambiguous-field', 'SALE.Name or PART.Name', 'SALE.Name'],
  ['Qyt = 1', 'unknown-field', 'Did you mean Qty?', 'Qty'],
  ['Qty-Id = 1', 'unknown-field', 'A minus needs blanks', 'Qty - Id'],
  ['PRAT.Id = 1', 'unknown-file', 'Did you mean PART?', 'PART.Id'],
  ['*USR = EMPTY', 'unknown-field', 'system variable', '*USER'],
  ['SALE.Name = first', 'unknown-field', "write 'first'", undefined],
  ['Qty = NULL', 'unknown-field', 'EMPTY', undefined],
])('%s is refused', async (selection, code, words, fix) => {
  expect(await faultsOf(FILES, { link, selection })).toMatchObject([
    { code, message: expect.stringContaining(words), fix },
  ]);
});

test("names of JavaScript's own objects are ordinary names", async () => {
  const files = { constructor: 'toString,valueOf\n1,2\n' };
  expect(await rows(files, { selection: 'constructor.toString < valueOf' })).toEqual([['1', '2']]);
});
