import { join } from 'node:path';
import { Float64, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { table } from 'arquero';
import { expect, test } from 'vitest';
import {
  checkNotebook,
  FanfoldError,
  loadNotebook,
  parseNotebook,
  renderResult,
  runTransaction,
} from '../../server/index.ts';
import { notebookText, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MISSPELT, ORDERS, SALES, SALES_FILES, WARNING } from './notebooks.ts';

const directory = scratchFolders()(SALES_FILES);
const sales = parseNotebook(SALES, { directory });
const csv = async (result) => (await renderResult(result, { format: 'csv' })).text();

test('a loaded notebook names its parts, and runs with inputs', async () => {
  const notebook = await loadNotebook(join(directory, 'sales.fanfold.yaml'));
  expect(notebook).toEqual({ title: 'Sales', files: ['ORDERS'], transactions: ['EVERYTHING', 'BY-REGION'] });
  expect(await runTransaction(notebook, { inputs: { SINCE: '2024-04-01' } })).toMatchObject({ count: 1 });
  expect(await runTransaction(notebook, { inputs: { SINCE: undefined } })).toMatchObject({ count: 3 });
});

test('a result renders any number of times', async () => {
  const result = await runTransaction(sales);
  const report = await renderResult(result);
  expect(report).toMatchObject({ mediaType: 'text/plain; charset=utf-8', pages: 1, warnings: [] });
  expect(await new Response(report.body).text()).toBe(await (await renderResult(result)).text());
});

test('a path or bytes stand in for a file', async () => {
  for (const data of [join(directory, 'orders.csv'), Buffer.from(ORDERS)]) {
    const options = { transaction: 'EVERYTHING', files: { ORDERS: data } };
    expect(await csv(await runTransaction(parseNotebook(SALES), options))).toBe(ORDERS);
  }
});

test.each([
  ['Arrow', new Table({ K: vectorFromArray(['b', 'a'], new Utf8()), V: vectorFromArray([1.5, null], new Float64()) })],
  ['Arquero', table({ K: ['b', 'a'], V: [1.5, null] })],
])('an %s table goes in', async (_, F) => {
  const notebook = parseNotebook(notebookText('K\n', { worksheet: show({ field: 'K', sort: 'S1' }, 'V') }));
  expect(await csv(await runTransaction(notebook, { files: { F } }))).toBe('K,V\na,\nb,1.5\n');
});

test('an Arrow table comes out with decimals and dates, and goes back in unchanged', async () => {
  const transaction = 'EVERYTHING';
  const arrow = (await runTransaction(sales, { transaction })).toArrow();
  expect(arrow.getChild('PRICE').type.scale).toBe(2);
  expect(String(arrow.getChild('DAY').type)).toBe('Date32<DAY>');
  expect(await csv(await runTransaction(sales, { transaction, files: { ORDERS: arrow } }))).toBe(ORDERS);
});

test('an Arquero table comes out', async () => {
  const arquero = await (await runTransaction(sales)).toArquero();
  expect(arquero.object(0)).toEqual({ REGION: 'Åland', DAY: new Date('2024-01-15'), NET: 1000.1 });
  expect(arquero.numRows()).toBe(3);
});

test('checkNotebook returns the diagnostics that a run throws', async () => {
  const notebook = parseNotebook(MISSPELT, { name: 'mine', directory });
  const diagnostics = await checkNotebook(notebook);
  expect(diagnostics).toMatchObject([{ code: 'unknown-field', file: 'mine', line: 16, column: 30 }]);
  const thrown = await runTransaction(notebook).catch((failure) => failure);
  expect(thrown).toBeInstanceOf(FanfoldError);
  expect(thrown.diagnostics).toEqual(diagnostics);
  expect(await checkNotebook(sales)).toEqual([]);
  expect(() => parseNotebook('fanfold: 1\ntitel: x')).toThrow(FanfoldError);
});

test('a warning has its place, on the result and on the report', async () => {
  const result = await runTransaction(parseNotebook(WARNING));
  expect(result.warnings).toMatchObject([{ code: 'division-by-zero', line: 1 }]);
  expect((await renderResult(result)).warnings).toEqual(result.warnings);
});

test.each([
  ['a notebook', () => runTransaction({ ...sales })],
  ['now', () => runTransaction(sales, { now: 'noon' })],
  ['files.ORDERS', () => runTransaction(sales, { files: { ORDERS: [{ A: 1 }] } })],
  ['inputs.SINCE', () => runTransaction(sales, { inputs: { SINCE: null } })],
  ['a result', () => renderResult(sales)],
  ['format', async () => renderResult(await runTransaction(sales), { format: 'pfd' })],
])('a wrong call is a TypeError that expects %s', async (what, call) => {
  await expect(call()).rejects.toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(`Expected ${what}`),
  });
});
