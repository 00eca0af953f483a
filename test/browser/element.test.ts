import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readSettings } from '../../server/cli/read-settings.ts';
import { expectProblem, rawRequest } from '../server/requests.ts';
import { ROOT, startServer } from '../support/command.ts';
import { startHostPage } from '../support/host-page.js';
import { ok, useTeam } from '../support/team.ts';
import { launchBrowser } from './chromium.js';
import { eventually } from './page.ts';

const [listed, other, browser] = await Promise.all([startHostPage(), startHostPage(), launchBrowser()]);
afterAll(() => Promise.all([listed.stop(), other.stop(), browser.close()]));

const FLAGS = ['--embed-origins', `https://intranet.example.com, ${listed.origin}/`];
const RENDER = '/api/v1/libraries/samples/notebooks/09-inputs/render';
const script = ({ url }) => `<script type="module" src="${url}/fanfold-report.js"></script>`;
const tag = (more = '') => `<fanfold-report ${more} library="samples" notebook="09-inputs"></fanfold-report>`;

async function open(host, body, prepare) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 760 } });
  const [faults, requests] = [[], []];
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().includes('/render') && requests.push(request.url()));
  host.body = body;
  await prepare?.(page);
  await page.goto(host.origin);
  const [element, frame] = [page.locator('fanfold-report'), page.frameLocator('iframe')];
  const reaches = (state) => page.locator(`fanfold-report[state=${state}]`).waitFor();
  return {
    page,
    element,
    frame,
    requests,
    reaches,
    set: (attributes) =>
      element.evaluate((own, all) => all.forEach((each) => own.setAttribute(...each)), Object.entries(attributes)),
    report: () => reaches('ready').then(() => frame.locator('main').textContent()),
    error: () => reaches('error').then(() => page.getByRole('alert').textContent()),
  };
}

describe('without logins', () => {
  let server;
  beforeAll(async () => (server = await startServer(FLAGS)));
  afterAll(() => server.stop());

  test("the manual's page shows its report, under the manual's policy and apart from the page's styles", async () => {
    const [, example] = /```html\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/embedding.md'), 'utf8'));
    const policy = `default-src 'none'; script-src ${server.url}; connect-src ${server.url}; style-src 'unsafe-inline'; font-src data:; img-src data:`;
    listed.headers = { 'Content-Security-Policy': policy };
    onTestFinished(() => void (listed.headers = {}));
    const body = `<style>h1 { color: rgb(200, 0, 0) }</style>${example.replace('http://127.0.0.1:4132', server.url)}`;
    const { page, frame, report, requests } = await open(listed, body);
    expect(await report()).toContain('Morska Vila');
    expect(requests).toHaveLength(1);
    const style = await frame.locator('h1').evaluate((h1) => [getComputedStyle(h1).color, window.origin]);
    expect(style).toEqual(['rgb(28, 33, 41)', 'null']);
    expect(await page.locator('iframe').getAttribute('sandbox')).toBe('');
    expect(await page.locator('iframe').getAttribute('title')).toBe('Yachts for a party');
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
    expect((await page.evaluate(() => window.axe.run({ iframes: false }))).violations).toEqual([]);
  });

  test('changes run it again, once, and a slow answer never replaces a newer one', async () => {
    const { page, set, report, requests, reaches } = await open(listed, script(server) + tag());
    expect(await report()).not.toContain('Morska Vila');
    const held = new Promise((resolve) => page.route(/Palma/, resolve));
    await set({ inputs: '{"HARBOUR": "Palma"}', transaction: 'CHOICE' });
    await reaches('loading');
    expect(await page.getByRole('status').textContent()).toBe('Loading the report…');
    const [dropped] = await Promise.all([
      page.waitForEvent('requestfailed'),
      held.then(() => set({ inputs: '{"HARBOUR": "Split", "PARTY": 2}' })),
    ]);
    expect(dropped.url()).toContain('Palma');
    expect(await report()).toContain('Morska Vila');
    expect(requests).toHaveLength(3);
  });

  test("a link of the report's contents scrolls the report", async () => {
    const { frame, report } = await open(listed, script(server) + tag('notebook="03-control-breaks"'));
    const before = await report();
    await frame.getByText('Contents').click();
    await frame.locator('nav a').last().click();
    await eventually(() => frame.locator('body').evaluate(() => window.scrollY)).toBeGreaterThan(0);
    expect(await report()).toBe(before);
  });

  test.each([
    [{ inputs: '{"PARTY": "<img src=x>"}' }, '<img src=x>'],
    [{ inputs: '{PARTY: 3}' }, 'The inputs must be a JSON object'],
    [{ inputs: '{"PARTY": null}' }, 'The input PARTY must be a text or a number.'],
    [{ notebook: 'a/b?c' }, 'a/b?c'],
    [{ library: '' }, 'The attribute library is missing.'],
    [{ server: 'http://' }, 'The attribute server must be a URL.'],
    [{ server: '/reports' }, "(status 200) is not Fanfold's"],
    [{ token: '“secret”' }, 'The token has a character'],
  ])('%j gives an error as text, in place of the last report', async (attributes, message) => {
    const { page, element, set, report, error } = await open(listed, script(server) + tag());
    await report();
    await page.evaluate(() => document.addEventListener('fanfold-error', ({ detail }) => (window.told = detail)));
    await set(attributes);
    expect(await error()).toContain(message);
    expect(await element.locator('iframe, img').count()).toBe(0);
    expect(await page.evaluate(() => window.told.diagnostics[0].message)).toContain(message);
  });

  test('warnings are counted, and shown with strict', async () => {
    const text = `{ fanfold: 1, files: { A: { csv: "N\\n12345\\n" } },
      transactions: [{ name: T, file: A, worksheet: [{ field: N, seq: 1, mask: "99" }] }] }`;
    const saving = { method: 'PUT', body: text, headers: { 'If-None-Match': '*' } };
    await ok(fetch(`${server.url}/api/v1/libraries/~/notebooks/short`, saving));
    const { page, set, report, error } = await open(listed, script(server) + tag('library="~" notebook="short"'));
    await report();
    expect(await page.getByRole('status').textContent()).toBe('This report has 1 warning.');
    await set({ strict: '' });
    expect(await error()).toContain('mask');
  });

  test('an origin that is not listed gets no report, and is told of the setting', async () => {
    const { error } = await open(other, script(server) + tag());
    expect(await error()).toContain(`--embed-origins do not include ${other.origin}`);
  });

  test.each([
    ['POST', RENDER, {}, 'foreign-origin'],
    ['OPTIONS', RENDER, { 'Access-Control-Request-Method': 'POST' }, 'foreign-origin'],
    ['GET', '/api/v1/libraries/samples/notebooks/09-inputs', {}, 'foreign-origin'],
    ['GET', '/api/v1/users', {}, 'foreign-origin'],
    ['GET', RENDER, { Origin: `${listed.origin}0` }, 'foreign-origin'],
    ['GET', RENDER, { Origin: 'null' }, 'foreign-origin'],
    ['GET', RENDER, { Host: 'other.test' }, 'foreign-host'],
  ])('%s %s with %j stays closed', async (method, path, more, code) => {
    const headers = { Origin: listed.origin, ...more };
    await expectProblem(await rawRequest(server.url + path, { method, headers }, []), 403, code);
  });
});

describe('with logins', () => {
  const team = useTeam({ args: FLAGS });
  beforeAll(() => team.addUser('reader'));

  test('a token shows the report, also one that was set before the script had loaded', async () => {
    const token = (await team.token('reader')).headers.Authorization.slice('Bearer '.length);
    const early = `<script>Object.assign(document.querySelector('fanfold-report'), { token: '${token}', inputs: { HARBOUR: 'Split' } })</script>`;
    const { element, report, error } = await open(listed, tag() + early + script(team));
    expect(await report()).toContain('Morska Vila');
    await element.evaluate((own) => (own.token = 'wrong'));
    expect(await error()).toContain('The token is unknown');
  });

  test("a visitor's login does not count, though the browser would send it to another port", async () => {
    const { error } = await open(listed, script(team) + tag(), (page) => team.signIn(page.context(), 'reader'));
    expect(await error()).toContain('A login does not count');
    const reader = await team.as('reader');
    await ok(reader.get(RENDER));
    const response = await reader.get(RENDER, { Origin: listed.origin });
    expect([response.status, response.headers.get('Access-Control-Allow-Credentials')]).toEqual([401, null]);
  });

  test("a token's limits hold, and it opens no origin that is not listed", async () => {
    await expectProblem(
      await (await team.token('reader', ['read'])).get(RENDER, { Origin: listed.origin }),
      403,
      'forbidden-scope',
    );
    await expectProblem(
      await (await team.token('reader')).get(RENDER, { Origin: other.origin }),
      403,
      'foreign-origin',
    );
  });
});

test.each(['*', 'https://*.example.com', 'example.com', 'https://example.com/page', 'null', 'https://a.test,'])(
  '--embed-origins %s is refused',
  (embedOrigins) => expect(() => readSettings({ embedOrigins }, {})).toThrow('--embed-origins cannot be'),
);
