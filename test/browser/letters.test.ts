import { expect, test } from 'vitest';
import { openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();

test('a letter starts from an example, completes placeholders and marks their faults', async () => {
  const worksheet = [
    { field: 'Region', sort: 'C1' },
    { field: 'Sold', seq: 1 },
    { field: 'Quantity', seq: 2 },
  ];
  const { page, button, choose, cell, transaction, prints, press, type, isAccessible } = await openSales(browser, {
    worksheet,
  });
  await page.getByLabel('Report type').selectOption('letter');
  await prints('Dear North,', '2026-02-03');
  await cell('Letter').getByRole('textbox').click();
  await press('Control+a');
  await type('# To {reg');
  await page.getByRole('option', { name: 'Region A6', selected: true }).click();
  await eventually(async () => (await transaction()).letter).toBe('# To {Region}');
  await type('\nYou bought *all* of ');
  await button('Insert a field').click();
  await choose('Sum of Quantity');
  await prints('To North', 'You bought all of 7');
  expect(await page.locator('.sheet .italic').first().textContent()).toBe('all');

  await cell('Letter').getByLabel('One letter per').selectOption('record');
  await cell('Letter').getByLabel('Kind of text').selectOption('plain');
  await prints('# To North', 'You bought *all* of 4');
  expect((await transaction()).letter).toEqual({
    per: 'record',
    markup: 'plain',
    text: '# To {Region}\nYou bought *all* of {SUM(Quantity)}',
  });

  await button('Actions for Letter').click();
  await choose('Add a footer');
  await cell('Letter').getByRole('textbox', { name: 'Footer' }).fill('Item {ItemXD}');
  await eventually(() => cell('Letter').locator('.cm-lintRange-error').allTextContents()).toEqual(['ItemXD']);
  await isAccessible('.letter-cell');
  await button('Use ItemID').click();
  await prints('Item 1');
});

test("a file's descriptors are declared in its dialog, and the selection follows a new name", async () => {
  const tab = await openSales(browser, { selection: "Region-PH = 'Sowth'" });
  const { page, button, choose, dialog, notebook, transaction, reportTexts, prints, press, isAccessible } = tab;
  await button('Actions for File SALES').click();
  await choose('Descriptors…');
  await button('Sound of a field').click();
  await choose('Region');
  await prints('South');
  expect(await reportTexts()).not.toContain('North');
  await dialog.getByLabel('Phonetic').fill('SOUND');
  await press('Tab');
  await eventually(async () => (await transaction()).selection).toBe("SOUND = 'Sowth'");

  await button('Parts of fields').click();
  await choose('Region');
  await dialog.getByLabel('Characters of field 1 of Region-PART').fill('1 to 2');
  await press('Tab');
  await button('Add a part').click();
  await choose('ItemID');
  await dialog.getByText('"No1", "So2", "No2"').waitFor();
  await isAccessible('dialog');
  expect((await notebook()).files.SALES.descriptors).toEqual([
    { name: 'SOUND', of: 'Region', phonetic: 'true' },
    { name: 'Region-PART', of: ['Region(1-2)', 'ItemID'] },
  ]);
  await button('Done').click();
  await page.getByText('2 descriptors').waitFor();
});
