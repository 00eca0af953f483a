import { expect, test } from 'vitest';
import { openSales } from './editing.ts';
import { useBrowser } from './page.ts';

const browser = useBrowser();

test('a table is made by picking fields, functions and ranges, and explains its figures', async () => {
  const { page, button, choose, cell, dialog, transaction, prints, press, isAccessible } = await openSales(browser);
  const control = (label) => cell('Table').getByLabel(label, { exact: true }).and(page.locator('input, select'));
  await page.getByLabel('Report type').selectOption('tabular');
  await control('Across field').selectOption('Sold');
  await button('Add a control field').click();
  await choose('Region');
  await prints('Count of records', '2026-01', '2026-02', '(empty)', "O'Hare");

  await control('Analyze field').selectOption('Unit Price');
  await control('Maximum').check();
  await control('Across field').selectOption('Quantity');
  await control('Across field: grouping').selectOption('ranges');
  await button('Remove range 4').click();
  await control('Range 3 to').fill('');
  await control('Range 3 label').fill('Bulk');
  await prints('up to 1', 'Bulk', '12.50', '1,222.50');
  expect((await transaction()).tabular).toEqual({
    control: [{ field: 'Region' }],
    analyze: 'Unit Price',
    functions: ['SUM', 'MAX'],
    across: { field: 'Quantity' },
    ranges: [
      ['*', '1'],
      ['2', '2'],
      ['3', '*', 'Bulk'],
    ],
  });

  await control('Range 3 from').fill('2');
  await cell('Table').getByText('overlaps').waitFor();
  await isAccessible('.tabular-cell');
  await button('Use 3').click();
  await prints('Bulk');
  await page.locator('.sheet[data-report]').getByText('12.50').first().click();
  await dialog.getByText(/these\s+2 records of\s+Region North, Quantity Bulk/).waitFor();
  await press('Escape');
  await button('Add a range').click();
  await prints('4 and over');
});
