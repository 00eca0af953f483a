import { beforeAll, expect, it } from 'vitest';
import { furnish, save } from '../server/users/site.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

const team = useTeamBrowser();
let root;
beforeAll(async () => {
  root = await furnish(team);
  await ok(root.post('groups', { name: 'desk' }));
});

const user = (name) => ok(root.get(`users/${name}`));

async function open(address) {
  const tab = await team.open('root', `#/admin/${address}`);
  const dialog = tab.page.getByRole('dialog').last();
  return {
    ...tab,
    dialog,
    field: (label, within = tab.page) => within.getByLabel(label, { exact: true }),
    press: (name) => dialog.getByRole('button', { name, exact: true }).click(),
    closed: () => eventually(() => tab.page.getByRole('dialog').count()).toBe(0),
    rows: () => tab.page.locator('main tbody a').allTextContents(),
    toast: (text) => tab.page.locator('.toast', { hasText: text }).waitFor(),
  };
}

it('adds a user, keeps the form after a refusal, and offers a link', async () => {
  const { button, dialog, field, press, axe, rows } = await open('users');
  await button('Add a user').click();
  await field('Name', dialog).fill('root');
  await field('Full name', dialog).fill('<b>Ann</b>');
  await field('Groups: add').selectOption('desk');
  await field('Grants: add').selectOption('File PAY');
  await field('Update').check();
  await press('Add');
  await dialog.getByText('There is already a user root.').waitFor();
  expect(await axe()).toEqual([]);
  await field('Name', dialog).fill('ann');
  await field('Name', dialog).press('Enter');
  await eventually(rows).toContain('ann');
  expect(await user('ann')).toMatchObject({
    fullName: '<b>Ann</b>',
    groups: ['desk'],
    grants: [{ object: 'PAY', rights: 'RU' }],
  });
  await eventually(() => dialog.textContent()).toContain('link');
});

it('shows where a setting comes from, and saves only what was edited', async () => {
  await team.addUser('bea', { profile: { batch: { pages: 9 } } });
  const { page, button, field, toast, axe } = await open('profiles');
  await field('Records, online').fill('500');
  await page.getByText('Options', { exact: true }).click();
  await page.getByText('Jobs and schedules', { exact: true }).click();
  await field("Seconds that a schedule's times must be apart").fill('300');
  await field('The job template of a job that names none').fill('none');
  await field('Dates').selectOption('dmy');
  await field('Fixed: Dates').check();
  await field('CSV').fill('{ bom: true }');
  await field('CSV').press('Enter');
  await toast('Saved.');
  expect(await ok(root.get('default-profile'))).toEqual({
    online: { records: 500 },
    jobs: { interval: 300, template: null },
    options: { dates: 'dmy', csv: { bom: 'true' } },
    fixed: ['dates'],
  });
  expect(await axe()).toEqual([]);

  await page.getByRole('link', { name: 'bea' }).click();
  await page.getByRole('heading', { name: 'bea' }).waitFor();
  const origin = (label) => page.locator('.setting', { has: field(label) }).innerText();
  expect(await field('Records, online').getAttribute('placeholder')).toBe('500');
  expect(await origin('Records, online')).toBe('From the default user');
  expect(await origin('Records, batch')).toBe('Built in');
  await field('Records, online').fill('many');
  await eventually(() => origin('Records, online')).toContain('Write a whole number');
  expect(await axe()).toEqual([]);
  await field('Records, online').fill('unlimited');
  await field('Pages, batch').fill('');
  await ok(root.patch('users/bea', { fullName: 'Meanwhile', set: { online: { pages: 4 } } }));
  await button('Save').click();
  await eventually(() => field('Full name').inputValue()).toBe('Meanwhile');
  expect((await user('bea')).profile).toEqual({ online: { pages: 4, records: null } });
  await ok(root.patch('default-profile', { profile: {} }));
});

it('changes the users that a pattern finds, after a preview', async () => {
  for (const name of ['m-1', 'm-2', 'mo']) await team.addUser(name);
  const { page, button, dialog, field, press, closed, rows, axe } = await open('users');
  await field('Choose mo').check();
  await field('Find').fill('m-*');
  await eventually(rows).toEqual(['m-1', 'm-2']);
  expect(page.url()).toContain('find=m-*');
  await field('Choose all').check();
  expect(await axe()).toEqual([]);
  await button('Change…').click();
  await field('Join groups: add').selectOption('desk');
  await dialog.getByText('Limits', { exact: true }).click();
  await field('Pages, batch').fill('20');
  expect(await axe()).toEqual([]);
  await press('Preview');
  await dialog.getByText('would be: 2 users changed').waitFor();
  expect((await user('m-1')).groups).toEqual([]);
  await press('Change 2 users');
  await closed();
  expect(await user('m-2')).toMatchObject({ groups: ['desk'], profile: { batch: { pages: 20 } } });
  expect((await user('mo')).groups).toEqual([]);
});

it('imports a dropped file once its faults are settled, and exports what the filter finds', async () => {
  const { button, dialog, field, press, closed, drop, rows, download, choose, axe } = await open('users?find=i-*');
  await button('Import…').waitFor();
  await drop({ 'staff.csv': 'name,groups,room\ni-1,new,4\ni-2,new,5\n' });
  await field('Ignore room').check();
  await dialog.getByText(/Record 2.*There is no group new/).waitFor();
  await field('Add missing groups').check();
  await dialog.getByText('would be: 2 users added').waitFor();
  expect(await axe()).toEqual([]);
  await press('Import');
  await closed();
  await eventually(rows).toEqual(['i-1', 'i-2']);
  await button('Export').click();
  const { name, bytes } = await download(() => choose('CSV'));
  expect([name, ...bytes.toString().split('\n').slice(1)]).toEqual([
    'users.csv',
    'i-1,,,no,no,new,',
    'i-2,,,no,no,new,',
    '',
  ]);
});

it('says what becomes of the notebooks of a deleted user, and keeps the last administrator', async () => {
  await team.addUser('leaver');
  await save(await team.as('leaver'), '~', 'plan');
  const { button, dialog, press, closed, choose, toast, axe } = await open('users');
  await button('Actions for root').click();
  await choose('Delete…');
  await toast('root is the last administrator');
  await button('Actions for leaver').click();
  await choose('Delete…');
  await dialog.getByRole('row', { name: '~leaver/plan notebook Moves to ~root' }).waitFor();
  expect(await axe()).toEqual([]);
  await press('Delete');
  await closed();
  expect((await ok(root.get('libraries/~/notebooks/plan/info'))).owner).toBe('root');
});

it('adds, changes and deletes a group', async () => {
  const { page, button, dialog, field, press, closed, choose, axe } = await open('groups');
  await button('Add a group').click();
  await field('Name', dialog).fill('clerks');
  await field('Members: add').selectOption('root');
  await field('Grants: add').selectOption('Library Sales');
  await press('Add');
  await page.getByRole('row', { name: 'clerks 1 user Library Sales' }).waitFor();
  expect(await axe()).toEqual([]);
  await button('clerks').click();
  await press('Take out root');
  await press('Save');
  await page.getByRole('row', { name: 'clerks 0 users Library Sales' }).waitFor();
  await button('Actions for clerks').click();
  await choose('Delete…');
  await press('Delete');
  await closed();
  expect((await root.get('groups/clerks')).status).toBe(404);
});

it('lets a user choose their own defaults, but for those that are fixed', async () => {
  await team.addUser('own', { profile: { options: { dates: 'dmy', decimal: ',' }, fixed: ['decimal'] } });
  const { page, button, axe } = await team.open('own', '#/account');
  await button('Choose defaults').click();
  await page.getByText('Fixed by the profile of own').waitFor();
  await page.getByText('From your profile').waitFor();
  await page.getByLabel('Dates', { exact: true }).selectOption('mdy');
  expect(await axe()).toEqual([]);
  await button('Save').click();
  await eventually(async () => (await user('own')).ownOptions).toEqual({ dates: 'mdy' });
  expect((await team.admin(['profile', 'show', 'own'])).stdout).toMatch(/options.dates +mdy +own choice/);
});
