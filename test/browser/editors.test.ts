import { expect, test } from 'vitest';
import { openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();

/** Opens a notebook with the focus in one of its editors. */
async function inEditor(kind, keys = {}) {
  const tab = await openSales(browser, keys);
  const { page, press, focused } = tab;
  await tab.command(kind);
  await eventually(focused).toMatch(new RegExp(kind, 'i'));
  const list = '.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)';
  return {
    ...tab,
    code: async () => (await tab.transaction())[kind],
    offers: () => page.locator(`${list} .cm-completionLabel`).allTextContents(),
    chosen: () => page.locator(`${list} [aria-selected] .cm-completionLabel`).allTextContents(),
    /** A list ignores keys for a moment after it opens. The arrow moves nothing at the end of the text. */
    chooseNext: (label) =>
      eventually(async () => {
        await press('ArrowDown');
        return page.locator(`${list} [aria-selected] .cm-completionLabel`).allTextContents();
      }).toEqual([label]),
  };
}

test('an error is underlined and mended by its fix, and the count follows', async () => {
  const { page, type, press, button, cell, code, focused, isAccessible } = await inEditor('selection');
  await type("Regon = 'North' AND Quantity > 3 /* few");
  await eventually(() => page.locator('.cm-lintRange-error').allTextContents()).toEqual(['Regon']);
  const colours = await page.evaluate(() =>
    ['field', 'keyword', 'text', 'constant', 'comment'].map(
      (kind) => getComputedStyle(document.querySelector(`.token-${kind}`)).color,
    ),
  );
  expect(new Set(colours).size).toBe(5);
  await isAccessible('.selection-cell');
  await button('Use Region').click();
  await cell('Selection').getByText('1 of 4 records').waitFor();
  expect(await code()).toBe("Region = 'North' AND Quantity > 3 /* few");
  await eventually(focused).toBe('Selection');
  await press('Control+Home');
  await type('NOT ');
  await cell('Selection').getByText('0 of 4 records').waitFor();
  expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
});

test('completion offers what may come next, with real values', async () => {
  const tab = await inEditor('selection', { options: { dates: 'dmy' } });
  const { page, type, press, offers, chosen, chooseNext, code, cell, isAccessible } = tab;
  await type('reg');
  await eventually(chosen).toEqual(['Region']);
  await page.getByRole('option', { name: /^Region/ }).click();
  await eventually(offers).toContain('ST');
  expect(await offers()).not.toContain('*');
  await type('= ');
  await eventually(async () => (await offers()).slice(0, 3)).toEqual(["'North'", "'O''Hare'", "'South'"]);
  expect(await offers()).not.toContain('Quantity');
  await chooseNext("'North'");
  await isAccessible('.selection-cell');
  await press('ArrowDown', 'Enter');
  await type('OR Sold = ');
  await chooseNext("D'2026-01-05'");
  await press('Tab');
  await cell('Selection').getByText('2 of 4 records').waitFor();
  expect(await code()).toBe("Region = 'O''Hare' OR Sold = D'2026-01-05' ");
});

test('Enter starts a line unless an offer was asked for or begun', async () => {
  const { page, type, press, offers, chosen, code, settled } = await inEditor('logic');
  await press('Control+Space');
  await eventually(chosen).toEqual(['IF']);
  await page.getByRole('option', { name: /^IF/ }).click();
  await type('"Unit Price" > 1');
  await settled();
  expect(await chosen()).toEqual([]);
  await type('\nTHEN ');
  await eventually(offers).toContain('REJECT');
  expect(await chosen()).toEqual([]);
  await type('\nREJECT');
  expect(await code()).toMatch(/^IF "Unit Price" > 1\nTHEN ?\nREJECT$/);
});

test('a new name is defined from its error, references become names, and text is replaced', async () => {
  const { page, type, button, dialog, code, focused, prints, press, isAccessible } = await inEditor('calculation');
  await type("TAG = AA | '-x-x'");
  await button('Define TAG…').click();
  expect(await dialog.getByLabel('Format').inputValue()).toBe('A');
  await button('Add the field').click();
  await prints('North-x-x');
  expect(await code()).toBe("TAG = Region | '-x-x'");
  await eventually(focused).toBe('Calculation');
  await press('Control+f');
  await type('-x');
  await page.getByRole('textbox', { name: 'Replace' }).pressSequentially('!');
  await isAccessible('.calculation-cell');
  await button('replace all').click();
  await prints('North!!');
});
