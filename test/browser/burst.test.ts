import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { openSales } from './editing.ts';
import { fromMenu } from './orders.ts';
import { eventually, useBrowser } from './page.ts';
import { staticHost } from './static-host.ts';

const browser = useBrowser();
const KEYS = {
  lookups: [{ file: 'REGIONS', from: 'Region', to: 'Area' }],
  worksheet: [
    { field: 'Region', sort: 'C1' },
    { field: 'Quantity', seq: 1, functions: ['SUM'] },
  ],
};

test('without a server, a report is burst, and its documents are listed, shown and downloaded', async () => {
  const host = await staticHost();
  onTestFinished(() => host.stop());
  const tab = await openSales({ open: () => browser.open({ url: host.url }) }, KEYS);
  const { button, dialog, transaction } = tab;
  const cell = tab.cell('Burst and send');
  await button('Add burst and send').click();
  await cell.getByRole('combobox', { name: 'One document for' }).selectOption({ label: 'Each Region' });
  await cell.getByRole('textbox', { name: 'File names' }).fill('{Region}-{SUM(Quantity)}');
  await cell.getByText('North-7.pdf').waitFor();
  await tab.isAccessible('.burst-cell');
  expect((await transaction()).burst).toEqual({ per: 'Region', fileName: '{Region}-{SUM(Quantity)}' });

  await button('North').click();
  await dialog.getByText('Sum for North').waitFor();
  await button('Next document').click();
  await dialog.getByText("Sum for O'Hare").waitFor();
  expect(await dialog.textContent()).not.toContain('North');
  const one = await tab.download(() => dialog.getByRole('button', { name: 'PDF' }).click());
  await tab.press('Escape');
  const files = unzipSync((await tab.download(() => fromMenu(tab, 'PDF', 'Download zip'))).bytes);
  expect(Object.keys(files)).toEqual(['North-7.pdf', "O'Hare-2.pdf", 'South-1.pdf']);
  expect(one.bytes.equals(files[one.name])).toBe(true);

  await cell.getByRole('combobox', { name: 'Addresses from' }).selectOption('Manager');
  await cell.getByText("Manager holds no address for O'Hare").waitFor();
});

test("a server's destination is named beside a user file, and each cell removes only its own keys", async () => {
  const tab = await openSales(browser, { ...KEYS, destination: { userFile: 'KEPT' } });
  const cell = tab.cell('Burst and send');
  await tab.command('Burst the report');
  await cell.getByRole('combobox', { name: 'Send to' }).fill('INBOX');
  await tab.press('Tab');
  await cell.getByText(/inbox\. Only a job sends/).waitFor();
  await cell.getByRole('textbox', { name: 'Subject' }).fill('{Regoin}');
  await cell.getByText('Did you mean Region?').waitFor();
  expect(await tab.cell('Destination').textContent()).not.toContain('Regoin');
  await fromMenu(tab, 'Remove', 'Actions for Destination');
  await eventually(async () => (await tab.transaction()).destination).toEqual({ name: 'INBOX', subject: '{Regoin}' });
  await fromMenu(tab, 'Remove', 'Actions for Burst and send');
  await eventually(tab.transaction).not.toHaveProperty('destination');
});
