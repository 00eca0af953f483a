import { expect, test } from 'vitest';
import { eventually } from './page.ts';
import { NOTEBOOK, useShelves } from './shelves.ts';

const team = useShelves();
const EDITED = NOTEBOOK.replace('Sales of a region', 'Edited later');

test('a library is unloaded, and one notebook of it is loaded again after a preview', async () => {
  for (const name of ['kept', 'lost']) await team.put('ann', `sales/${name}`);
  const tab = await team.visit('root', '#/admin/backup');
  const alert = () => tab.dialog.getByRole('alert').innerText();
  const rows = async () =>
    (await tab.dialog.locator('tbody tr').allInnerTexts()).map((row) => row.split(/\s+/).join(' '));
  await tab.button('Unload…').click();
  await tab.press('Download');
  await eventually(alert).toContain('Name at least one thing');
  await tab.dialog.getByLabel('Libraries').fill('sales');
  const { name, bytes } = await tab.download(() => tab.press('Download'));
  expect(name).toMatch(/^objects-.*\.fanfold-backup$/);

  for (const name of ['kept', 'lost']) await team.put('ann', `sales/${name}`, { text: EDITED });
  await tab.pick(() => tab.button('Load…').click(), { [name]: bytes });
  await tab.press('Preview');
  await eventually(alert).toContain('sales/lost');
  expect(await tab.axe()).toEqual([]);
  await tab.dialog.getByLabel('If one exists here').selectOption('replace');
  await tab.press('Preview');
  await eventually(rows).toContain('notebook sales/kept replaced');
  expect(await tab.axe()).toEqual([]);
  await tab.press('Back');
  await tab.dialog.getByLabel('Notebooks', { exact: true }).fill('sales/lost');
  await tab.press('Preview');
  await eventually(rows).toContain('notebook sales/lost replaced');
  expect((await team.read('ann', 'sales/lost')).text).toBe(EDITED);
  await tab.press('Load');
  await tab.says('Loaded 1 object.');
  expect((await team.read('ann', 'sales/lost')).text).toBe(NOTEBOOK);
  expect((await team.read('ann', 'sales/kept')).text).toBe(EDITED);
});

test('a backup is restored only once that is confirmed, and a damaged one changes nothing', async () => {
  await team.put('ann', 'sales/whole');
  const tab = await team.visit('root', '#/admin/backup');
  const alert = () => tab.dialog.getByRole('alert').innerText();
  const { name, bytes } = await tab.download(() => tab.button('Download a backup').click());
  await tab.says('Made the backup.');
  expect(await tab.axe()).toEqual([]);
  await team.put('ann', 'sales/whole', { text: EDITED });

  await tab.pick(() => tab.button('Restore a backup…').click(), { [name]: bytes.subarray(0, -20) });
  await tab.dialog.getByRole('checkbox').check();
  await tab.press('Restore');
  await eventually(alert).toContain('Nothing was changed');
  await tab.press('Cancel');

  await tab.pick(() => tab.button('Restore a backup…').click(), { [name]: bytes });
  await tab.press('Restore');
  await eventually(alert).toContain('Tick the box');
  expect((await team.read('ann', 'sales/whole')).text).toBe(EDITED);
  await tab.dialog.getByRole('checkbox').check();
  await tab.press('Restore');
  await tab.press('Done');
  await tab.page.getByRole('dialog', { name: 'Sign in' }).waitFor();
  expect((await team.read('ann', 'sales/whole')).text).toBe(NOTEBOOK);
});
