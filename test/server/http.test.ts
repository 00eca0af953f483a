import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { fanfold, startServer } from '../support/command.ts';
import { notebookText, NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { grandTotal, MISSPELT, ORDERS, SALES, SALES_FILES, SMALL, WARNING } from './notebooks.ts';
import { expectProblem, form, rawRequest, render } from './requests.ts';

const outer = scratchFolders()({
  'secret.csv': 'SECRET\n1\n',
  'data-private/secret.csv': 'SECRET\n1\n',
  'data/deep/..orders.csv': ORDERS,
  ...Object.fromEntries(Object.entries(SALES_FILES).map(([name, content]) => [`data/${name}`, content])),
});
const data = join(outer, 'data');
const MIB = 2 ** 20;
let server, url;

beforeAll(async () => {
  symlinkSync('../secret.csv', join(data, 'file-link.csv'));
  symlinkSync('..', join(data, 'folder-link'));
  symlinkSync('orders.csv', join(data, 'inner-link.csv'));
  symlinkSync('loop.csv', join(data, 'loop.csv'));
  symlinkSync('data', join(outer, 'data-link'));
  execFileSync('mkfifo', [join(data, 'pipe.csv')]);
  server = await startServer(['--data', 'data-link', '--max-body', '1'], { cwd: outer });
  ({ url } = server);
});
afterAll(() => server.stop());

const json = async (body, query = '', init = {}) => (await render(url, body, `format=json&${query}`, init)).json();

describe('POST /api/v1/render', () => {
  test.each([
    ['application/yaml', SALES],
    ['application/json', JSON.stringify(parse(SALES))],
    ['application/x-www-form-urlencoded', SALES],
  ])('takes a notebook sent as %s', async (type, body) => {
    expect(grandTotal(await json(body, '', { headers: { 'Content-Type': type } }))).toBe('1041.60');
  });

  test("takes a form whose files replace the notebook's, in any encoding", async () => {
    const upload = Buffer.from('REGION,DAY,QTY,PRICE\nMálaga,2024-03-01,3,0.10\n', 'latin1');
    const { records } = await json(form({ notebook: SALES, 'file.ORDERS': [upload, 'march.csv'] }));
    expect(records).toEqual([{ REGION: 'Málaga', DAY: '2024-03-01', NET: '0.30' }]);
  });

  test.each([
    ['', '*/*', 'text/plain; charset=utf-8'],
    ['', 'image/png', 'text/plain; charset=utf-8'],
    ['', 'application/pdf', 'application/pdf'],
    ['', 'application/pdf;q=0.5, text/csv', 'text/csv; charset=utf-8'],
    ['format=json', 'application/pdf', 'application/json'],
  ])('answers ?%s with Accept %s as %s', async (query, Accept, type) => {
    const response = await render(url, SMALL, query, { headers: { Accept } });
    expect([response.status, response.headers.get('Content-Type')]).toEqual([200, type]);
    expect((await response.arrayBuffer()).byteLength).toBe(Number(response.headers.get('Content-Length')));
  });

  test('takes transaction, input.NAME and formatted', async () => {
    expect(await json(SALES, 'transaction=EVERYTHING')).toMatchObject({ transaction: 'EVERYTHING', count: 4 });
    expect(grandTotal(await json(SALES, 'input.SINCE=2023-01-01'))).toBe('1041.80');
    expect((await json(SALES, 'formatted')).records[0].NET).toBe('1,000.10');
    expect((await json(SALES, 'formatted=false')).records[0].NET).toBe('1000.10');
  });

  test('counts warnings in a header, and refuses them under strict', async () => {
    expect((await render(url, SMALL, 'strict=true')).headers.get('Fanfold-Warnings')).toBe('0');
    expect((await render(url, WARNING)).headers.get('Fanfold-Warnings')).toBe('1');
    const { diagnostics } = await expectProblem(await render(url, WARNING, 'strict=true'), 422, 'strict');
    expect(diagnostics[0]).toMatchObject({ severity: 'warning', code: 'division-by-zero' });
  });

  test.each(['text', 'pdf', 'csv', 'json', 'work'])(
    'gives the same %s as the command and the library',
    async (format) => {
      const path = join(data, 'sales.fanfold.yaml');
      const [command, response, result] = await Promise.all([
        fanfold(['run', path, '--format', format, '--now', NOW]),
        render(url, SALES, `format=${format}&now=${NOW}`),
        runTransaction(await loadNotebook(path), { now: NOW }),
      ]);
      expect(command.status).toBe(0);
      expect(Buffer.from(await response.arrayBuffer())).toEqual(command.bytes);
      expect(Buffer.from(await (await renderResult(result, { format })).bytes())).toEqual(command.bytes);
    },
  );
});

describe('refusals', () => {
  test('a fault in the notebook is 422, with its place', async () => {
    const { diagnostics } = await expectProblem(await render(url, MISSPELT), 422, 'unknown-field');
    expect(diagnostics).toMatchObject([{ file: 'notebook', line: 16, column: 30, length: 5, fix: 'PRICE' }]);
  });

  const aliases = [...'bcdefghij'].map((name, i) => `${name}: &${name} [${`*${'abcdefghi'[i]},`.repeat(9)}]`);
  const ones = `K\n${'1\n'.repeat(5000)}`;
  test.each([
    ['nesting', '['.repeat(10_000)],
    ['aliases', `a: &a [x]\n${aliases.join('\n')}`],
    ['link fan-out', notebookText({ F: ones, G: ones }, { link: { file: 'G', from: 'K', to: 'K' } })],
  ])('too much %s is 422', async (_, body) => {
    await expectProblem(await render(url, body), 422, 'limit');
  });

  test.each(['format=pfd', 'fromat=pdf', 'format=csv&format=pdf', 'now=noon', 'strict=maybe'])(
    '?%s is 400',
    async (query) => void (await expectProblem(await render(url, SMALL, query), 400, 'bad-query')),
  );

  const multipart = { headers: { 'Content-Type': 'multipart/form-data; boundary=b' } };
  const part = (name, content) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${content}\r\n`;
  test.each([
    ['no body', '', {}],
    ['a form with no notebook', form({ 'file.F': 'A\n1\n' }), {}],
    ['a form with an unknown part', form({ notebook: SMALL, format: 'pdf' }), {}],
    ['a broken form', SMALL, multipart],
    ['a part given twice', `${part('notebook', SMALL).repeat(2)}--b--\r\n`, multipart],
    [
      'a text part that would lose characters',
      Buffer.from(`${part('notebook', SMALL)}${part('file.F', 'A\nMálaga')}--b--\r\n`, 'latin1'),
      multipart,
    ],
  ])('%s is 400', async (_, body, init) => {
    await expectProblem(await render(url, body, '', init), 400, 'bad-request');
  });

  test.each([
    ['/api/v1/rendre', 'unknown-route'],
    ['/api/v1/libraries/nowhere/notebooks/x/render', 'unknown-library'],
    ['/api/v1/libraries/samples/notebooks/..%2Fx/render', 'unknown-notebook'],
  ])('%s is 404', async (path, code) => {
    await expectProblem(await fetch(url + path), 404, code);
  });

  test.each([
    ['GET', '/api/v1/render', 'POST'],
    ['DELETE', '/api/health', 'GET, HEAD'],
  ])('%s %s is 405', async (method, path, allowed) => {
    const response = await fetch(url + path, { method });
    expect(response.headers.get('Allow')).toBe(allowed);
    await expectProblem(response, 405, 'wrong-method');
  });

  test('a declared length past the limit is 413 before any of the body is sent', async () => {
    const options = { method: 'POST', headers: { 'Content-Length': MIB + 1 } };
    await expectProblem(await rawRequest(`${url}/api/v1/render`, options), 413, 'limit');
  });

  test('a chunked body may reach the limit, and is 413 past it', async () => {
    const agent = new Agent({ keepAlive: true });
    const post = (size) => rawRequest(`${url}/api/v1/render`, { method: 'POST', agent }, [SMALL.padEnd(size)]);
    expect((await post(MIB)).status).toBe(200);
    await expectProblem(await post(MIB + 1), 413, 'limit');
    agent.destroy();
  });
});

describe('paths in a posted notebook', () => {
  const reading = (path) => render(url, notebookText({ F: { path } }), 'format=csv');

  test.each(['deep/..orders.csv', 'deep/../orders.csv', 'inner-link.csv'])('%s is inside --data', async (path) => {
    expect(await (await reading(path)).text()).toBe(ORDERS);
  });

  test.each([
    '../secret.csv',
    'deep/../../secret.csv',
    '../data-private/secret.csv',
    'file-link.csv',
    'folder-link/secret.csv',
    'loop.csv',
    'pipe.csv',
    'deep',
    'orders.csv\0',
  ])('%j is refused', async (path) => {
    const problem = await expectProblem(await reading(path), 422, 'forbidden-path');
    expect(JSON.stringify(problem)).not.toContain(outer);
  });

  test('an absolute path outside is refused in the same words whether or not it exists', async () => {
    const words = async (name) =>
      (await expectProblem(await reading(join(outer, name)), 422, 'forbidden-path')).detail.replace(name, '');
    expect(await words('secret.csv')).toBe(await words('absent.csv'));
  });
});

describe('Host and Origin', () => {
  const health = (headers) => rawRequest(`${url}/api/health`, { headers });

  test.each([
    [{ Host: 'example.test' }, 403, 'foreign-host'],
    [{ Host: 'localhost.example.test' }, 403, 'foreign-host'],
    [{ Host: '127.0.0.1.example.test:80' }, 403, 'foreign-host'],
    [{ Host: 'not a host' }, 400, 'bad-request'],
    [{ Origin: 'https://example.test' }, 403, 'foreign-origin'],
    [{ Origin: 'null' }, 403, 'foreign-origin'],
    [{ Host: 'localhost:8001', Origin: 'http://localhost:8002' }, 403, 'foreign-origin'],
  ])('%j is refused', async (headers, status, code) => {
    await expectProblem(await health(headers), status, code);
  });

  test.each(['localhost:8001', '127.0.0.1', '[::1]:8001'])('%s is answered, from its own pages too', async (Host) => {
    expect(await (await health({ Host, Origin: `http://${Host}` })).json()).toEqual({ status: 'ok' });
  });

  test('a foreign page cannot post a notebook', async () => {
    const options = { method: 'POST', headers: { Origin: 'https://example.test' } };
    await expectProblem(await rawRequest(`${url}/api/v1/render`, options, [SMALL]), 403, 'foreign-origin');
  });
});

test('the references of the OpenAPI document resolve', async () => {
  const text = await (await fetch(`${url}/api/v1/openapi.json`)).text();
  const { openapi, components } = JSON.parse(text);
  expect(openapi).toBe('3.1.0');
  const referred = [...text.matchAll(/"#\/components\/schemas\/(\w+)"/g)].map(([, name]) => name);
  expect(new Set(referred)).toEqual(new Set(Object.keys(components.schemas)));
  expect(components.schemas.Result.required).toEqual(Object.keys(await json(SALES)));
});
