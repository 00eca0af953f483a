// The notebook, data and steps that the tests of saving and of the report share.

export const ORDERS = `REGION,DAY,QTY,PRICE
North,2024-03-31,2,10.25
South,2024-01-15,1,1000.10
North,2023-12-31,4,0.05
West,2024-10-27,3,7.00
South,2024-06-01,5,2.50
`;

export const SALES = `# Figures for the board
fanfold: 1
title: Sales
files:
  ORDERS: { path: orders.csv, remembered: { REGION: A5, QTY: N1, PRICE: N4.2 } } # from the shop
transactions:
  - name: BY-REGION
    file: ORDERS
    worksheet:
      - { field: REGION, seq: 1, sort: C1 }
      - { field: QTY, seq: 2, functions: [SUM] }
      - { field: PRICE, seq: 3 }
    selection: QTY > 0
`;

/** Opens a notebook on the orders, and waits until it is saved. */
export async function openSales(tab, text = SALES, data = { 'orders.csv': ORDERS }) {
  await tab.openNotebook(text, data);
  await tab.saved();
  return tab;
}

export const titleBox = ({ page }) => page.getByLabel('Title of the notebook');

export async function retitle(tab, title) {
  await titleBox(tab).fill(title);
  await tab.saved();
}

export async function fromMenu(tab, entry, menu = 'Notebook menu') {
  // The last report is the one that the server renders by default.
  await tab.button(menu).last().click();
  await tab.choose(entry);
}

export const downloadReport = (tab, format) => tab.download(() => fromMenu(tab, format, 'Download'));

/** Types over all that an editor holds. */
export async function typeOver({ page }, editor, text) {
  await page.locator(`${editor} .cm-content`).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

export async function reload(tab) {
  await tab.page.reload();
  await tab.settled();
}

export async function goHome({ page }) {
  await page.getByRole('link', { name: /^Fanfold/ }).click();
  await page.locator('ff-start').waitFor({ state: 'attached' });
}

/** Pastes text on the page itself, as Ctrl+V does outside any box. */
export async function paste({ page }, text) {
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press('ControlOrMeta+v');
}

/** The records of one table of the browser's store. */
export function stored({ page }, table) {
  return page.evaluate(async (name) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('fanfold'));
    const records = await done(database.transaction(name).objectStore(name).getAll());
    database.close();
    return records;
  }, table);
}
