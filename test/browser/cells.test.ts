import { expect, test } from 'vitest';
import { DATA, editingSteps, openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();

test('a link and a lookup get likely keys, and show the share that matches', async () => {
  const { page, button, choose, cell, transaction, focused, isAccessible } = await openSales(browser);
  await button('Add links and lookups').click();
  await button('Link a file').click();
  await choose('ITEMS');
  await cell('Link to ITEMS').getByText('75% of the records of SALES find a match').waitFor();
  expect((await transaction()).link).toEqual({ file: 'ITEMS', from: 'ItemID', to: 'ItemID' });
  await eventually(focused).toBe('Link to');

  await cell('Link to ITEMS').getByLabel('From field').selectOption('Quantity');
  await page.getByText('50% of the records').waitFor();
  await isAccessible('.joins-cell');
  await button('ItemID → ItemID (75%)').click();
  await page.getByText('3 linked').waitFor();

  await page.getByRole('combobox', { name: 'Link to' }).selectOption('REGIONS');
  await eventually(async () => (await transaction()).link).toEqual({ file: 'REGIONS', from: 'Region', to: 'Area' });
  await button('Look up in a file').click();
  await choose('ITEMS');
  await page.getByLabel('Drop records without a match').check();
  await button('Remove the link to REGIONS').click();
  expect((await transaction()).lookups).toEqual([{ file: 'ITEMS', from: 'ItemID', to: 'ItemID', required: 'true' }]);
  await page.getByText('3 printed').waitFor();
});

test("a file's cell shows its records and empties, and changes a format", async () => {
  const { page, button, choose, press, notebook, prints, isAccessible, dropTable } = editingSteps(await browser.open());
  await dropTable({ 'sales.csv': DATA['sales.csv'] });
  const fold = button('File SALES');
  if ((await fold.getAttribute('aria-expanded')) === 'false') await fold.click();
  await page.getByRole('cell', { name: "O'Hare" }).waitFor();
  await button('Values of Sold: 1 empty').waitFor();
  await page.getByLabel('Format of Quantity', { exact: true }).fill('n3.3');
  await press('Enter');
  await prints('4.000');
  await isAccessible('.file-cell');
  await page.getByLabel('Format of Quantity', { exact: true }).fill('');
  await press('Enter');
  expect((await notebook()).files.SALES).toEqual({ path: 'sales.csv', remembered: expect.any(Object) });
  await button('Actions for File SALES').click();
  await choose('How it is read');
  await isAccessible('dialog');
  await page.getByLabel('First line').selectOption('Is a record');
  await page.getByText('5 records').waitFor();
});

test('inputs and options reach the report, whatever they are named', async () => {
  const tab = await openSales(browser, { selection: 'Quantity >= LEAST' });
  const { page, button, dialog, cell, type, press, transaction, prints, isAccessible } = tab;
  await button('Add inputs').click();
  await button('Add an input…').click();
  await type('LEAST');
  await dialog.getByLabel('Holds').selectOption('Number');
  await dialog.getByLabel('Default').fill('3');
  await press('Enter');
  await cell('Selection').getByText('2 of 4 records').waitFor();
  await page.locator('ff-report').getByLabel('LEAST').fill('4');
  await cell('Selection').getByText('1 of 4 records').waitFor();
  await page.getByLabel('Name of the input LEAST').fill('constructor');
  await press('Enter');
  await prints('Selection: Quantity >= constructor');
  await cell('Selection').getByText('1 of 4 records').waitFor();

  await button('Add options').click();
  await page.getByLabel('Title of this report').fill('Big sales');
  await cell('Options').getByLabel('Numbers').selectOption('1.234,50');
  await prints('Big sales', '2,50');
  await isAccessible('.cells');
  await cell('Options').getByLabel('Numbers').selectOption('1,234.50');
  expect((await transaction()).options).toBeUndefined();
});

test('a note shows Markdown, and its scripts and links stay inert', async () => {
  const { page, button, focused, cell, isAccessible } = await openSales(browser);
  await button('Add note').click();
  await eventually(focused).toBe('Note, in Markdown');
  await page.keyboard.insertText(
    '**Bold** <script>window.ran = 1</script> <img src=x onerror="window.ran = 2">\n\n' +
      '[click](javascript:window.ran=3) ![picture](https://example.invalid/a.png)',
  );
  const prose = cell('Note').locator('.prose');
  await prose.getByText('click').click();
  expect(await prose.locator('strong').textContent()).toBe('Bold');
  expect(await prose.textContent()).toContain('<script>window.ran = 1</script>');
  expect(await prose.locator('script, img, [href^=javascript]').count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await isAccessible('.note-cell');
});

test('cells fold, move and go without losing the focus', async () => {
  const tab = await openSales(browser, {
    name: 'constructor',
    selection: 'Quantity > 1',
    logic: 'IF Quantity = 2 THEN REJECT',
  });
  const { page, button, choose, focused, press, transaction, notebook, isAccessible } = tab;
  const titles = () => page.locator('.cells h3').allInnerTexts();
  const act = async (on, label) => {
    await button(`Actions for ${on}`).click();
    await choose(label);
  };
  await act('Worksheet', 'Move down');
  await eventually(titles).toEqual(['Selection', 'Worksheet', 'Logic']);
  expect(await focused()).toBe('Actions for Worksheet');
  await act('Logic', 'Move up');
  await eventually(titles).toEqual(['Selection', 'Logic', 'Worksheet']);
  await act('File SALES', 'Move down');
  expect(Object.keys((await notebook()).files)).toEqual(['ITEMS', 'SALES', 'REGIONS']);
  await eventually(focused).toBe('Actions for File SALES');

  await button('Worksheet').click();
  await page.getByLabel('Name of the transaction').fill('FIRST');
  await press('Enter');
  await button('Actions for transaction FIRST').waitFor();
  expect(await page.getByRole('grid').count()).toBe(0);
  await isAccessible('.cells');

  await act('Logic', 'Remove the logic');
  await eventually(focused).toBe('Worksheet');
  await page.locator('.toast').getByRole('button', { name: 'Undo' }).click();
  expect((await transaction()).logic).toBe('IF Quantity = 2 THEN REJECT');

  await act('transaction FIRST', 'Make a copy');
  await act('transaction FIRST', 'Move down');
  expect((await notebook()).transactions.map(({ name }) => name)).toEqual(['FIRST-2', 'FIRST']);
  await eventually(focused).toBe('Actions for transaction FIRST');
});
