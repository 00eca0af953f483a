// A small shop's tables, and the steps that the tests of editing share.
import axe from 'axe-core';
import { expect, vi } from 'vitest';
import { parse } from 'yaml';
import { eventually } from './page.ts';

// Each test takes many steps, and a loaded machine is several times slower.
vi.setConfig({ testTimeout: 180_000 });

export const DATA = {
  'sales.csv': `Region,ItemID,Sold,Unit Price,Quantity
North,1,2026-01-05,2.50,4
South,2,2026-01-20,10.00,1
North,2,2026-02-03,10.00,3
O'Hare,9,,1200.00,2
`,
  'items.csv': 'ItemID,Name\n1,Bolt\n2,Hinge\n',
  'regions.csv': 'Area,Manager\nNorth,Ada\nSouth,Ben\n',
};
const ROWS = ['Region', 'Sold', 'Unit Price', 'Quantity'].map((field, i) => ({ field, seq: i + 1 }));

/** Opens a notebook with one transaction on the sales. `keys` are the transaction's. */
export async function openSales(browser, keys = {}) {
  const tab = await browser.open();
  const notebook = {
    fanfold: 1,
    files: { SALES: 'sales.csv', ITEMS: 'items.csv', REGIONS: 'regions.csv' },
    transactions: [{ name: 'REPORT', file: 'SALES', worksheet: ROWS, ...keys }],
  };
  await tab.openNotebook(JSON.stringify(notebook), DATA);
  return editingSteps(tab);
}

export function editingSteps(tab) {
  const { page } = tab;
  const saved = async () => parse(await tab.text(), { schema: 'failsafe' });
  const transaction = async () => (await saved()).transactions[0];
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  return {
    ...tab,
    notebook: saved,
    transaction,
    press,
    type: (text) => page.keyboard.type(text),
    dialog: page.getByRole('dialog'),
    cell: (title) => page.getByRole('group', { name: title, exact: true }),
    /** One key of each worksheet row, as saved. */
    column: async (key) => (await transaction()).worksheet.map((row) => row[key]),
    gridCell: (row, column) => page.locator('.worksheet tbody tr').nth(row).locator(`td.${column}`),
    /** What has the focus: `2 seq` in the grid, and otherwise its label. */
    focused: () =>
      page.evaluate(() => {
        const element = document.activeElement;
        if (element.matches('td')) return `${element.parentElement.sectionRowIndex} ${element.classList[0]}`;
        return element === document.body ? 'nothing' : (element.ariaLabel ?? element.textContent.trim());
      }),
    /** Runs the first command that the palette finds. */
    async command(text) {
      await press('Control+k');
      await page.getByRole('combobox', { name: 'Command' }).fill(text);
      await press('Enter');
    },
    /** Waits for the report to hold these texts. */
    prints: (...texts) => eventually(tab.reportTexts).toEqual(expect.arrayContaining(texts)),
    /** Expects axe-core to find nothing serious within an element, in either theme. */
    async isAccessible(selector) {
      await tab.settled();
      if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
      const found = await page.evaluate(async (within) => {
        const lines = [];
        // A theme changes only colours.
        for (const [theme, runOnly] of [['dark', ['color-contrast', 'link-in-text-block']], ['light']]) {
          document.documentElement.dataset.theme = theme;
          const { violations } = await window.axe.run(within, {
            resultTypes: ['violations'],
            ...(runOnly && { runOnly }),
          });
          for (const { id, impact, nodes } of violations)
            if (impact === 'serious' || impact === 'critical')
              lines.push(...nodes.map(({ html, failureSummary }) => `${theme} ${id}: ${html} ${failureSummary}`));
        }
        return lines;
      }, selector);
      expect(found).toEqual([]);
    },
  };
}
