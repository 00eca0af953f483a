import { afterAll, beforeAll, expect, test } from 'vitest';
import { FAULTY, FOUR, SOUND } from '../server/exit-modules.ts';
import { startServer } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();
const exits = scratchFolders()({
  'counts.js': SOUND['counts.js'],
  'waits.js': FAULTY['waits.js'],
  'throws.js': FAULTY['throws.js'],
});
let server;
beforeAll(async () => void (server = await startServer(['--exits', exits, '--exit-seconds', '300'])));
afterAll(() => server?.stop());

const cellOf = ({ page }) => page.getByRole('group', { name: 'Exits', exact: true });
const naming = (name) => `fanfold: 1
files: { F: f.csv }
transactions:
  - name: T
    file: F
    exits:
      - { name: ${name}, place: 8, parameters: [KEY] }
`;

test('an exit is chosen, placed and given its parameters in the cell', async () => {
  const tab = await open();
  await tab.dropTable({ 'f.csv': FOUR });
  await tab.button('Add exits').click();
  await tab.button('Add an exit').click();
  await tab.choose('in-words');
  await tab.button('New field for a result…').click();
  const dialog = tab.page.getByRole('dialog');
  await dialog.getByLabel('Name').fill('WORDS');
  await dialog.getByLabel('Format', { exact: true }).fill('A');
  await tab.button('Add the field').click();
  const cell = cellOf(tab);
  await cell.getByLabel('1. The amount').selectOption('PRICE');
  await cell.getByLabel('2. A text field for the words').selectOption('WORDS');
  await eventually(tab.reportTexts).toContain('twenty and 25/100');
  expect(await tab.text()).toContain('- { name: in-words, place: before-sort, parameters: [PRICE, WORDS] }');
  await tab.settled();
  expect(await tab.axe()).toEqual([]);

  await cell.getByLabel('Place').selectOption('end');
  await cell.getByText('PRICE belongs to a record').waitFor();
  await tab.button('Remove the exit in-words').click();
  await eventually(tab.text).not.toContain('exits');
});

test('a faulty exit is named in its cell, and an endless one gives way to the next edit', async () => {
  const tab = await open({ url: `${server.url}/` });
  await tab.openNotebook(naming('throws'), { 'f.csv': FOUR });
  const cell = cellOf(tab);
  await cell.getByText('In record 3 of F, the exit throws at before-output threw RangeError').waitFor();
  const called = tab.context.waitForEvent('request', (request) => request.postData()?.includes('"waits"'));
  await cell.getByLabel('Exit', { exact: true }).selectOption('waits');
  await called;
  await cell.getByLabel('Exit', { exact: true }).selectOption('counts');
  await tab.settled();
  expect(await cell.locator('.problems').count()).toBe(0);
  expect(await tab.reportTexts()).not.toContain('a');
});

test('a page without a server says so', async () => {
  const prepare = (context) =>
    context.addInitScript(() =>
      new MutationObserver(() => document.querySelector('meta[name="fanfold-server"]')?.remove()).observe(document, {
        childList: true,
        subtree: true,
      }),
    );
  const tab = await open({ prepare });
  await tab.openNotebook(naming('in-words'), { 'f.csv': FOUR });
  await cellOf(tab).getByText('Exits run on Fanfold’s server, and this page has none.').waitFor();
});
