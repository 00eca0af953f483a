import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { fanfold, startServer } from '../support/command.ts';
import { png } from '../support/picture.ts';
import { notebookText, NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { editingSteps, openSales } from './editing.ts';
import { downloadReport, fromMenu, reload } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();
const folderWith = scratchFolders();
const SUMMARY = {
  level: 'summary',
  worksheet: [
    { field: 'Region', sort: 'C1' },
    { field: 'ItemID', sort: 'C2' },
    { field: 'Quantity', functions: ['SUM', 'MAX'] },
  ],
};

test('a chart is given its type and figure, and tells its values to the pointer and the keyboard', async () => {
  const { page, button, cell, press, transaction, isAccessible } = await openSales(browser, {
    ...SUMMARY,
    chart: 'bar',
  });
  const [drawing, value] = [
    page.locator('.chart-drawing'),
    () => page.locator('.chart-drawing [role=status]').textContent(),
  ];
  await drawing.focus();
  await eventually(value).toBe('North, 1: 4');
  await press('ArrowDown', 'ArrowRight');
  await eventually(value).toBe('South, 2: 1');
  await isAccessible('.chart-cell');
  await drawing.locator('svg > rect').nth(4).hover();
  await eventually(value).toBe('North, 2: 3');

  await button('Stacked').click();
  await cell('Chart').getByLabel('Figure', { exact: true }).last().selectOption({ label: 'Maximum of Quantity' });
  await cell('Chart').getByText('does not add up').waitFor();
  await button('Lines').click();
  await page
    .locator('.sheet[data-report]')
    .getByRole('img', { name: /^Line chart: Maximum/ })
    .waitFor();
  expect((await transaction()).chart).toEqual({ type: 'line', field: 'Quantity', function: 'MAX' });
});

test('a notebook without its data and its logo is tested on dummy data, and asks for the logo', async () => {
  const tab = editingSteps(await browser.open());
  const { page, button, prints } = tab;
  const layout = { title: [{ logo: '../art/acme.png', length: 6, height: 2 }] };
  await tab.openNotebook(notebookText({ F: { path: 'sales.csv' } }, { ...SUMMARY, layout }));
  await button('Test on dummy data').click();
  await tab.pick(() => button('Choose its picture…').click(), { 'other.png': png(0, 0, 200) });
  await prints('North', 'South', 'East');
  await page.getByText('TEST: dummy data.').waitFor();
  await button('Download').click();
  expect(await page.locator('.menu button', { hasText: 'PDF' }).first().isDisabled()).toBe(true);
  await tab.press('Escape');
  await tab.isAccessible('.test-notice');
  await button('End the test').click();
  await page.locator('.sheet[data-report]').waitFor({ state: 'detached' });

  await tab.drop({ 'sales.csv': 'Region,ItemID,Quantity\nAlps,1,2\n' });
  await prints('Alps');
  const bundle = await tab.download(() => fromMenu(tab, 'Export with its data'));
  expect(Buffer.from(unzipSync(bundle.bytes)['data/acme.png'])).toEqual(png(0, 0, 200));
  const other = await browser.open();
  await other.opens(() => other.drop({ [bundle.name]: bundle.bytes }));
  await other.page.locator('.sheet[data-report] img').waitFor();
});

test("the page prints its server's site as the command does, and keeps it for when the server is gone", async () => {
  const notebook = notebookText('TOWN\nBonn\n');
  const site = 'fanfoldSite: 1\nlayout: { title: [{ logo: a.png, length: 4 }, { text: Acme Ltd }] }';
  const cwd = folderWith({ 'site.yaml': site, 'a.png': png(9, 9, 9), 'n.fanfold.yaml': notebook });
  const { url, stop } = await startServer(['--site', 'site.yaml'], { cwd });
  onTestFinished(() => stop());
  const prepare = (context) => context.clock.setFixedTime(new Date(`${NOW}Z`));
  const tab = await browser.open({ url: `${url}/`, offline: true, expected: /ERR_/, timezoneId: 'UTC', prepare });
  await tab.openNotebook(notebook);
  expect(await tab.reportTexts()).toContain('Acme Ltd');
  const command = await fanfold(['run', 'n.fanfold.yaml', '--site', 'site.yaml', '--format', 'html', '--now', NOW], {
    cwd,
  });
  expect((await downloadReport(tab, /HTML|Web page/)).bytes.toString()).toBe(command.stdout);
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  await stop();
  await reload(tab);
  await eventually(tab.reportTexts).toContain('Acme Ltd');
});
