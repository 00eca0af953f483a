import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test } from 'vitest';
import { audit } from '../../server/audit/audit.ts';
import { png } from '../support/picture.ts';
import { notebookText } from '../support/run.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

const team = useTeamBrowser();
const MARKUP = '<img src=x onerror=alert(1)>';
let root;

beforeAll(async () => {
  await team.addUser('root', { administrator: true });
  await team.addUser('ann');
  root = await team.as('root');
});

const rowsOf = (page) => () => page.locator('ff-log tbody tr').allInnerTexts();
const inDialog = (page, name) => page.getByRole('dialog').getByRole('button', { name, exact: true });

test('the audit trail is filtered, paged, exported and purged', async () => {
  await team.store.write(async () => {
    for (let n = 0; n < 60; n++) await audit(team.caller, 'notebook.save', n ? `sales/n${n}` : MARKUP, { version: n });
  });
  await team.store.db
    .updateTable('audit')
    .set({ at: '2020-01-10T12:00:00.000Z' })
    .where('subject', '=', MARKUP)
    .execute();
  const { page, button, choose, axe } = await team.open('root', '#/admin/audit');
  await page.getByLabel('Action', { exact: true }).fill('notebook.*');
  await page.getByText('1 to 50 of 60').waitFor();
  expect(await axe()).toEqual([]);
  await page.reload();
  await page.getByText('1 to 50 of 60').waitFor();
  await button('Older entries').press('Enter');
  await page.getByText('51 to 60 of 60').waitFor();
  expect((await rowsOf(page)()).at(-1)).toContain(MARKUP);

  await page.getByLabel('To', { exact: true }).fill('2020-01-31');
  await eventually(rowsOf(page)).toHaveLength(1);
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export CSV').click()]);
  expect((await readFile(await download.path(), 'utf8')).trimEnd().split('\n')).toEqual([
    expect.any(String),
    expect.stringContaining(MARKUP),
  ]);

  await button('More actions').click();
  await choose('Purge old entries');
  await page.getByLabel('Delete all before').fill('2020-02-01');
  await inDialog(page, 'Purge').click();
  await button('Clear the filters').click();
  await eventually(async () => (await rowsOf(page)())[0]).toMatch(/audit\.purge[^]*deleted: 1/);
});

test('an error is shown whole and deleted, and the time that errors are kept is set', async () => {
  const ann = await team.as('ann');
  for (const selection of ['B = 1', 'A = = 1']) await ann.post('render', notebookText('A\n1\n', { selection }));
  const { page, button, choose, axe } = await team.open('root', '#/admin/errors');
  await eventually(rowsOf(page)).toHaveLength(2);
  await page.getByLabel('Code').fill('unknown-field');
  await eventually(rowsOf(page)).toHaveLength(1);
  await page.locator('.log-time').press('Enter');
  expect(await page.getByRole('dialog').innerText()).toMatch(/Request ID[^]*error unknown-field: There is no field B/);
  expect(await axe()).toEqual([]);
  await page.keyboard.press('Escape');
  await button('More actions').click();
  await choose('Delete these entries');
  await inDialog(page, 'Delete').click();
  await button('Clear the filters').waitFor();
  expect((await ok(root.get('errors'))).total).toBe(1);

  await button('More actions').click();
  await choose('Keep entries for');
  await page.getByLabel('Days').fill('30');
  await inDialog(page, 'Save').click();
  await eventually(() => ok(root.get('retention'))).toEqual({ auditDays: null, errorDays: 30 });
});

test('technical information shows the store and the settings', async () => {
  const { page, axe } = await team.open('root', '#/admin/technical');
  await eventually(() => page.locator('main').innerText()).toMatch(/SQLite 3\.[^]*--team\s+true/);
  expect(await axe()).toEqual([]);
});

test("the site is edited with a preview, saved past another's change, and printed by a user's notebook", async () => {
  const { page, button, axe } = await team.open('root', '#/admin/site');
  const [editor, preview] = [page.getByLabel('The site file'), page.getByLabel('A sample report')];
  await preview.getByText('Your company').waitFor();
  await editor.fill('fanfoldSite: 1\nlayout:\n  title: [{ logo: acme.png, length: 6 }, { text: Acme Ltd }]\n');
  await page.getByRole('alert').getByText('Line 3: No logo acme.png has been added').waitFor();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Add a logo').click()]);
  await chooser.setFiles({ name: 'acme.png', mimeType: 'image/png', buffer: png(200, 0, 0) });
  await preview.getByText('Acme Ltd').waitFor();
  expect(await preview.locator('img').count()).toBe(1);
  expect(await axe()).toEqual([]);

  await page.getByRole('link', { name: 'Technical' }).click();
  await ok(root.put('site/stored', { text: 'fanfoldSite: 1 # theirs' }));
  await page.getByRole('link', { name: 'Site', exact: true }).click();
  await preview.getByText('Acme Ltd').waitFor();
  await button('Save').click();
  await page.getByRole('dialog').getByText('# theirs').waitFor();
  await inDialog(page, 'Replace it with mine').click();
  await page.getByText('Saved by root').waitFor();

  const user = await team.open('ann');
  await user.openNotebook(notebookText('TOWN\nBonn\n'));
  expect(await user.reportTexts()).toEqual(expect.arrayContaining(['Acme Ltd', 'Bonn']));
});
