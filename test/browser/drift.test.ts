import { expect, test } from 'vitest';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();

const JANUARY = 'Region,Zip,Total,Note\nNorth,00501,10.50,a\nSouth,10001,4.25,b\n';
const FEBRUARY = 'Order Total;Note;Zip;Region;Tax\n20.75;c;10001;East;0.10\n1.25;d;94105;West;0.20\n';
const NOTEBOOK = `# Monthly
fanfold: 1
files:
  ORDERS:
    path: january.csv
    fields:
      - { name: Total, heading: Amount }
transactions:
  - name: SALES
    file: ORDERS
    worksheet:
      - { field: Region, seq: 1 }
      - { field: Zip, seq: 2 }
      - { field: Total, seq: 3, functions: [SUM] }
    selection: Total > 0 AND ORDERS.Total < 100
`;
const MEMORY = 'remembered: { Region: A5, Zip: A5, Total: N2.2 }';

async function opened() {
  const tab = await open();
  await tab.openNotebook(NOTEBOOK, { 'january.csv': JANUARY });
  const replace = () => tab.pick(() => tab.button('Replace…').click(), { 'february.csv': FEBRUARY });
  return { ...tab, replace, problems: () => tab.page.locator('.file-cell .problems li').allInnerTexts() };
}

test("next month's file gives a status report, and a click settles each line", async () => {
  const tab = await opened();
  expect(await tab.text()).toBe(NOTEBOOK);
  await tab.replace();
  await eventually(tab.problems).toEqual([
    expect.stringMatching(
      /Total \(N2\.2\) is no longer in the file\. Stops the report.*worksheet and selection of SALES/s,
    ),
    expect.stringMatching(/Zip was A5 and is now N5\. May change results.*leading zeros/s),
  ]);
  expect(await tab.text()).toContain(MEMORY);
  expect(await tab.axe()).toEqual([]);

  await tab.button('Rename to Order Total').click();
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['Amount', '22.00']));
  const text = await tab.text();
  expect(text).toContain('{ name: Order Total, heading: Amount }');
  expect(text).toMatch(/"Order Total\\?" > 0 AND \\?"Order Total\\?" < 100/);
  expect(text).toContain('remembered: { Region: A5, Zip: A5, Order Total: N2.2 }');

  await tab.button('Accept N5').click();
  await eventually(tab.problems).toEqual([]);
  expect(await tab.text()).toContain('Zip: N5');
  await tab.button(/^Undo accepting/).click();
  await tab.button('Declare as A').click();
  await eventually(tab.problems).toEqual([]);
  expect(await tab.text()).toContain('{ name: Zip, format: A }');
  await eventually(tab.reportTexts).toContain('94105');
});

test('the dictionary is edited in the file cell and inherited, and remembering is no step to undo', async () => {
  const tab = await opened();
  const { page, button } = tab;
  await button('Dictionary…').click();
  await page.getByLabel('Description of Zip').fill('Where it was sent');
  await page.keyboard.press('Tab');
  await eventually(tab.text).toContain(MEMORY);
  await page.getByLabel('Zip is a key').check();
  await eventually(() => page.locator('.worksheet tr', { hasText: 'Zip' }).innerText()).toMatch(
    /1K\s+Zip Where it was sent/,
  );
  expect(await tab.axe()).toEqual([]);
  await button('Done').click();
  expect(await page.locator('.worksheet tr', { hasText: 'N2.2' }).innerText()).toContain('“Amount”');
  await button(/^Undo the key/).click();
  await button(/^Undo the description/).click();
  await tab.settled();
  expect(await tab.text()).toBe(NOTEBOOK);
});

test('the file cell shows what was detected, and a guess can be overruled', async () => {
  const tab = await open();
  const bar = () => tab.page.locator('.reading').innerText();
  await tab.dropTable({ 'days.csv': 'Day;N\n01/02/2026;1\n' });
  expect(await bar()).toMatch(/Read as csv\s+Delimiter Semicolon\s+Encoding utf-8/);
  await tab.button('Read differently…').click();
  await tab.page.getByRole('combobox', { name: 'Dates' }).selectOption('dmy');
  await eventually(tab.reportTexts).toContain('2026-02-01');
  expect(await bar()).toContain('Dates Day, month, year');
});
