import { expect, test } from 'vitest';
import { eventually, useBrowser } from './page.ts';

const { open, serverUrl } = useBrowser();

const SALES = 'TOWN,QTY\nBonn,2\nBern,6\nBonn,7\nChur,4\n';
const NOTEBOOK = `fanfold: 1
files:
  SALES: sales.csv
transactions:
  - name: TOWNS
    file: SALES
    selection: QTY >= LEAST
    worksheet:
      - { field: TOWN, seq: 1, sort: C1 }
      - { field: QTY, seq: 2, functions: [SUM] }
      - { field: LEAST, define: N1, input: true, default: 0 }
  - name: BEST
    file: TOWNS
    selection: QTY > 0
    worksheet:
      - { field: QTY, seq: 1, sort: SD1, functions: [SUM] }
`;

async function opened() {
  const tab = await open();
  await tab.openNotebook(NOTEBOOK, { 'sales.csv': SALES });
  const section = (name) => tab.page.getByRole('region', { name: `Transaction ${name}` });
  const select = (name, text) => section(name).getByRole('textbox', { name: 'Selection' }).fill(text);
  return { ...tab, section, select };
}

test('a reader follows the inputs, the edits and the errors of what it reads', async () => {
  const tab = await opened();
  const best = () => tab.reportTexts(1);
  await tab.section('BEST').locator('ff-pages').scrollIntoViewIfNeeded();
  await eventually(best).toContain('19');
  await tab.section('BEST').getByRole('textbox', { name: 'LEAST (of TOWNS)' }).fill('5');
  await eventually(best).toContain('13');
  expect(await tab.section('TOWNS').locator('.run-inputs input').inputValue()).toBe('5');

  await tab.select('BEST', "TOWN = 'B");
  await tab.page.keyboard.press('Control+Space');
  await tab.page.getByRole('option', { name: /Bern/ }).waitFor();
  await tab.select('BEST', '');

  await tab.select('TOWNS', 'QTI > 1');
  await tab.section('BEST').getByText('In TOWNS: There is no field QTI').waitFor();
  await tab.settled();
  expect(await tab.axe()).toEqual([]);
});

test('a changed value goes out with its report alone, and is set aside when its record goes', async () => {
  const tab = await opened();
  const { page } = tab;
  const towns = tab.section('TOWNS');
  const status = () => page.locator('dialog [role=status]').textContent();
  const menu = async (button, entry) => (await towns.getByRole('button', { name: button }).click(), tab.choose(entry));
  await towns.getByRole('button', { name: 'Change data…' }).click();
  await page.getByRole('gridcell', { name: 'Chur' }).waitFor();
  const topOf = async (role, name) =>
    (await page.getByRole('dialog').getByRole(role, { name, exact: true }).boundingBox()).y;
  expect(await topOf('gridcell', 'Chur')).toBe(await topOf('rowheader', '4'));
  await page.keyboard.press('ArrowRight');
  await page.keyboard.type('6x\n');
  await eventually(status).toContain('"6x" is not a number');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('0\n99\n');
  await eventually(status).toBe('2 values changed in 2 records.');
  await page.keyboard.press('Control+z');
  await eventually(() => page.locator('ff-change-grid .changed').allTextContents()).toEqual([
    expect.stringContaining('60, changed from 6'),
  ]);
  expect(await tab.axe()).toEqual([]);
  await tab.button('Done').click();

  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['73', expect.stringContaining('Edited')]));
  const { bytes } = await tab.download(() => menu('Download', 'CSV'));
  expect(String(bytes)).toContain('Bern,60');
  expect(await tab.text()).toBe(NOTEBOOK);
  await menu(/Actions for Report/i, 'Copy as curl');
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toContain(
    `${serverUrl()}/api/v1/render?format=pdf&transaction=TOWNS&change.1.QTY=60'`,
  );

  await tab.select('TOWNS', 'QTY NE 6');
  await towns.getByText('1 change no longer fits the records').waitFor();
  await menu('Download', 'CSV');
  await page.getByText('The report lacks 1 data change').waitFor();
  await tab.select('TOWNS', 'QTY > 2');
  await eventually(tab.reportTexts).toContain('71');
  await towns.getByRole('button', { name: 'Discard' }).click();
  await eventually(tab.reportTexts).toContain('17');
});
