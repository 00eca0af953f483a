// User files on a page that has no server.
import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formSteps } from './forms.ts';
import { eventually, useBrowser } from './page.ts';
import { staticHost } from './static-host.ts';
import { keeping, PRICES, ROWS, withFileSteps } from './user-files.ts';

const host = {};
beforeAll(async () => void Object.assign(host, await staticHost()));
afterAll(() => host.stop());
const browser = useBrowser(host);
const open = async (options) => withFileSteps(await browser.open({ url: host.url, ...options }));

test('a file is described by keyboard, refuses what is wrong, and lends its layout', async () => {
  const tab = await open();
  const { page } = tab;
  await page.getByRole('link', { name: 'User files' }).click();
  await page.getByText('No user files yet').waitFor();
  expect(await tab.axe()).toEqual([]);
  await tab.button('New user file…').click();
  await tab.field('Name').fill('crew');
  await tab.field('Name of field 1').focus();
  for (const key of 'I d Tab n 4 Tab Tab Space Enter I D Tab Q 7'.split(' ')) await page.keyboard.press(key);
  await tab.press('Create');
  await eventually(tab.alert).toContain('Field 2: An earlier field has this name.');
  await tab.field('Name of field 2').fill('Joined');
  await tab.press('Create');
  await eventually(tab.alert).toContain('Field 2: Not a format.');
  expect(await tab.axe()).toEqual([]);
  await tab.field('Format of field 2').fill('D');
  await page.keyboard.press('Alt+Shift+ArrowUp');
  await tab.press('Create');
  await tab.heading('CREW');
  const fields = [expect.stringMatching(/^Joined D /), expect.stringMatching(/^Id N4 .* Unique key$/)];
  await eventually(tab.listed).toEqual(fields);
  expect(await tab.axe()).toEqual([]);

  await tab.menu('Actions for CREW', 'New file with this layout');
  await tab.field('Name').fill('Crew');
  await tab.press('Create');
  await eventually(tab.alert).toContain('CREW');
  await tab.field('Name').fill('Guests');
  await tab.press('Create');
  await tab.heading('GUESTS');
  await eventually(tab.listed).toEqual(fields);
});

test('an upload is loaded into, undone, cleared, deleted, retrieved, exported and imported', async () => {
  const tab = await open();
  const { page } = tab;
  await tab.upload('PRICES');
  await eventually(tab.records).toEqual(ROWS);
  await tab.drop({ 'more.csv': 'Price,Code,Name\n1.5,D4,Pump\n2,A1,Twin\n' });
  await tab.dialog.getByText('2 records').waitFor();
  await tab.press('Load');
  await eventually(tab.alert).toMatch(/Record 2.*A1/);
  await tab.pick(() => tab.press('Choose another…'), { 'one.csv': 'Price,Code,Name\n1.5,D4,Pump\n' });
  await tab.dialog.getByText('1 record').waitFor();
  await tab.press('Load');
  await eventually(tab.records).toEqual([...ROWS, '4 D4 Pump 1.50']);
  await tab.button('Undo…').click();
  await tab.press('Undo it');
  await eventually(tab.records).toEqual(ROWS);

  await tab.opens(() => tab.menu('Actions for PRICES', 'Open its log'));
  await eventually(tab.reportTexts).toContain('undo');
  await page.goBack();

  await tab.menu('Actions for PRICES', 'Clear its records');
  await tab.press('Clear');
  await eventually(tab.facts).toMatch(/Cleared.* 0 records/);
  await page.locator('.banner').getByRole('button', { name: 'Retrieve' }).click();
  await eventually(tab.records).toEqual(ROWS);

  const { name, bytes } = await tab.download(() => tab.menu('Actions for PRICES', 'Export'));
  await tab.toList();
  await tab.menu('Actions for PRICES', 'Delete…');
  await tab.press('Delete');
  await eventually(tab.listed).toEqual([expect.stringContaining('Deleted')]);
  expect(await tab.axe()).toEqual([]);
  await tab.menu('Actions for PRICES', 'Retrieve');
  await eventually(tab.listed).toEqual([expect.stringMatching(/^PRICES This browser In use 3 /)]);

  const other = await open();
  await other.toList();
  await other.drop({ [name]: bytes.subarray(0, -9) });
  await other.press('Import');
  await other.dialog.getByRole('alert').waitFor();
  await other.press('Cancel');
  await other.drop({ [name]: bytes });
  await other.press('Import');
  await eventually(other.records).toEqual(ROWS);
  await other.page.reload();
  await eventually(other.records).toEqual(ROWS);
});

test('a destination writes only what it has shown, and another tab’s report follows', async () => {
  const tab = await open();
  await tab.openNotebook(keeping(), { 'prices.csv': PRICES });
  await tab.button('Add destination').click();
  await tab.page.getByLabel('User file', { exact: true }).fill('KEPT');
  await tab.page.keyboard.press('Enter');
  await tab.page.getByText('The first write makes it.').waitFor();
  await tab.button('Write…').click();
  await eventually(() => tab.records(tab.dialog)).toEqual(['1 A1 12.50', '2 B2 3.00', '3 C3 20.25']);
  expect(await tab.axe()).toEqual([]);
  const second = withFileSteps(await tab.another(`${host.url}#/user-files`));
  await second.page.getByText('No user files yet').waitFor();
  await tab.press('Write');
  await eventually(second.listed).toEqual([expect.stringMatching(/^KEPT This browser In use 3 /)]);

  await second.opens(() => second.menu('Actions for KEPT', 'New report'));
  const count = async () => (await second.reportTexts()).filter((text) => text === 'B2').length;
  await eventually(count).toBe(1);
  // With its first edit, the notebook remembers the file's fields.
  await second.page.getByLabel('Title of the notebook').fill('Kept prices');
  await eventually(second.text).toContain('remembered');
  await tab.write('Append');
  await eventually(count).toBe(2);

  await tab.page.getByText('2 fields, no key').click();
  await tab.page.getByLabel('Code is unique').check();
  expect(await tab.text()).toMatch(/unique:[\s[-]+Code/);
  await tab.page.getByLabel('Each write').selectOption('replace');
  await tab.write('Replace');
  await eventually(count).toBe(1);
  await tab.page.getByLabel('Each write').selectOption('append');
  await tab.button('Write…').click();
  await eventually(tab.alert).toMatch(/Record 1.*A1/);
  await tab.press('Cancel');
  expect(await tab.axe()).toEqual([]);

  await tab.openNotebook(keeping('{ userFile: kept }', ['Code', 'Name']), { 'prices.csv': PRICES });
  await tab.button('Write…').click();
  await eventually(() => tab.dialog.getByLabel('Fields that differ').innerText()).toMatch(
    /Price\s+N\S+\s+missing\s+Name\s+missing\s+A/,
  );
  await tab.press('Replace the file instead…');
  await tab.press('Replace');
  await second.page.locator('.drift', { hasText: 'Price' }).first().waitFor();
});

test('two tabs that write at once lose nothing, and a replacement that is out of date is refused', async () => {
  const tab = await open();
  const second = withFileSteps(await tab.another());
  for (const each of [tab, second]) {
    await each.openNotebook(keeping('{ userFile: KEPT }'), { 'prices.csv': PRICES });
    await each.button('Write…').click();
    await each.dialog.getByText('This makes').waitFor();
  }
  await Promise.all([tab.press('Write'), second.press('Write')]);
  await tab.page.getByText('has 6 records').waitFor();

  await tab.page.getByLabel('Each write').selectOption('replace');
  await tab.button('Write…').click();
  await tab.dialog.getByText('replaces the 6 records').waitFor();
  await second.write('Append');
  await tab.press('Replace');
  await eventually(tab.alert).toContain('nothing was written');
  await tab.dialog.getByText('replaces the 9 records').waitFor();
});

test('a notebook takes a user file, with its values lists, and offers another once it is gone', async () => {
  const tab = await open();
  await tab.upload('PRICES');
  await tab.page.locator('.brand').click();
  await tab.opens(() => tab.button('Empty notebook').click());
  await tab.page.keyboard.press('Control+k');
  await tab.page.keyboard.type('add a user file');
  await tab.page.keyboard.press('Enter');
  await tab.dialog.getByRole('button', { name: /^PRICES/ }).click();
  await eventually(tab.reportTexts).toContain('Flare');
  expect(await tab.page.locator('.file-cell .cell-summary').innerText()).toBe(
    'user file PRICES, in this browser · 3 records · 3 fields',
  );
  await tab.button(/^Values of Name/).click();
  await tab.dialog.getByText('Chart').first().waitFor();
  await tab.page.keyboard.press('Escape');

  const second = withFileSteps(await tab.another());
  await second.upload('OFFERS', PRICES.replace('Flare', 'Buoy'));
  await second.toList();
  await second.menu('Actions for PRICES', 'Delete…');
  await second.dialog.getByLabel('For good').check();
  await second.press('Delete');
  await tab.button('Choose another…').click();
  await tab.dialog.getByRole('button', { name: /^OFFERS/ }).click();
  await eventually(tab.reportTexts).toContain('Buoy');
});

test('an upload takes the names and formats that are typed, and nothing is rounded to fit', async () => {
  const tab = await open();
  await tab.toList();
  await tab.drop({ 'stock.csv': 'Part,Bin,Weight\n17,x,1.25\n' });
  await tab.field('Format of field 1').fill('A5');
  await tab.field('Name of field 3').fill('Kilos');
  await tab.field('Format of field 3').fill('N3.1');
  await tab.press('Remove field 2');
  await tab.press('Create');
  await eventually(tab.alert).toContain('1.25');
  await tab.field('Format of field 2').fill('N3.3');
  await tab.press('Create');
  await eventually(tab.records).toEqual(['1 17 1.250']);
  expect(await tab.listed()).toEqual([expect.stringMatching(/^Part A5 /), expect.stringMatching(/^Kilos N3\.3 /)]);
});

test('a maintenance notebook starts from a file’s page, and its change is in the file and its log', async () => {
  const tab = await open();
  await tab.upload('PRICES');
  await tab.opens(() => tab.menu('Change records', 'Add records'));
  const form = formSteps(tab);
  await form.box('Code').fill('D4');
  await form.box('Price').fill('1.5');
  await form.push('Review…');
  await form.push('Add the record');
  await form.shows('Added 1 record');
  await tab.page.goBack();
  await eventually(tab.records).toEqual([...ROWS, '4 D4 1.50']);
  await tab.opens(() => tab.menu('Actions for PRICES', 'Open its log'));
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['add', 'Price', '1.50']));
  await tab.page.locator('.brand').click();
  await tab.page.getByRole('heading', { name: /^Samples/ }).waitFor();
  expect(await tab.page.locator('.notebooks').count()).toBe(0);
});

test('a full quota says so, keeps the dialog, and leaves no part of the file', async () => {
  let limit;
  const prepare = async (context) => {
    const devtools = await context.newCDPSession(await context.newPage());
    limit = (quotaSize) =>
      devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(host.url).origin, quotaSize });
    await limit(300_000);
  };
  const tab = await open({ prepare });
  await tab.toList();
  await tab.drop({
    'large.csv': `Text\n${Array.from({ length: 4000 }, () => `x${randomBytes(100).toString('hex')}\n`).join('')}`,
  });
  await tab.dialog.getByText('4,000 records').waitFor();
  await tab.press('Create');
  await eventually(tab.alert).toContain('storage is full');
  await limit(2 ** 30);
  await tab.press('Create');
  await eventually(tab.facts).toContain('4,000 records');
});
