import { expect, test } from 'vitest';
import { setPassword } from '../../server/sign-in/passwords.ts';
import { rowsOf } from '../manual/markdown.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { NOTEBOOK, SALES, useShelves } from './shelves.ts';

const team = useShelves();
const titled = (title) => NOTEBOOK.replace('Sales of a region', title);

async function edit(user, place, options) {
  const tab = await team.visit(user, `#/library/${place}`, options);
  await tab.settled();
  return tab;
}

async function save(tab, comment = '') {
  await tab.button('Save…').click();
  await tab.dialog.getByLabel('What changed').fill(comment);
  await tab.press('Save');
}

async function binTitles({ page }) {
  await page.locator('.brand').click();
  await page.locator('.bin summary').click();
  return page.locator('.bin b').allInnerTexts();
}

test('notebooks are listed, found, described, renamed, deleted and restored', async () => {
  await team.put('ann', 'sales/weekly', { text: titled('Weekly <b>figures</b>') });
  await team.put('ann', 'sales/monthly', { text: titled('Monthly figures') });
  await team.put('ben', 'sales/monthly', { text: 'title: [', csv: null, more: '/draft' });
  await team.put('root', 'forms/blank', { text: titled('Blank form'), more: '?executeOnly=true' });
  await team.put('ben', '~/secret', { text: titled('Figures of my own') });
  const ann = await team.visit('ann', '#/libraries');
  const { page } = ann;
  const names = async () => (await page.locator('ff-library-notebooks .entry small').allInnerTexts()).sort();
  await eventually(names).toEqual([
    'forms / blank · version 1',
    'sales / monthly · version 1',
    'sales / weekly · version 1',
  ]);
  expect(await ann.axe()).toEqual([]);
  await page.getByLabel('Search the notebooks').fill('weekly figures');
  await eventually(() => page.locator('.entry a').allInnerTexts()).toEqual(['Weekly <b>figures</b>']);

  await page.locator('.side a', { hasText: 'sales' }).click();
  await ann.menu('Actions for weekly', 'Info and links…');
  await eventually(() => ann.dialog.innerText()).toMatch(/sales\.csv \(\d+ bytes\)[^]*It fits its files/);
  expect(await ann.axe()).toEqual([]);
  await ann.press('Done');
  await ann.menu('Actions for weekly', 'Rename or move…');
  await ann.dialog.getByLabel('Name', { exact: true }).fill('monthly');
  await ann.press('Rename');
  await eventually(() => ann.dialog.getByRole('alert').innerText()).toContain('monthly');
  await ann.dialog.getByLabel('Name', { exact: true }).fill('daily');
  await ann.press('Rename');
  await eventually(names).toEqual(['daily · version 1', 'monthly · version 1']);
  await ann.menu('Actions for daily', 'Delete');
  await eventually(names).toEqual(['monthly · version 1']);
  await page.getByText('Bin (1)').click();
  expect(await ann.axe()).toEqual([]);
  await ann.button('Restore daily').click();
  await eventually(names).toEqual(['daily · version 1', 'monthly · version 1']);

  const cy = await team.visit('cy', '#/libraries/sales');
  await cy.page.getByText('There is no library sales').waitFor();
});

test('a draft may have errors, a version may not, and every version can be compared and restored', async () => {
  await team.put('ann', 'sales/edited');
  const ben = await edit('ben', 'sales/edited');
  await ben.badge('Version 1');
  await ben.page.evaluate(() => {
    const { session } = document.querySelector('ff-notebook');
    session.replace('a slip', { ...session.content, text: session.content.text.replace('field: Item', 'field: Itme') });
  });
  await ben.badge('Changed in this browser');
  await save(ben);
  await eventually(() => ben.dialog.getByRole('alert').innerText()).toContain('Itme');
  expect(await ben.axe()).toEqual([]);
  await ben.press('Keep it as a draft');
  await ben.says('Kept the draft, with 1 error. Runs still use version 1.');
  expect(await team.read('ann', 'sales/edited')).toMatchObject({
    shown: 'draft',
    version: 1,
    data: [{ path: 'sales.csv' }],
  });

  await ben.page.keyboard.press('Control+z');
  await ben.retitle('Second thoughts');
  await save(ben, 'A better title');
  await ben.badge('Version 2');
  await ben.menu('Notebook menu', /^\s*Versions…/);
  await eventually(() => ben.dialog.locator('td.added:not(.number)').allInnerTexts()).toContain(
    'title: Second thoughts',
  );
  expect(await ben.dialog.locator('li').first().innerText()).toMatch(/Version 2\s+ben, today.*\s+A better title/);
  expect(await ben.axe()).toEqual([]);
  await ben.dialog.getByRole('button', { name: /Version 1/ }).click();
  await ben.press('Restore it…');
  await ben.press('Restore');
  await ben.badge('Version 3');
  expect([await ben.text(), (await team.read('ann', 'sales/edited')).text]).toEqual([NOTEBOOK, NOTEBOOK]);
});

test('edits outlast a server that is away, a reload and the end of a login, as do folds and inputs', async () => {
  await team.put('ann', 'sales/patient');
  await setPassword(team.caller, 'ann', 'a long walk by the harbour');
  const ann = await edit('ann', 'sales/patient', { expected: /ERR_FAILED/ });
  const { page, context } = ann;
  await page.getByLabel('AREA', { exact: true }).fill('South');
  await page.locator('.files .cell-head [aria-expanded=false]').click();
  await ann.retitle('Not lost');
  await context.route(/\/api\//, (route) => route.abort());
  await page.keyboard.press('Control+s');
  await page.getByText('The server does not answer. Your changes are safe in this browser.').waitFor();
  expect(await ann.axe()).toEqual([]);
  await context.unroute(/\/api\//);

  await page.goto(team.url);
  await page.getByRole('link', { name: /Not lost/ }).click();
  await eventually(ann.items).toEqual(['Hinge', 'Washer']);
  expect(await page.locator('.files .cell-head [aria-expanded=true]').count()).toBe(1);
  await context.clearCookies();
  await save(ann);
  await page.locator('dialog [type=password]').fill('a long walk by the harbour');
  await page.keyboard.press('Enter');
  await ann.badge('Version 2');
  expect((await team.read('ben', 'sales/patient')).title).toBe('Not lost');

  await page.locator('.brand').click();
  const stored = (name) =>
    page.evaluate(
      (table) =>
        new Promise((resolve) => {
          indexedDB.open('fanfold').onsuccess = ({ target: { result } }) => {
            result.transaction(table).objectStore(table).count().onsuccess = ({ target }) => (
              result.close(),
              resolve(target.result)
            );
          };
        }),
      name,
    );
  await eventually(async () => [await stored('notebooks'), await stored('chunks')]).toEqual([0, 0]);
});

test('a stale write shows both sides: either can be chosen, or both combined, and neither is lost', async () => {
  await team.put('ann', 'sales/contested');
  const ben = await edit('ben', 'sales/contested');
  await ben.retitle('By Ben');
  await team.put('ann', 'sales/contested', { text: titled('By Ann'), more: '/draft' });
  await ben.button('Keep').click();
  await eventually(() => ben.dialog.locator('td.removed:not(.number)').allInnerTexts()).toContain('title: By Ann');
  expect(await ben.dialog.locator('td.added:not(.number)').allInnerTexts()).toContain('title: By Ben');
  expect(await ben.button('Combine both').count()).toBe(0);
  expect((await team.read('ann', 'sales/contested')).text).toBe(titled('By Ann'));
  await ben.press('Use mine');
  await ben.badge('Draft, kept by ben');

  await ben.retitle('By Ben again');
  const { text } = await team.read('ann', 'sales/contested');
  await team.put('ann', 'sales/contested', { text: text.replace('default: North', 'default: South') });
  await save(ben);
  await ben.button('Combine both').waitFor();
  expect(await ben.axe()).toEqual([]);
  await ben.press('Combine both');
  await eventually(ben.items).toEqual(['Hinge', 'Washer']);
  await save(ben);
  await ben.badge('Version 3');
  expect((await team.read('ann', 'sales/contested')).text).toMatch(/By Ben again[^]*default: South/);

  await ben.retitle('Given up');
  await team.put('ann', 'sales/contested', { text: titled('The last word'), csv: SALES.replace('Bolt', 'Rivet') });
  await ben.page.reload();
  await ben.button('Compare…').click();
  await ben.press('Take theirs');
  await ben.badge('Version 4');
  await eventually(ben.items).toEqual(['Rivet', 'Latch']);
  expect(await binTitles(ben)).toEqual(['Given up (changes that you gave up)', 'By Ann (draft of ann)']);
});

test('edits of a notebook that was deleted meanwhile become a notebook of this browser', async () => {
  await team.put('ann', 'sales/doomed');
  const ben = await edit('ben', 'sales/doomed');
  await ben.retitle('Rescued');
  await ok((await team.as('ann')).delete('libraries/sales/notebooks/doomed'));
  await ben.button('Keep').click();
  await ben.opens(() => ben.button('Make it a notebook of this browser').click(), ['sales.csv']);
  await ben.page.reload();
  await eventually(ben.items).toEqual(['Bolt', 'Latch']);
  expect(await ben.text()).toContain('title: Rescued');
});

test('a read-only notebook can be tried out, and its copy takes the changes along', async () => {
  await team.put('root', 'forms/standard');
  const cy = await edit('cy', 'forms/standard');
  await cy.badge('read-only');
  expect(await cy.button('Save…').count()).toBe(0);
  expect(await cy.axe()).toEqual([]);
  await cy.retitle('My way');
  await cy.button('Make a copy…').click();
  await cy.opens(() => cy.press('Make the copy'), ['sales.csv']);
  await cy.badge('Draft, kept by cy');
  expect((await team.read('cy', '~/standard')).text).toContain('title: My way');

  await cy.opens(() => cy.page.goto(`${team.url}/#/library/forms/standard`));
  expect(await cy.text()).toBe(NOTEBOOK);
  await cy.button('Make a copy…').click();
  await cy.dialog.getByLabel('Library').selectOption({ label: 'This browser' });
  await cy.opens(() => cy.press('Make the copy'), ['sales.csv']);

  // A notebook of this browser needs no login, even on a team's server.
  await cy.context.clearCookies();
  await cy.page.goto(team.url);
  await cy.button('Sign in').waitFor();
  expect(await cy.axe()).toEqual([]);
  await cy.page.getByRole('link', { name: /^Sales of a region/ }).click();
  await eventually(cy.items).toEqual(['Bolt', 'Latch']);
});

test('data that is dropped into a template stays in the browser unless its box is ticked', async () => {
  await team.put('ann', 'sales/hollow', { csv: null });
  const ben = await edit('ben', 'sales/hollow');
  await ben.drop({ 'sales.csv': SALES });
  await eventually(ben.items).toEqual(['Bolt', 'Latch']);
  await ben.retitle('Tried out');
  await ben.button('Keep').click();
  await ben.says('The data of sales.csv stays in this browser.');
  expect((await team.read('ann', 'sales/hollow')).data).toEqual([]);
  await ben.page.reload();
  await eventually(ben.items).toEqual(['Bolt', 'Latch']);
  await ben.button('Save…').click();
  await ben.dialog.getByLabel('sales.csv').check();
  await ben.press('Save');
  await ben.badge('Version 2');
  expect((await team.read('ann', 'sales/hollow')).data).toMatchObject([{ path: 'sales.csv', size: SALES.length }]);
});

test('two tabs of one browser share the edits, and a save in one is no conflict in the other', async () => {
  await team.put('ann', 'sales/twice');
  const first = await edit('ann', 'sales/twice');
  const second = await first.another();
  await second.settled();
  await first.retitle('From the first');
  await eventually(second.text).toContain('From the first');
  await save(first);
  await eventually(() => second.page.locator('.save-state').innerText()).toContain('Version 2');
  await second.page.getByLabel('Title of the notebook').fill('From the second');
  await second.button('Keep').click();
  await first.badge('Draft, kept by ann');
  expect(await first.text()).toContain('From the second');
});

test('*LIBRARY-ID is the same in the page as on the server', async () => {
  await team.put('ann', 'sales/placed', { text: `${NOTEBOOK}      - { field: '*LIBRARY-ID', seq: 4 }\n` });
  expect(await team.read('ann', 'sales/placed', '/render?format=csv')).toContain('10.00,sales');
  expect(await (await edit('ann', 'sales/placed')).reportTexts()).toContain('sales');
});

test("the palette finds Super Natural's commands as the manual says", async () => {
  await team.put('root', 'forms/commands');
  const { page, dialog } = await edit('root', 'forms/commands');
  const [box, found] = [page.getByRole('combobox', { name: 'Command' }), dialog.locator('[aria-selected=true] code')];
  await page.keyboard.press('Control+k');
  for (const [command, entry] of rowsOf('coming-from-super-natural', 'Command', 'Palette')) {
    for (const name of entry.text ? command.code : []) {
      await box.fill(name.split(' ').at(-1));
      expect(await found.textContent(), name).toBe(entry.text);
    }
  }
  await box.fill('lock');
  await box.press('Enter');
  await dialog.getByText('Execute-only').first().waitFor();
});
