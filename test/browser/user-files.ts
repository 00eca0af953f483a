// The steps that the tests of user files share.
import { eventually } from './page.ts';

export const PRICES = 'Code,Name,Price\nA1,Rope <b>,12.50\nB2,Flare,3.00\nC3,Chart,20.25\n';
export const ROWS = ['1 A1 Rope <b> 12.50', '2 B2 Flare 3.00', '3 C3 Chart 20.25'];

export function keeping(destination, fields = ['Code', 'Price']) {
  return `fanfold: 1
title: Keeping
files:
  LIST: prices.csv
transactions:
  - name: KEEP
    file: LIST
    worksheet: [${fields.map((field, i) => `{ field: ${field}, seq: ${i + 1} }`).join(', ')}]
${destination ? `    destination: ${destination}\n` : ''}`;
}

export function withFileSteps(tab) {
  const { page } = tab;
  const dialog = page.locator('dialog[open]').last();
  const press = (name) => dialog.getByRole('button', { name, exact: true }).click();
  const texts = async (locator) => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  const heading = (name) => page.getByRole('heading', { name, exact: true, level: 1 }).waitFor();
  const toList = async () => {
    await page.evaluate(() => (location.hash = '#/user-files'));
    await page.locator('ff-user-files ff-listing').waitFor();
  };
  return {
    ...tab,
    dialog,
    press,
    heading,
    toList,
    field: (label) => dialog.getByLabel(label, { exact: true }),
    alert: () => dialog.getByRole('alert').innerText(),
    toast: () => page.locator('#toasts').innerText(),
    facts: async () => (await texts(page.locator('.user-file-facts'))).join(),
    listed: () => texts(page.locator('.listing tbody tr')),
    records: (within = page) => texts(within.locator('ff-data-grid [role=rowgroup] [role=row]')),
    async menu(button, entry) {
      await tab.button(button).click();
      await tab.choose(entry);
    },
    /** Makes a file of a table, with its first field as a unique key, and stays on its page. */
    async upload(name, csv = PRICES, home) {
      await toList();
      await tab.drop({ [`${name}.csv`]: csv });
      await dialog.getByLabel('Unique: field 1').check();
      await dialog.getByLabel('Name', { exact: true }).fill(name);
      if (home) await dialog.getByLabel('Kept by').selectOption(home);
      await press('Create');
      await heading(name);
    },
    async write(verb) {
      await tab.button('Write…').click();
      await press(verb);
      await eventually(() => page.locator('dialog[open]').count()).toBe(0);
    },
  };
}
