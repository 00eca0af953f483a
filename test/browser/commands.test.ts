import { expect, test } from 'vitest';
import { DATA, editingSteps, openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();

test("the palette knows plain words, and the manual's commands and abbreviations", async () => {
  const { page, press, command, column, dialog, isAccessible, choose } = await openSales(browser, {
    selection: 'Quantity > 1',
  });
  await press('Control+k');
  await isAccessible('dialog');
  for (const [typed, name] of Object.entries({
    ru: 'RUN',
    execute: 'RUN',
    cou: 'COUNT',
    SEQ: 'SEQUENCE',
    fie: 'FIELDS',
    in: 'INFO',
    te: 'TECH',
    cont: 'CONTINUE',
    'clear num': 'NOSEQUENCE',
  })) {
    await page.getByRole('combobox', { name: 'Command' }).fill(typed);
    expect(await dialog.locator('[aria-selected=true] code').textContent()).toBe(name);
  }
  await press('Escape');

  await command('cou');
  await page.getByText('The selection finds 3 of 4 records.').waitFor();
  await command('nos');
  await eventually(async () => (await column('seq')).filter(Boolean)).toEqual([]);
  await command('info');
  await choose('Quantity');
  await dialog.getByText('4 values in 4 records').waitFor();
  await press('Escape');
  await command('tech');
  await dialog.getByText('3 files, 8 records, 1 transaction').waitFor();
  await isAccessible('dialog');
  await press('Escape');
  await page.getByRole('button', { name: 'Help on Selection' }).click();
  await dialog.getByText('Total = 100 THRU 500').waitFor();
  await isAccessible('dialog');
});

test('a report is built by keyboard alone, as the checklist follows', async () => {
  const { page, command, press, type, focused, prints, dialog, isAccessible, settled } = await openSales(browser);
  const done = () => page.locator('.checklist .done span:not(.icon)').allTextContents();
  const goTo = async (name, label) => {
    await command(name);
    await eventually(focused).toBe(label);
  };
  await command('chlst');
  await eventually(done).toEqual(['Add a data file', 'Choose the fields to print']);

  await goTo('inc', 'Link a file');
  await press('Tab', 'Enter', 'Enter');
  await page.getByText('75% of the records').waitFor();
  await goTo('w', '0 field');
  await press('ArrowDown', 'Tab', 'Tab', 'Enter', 'End', 'ArrowUp', 'Enter', 'Control+ArrowDown');
  await type('Name\nNET\n');
  await dialog.waitFor();
  await press('Enter');
  await eventually(focused).toBe('5 field');
  await press('Tab', 'Tab', 'Tab');
  await type('sum\n');
  await goTo('cal', 'Calculation');
  await type('NET = unit-price * Quantity\n');
  await goTo('log', 'Logic');
  await type('IF NET > 1000 THEN REJECT\n');
  await prints('Hinge', 'Sum for 2026-01', '20.00', '50.00');
  await settled();
  expect(await page.locator('.checklist .left span:not(.icon)').allTextContents()).toEqual([
    'Select records',
    'Design the layout',
  ]);

  await goTo('next', 'Selection');
  await type('Nonsense > 1');
  await page.locator('.checklist .error', { hasText: 'Select records' }).waitFor();
  await isAccessible('.guide');
});

test('the notepad and the preferences outlast the notebook', async () => {
  const first = await openSales(browser);
  const { page, command, dialog, focused, type, button, isAccessible } = first;
  await command('notepad');
  await eventually(focused).toBe('Notepad');
  await type('Ask Ada');
  await command('prof');
  await isAccessible('dialog');
  await dialog.getByLabel('Dates').selectOption('31/01/2026');
  await dialog.getByLabel('Paper').selectOption('Letter');
  await dialog.getByLabel('Appearance').selectOption('Dark');
  await button('Done').click();
  await eventually(() => page.locator('html').getAttribute('data-theme')).toBe('dark');

  const second = editingSteps(await first.another());
  await second.dropTable({ 'sales.csv': DATA['sales.csv'] });
  expect((await second.transaction()).options).toEqual({ dates: 'dmy', paper: 'letter' });
  await second.prints('20/01/2026');
  await second.command('notepad');
  await eventually(() => second.page.getByRole('textbox', { name: 'Notepad' }).inputValue()).toBe('Ask Ada');
});
