import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, startServer } from '../support/command.ts';
import { expectProblem, rawRequest } from './requests.ts';

const ASSETS = readdirSync(join(ROOT, 'dist/notebook/assets'));
let server;

beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const headersOf = async (path) => Object.fromEntries((await fetch(server.url + path, { method: 'HEAD' })).headers);

test('the page is always asked for anew, cannot be framed, and knows that it has a server', async () => {
  expect(await headersOf('/')).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-cache',
    'content-security-policy': "frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
  });
  expect(await (await fetch(server.url)).text()).toContain('<meta name="fanfold-server"');
  expect(await headersOf('/service-worker.js')).toMatchObject({ 'cache-control': 'no-cache' });
});

test('every asset has a type of its own, is cached for good, and is listed for offline use', async () => {
  const serviceWorker = await (await fetch(`${server.url}/service-worker.js`)).text();
  expect(ASSETS.length).toBeGreaterThan(10);
  for (const name of ASSETS) {
    expect(await headersOf(`/assets/${name}`), name).toMatchObject({
      'content-type': expect.stringMatching(/^(text\/|font\/|image\/|application\/(wasm|json|vnd.iccprofile)$)/),
      'cache-control': expect.stringContaining('immutable'),
    });
    expect(serviceWorker).toContain(`"assets/${name}"`);
  }
});

test("the engine's worker may generate code, and reach no other host", async () => {
  const headers = await headersOf(`/assets/${ASSETS.find((name) => name.startsWith('worker-'))}`);
  expect(headers['content-security-policy']).toBe(
    "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src 'self'",
  );
});

test.each(['/assets/', '/assets/none.js', '/../notebook.schema.json', '/assets/..%2f..%2fnotebook.schema.json'])(
  '%s is not served',
  async (path) => void (await expectProblem(await rawRequest(server.url, { path }), 404, 'unknown-route')),
);

test('an idle connection outlasts the minute for which proxies keep theirs', async () => {
  expect((await fetch(server.url)).headers.get('keep-alive')).toBe('timeout=65');
});
