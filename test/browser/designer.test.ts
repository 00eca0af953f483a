import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { editingSteps, openSales } from './editing.ts';
import { eventually, useBrowser } from './page.ts';

const browser = useBrowser();
const demo = (path) => readFileSync(new URL(`../../datasets/demo/${path}`, import.meta.url));

function designerSteps(tab) {
  const { page, settled } = tab;
  const band = (id) => page.locator(`.band[data-band="${id}"]`);
  /** The middle of a character's place, on the screen. */
  const point = async (id, line, column) => {
    await settled();
    return band(id)
      .locator('.band-grid')
      .evaluate(
        (grid, [row, at]) => {
          const canvas = grid.closest('.canvas');
          const size = (name) => parseFloat(getComputedStyle(grid).getPropertyValue(name));
          const y = () => grid.getBoundingClientRect().top + (row - 0.5) * size('--row');
          const { top, bottom } = canvas.getBoundingClientRect();
          if (y() < top + 40 || y() > bottom - 30) canvas.scrollBy(0, y() - (top + bottom) / 2);
          return [grid.getBoundingClientRect().left + (at - 0.5) * size('--column'), y()];
        },
        [line, column],
      );
  };
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
  };
  const click = async (...spot) => page.mouse.click(...(await point(...spot)));
  return {
    band,
    point,
    drag,
    click,
    status: () => page.locator('.designer-status [role=status]').innerText(),
    async dragIn(name, ...spot) {
      const chip = page.locator('.item-palette').getByRole('button', { name, exact: true });
      await chip.scrollIntoViewIfNeeded();
      const { x, y } = await chip.boundingBox();
      await drag([x + 8, y + 8], await point(...spot));
    },
    async write(text, ...spot) {
      await click(...spot);
      await page.keyboard.press(text[0]);
      await page.getByLabel('Text of the item').fill(text);
      await page.keyboard.press('Enter');
    },
    /** Gives keys of the properties panel their values. */
    async set(values) {
      for (const [label, value] of Object.entries(values)) {
        const control = page.locator('.panel').getByLabel(label, { exact: true });
        if (typeof value === 'string') await control.selectOption(value);
        else await control.fill(String(value)).then(() => control.press('Enter'));
      }
      await page.locator('.canvas').focus();
    },
  };
}

test('the invoice run of the samples is made in the designer', async () => {
  const sample = parse(demo('samples/33-designed-invoices.fanfold.yaml').toString().replaceAll('../data/', ''), {
    schema: 'failsafe',
  });
  const { layout, ...plain } = sample.transactions[0];
  const tab = editingSteps(await browser.open());
  const { page, button, choose, command, press, prints, transaction, isAccessible } = tab;
  const { band, click, dragIn, write, set } = designerSteps(tab);
  const data = Object.values(sample.files).map((name) => [name, demo(`data/${name}`)]);
  await tab.openNotebook(stringify({ ...sample, transactions: [plain] }), Object.fromEntries(data));
  await command('LAYOUT');
  await band('title').getByText('follows the worksheet').waitFor();
  const empty = async (label) => {
    await button(`Actions for ${label}`).click();
    await choose('Print nothing here');
  };

  await empty('Title');
  await click('title', 1, 1);
  await set({ Lines: 6 });
  await tab.pick(() => dragIn('Logo', 'title', 1, 1), { 'logo.png': demo('data/logo.png') });
  await band('title').locator('img').waitFor();
  await set({ Length: 8, Height: 4 });
  await write('Larkwater Charters', 'title', 2, 11);
  await set({ Style: 'title', Length: 30 });
  await write("3 Chandlers' Quay, Plymouth", 'title', 3, 11);
  await set({ Style: 'note' });
  await write('Page {*PAGE-NUMBER} of {*PAGE-COUNT}', 'title', 3, 48);
  await set({ Length: 20, Align: 'right', Style: 'note' });
  await press('End');

  await click('headers.1', 1, 1);
  await press('Control+a', 'Delete');
  await set({ Lines: 6 });
  await page.getByLabel('Start each group on a page numbered 1').check();
  await dragIn('COMPANY', 'headers.1', 1, 1);
  await press('Control+b');
  await write('{CITY}, {COUNTRY}', 'headers.1', 2, 1);
  await set({ Style: 'plain' });
  await write('Invoice {*DATX:YYYY}-{AGENCY-ID}', 'headers.1', 1, 48);
  await set({ Length: 20, Align: 'right' });
  await press('End');
  await write('{*DATX:ZD L(9) YYYY}', 'headers.1', 2, 48);
  await set({ Length: 20, Align: 'right', Style: 'plain' });
  await press('End');
  await click('header', 1, 1);
  await press('Control+a', 'Control+x');
  await empty('Header');
  await click('headers.1', 5, 1);
  await press('Control+v');

  await button('Element').click();
  await choose('Footer of COMPANY');
  await set({ Lines: 4 });
  await button('Rule').click();
  await write('Amount due in euros', 'footers.1', 2, 36);
  await page.getByLabel('Kind of item').selectOption('SUM');
  await dragIn('SUM(DUE)', 'footers.1', 2, 58);
  await press('End');
  await button('Negatives in red').click();
  await isAccessible('.layout-cell');
  await write("Please pay within 30 days, and quote the invoice's number.", 'footers.1', 4, 1);
  await set({ Style: 'plain' });
  await button('Element').click();
  await choose('Page footer');
  await press('Enter');
  await page.getByLabel('Text of the item').fill('Larkwater Charters · accounts@example.com');
  await press('Enter');
  await set({ Style: 'note' });
  await press('Escape');
  await isAccessible('.layout-cell');

  await prints('Flautenschieber Reisen GmbH', 'Kiel, Germany', 'Page 1 of 1');
  expect((await transaction()).layout).toEqual(layout);
});

test('items are dragged, framed, resized and refused, and undo takes each step back', async () => {
  const tab = await openSales(browser, { options: { lineSize: 60 } });
  const { page, button, choose, command, press, prints, transaction } = tab;
  const { band, point, drag, click, status } = designerSteps(tab);
  const place = async (id, name) => {
    const { line, column, length } = await band(id)
      .getByRole('button', { name, exact: true })
      .evaluate((box) => ({ ...box.dataset, length: box.style.getPropertyValue('--length') }));
    return [line, column, length].map(Number);
  };
  await command('LAYOUT');
  const [, sold, length] = await place('list', 'Sold');

  await drag(await point('list', 1, 2), await point('list', 1, sold + 1));
  await eventually(status).toBe('Region would overlap Sold on line 1 of List.');
  expect((await transaction()).layout).toBeUndefined();

  // Under a band's last line there is a new one.
  await drag(await point('list', 1, sold + 2), await point('list', 2, sold + 2));
  await band('list').getByText('designed').waitFor();
  await drag(await point('list', 2, sold + length), await point('list', 2, sold + length + 3));
  await eventually(() => place('list', 'Sold')).toEqual([2, sold, length + 3]);
  await press('Control+z', 'Control+z');
  await band('list').getByText('follows the worksheet').waitFor();

  await click('list', 1, 2);
  await page.keyboard.down('Shift');
  await click('list', 1, sold + 2);
  await page.keyboard.up('Shift');
  await eventually(status).toBe('2 items selected');
  await drag(await point('list', 2, 60), await point('list', 1, sold + 1));
  await eventually(status).toBe('3 items selected');
  await press('Delete');
  await eventually(async () => (await transaction()).layout.list.map(({ field }) => field)).toEqual(['Region']);
  await button('Actions for List').click();
  await choose('Follow the worksheet again');
  await eventually(async () => (await transaction()).layout).toBeUndefined();
  await prints('2026-01-05');
});

test('a report that is too wide offers its ways out, and the options set its paper', async () => {
  const tab = await openSales(browser, { options: { lineSize: 28 } });
  const { page, cell, press, prints, transaction, column, isAccessible } = tab;
  const choice = (name) => cell('Options').getByRole('button', { name });
  await isAccessible('.options-cell');
  await choice('Remove the excess fields').click();
  await page.getByText(/No longer printed: .*Quantity/).waitFor();
  expect((await column('seq')).at(-1)).toBeUndefined();
  await press('Control+z');
  await choice('Continue the columns').click();
  await prints('Columns, part 1 of 2');
  await press('Control+z');
  await choice(/^Enlarge the line size to \d+$/).click();
  await prints('Quantity', '2026-01-05');

  await page.getByLabel('Characters a line').fill('');
  await page.getByLabel('Paper', { exact: true }).selectOption('Custom size…');
  await page.getByLabel('Height in mm').fill('148');
  await page.getByLabel('Left margin').fill('25');
  await page.getByLabel('Print zeros').uncheck();
  expect((await transaction()).options).toEqual({ paper: '210x148', margins: { left: '25' }, printZero: 'false' });
});
