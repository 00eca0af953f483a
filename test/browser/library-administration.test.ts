import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { at, NEW, orders, ORDERS } from '../server/libraries/shelf.ts';
import { ok } from '../support/team.ts';
import { useTeamBrowser } from './team.ts';

let [data, root] = [];
const team = useTeamBrowser({
  args: ({ folder }) => ['--data', (data = folder({ 'a.csv': ORDERS, 'b.csv': ORDERS }))],
});

beforeAll(async () => {
  await team.addUser('root', { administrator: true });
  await team.addUser('ann', { groups: ['sellers'] });
  root = await team.as('root');
});

it('adds a library, changes its members, and deletes it only once its name is typed', async () => {
  const tab = await team.open('root', '#/admin/libraries');
  const { page } = tab;
  const [dialog, row] = [page.getByRole('dialog'), page.getByRole('row', { name: /sales/ })];
  const press = (name) => dialog.getByRole('button', { name, exact: true }).click();
  const act = async (label) => (await row.getByRole('button').click(), tab.choose(label));
  await page.getByRole('button', { name: 'Add a library' }).click();
  await dialog.getByLabel('Name', { exact: true }).fill('sales');
  await dialog.getByLabel('Users: add').selectOption('ann');
  expect(await tab.axe()).toEqual([]);
  await press('Add');
  await act('Change…');
  await press('Take out ann');
  await dialog.getByLabel('Groups: add').selectOption('sellers');
  await press('Save');
  await row.getByText('sellers (group)').waitFor();
  expect(await ok(root.get('libraries/sales/members'))).toEqual([{ type: 'group', name: 'sellers' }]);
  expect(await tab.axe()).toEqual([]);

  await ok(root.put(at('sales/orders'), orders(), NEW));
  await act('Delete…');
  await dialog.getByText('1 notebook').waitFor();
  await press('Delete');
  await dialog.getByText('Type sales to delete it.').waitFor();
  await dialog.getByRole('textbox').fill('sales');
  await press('Delete');
  await row.waitFor({ state: 'detached' });
  expect((await root.get('libraries/sales')).status).toBe(404);
});

it('lists the notebooks that no longer fit their data', async () => {
  for (const name of ['a', 'b']) await ok(root.put(at(`~/${name}`), orders({ path: `${name}.csv` }), NEW));
  writeFileSync(join(data, 'b.csv'), ORDERS.replace('REGION', 'REGIONS'));
  const { page, axe } = await team.open('root', '#/admin/drift');
  await page.getByText('Checked 2 notebooks. Stops the report: 1. Fits its data: 1.').waitFor();
  expect(await page.locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/~root\/b.*It is probably REGIONS now/s),
  ]);
  expect(await axe()).toEqual([]);
  writeFileSync(join(data, 'b.csv'), ORDERS);
  await page.getByRole('button', { name: 'Check again' }).click();
  await page.getByText('Every notebook fits its data.').waitFor();
});

it("copies a library's notebooks into another", async () => {
  for (const name of ['old', 'new']) await ok(root.post('libraries', { name, kind: 'common' }));
  for (const place of ['old/a', 'old/b', 'new/b']) await ok(root.put(at(place), orders({ path: 'a.csv' }), NEW));
  const { page, choose, axe } = await team.open('root', '#/admin/libraries');
  await page.getByRole('row', { name: /^old/ }).getByRole('button').click();
  await choose('Copy its notebooks…');
  await page.getByLabel('Into the library').selectOption('new');
  expect(await axe()).toEqual([]);
  await page.getByRole('button', { name: 'Copy', exact: true }).click();
  await page.getByText('Copied 1 notebook to new, and skipped 1.').waitFor();
  expect(await ok(root.get(at('new/a', '/render?format=csv')))).toContain('North,10.50');
});
