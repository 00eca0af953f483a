import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPdf } from '../layouts/read-back.ts';
import { ROOT } from '../support/command.ts';
import { NOW } from '../support/run.ts';
import { downloadReport, ORDERS, paste, reload } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const { open, serverUrl } = useBrowser();

test('from a dropped table to a PDF with subtotals, by way of a mistake and a reload', async () => {
  const tab = await open();
  const { page, button } = tab;
  const typeIn = async (field, column, code) => {
    await page
      .locator('.worksheet tr', { hasText: field })
      .locator('td.seq')
      .click({ position: { x: 8, y: 8 } });
    for (let step = 0; step < { 'S/C': 1, Func: 2 }[column]; step++) await page.keyboard.press('ArrowRight');
    await page.keyboard.type(code);
    await page.keyboard.press('Enter');
    await tab.settled();
  };
  await tab.dropTable({ 'orders.csv': ORDERS });
  expect(await tab.reportTexts()).toEqual(expect.arrayContaining(['REGION', 'DAY', 'QTY', 'PRICE', '1,000.10']));

  await typeIn('REGION', 'S/C', 'C1');
  await typeIn('QTY', 'Func', 'SUM');
  await eventually(tab.reportTexts).toContain('Sum for North');

  await button('Add calculation').click();
  await page.locator('.calculation-cell .cm-content').fill('NET = QTY * PRISE');
  await page.locator('.report-cell .badge', { hasText: 'Stale' }).waitFor();
  await button('Define NET…').click();
  await button('Add the field').click();
  await page.locator('.calculation-cell').getByRole('button', { name: 'Use PRICE' }).click();
  await tab.settled();
  await typeIn('NET', 'Func', 'SUM');
  await eventually(tab.reportTexts).toContain('1,054.30');
  await tab.saved();

  const text = await tab.text();
  await reload(tab);
  expect(await tab.text()).toBe(text);
  await eventually(tab.reportTexts).toContain('1,054.30');

  const { name, bytes } = await downloadReport(tab, 'PDF');
  const { pages } = await readPdf(new Uint8Array(bytes));
  expect(name).toBe('orders.pdf');
  expect(pages[0].text).toMatch(/North 6 20\.70 .*South 6 1,012\.60 .* 15 1,054\.30/);
});

test('a picked table is listed', async () => {
  const tab = await open();
  await tab.pick(() => tab.button('Choose files…').click(), { 'orders.csv': ORDERS });
  await eventually(tab.reportTexts).toContain('1,000.10');
});

test('an old workbook is refused in words, and the CSV that is saved from it takes its place', async () => {
  const tab = await open();
  await tab.drop({ 'orders.xls': Buffer.from('d0cf11e0a1b11ae1'.padEnd(1024, '0'), 'hex') });
  await tab.page.locator('.stale-notice', { hasText: 'Save it as .xlsx or CSV' }).waitFor();
  await tab.drop({ 'orders.csv': ORDERS });
  await eventually(tab.reportTexts).toContain('1,000.10');
});

test('cells can be pasted into the dialog', async () => {
  const tab = await open();
  await tab.button('Paste a table…').click();
  await tab.page.locator('dialog textarea').fill('ITEM\tSTOCK\nrope, blue\t12\n');
  await tab.button('Make a notebook').click();
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['ITEM', 'STOCK', 'rope, blue', '12']));
});

test('a table pasted on the page makes a notebook, and a second one does not replace it', async () => {
  const tab = await open();
  await tab.opens(() => paste(tab, 'ITEM\tSTOCK\nrope\t12\n'), ['pasted.csv']);
  await paste(tab, 'PORT\tBERTHS\nSplit\t4\n');
  await eventually(tab.text).toMatch(/path: pasted\.csv\n.*\n\s+PASTED-2: pasted-2\.csv/);
  await tab.settled();
  await eventually(tab.reportTexts).toContain('rope');
});

test('every sample downloads as the same bytes that the server makes', { timeout: 180_000 }, async () => {
  const names = readdirSync(join(ROOT, 'datasets/demo/samples')).map((file) => file.replace('.fanfold.yaml', ''));
  const tab = await open({ timezoneId: 'UTC', prepare: (context) => context.clock.setFixedTime(`${NOW}Z`) });
  expect(await tab.page.locator('.samples a').count()).toBe(names.length);
  for (const name of names) {
    await tab.opens(() => tab.page.goto(`${serverUrl()}/#/sample/${name}`));
    const response = await fetch(`${serverUrl()}/api/v1/libraries/samples/notebooks/${name}/render?now=${NOW}`);
    const { bytes } = await downloadReport(tab, 'Text');
    expect(response.status).toBe(200);
    expect(bytes.toString('latin1'), name).toBe(Buffer.from(await response.arrayBuffer()).toString('latin1'));
  }
});

test.each(['light', 'dark'])('axe-core finds nothing serious in the %s scheme', async (colorScheme) => {
  const tab = await open({ colorScheme });
  expect(await tab.axe()).toEqual([]);
  await tab.opens(() => tab.page.locator('.samples a', { hasText: 'Shares and periods' }).click());
  await tab.page.locator('.sheet button').first().waitFor();
  expect(await tab.axe()).toEqual([]);
});
