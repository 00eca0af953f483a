import { expect, test } from 'vitest';
import { openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();
const EDGE = { position: { x: 6, y: 8 } };

test('keys move through the grid, and codes are typed over its cells', async () => {
  const { gridCell, press, type, focused, column, prints } = await openSales(browser);
  await gridCell(0, 'field').click();
  for (const [key, place] of [
    ['ArrowDown', '1 field'],
    ['ArrowRight', '1 seq'],
    ['End', '1 info'],
    ['Tab', '2 ref'],
    ['Shift+Tab', '1 info'],
    ['Control+ArrowUp', '0 info'],
    ['Home', '0 ref'],
  ]) {
    await press(key);
    expect(await focused()).toBe(place);
  }
  await gridCell(0, 'sort').click(EDGE);
  await type('cd1\n');
  await press('ArrowLeft');
  await type('1b\n');
  await press('9', 'Escape', 'ArrowDown', 'Tab', 'Tab');
  await type('sum\n');
  expect(await column('sort')).toEqual(['CD1', undefined, undefined, undefined]);
  expect(await column('seq')).toEqual(['1', '1B', '3', '4']);
  await prints('Sum for North', '7', '10');

  await type('ab\n');
  expect((await column('field')).at(-1)).toBe('ItemID');
  await gridCell(2, 'definition').click(EDGE);
  await type('Z,ZZ9.9\n');
  await prints('1,200.0');
  await press('Escape', 'Tab');
  expect(await focused()).toBe('User field…');
});

test('codes are picked from menus in plain words, and the focus comes back', async () => {
  const { button, choose, press, focused, transaction, prints, isAccessible, gridCell } = await openSales(browser);
  for (const [opener, label, place] of [
    ['S/C of Sold', 'Group by month', '1 sort'],
    ['Func of Quantity', 'Sum', '3 functions'],
    ['Seq of Unit Price', 'Under Sold', '2 seq'],
    ['Seq of Region', 'On a line of its own', '0 seq'],
    ['Add a field', 'ItemID', '4 field'],
  ]) {
    await button(opener).click();
    await isAccessible('.menu');
    await choose(label);
    expect(await focused()).toBe(place);
  }
  expect((await transaction()).worksheet).toEqual([
    { field: 'Region', seq: 'T1' },
    { field: 'Sold', seq: '2', sort: 'C1', breakOn: 'month' },
    { field: 'Unit Price', seq: '2B' },
    { field: 'Quantity', seq: '4', functions: ['SUM'] },
    { field: 'ItemID', seq: '5' },
  ]);
  await prints('Sum for 2026-01', '5');
  await gridCell(0, 'sort').click(EDGE);
  await press('Enter', 'ArrowDown', 'Enter');
  expect((await transaction()).worksheet[0].sort).toBe('S2');
});

test('cells are copied and pasted, and rows moved, removed and numbered', async () => {
  const { page, gridCell, press, column, focused, button } = await openSales(browser);
  await gridCell(0, 'field').click();
  await press('Shift+ArrowRight', 'Shift+ArrowDown', 'Control+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('Region\t1\nSold\t2');
  await page.evaluate(() => navigator.clipboard.writeText('Quantity\t7\r\nAB\t8\r\n'));
  await gridCell(3, 'field').click();
  await press('Control+v');
  await eventually(() => column('seq')).toEqual(['1', '2', '3', '7', '8']);

  await gridCell(4, 'ref').dragTo(gridCell(0, 'ref'));
  expect(await column('field')).toEqual(['ItemID', 'Region', 'Sold', 'Unit Price', 'Quantity']);
  await press('Alt+Shift+ArrowDown');
  expect((await column('field'))[1]).toBe('ItemID');
  expect(await focused()).toBe('1 ref');
  await press('Shift+ArrowDown', 'Delete');
  expect(await column('field')).toEqual(['Region', 'Unit Price', 'Quantity']);
  expect(await focused()).toMatch(/ ref$/);

  await button('All fields').click();
  expect((await column('field')).slice(3)).toEqual(['ItemID', 'Sold']);
  await button('Number all').click();
  expect(await column('seq')).toEqual(['1', '2', '3', '4', '5']);
  await button('Clear numbers').click();
  expect((await column('seq')).filter(Boolean)).toEqual([]);
});

test('the matrix, the output dialog and Info', async () => {
  const worksheet = [
    { field: 'Region', seq: 1, sort: 'C1' },
    { field: 'Unit Price', seq: 2 },
  ];
  const { button, choose, dialog, column, prints, press, focused, isAccessible } = await openSales(browser, {
    worksheet,
    selection: "Region NE 'West'",
  });
  await button('Func of Unit Price').click();
  await choose('All functions');
  await dialog.getByLabel('Sum, At every level', { exact: true }).check();
  await dialog.getByLabel('Average, The whole report', { exact: true }).check();
  await isAccessible('dialog');
  await button('Done').click();
  expect((await column('functions'))[1]).toEqual({ 1: ['SUM'], grand: expect.arrayContaining(['SUM', 'AVG']) });

  await button('Def of Unit Price').click();
  await dialog.getByLabel('Edit mask').fill("Z,ZZ9.99' kr'");
  await eventually(() => dialog.locator('output').allTextContents()).toEqual(['    2.50 kr', '1,200.00 kr']);
  await dialog.getByLabel('Heading').fill('Each');
  await isAccessible('dialog');
  await press('Enter');
  await eventually(focused).toBe('1 definition');
  await prints('Each', '1,222.50 kr');

  await button('Info of Region').click();
  await dialog.getByText('3 values in 4 records').waitFor();
  expect(await dialog.locator('li').allTextContents()).toEqual([
    'REPORT, the worksheet: printed at 1, control break C1',
    'REPORT, the selection, line 1',
  ]);
  await dialog.getByLabel('To', { exact: true }).fill('O');
  await eventually(() => dialog.locator('tbody td').allTextContents()).toEqual(['North', '2', '']);
  await isAccessible('dialog');
});

test('a user field is defined in a dialog, and renamed with its uses', async () => {
  const editors = { calculation: 'NET = "Unit Price" * Quantity', logic: 'IF net > 100 THEN REJECT' };
  const { page, button, choose, dialog, type, press, prints, transaction, isAccessible } = await openSales(
    browser,
    editors,
  );
  await button('User field…').click();
  await type('region');
  await dialog.getByText('There is already a field named Region.').waitFor();
  await isAccessible('dialog');
  await dialog.getByLabel('Name').fill('NET');
  await dialog.getByLabel('Format').fill('');
  await type('9.1');
  await press('Home');
  await type('p1');
  await press('Enter');
  expect((await transaction()).worksheet[4]).toEqual({ field: 'NET', define: 'P19.1', seq: '5' });
  await prints('30.0');

  await button('Def of NET').click();
  await choose('Name, format');
  await dialog.getByLabel('Name').fill('Net value');
  await press('Enter');
  expect(await transaction()).toMatchObject({
    calculation: '"Net value" = "Unit Price" * Quantity',
    logic: 'IF "Net value" > 100 THEN REJECT',
  });
  await prints('Net value', '30.0');
  await page.getByText('1 rejected').waitFor();
});
