import { expect, test } from 'vitest';
import { editingSteps, openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();
const EDGE = { position: { x: 6, y: 8 } };
const CREW = JSON.stringify([
  { Name: { First: 'Ada', Last: 'Keel' }, Speaks: ['Manx', 'Greek'], Seasons: [{ Fee: 700 }, { Fee: 850 }] },
  { Name: { First: 'Ben', Last: 'Luff' }, Speaks: ['Greek'], Seasons: [{ Fee: 600 }, { Fee: 910 }, { Fee: 990 }] },
]);

async function openCrew(keys) {
  const tab = await browser.open();
  const notebook = {
    fanfold: 1,
    files: { CREW: 'crew.json' },
    transactions: [{ name: 'REPORT', file: 'CREW', ...keys }],
  };
  await tab.openNotebook(JSON.stringify(notebook), { 'crew.json': CREW });
  return editingSteps(tab);
}

test('groups and occurrences are printed, sorted on and split in the worksheet', async () => {
  const tab = await openCrew({ worksheet: [{ field: 'Fee', seq: 1 }] });
  const { page, button, choose, dialog, column, prints, reportTexts, isAccessible } = tab;
  await button('Add a field').click();
  await choose('Name');
  await prints('Ada', 'Keel', '990');
  expect(await page.locator('td.db').allInnerTexts()).toEqual(['1*·2', '1G', '']);

  await button('Def of Fee').click();
  await dialog.getByLabel('Occurrences').fill('2');
  await dialog.getByText('Prints the first 2.').waitFor();
  await dialog.getByLabel('Direction').selectOption('across');
  await isAccessible('dialog');
  await button('Done').click();
  await eventually(reportTexts).not.toContain('990');

  await button('S/C of Fee').click();
  await choose('Sort by its first occurrence');
  await eventually(async () => (await reportTexts()).filter((text) => /^(Ada|Ben)$/.test(text))).toEqual([
    'Ben',
    'Ada',
  ]);
  await button('S/C of Name').click();
  await choose('Give each of its fields a row');
  expect(await column('field')).toEqual(['Fee', 'First', 'Last', 'Fee(1)']);
});

test('an editor offers subscripts and their values, and # defines an input', async () => {
  const { page, command, type, button, dialog, cell, transaction, focused } = await openCrew({});
  await command('selection');
  await eventually(focused).toBe('Selection');
  await type('Speaks(');
  await page.getByRole('option', { name: /from the second on/ }).click();
  await type('= ');
  await page.getByRole('option', { name: /'Greek'.*2 occurrences/ }).click();
  await cell('Selection').getByText('1 of 2 records').waitFor();
  expect((await page.locator('.token-subscript').allTextContents()).join('')).toBe('(2:*)');
  await type('OR Fee(3) > #');
  await button('Define the input…').click();
  await type('LEAST');
  await dialog.getByLabel('Default').fill('900');
  await button('Add the field').click();
  await cell('Selection').getByText('2 of 2 records').waitFor();
  expect((await transaction()).selection).toBe("Speaks(2:*) = 'Greek' OR Fee(3) > LEAST");
});

test('interfield arithmetic shows its statements, and the options move it after the sort', async () => {
  const worksheet = [
    { field: 'Unit Price', seq: 1, sort: 'SD1' },
    { field: 'Quantity', seq: 2 },
    { field: 'SO-FAR', define: 'N7.1', carry: true, seq: 3 },
  ];
  const tab = await openSales(browser, { worksheet });
  const { button, gridCell, type, press, dialog, column, prints, transaction, focused, isAccessible } = tab;
  await gridCell(0, 'functions').click(EDGE);
  await type('+1\nia\n');
  await dialog.getByLabel('Quantity in calculation 1').selectOption('*');
  await dialog.getByLabel('SO-FAR in calculation 1').selectOption('+=');
  await eventually(() => dialog.getByLabel('Statements').innerText()).toMatch(/^SO-FAR = .*Quantity/);
  await isAccessible('dialog');
  await button('Done').click();
  expect(await column('arithmetic')).toEqual(['+1', '*1', '+1=1']);

  await button('Add options').click();
  await button('Sort the records earlier').click();
  await eventually(focused).toBe('Sort the records earlier');
  await press('Enter');
  expect((await transaction()).options).toEqual({ sequence: 'FCSLAU' });
  await prints('1,200.0');
  await isAccessible('.options-cell');
});

test('a key is a part of a field, or is calculated', async () => {
  const { page, button, cell, press, prints, transaction, isAccessible } = await openSales(browser, {
    link: { file: 'REGIONS', from: 'Region', to: 'Area' },
    lookups: [{ file: 'ITEMS', from: 'NEXT', to: 'ItemID' }],
    worksheet: [
      { field: 'Manager', seq: 1 },
      { field: 'Name', seq: 2 },
      { field: 'NEXT', define: 'N2' },
    ],
    calculation: 'NEXT = SALES.ItemID + 1',
  });
  await button('Look up after the calculation').click();
  await prints('Ada', 'Hinge');
  await cell('Link to REGIONS').getByLabel('Use the characters').fill('1-2');
  await press('Enter');
  await page.getByText(/^0% of the records/).waitFor();
  await cell('Link to REGIONS').getByLabel('Match all that start with it').check();
  await page.getByText('75% of the records').waitFor();
  await page.getByText('3 linked').waitFor();
  await isAccessible('.joins-cell');
  expect(await transaction()).toMatchObject({
    link: { positions: ['1', '2'], prefix: 'true' },
    options: { sequence: 'CFLASU' },
  });
});

test('the report type keeps a table that is switched off, and a reader follows a renaming', async () => {
  const tabular = { control: ['Region'] };
  const tab = await openSales(browser, { tabular });
  const { page, cell, command, button, choose, press, transaction, notebook, settled, reportTexts } = tab;
  await page.getByLabel('Report type').selectOption('list');
  await cell('Table').waitFor({ state: 'detached' });
  await command('tabu');
  await cell('Table').waitFor();
  expect(await transaction()).toMatchObject({ type: 'tabular', tabular });
  await page.getByLabel('Report type').selectOption('list');

  await button('Actions for transaction REPORT').click();
  await choose('Read it in a new transaction');
  await button('Actions for transaction REPORT-2').waitFor();
  await page.getByLabel('Name of the transaction').first().fill('LINES');
  await press('Enter');
  expect((await notebook()).transactions[1].file).toBe('LINES');
  await page.locator('ff-report').last().scrollIntoViewIfNeeded();
  await settled();
  expect(await reportTexts(1)).toContain("O'Hare");
});
