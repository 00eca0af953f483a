import { beforeAll, expect, test } from 'vitest';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';
import { keeping, PRICES, ROWS, withFileSteps } from './user-files.ts';

const team = useTeamBrowser();
const visit = async (...where) => withFileSteps(await team.open(...where));
const filesOf = async (user) => (await ok((await team.as(user)).get('user-files'))).files;

beforeAll(async () => {
  await team.addUser('root', { administrator: true });
  await team.addUser('thrifty', { profile: { userFiles: { records: 4 }, maintenance: { log: true } } });
  for (const name of ['owner', 'reader', 'author', 'leaver']) await team.addUser(name);
});

test('a file on the server is shared, read by its grant, and followed when it changes', async () => {
  const owner = await visit('owner');
  await owner.upload('PRICES');
  await eventually(owner.records).toEqual(ROWS);
  expect(await owner.facts()).toContain('The server');
  await owner.button('Share…').click();
  await owner.field('Name').fill('nobody');
  await owner.press('Share');
  await eventually(owner.alert).toContain('nobody');
  await owner.field('Name').fill('reader');
  await owner.field('Add').check();
  await owner.press('Share');
  await eventually(owner.listed).toContain('reader Read, Add');
  expect(await owner.axe()).toEqual([]);

  const reader = await visit('reader', '#/user-files');
  await reader.button('Actions for owner/PRICES').click();
  const offered = (await reader.page.locator('.menu button').allInnerTexts()).join();
  expect(offered).toContain('Add records');
  expect(offered).not.toMatch(/Delete|Update|Clear|Move/);
  await reader.opens(() => reader.choose('New report'));
  await eventually(reader.reportTexts).toContain('Flare');

  await owner.drop({ 'more.csv': 'Code,Name,Price\nD4,Pump,1.5\n' });
  await owner.dialog.getByText('1 record').waitFor();
  await owner.press('Load');
  await eventually(owner.facts).toContain('4 records');
  await reader.page.evaluate(() => dispatchEvent(new Event('focus')));
  await eventually(reader.reportTexts).toContain('Pump');

  await owner.menu('Actions for reader', 'Take it away');
  await eventually(owner.listed).not.toContain('reader Read, Add');
  await reader.page.evaluate(() => dispatchEvent(new Event('focus')));
  await reader.page.locator('.file-cell.has-error').waitFor();
});

test('a file moves either way, and stays where it is if the copy is refused', async () => {
  const tab = await visit('thrifty');
  await tab.upload('SMALL', PRICES, 'browser');
  await tab.menu('Actions for SMALL', 'Move to the server');
  await tab.press('Move');
  await eventually(tab.facts).toContain('The server');
  await eventually(tab.records).toEqual(ROWS);

  await tab.upload('SMALL', PRICES.replace('Flare', 'Buoy'), 'browser');
  await tab.page.getByText('Notebooks get the server’s file').waitFor();
  await tab.menu('Actions for SMALL', 'Move to the server');
  await tab.field('Name on the server').fill('SECOND');
  await tab.press('Move');
  await eventually(tab.alert).toContain('the quota of 4');
  await tab.press('Cancel');
  await tab.toList();
  await eventually(tab.listed).toEqual([
    expect.stringMatching(/^SMALL The server/),
    expect.stringMatching(/^SMALL This browser hidden/),
  ]);
  expect(await tab.page.locator('.room').innerText()).toContain('Records on the server: 3 of 4');
  expect(await tab.axe()).toEqual([]);

  await tab.menu('Actions for SMALL (server)', 'Move to this browser');
  await tab.field('Name in this browser').fill('BACK');
  await tab.press('Move');
  await tab.heading('BACK');
  await eventually(tab.records).toEqual(ROWS);
  expect(await filesOf('thrifty')).toMatchObject([{ name: 'SMALL', status: 'deleted' }]);
});

test('a destination is written where its user chooses, and publishing offers to move it', async () => {
  const tab = await visit('author');
  await tab.openNotebook(keeping('{ userFile: KEPT }'), { 'prices.csv': PRICES });
  await tab.button('Write…').click();
  await tab.dialog.getByText('KEPT, on the server').waitFor();
  await tab.field('Kept by').selectOption('browser');
  await tab.dialog.getByText('KEPT, in this browser').waitFor();
  await tab.press('Write');
  await tab.page.getByText('has 3 records, in this browser').waitFor();
  expect(await filesOf('author')).toEqual([]);

  await tab.button('Publish…').click();
  await tab.press('Move KEPT to the server…');
  await tab.press('Move');
  await eventually(() => tab.dialog.innerText()).toMatch(/^(?![^]*only in this browser)[^]*name it author\/KEPT/);
  await tab.press('Cancel');
  await tab.write('Append');
  await tab.page.getByText('has 6 records, on the server').waitFor();
  await tab.toList();
  await tab.menu('Actions for KEPT', 'Move to this browser');
  await tab.press('Move');
  await eventually(tab.facts).toMatch(/This browser.* 6 records/);
  expect(await filesOf('author')).toEqual([]);
});

test('an administrator sees everyone’s files, sets an expiry and purges', async () => {
  const leaver = await team.as('leaver');
  for (const name of ['OLD', 'LIVE']) await ok(leaver.post(`user-files/~/${name}/upload?fileName=a.csv`, PRICES));
  await ok(leaver.delete('user-files/~/OLD'));
  await team.store.write(() =>
    team.store.db
      .updateTable('user_files')
      .set({ purge_at: '2001-01-01T00:00:00.000Z' })
      .where('name', '=', 'OLD')
      .execute(),
  );
  const tab = await visit('root', '#/admin/user-files');
  await tab.page.getByLabel('Find an owner or a file').fill('leaver');
  await tab.menu('Actions for leaver/LIVE', 'Description and expiry');
  await tab.field('Last day').fill('2099-03-01');
  await tab.press('Save');
  await eventually(tab.listed).toContainEqual(expect.stringMatching(/^leaver LIVE In use 3 .*Mar 1, 2099/));
  expect(await tab.axe()).toEqual([]);
  await tab.button('Purge…').click();
  await tab.dialog.getByText('leaver/OLD').waitFor();
  await tab.press('Purge');
  await eventually(tab.listed).toEqual([expect.stringContaining('LIVE')]);
});
