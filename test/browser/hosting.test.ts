import { expect, onTestFinished, test } from 'vitest';
import { readPdf } from '../layouts/read-back.ts';
import { startServer } from '../support/command.ts';
import { downloadReport, goHome, openSales, reload } from './orders.ts';
import { eventually, useBrowser } from './page.ts';
import { staticHost } from './static-host.ts';

const { open, serverUrl } = useBrowser();

async function pdfText(tab) {
  return (await readPdf(new Uint8Array((await downloadReport(tab, 'PDF')).bytes))).pages[0].text;
}

test.each([
  ["Fanfold's server", () => startServer().then(({ url, stop }) => ({ url: `${url}/`, stop }))],
  ['a static host, under a sub-path', staticHost],
])('after one load from %s, all of it works with that host gone', async (_, start) => {
  const { url, stop } = await start();
  onTestFinished(() => stop());
  // The page asks its server for the profile, the site and the unread count. Nothing else may fail.
  const tab = await open({ url, offline: true, expected: /^console: .*ERR_CONNECTION_REFUSED/ });
  const refused = [];
  tab.page.on('requestfailed', (request) => /REFUSED/.test(request.failure().errorText) && refused.push(request.url()));
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(await tab.page.getByRole('link', { name: 'Jobs', exact: true }).count()).toBe(start === staticHost ? 0 : 1);
  await stop();
  const devtools = await tab.context.newCDPSession(tab.page);
  await devtools.send('Network.clearBrowserCache');

  await openSales(tab);
  await reload(tab);
  expect(await pdfText(tab)).toContain('Sum for North 6');
  await tab.button('Source').click();
  await tab.page.locator('.source .cm-line', { hasText: 'Figures for the board' }).waitFor();
  await goHome(tab);
  await tab.page.locator('.samples a', { hasText: 'Control breaks' }).click();
  await eventually(tab.reportTexts).toContain('Sum for Poyraz');
  expect(refused.filter((address) => !/\/api\/v1\/(me|site|inbox\?limit=0)$/.test(address))).toEqual([]);
});

test('the start page paints without the engine, and PDF code loads only for a PDF', async () => {
  const scripts = [];
  const prepare = (context) => context.on('request', (request) => scripts.push(request.url()));
  const loaded = (name) => scripts.some((url) => url.includes(`/assets/${name}-`));
  const tab = await open({ prepare });
  await tab.page.waitForFunction(() => performance.getEntriesByName('first-contentful-paint').length);
  await tab.page.waitForFunction(() => customElements.get('ff-notebook'));
  expect([loaded('worker'), loaded('write-pdf')]).toEqual([false, false]);
  // Neither hides in the page's own code: these are words of the engine and of pdfkit.
  const codeOf = async (urls) => (await Promise.all(urls.map(async (url) => (await fetch(url)).text()))).join();
  const ownCode = await codeOf(scripts.filter((url) => url.endsWith('.js')));
  const marks = (code) => ['by zero', '%%EOF'].filter((mark) => code.includes(mark));
  expect(marks(ownCode)).toEqual([]);

  await openSales(tab);
  expect([loaded('worker'), loaded('write-pdf')]).toEqual([true, false]);
  await downloadReport(tab, 'PDF');
  expect(marks(await codeOf(scripts.filter((url) => url.endsWith('.js'))))).toHaveLength(2);
});

test("the page's policy forbids eval and inline scripts", async () => {
  // The debugger's own code may use eval, so the attempt comes as a script of the page's origin.
  const body = `try { eval('1'); window.outcome = 'ran'; } catch (thrown) { window.outcome = thrown.name; }`;
  const prepare = (context) =>
    context.route(`${serverUrl()}/attempt.js`, (route) => route.fulfill({ contentType: 'text/javascript', body }));
  const { page } = await open({ prepare, expected: /Content Security Policy|script-src/ });
  await page.evaluate(() => {
    for (const keys of [{ textContent: 'window.inline = true' }, { src: '/attempt.js' }])
      document.head.append(Object.assign(document.createElement('script'), keys));
  });
  await eventually(() => page.evaluate(() => [window.outcome, window.inline])).toEqual(['EvalError', undefined]);
});
