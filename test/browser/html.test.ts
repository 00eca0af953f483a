// The HTML format, read back by a browser.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { prepareHtml } from '../../layouts/html/write-html.ts';
import { fontsWith } from '../../server/fonts/fonts.ts';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { ink, readPdf } from '../layouts/read-back.ts';
import { chart, joined, LOGO, specimen } from '../layouts/specimen.ts';
import { ROOT } from '../support/command.ts';
import { NOW, report, show } from '../support/run.ts';
import { launchBrowser } from './chromium.js';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

let browser;
const faults = [];

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(faults.splice(0)).toEqual([]);
});

async function opened(html, width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith('data:') || faults.push(request.url()));
  await page.setContent(html);
  await page.evaluate(() => document.fonts.ready);
  return page;
}

async function violations(page) {
  await page.evaluate(await readFile(AXE, 'utf8'));
  const found = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return found.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

async function sample(name, format) {
  const notebook = await loadNotebook(join(ROOT, `datasets/demo/samples/${name}.fanfold.yaml`));
  return (await renderResult(await runTransaction(notebook, { now: NOW }), { format })).text();
}

const SALES = `LAND,TOWN,NET\n${['Chile,Arica', 'Chile,Talca', 'Peru,Lima'].map((place) => `${place},1.50\n`.repeat(12)).join('')}`;
const GROUPED = {
  worksheet: show({ field: 'LAND', sort: 'C1' }, { field: 'TOWN', sort: 'C2' }, { field: 'NET', functions: ['SUM'] }),
  options: { pageSize: 24, paper: 'letter' },
};
const htmlOf = async (files, transaction) => (await report(files, transaction, { format: 'html' })).text();

test.each(['03-control-breaks', '04-summary', '23-table-by-quarter', '24-vertical-list', '26-invoices', '37-looks'])(
  '%s has the same text on the same pages as plain text',
  async (name) => {
    const page = await opened(await sample(name, 'html'));
    const texts = await page.locator('.page').allInnerTexts();
    expect(texts.map(ink)).toEqual((await sample(name, 'text')).split('\f').map(ink));
  },
);

test('has tables whose figures stand under their headings, and contents that lead to each group', async () => {
  const page = await opened(await htmlOf(SALES, GROUPED));
  const last = page.getByRole('table').last();
  expect(await last.getByRole('columnheader').allTextContents()).toEqual(['LAND', 'TOWN', 'NET']);
  const grand = await last
    .locator('tr')
    .last()
    .evaluate(({ cells }) => [...cells].map((cell) => [cell.textContent, cell.colSpan]));
  expect(grand).toEqual([
    ['Grand total', 2],
    ['54.00', 1],
  ]);
  expect(await violations(page)).toEqual([]);

  await page.getByText('Contents').click();
  expect(await page.locator('nav li li bdi').allTextContents()).toEqual(
    ['Arica', 'Talca', 'Lima'].map((town) => expect.stringContaining(town)),
  );
  await page.getByRole('link', { name: 'Lima' }).click();
  expect(await page.locator(':target').textContent()).toContain('Lima');
});

test('prints each page on one sheet of its paper', async () => {
  const rendered = await report(SALES, GROUPED, { format: 'html' });
  const page = await opened(await rendered.text());
  const { pages } = await readPdf(new Uint8Array(await page.pdf({ preferCSSPageSize: true })));
  expect(rendered.pages).toBeGreaterThan(1);
  expect(pages.map(({ width, height }) => [width, height])).toEqual(Array(rendered.pages).fill([612, 792]));
  expect(pages.at(-1).text).toContain('54.00');
});

test('fits a phone at a readable size', async () => {
  for (const name of ['23-table-by-quarter', '25-form-letter']) {
    const page = await opened(await sample(name, 'html'), 375);
    const { width, least } = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      least: Math.min(
        ...[...document.querySelectorAll('.row > *')].map((cell) => parseFloat(getComputedStyle(cell).fontSize)),
      ),
    }));
    expect(width).toBe(375);
    expect(least).toBeGreaterThan(12);
  }
});

test('keeps data as text, and a right-to-left value in its column', async () => {
  const markup = '</style></title><img src=x onerror=alert(1)>&amp;';
  const worksheet = show({ field: 'A', heading: '<i>"', sort: 'C1', length: 60 }, 'B', 'N');
  const page = await opened(await htmlOf(`A,B,N\n${markup},plain,10\nשלום,سلام,20\n`, { title: markup, worksheet }));
  expect(await page.title()).toBe(markup);
  expect(await page.locator('img, i, script').count()).toBe(0);
  expect(await page.getByRole('cell', { name: markup }).count()).toBe(1);
  const leftOf = (text) =>
    page.getByRole('cell', { name: text, exact: true }).evaluate((cell) => {
      const range = document.createRange();
      range.selectNodeContents(cell);
      return Math.round(range.getBoundingClientRect().left);
    });
  expect(await Promise.all(['שלום', 'سلام', '20'].map(leftOf))).toEqual(
    await Promise.all([markup, 'plain', '10'].map(leftOf)),
  );
});

test('has each font and logo once, and shows attributes and charts', async () => {
  const lines = [
    [{ text: 'owed', attributes: { color: '#aa0000', italic: true } }],
    [{ picture: chart('"><b>'), text: '###', style: 'alternative' }],
    [],
    [],
    [],
  ];
  const pages = specimen(lines, { title: [[{ picture: LOGO }], []], entries: 30, look: 'greenbar' });
  const html = joined(await prepareHtml(pages, fontsWith()));
  expect([html.match(/data:image/g).length, html.match(/data:font/g).length]).toEqual([1, 3]);
  const page = await opened(html);
  expect(await page.getByRole('img', { name: 'Logo' }).count()).toBe(pages.count);
  expect(await page.getByRole('img', { name: 'Chart of "><b>' }).first().textContent()).toBe('"><b>');
  expect(await page.getByText('###').count()).toBe(0);
  const style = await page
    .getByText('owed')
    .first()
    .evaluate((text) => ({ ...getComputedStyle(text) }));
  expect(style).toMatchObject({ color: 'rgb(170, 0, 0)', fontStyle: 'italic' });
  expect(await page.evaluate(() => [...document.fonts].map(({ status }) => status))).toEqual([
    'loaded',
    'loaded',
    'loaded',
  ]);
  expect(await violations(page)).toEqual([]);
});
