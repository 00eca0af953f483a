import { describe, expect, test } from 'vitest';
import { readPdf } from '../layouts/read-back.ts';
import { downloadReport, fromMenu, openSales, ORDERS, reload, SALES, stored, typeOver } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const { open, serverUrl } = useBrowser();

const withRows = (text, ...rows) =>
  text.replace('    selection', `${rows.map((row) => `      - ${row}\n`).join('')}$&`);
const manyOrders = (count) =>
  `REGION,QTY,PRICE\n${Array.from({ length: count }, (_, i) => `North,${i + 1},item-${i + 1}x\n`).join('')}`;
const inputBox = ({ page }, name) => page.locator('.run-inputs').getByLabel(name);
const funnel = async ({ page }) => (await page.locator('.funnel li').allTextContents()).map((text) => text.trim());

test('during an error the last good report stays, marked as stale, and cannot be downloaded', async () => {
  const tab = await openSales(await open());
  await typeOver(tab, '.selection-cell', 'QTY >');
  await tab.page.getByText('Stale: this is the last report that ran.').waitFor();
  expect(await tab.reportTexts()).toContain('1,000.10');
  await fromMenu(tab, 'CSV', 'Download');
  await tab.page.getByText('The transaction has an error. Mend it first.').waitFor();

  await typeOver(tab, '.selection-cell', 'QTY > 3');
  const { bytes } = await downloadReport(tab, 'CSV');
  expect(bytes.toString()).toBe('REGION,QTY,PRICE\nNorth,4,0.05\nSouth,5,2.50\n');
  expect(await tab.page.locator('ff-report').getByText('Stale').count()).toBe(0);
});

test('a newer edit cancels a run that would take many minutes', async () => {
  const slow = `      B = (B + QTY)${' / (QTY + 0.7) * (QTY + 0.3)'.repeat(100)} / 3\n`.repeat(5);
  const text = withRows(SALES, '{ field: B, define: N20.18, carry: true, seq: 4 }').replace('QTY > 0', 'QTY = 1');
  const prepare = (context) =>
    context.addInitScript(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.path?.[0] === 'run') window.runs = (window.runs ?? 0) + 1;
        postMessage.call(this, message, ...rest);
      };
    });
  const data = { 'orders.csv': `REGION,QTY,PRICE\nNorth,1,first\nNorth,2,second\n${'North,3,x\n'.repeat(300_000)}` };
  const tab = await openSales(await open({ prepare }), `${text}    calculation: |\n${slow}`, data);
  await tab.page.evaluate(() => (window.runs = 0));
  await typeOver(tab, '.selection-cell', 'QTY > 0');
  await tab.page.waitForFunction(() => window.runs);
  await typeOver(tab, '.selection-cell', 'QTY = 2');
  await eventually(tab.reportTexts).toContain('second');
});

test('a report of many pages draws few, jumps to any, and is searched', async () => {
  const tab = await openSales(await open(), SALES, { 'orders.csv': manyOrders(20_000) });
  const { page } = tab;
  const [number, search] = [page.getByLabel('Page', { exact: true }), page.getByLabel('Search the report')];
  const count = Number(/\d+/.exec(await page.locator('.report-cell .cell-summary').textContent())[0]);
  const jump = async (to) => (await number.fill(to), number.press('Enter'));
  expect(count).toBeGreaterThan(200);

  await jump('200');
  await eventually(tab.reportTexts).toContainEqual(expect.stringContaining(`page 200 of ${count}`));
  expect(await page.locator('.sheet').count()).toBeLessThan(6);
  await jump('99999');
  await eventually(tab.reportTexts).toContain('200,010,000');
  expect(await number.inputValue()).toBe(String(count));

  await search.fill('ITEM-777X');
  await page.locator('.sheet mark', { hasText: 'item-777x' }).waitFor();
  const [, found] = /^On page (\d+)$/.exec(await page.locator('.found').textContent());
  const sheet = page.getByRole('group', { name: `Page ${found}`, exact: true });
  expect(await sheet.locator('mark').textContent()).toBe('item-777x');
  await search.fill('no such thing');
  await page.getByText('Not found').waitFor();
});

test('inputs are typed controls, whose values are kept but stay out of the file', async () => {
  const text = withRows(
    SALES,
    '{ field: SINCE, define: D, input: true, default: 31.12.2023 }',
    '{ field: LEAST, define: N2, input: true, default: 1 }',
  ).replace('QTY > 0', 'DAY >= SINCE AND QTY >= LEAST\n    options: { dates: dmy }');
  const tab = await openSales(await open(), text);
  const [since, least] = [inputBox(tab, 'SINCE'), inputBox(tab, 'LEAST')];
  expect([await since.getAttribute('type'), await since.inputValue()]).toEqual(['date', '2023-12-31']);
  await since.pressSequentially('02012024');
  await eventually(() => funnel(tab)).toContain('3 selected');
  expect(await since.inputValue()).toBe('2024-02-01');

  await least.fill('many');
  await tab.page.locator('.stale-notice', { hasText: 'LEAST' }).waitFor();
  expect(await least.getAttribute('aria-invalid')).toBe('true');
  await least.fill('5');
  await eventually(() => funnel(tab)).toContain('1 selected');
  await eventually(async () => (await stored(tab, 'notebooks'))[0].arrangement.inputs['BY-REGION'].LEAST).toBe('5');
  await reload(tab);
  expect([await funnel(tab), await tab.text()]).toEqual([['5 read', '1 selected', '1 printed'], text]);
});

test('the funnel counts each step, and warnings show beside it', async () => {
  const text = `${withRows(SALES, '{ field: SHARE, define: N3, seq: 4 }')
    .replace('transactions:', '  AGENTS: agents.csv\n$&')
    .replace('QTY > 0', 'QTY > 1')}    link: { file: AGENTS, from: REGION, to: AREA }
    calculation: SHARE = 10 / (QTY - 2)
    logic: IF QTY = 5 THEN REJECT
`;
  const agents = 'AREA,AGENT\nNorth,Ann\nNorth,Bo\nSouth,Cy\n';
  const tab = await openSales(await open(), text, { 'orders.csv': ORDERS, 'agents.csv': agents });
  expect(await funnel(tab)).toEqual(['5 read', '6 linked', '5 selected', '1 rejected', '4 printed']);
  expect(await tab.page.getByRole('list', { name: 'Warnings' }).textContent()).toMatch(/by zero/);
});

describe('a total shows exactly its records', () => {
  /** The dialog's rows, each from the record's number in the file. */
  async function behind({ page }, total) {
    await page.locator('.sheet').getByRole('button', { name: total, exact: true }).first().click();
    await page.locator('dialog [role=cell]', { hasText: /\S/ }).first().waitFor();
    const rows = await page
      .locator('dialog [role=rowgroup] [role=row]')
      .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent.trim()).join(' ')));
    await page.keyboard.press('Escape');
    return rows;
  }
  const PRICES = SALES.replace(', functions: [SUM]', '').replace('seq: 3', 'seq: 3, functions: [SUM]');
  const NORTH = ['1 10.25 North 2 2024-03-31', '3 0.05 North 4 2023-12-31'];
  const SOUTH = ['2 1000.10 South 1 2024-01-15', '5 2.50 South 5 2024-06-01'];

  test.each(['detail', 'summary'])('in a %s report', async (level) => {
    const text = `${PRICES.replace('QTY > 0', 'QTY <> 3')}    level: ${level}\n`;
    const tab = await openSales(await open(), text);
    expect(await behind(tab, '1,002.60')).toEqual(SOUTH);
    expect(await behind(tab, '1,012.90')).toEqual([...NORTH, ...SOUTH]);
  });

  test('a running total from the start, and a stale one never from newer data', async () => {
    const tab = await openSales(await open(), PRICES.replace('[SUM]', '[TOT]'));
    expect(await behind(tab, '1,012.90')).toEqual([...NORTH, ...SOUTH]);
    await tab.drop({ 'orders.csv': 'OTHER\nwrong\nwrong\nwrong\n' });
    await tab.page.locator('.stale-notice').waitFor();
    expect(await behind(tab, '10.30')).toEqual(['1 10.25 North 2', '3 0.05 North 4']);
  });
});

test('printing gives every page of the report and nothing else', async () => {
  const tab = await openSales(await open(), SALES, { 'orders.csv': manyOrders(150) });
  await tab.page.evaluate(() => (window.print = () => (window.printed = 'asked')));
  await tab.button('Print the report').click();
  await tab.page.waitForFunction(() => window.printed === 'asked');
  const { pages } = await readPdf(new Uint8Array(await tab.page.pdf({ preferCSSPageSize: true })));
  expect(pages.map(({ text }) => /page \d of \d/.exec(text)?.[0])).toEqual([1, 2, 3].map((n) => `page ${n} of 3`));
  expect(pages[2].text).toContain('11,325');
  expect(pages[0].text).not.toContain('Worksheet');
});

test('the copied curl command makes the same report on the server', async () => {
  const text = withRows(SALES, '{ field: WHERE-TO, define: A20, input: true, default: North }')
    .replace('title: Sales', 'title: Ann\'s "$HOME" sales')
    .replace('QTY > 0', 'REGION = WHERE-TO');
  const tab = await openSales(await open(), text);
  await inputBox(tab, 'WHERE-TO').fill('South');
  await fromMenu(tab, 'Copy as curl', 'Actions for Report');
  await tab.page.getByText('Copied.').waitFor();

  // Read as a shell would, so that the test needs neither a shell nor curl.
  const command = (await tab.page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r\n', '\n');
  const words = command
    .match(/(?:'[^']*'|\\'|[\w-])+/g)
    .map((word) => word.replace(/'([^']*)'|\\(')/g, (_, quoted, quote) => quoted ?? quote));
  const after = (option) => words[words.indexOf(option) + 1];
  const [, part, file] = /^(.*)=@"(.*)"$/.exec(after('-F'));
  const body = new FormData();
  body.append(part, new Blob([{ 'orders.csv': ORDERS }[file]]), file);
  body.append(...after('--form-string').split(/=(.*)/s, 2));
  const url = new URL(after('--fail-with-body'));
  expect([words[0], words.length, url.origin, after('-o')]).toEqual(['curl', 9, serverUrl(), 'ann-s-home-sales.pdf']);

  const response = await fetch(url, { method: 'POST', body });
  const [{ text: printed }] = (await readPdf(new Uint8Array(await response.arrayBuffer()))).pages;
  expect(printed).toMatch(/Ann's "\$HOME" sales.*Sum for South 6/);
  expect(printed).not.toContain('North');
});
