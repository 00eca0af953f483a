import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packBundle } from '../../datasets/index.ts';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { fanfold, startServer } from '../support/command.ts';
import { diagnosticsOf, NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { grandTotal, MISSPELT, ORDERS, SALES, SALES_FILES } from './notebooks.ts';
import { expectProblem, form, render } from './requests.ts';

const bundle = (text, data = { 'orders.csv': ORDERS }) =>
  packBundle('sales.fanfold.yaml', text, new Map(Object.entries(data).map(([path, csv]) => [path, Buffer.from(csv)])));
const WHOLE = bundle(SALES);
const MARCH = 'REGION,DAY,QTY,PRICE\nEast,2025-03-01,9,1.00\n';
const folderWith = scratchFolders();
const cwd = folderWith(SALES_FILES);
let server;

beforeAll(async () => void (server = await startServer(['--data', cwd])));
afterAll(() => server.stop());

test('the command, the server and the library make the same report of a bundle as of its files', async () => {
  const path = join(folderWith({ 'sales.fanfold.zip': WHOLE }), 'sales.fanfold.zip');
  const { stdout } = await fanfold(['run', 'sales.fanfold.yaml', '--now', NOW], { cwd });
  expect(stdout).toContain('1,041.60');
  expect((await fanfold(['run', path, '--now', NOW])).stdout).toBe(stdout);
  expect(await (await render(server.url, WHOLE, `now=${NOW}`)).text()).toBe(stdout);
  const result = await runTransaction(await loadNotebook(path), { now: NOW });
  expect(await (await renderResult(result)).text()).toBe(stdout);
});

test("a bundle's file can be replaced", async () => {
  const folder = folderWith({ 'b.zip': WHOLE, 'march.csv': MARCH });
  const { stdout } = await fanfold(['run', 'b.zip', '--file', 'ORDERS=march.csv', '--format', 'json'], { cwd: folder });
  const body = form({ notebook: [WHOLE, 'b.zip'], 'file.ORDERS': MARCH });
  const posted = await (await render(server.url, body, 'format=json')).json();
  expect([grandTotal(JSON.parse(stdout)), grandTotal(posted)]).toEqual(['9.00', '9.00']);
});

test.each([
  ['that is cut off', WHOLE.subarray(0, 300), 'bad-bundle'],
  ['that lacks a file which lies beside it', bundle(SALES, {}), 'unreadable-file'],
  ['with a full path', bundle(SALES.replace('orders.csv', join(cwd, 'orders.csv'))), 'unreadable-file'],
  ['with a path that climbs out', bundle(SALES.replace('orders.csv', '../orders.csv')), 'unreadable-file'],
])('a bundle %s is refused everywhere', async (_, bytes, code) => {
  const path = join(folderWith({ 'in/b.zip': bytes, 'in/orders.csv': ORDERS, 'orders.csv': ORDERS }), 'in/b.zip');
  const [fault] = await diagnosticsOf(async () => runTransaction(await loadNotebook(path)));
  expect(fault.code).toBe(code);
  expect(await fanfold(['run', path])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(fault.message),
  });
  await expectProblem(await render(server.url, bytes), 422, code);
});

test('check names the place of a fault inside a bundle', async () => {
  const { status, stdout, stderr } = await fanfold(['check', 'b.zip'], {
    cwd: folderWith({ 'b.zip': bundle(MISSPELT) }),
  });
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('b.zip/sales.fanfold.yaml:16:30')]);
});
