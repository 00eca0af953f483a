import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fanfold } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { fromMenu, goHome, openSales, ORDERS, reload, retitle, SALES } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();
const folderWith = scratchFolders();

async function run({ name, bytes }, others = {}) {
  const { status, stdout, stderr } = await fanfold(['run', name], { cwd: folderWith({ [name]: bytes, ...others }) });
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

test('an exported notebook keeps its comments, and the command runs it', async () => {
  const tab = await openSales(await open());
  await retitle(tab, 'Spring sales');
  const file = await tab.download(() => fromMenu(tab, 'Export the notebook'));
  expect(file.name).toBe('spring-sales.fanfold.yaml');
  expect(file.bytes.toString()).toBe(SALES.replace('title: Sales', 'title: Spring sales'));
  expect(await run(file, { 'orders.csv': ORDERS })).toMatch(/Sum for North +6\n/);
});

test('a bundle holds data from outside its folder, runs in the command, and opens in another browser', async () => {
  const tab = await openSales(await open(), SALES.replace('orders.csv', '../shop/orders.csv'));
  const file = await tab.download(() => fromMenu(tab, 'Export with its data'));
  expect(Object.keys(unzipSync(file.bytes))).toEqual(['sales.fanfold.yaml', 'data/orders.csv']);
  expect(await run(file)).toMatch(/Sum for North +6\n/);

  const other = await open();
  await other.opens(() => other.drop({ [file.name]: file.bytes }));
  expect(await other.text()).toBe(SALES.replace('orders.csv', 'data/orders.csv'));
  await eventually(other.reportTexts).toContain('1,000.10');
});

test('a folder that was zipped by hand opens, however its paths are spelled', async () => {
  const tab = await open();
  const zip = zipSync({
    'sales/sales.fanfold.yaml': Buffer.from(SALES.replace('orders.csv', './orders.csv')),
    'sales/orders.csv': Buffer.from(ORDERS),
  });
  await tab.drop({ 'cut.zip': zip.subarray(0, 200) });
  await tab.page.getByText('The zip file is damaged or cut off').waitFor();
  await tab.drop({ 'sales.zip': zip });
  await eventually(tab.reportTexts).toContain('1,000.10');
});

test('a notebook whose file is missing asks for it, and says so when it is exported without', async () => {
  const tab = await openSales(await open(), SALES, {});
  await goHome(tab);
  await fromMenu(tab, 'Export with its data', 'Actions for Sales');
  await tab.page.getByText('The export lacks orders.csv').waitFor();

  await tab.page.locator('.notebooks a').click();
  await tab.pick(() => tab.button('Choose orders.csv…').click(), { 'another name.csv': ORDERS });
  await eventually(tab.reportTexts).toContain('1,000.10');
  await tab.saved();
  await reload(tab);
  expect(await tab.text()).toBe(SALES);
  await eventually(tab.reportTexts).toContain('1,000.10');
});
