import { tableFromIPC } from 'apache-arrow';
import { parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { readWorkbook } from '../layouts/workbook.ts';
import { downloadReport, fromMenu, openSales } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();

test('a report goes out in every format, as a command, and as an edited text', async () => {
  const prepare = (context) => context.addInitScript(() => void (window.print = () => undefined));
  const tab = await openSales(await open({ prepare }));
  const { page, button } = tab;
  const clipboard = async () => (await page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r\n', '\n');
  const inDialog = (name) => page.locator('dialog').getByRole('button', { name, exact: true });

  const workbook = await downloadReport(tab, 'Excel workbook');
  expect([workbook.name, readWorkbook(workbook.bytes).values[0].at(-1)]).toEqual([
    'sales.xlsx',
    ['Grand total', 15, null],
  ]);
  expect(tableFromIPC((await downloadReport(tab, 'Arrow')).bytes).numRows).toBe(5);
  const file = new Uint8Array((await downloadReport(tab, 'Parquet')).bytes).buffer;
  expect((await parquetReadObjects({ file }))[0]).toEqual({ REGION: 'North', QTY: 2, PRICE: 10.25 });
  expect(String((await downloadReport(tab, 'JSON Lines')).bytes)).toMatch(
    /^{"REGION":"North","QTY":"2","PRICE":"10.25"}\n/,
  );
  expect(String((await downloadReport(tab, 'HTML page')).bytes)).toContain('Sum for North');

  await fromMenu(tab, 'With options', 'Download');
  await page.getByLabel('Delimiter', { exact: true }).last().selectOption('semicolon');
  await page.getByLabel('Start with a byte-order mark').check();
  await page.getByLabel('as the report prints it').check();
  expect(await tab.axe()).toEqual([]);
  const csv = await tab.download(() => inDialog('Download').click());
  expect(String(csv.bytes)).toMatch(/^\ufeffREGION;QTY;PRICE\n.*\nSouth;1;"1,000.10"\n/s);
  expect(await tab.text()).toMatch(/delimiter: semicolon/);
  await fromMenu(tab, 'for another format', 'Actions for Report');
  await page.locator('dialog').getByLabel('Format', { exact: true }).selectOption('xlsx');
  await inDialog('Copy as curl').click();
  await eventually(clipboard).toMatch(/format=xlsx&formatted=true.*-o 'sales.xlsx'/s);

  await fromMenu(tab, 'With options', 'Download');
  await page.locator('dialog').getByLabel('Format', { exact: true }).selectOption('work');
  await page.getByLabel('Start with header records').uncheck();
  expect(String((await tab.download(() => inDialog('Download').click())).bytes)).toMatch(/^North/);
  expect(await tab.text()).toContain('workHeader: false');

  const notebook = await tab.text();
  await fromMenu(tab, 'Edit a copy', 'Download');
  await page.locator('.text-copy .cm-focused').waitFor();
  await page.keyboard.insertText('<b>Draft</b>\n');
  await page.keyboard.type('x');
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('ControlOrMeta+Shift+z');
  expect(await tab.axe()).toEqual([]);
  await page.keyboard.press('Escape');
  await fromMenu(tab, 'Edit a copy', 'Download');
  const saved = String((await tab.download(() => inDialog('Save').click())).bytes);
  const original = /^<b>Draft<\/b>\nx(Sales.*Grand total +15\n)$/s.exec(saved)[1];
  await inDialog('Copy').click();
  await eventually(clipboard).toBe(saved);
  await inDialog('Print').click();
  await eventually(() => page.locator('#printed .sheet').allTextContents()).toEqual([saved]);
  await button('Discard changes').click();
  await button('Discard changes').waitFor({ state: 'detached' });
  expect(String((await tab.download(() => page.keyboard.press('ControlOrMeta+s'))).bytes)).toBe(original);
  expect(await tab.text()).toBe(notebook);
});
