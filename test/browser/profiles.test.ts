import { beforeAll, expect, test } from 'vitest';
import { ok } from '../support/team.ts';
import { useTeamBrowser } from './team.ts';

const team = useTeamBrowser();

const notebook = (more = '') => `fanfold: 1
files:
  F:
    csv: |
      ID,CLERK
      1,ann
      2,bob
      3,ann
      4,bob
transactions:
  - name: T
    file: F
${more}`;
const OWN = notebook(`    worksheet:
      - { field: ID, seq: 1 }
      - { field: "*USER-NAME", seq: 2 }
      - { field: "*GROUP", seq: 3 }
    selection: CLERK = *USER
`);

beforeAll(async () => {
  await team.addUser('root', { administrator: true });
  const profile = {
    modes: { logic: false, letter: false, prototypes: false, dataChange: false, valuesLists: false },
    destinations: { xlsx: false, parquet: false },
    online: { records: 3 },
    options: { paper: 'A5', dates: 'dmy' },
    fixed: ['dates'],
  };
  await team.addUser('ann', { fullName: 'Ann Lee', groups: ['east'], profile });
  await team.addUser('bob', { profile: { destinations: { screen: false } } });
});

async function opened(user, yaml) {
  const tab = await team.open(user);
  await tab.openNotebook(yaml);
  return tab;
}

test("the page's engine runs as its user, and gives the server's report", async () => {
  const tab = await opened('ann', OWN);
  expect(await tab.reportTexts()).toEqual(expect.arrayContaining(['Ann Lee', 'east']));
  await tab.button('Download').click();
  const { bytes } = await tab.download(() => tab.choose('CSV'));
  expect(bytes.toString()).toBe(await ok((await team.as('ann')).post('render?format=csv', OWN)));
  expect(bytes.toString()).toContain('1,Ann Lee,east\n3,Ann Lee,east\n');
});

test('a limit is an error in place of the report, until it is raised', async () => {
  await team.addUser('cy', { profile: { online: { records: 3 } } });
  const tab = await opened('cy', notebook());
  expect(await tab.page.locator('.stale-notice').textContent()).toContain(
    'T finds 4 records, more than the online limit of 3 records in the profile of cy.',
  );
  expect(await tab.reportTexts()).toEqual([]);
  await ok((await team.as('root')).patch('users/cy', { profile: { online: { records: 4 } } }));
  await tab.page.keyboard.press('Control+Enter');
  await tab.page.locator('.sheet[data-report]').waitFor();
});

test('what the profile forbids is not offered, and the page says why', async () => {
  const { page, button, axe } = await opened('ann', OWN);
  expect([await button('Add logic').count(), await button('Add calculation').count()]).toEqual([0, 1]);
  expect(await page.getByLabel('Report type').locator('option').allInnerTexts()).not.toContain('letters');
  expect(await page.locator('.cells > .not-allowed').innerText()).toBe(
    'The profile of ann does not allow logic or letters.',
  );
  expect(await button('Change data…').isDisabled()).toBe(true);
  await button('Download').click();
  expect(await page.getByRole('menuitem').allInnerTexts()).toEqual(
    expect.not.arrayContaining(['Excel workbook', 'Parquet']),
  );
  expect(await page.getByRole('menu').innerText()).toContain('does not allow Excel output or Parquet output.');
  expect(await axe()).toEqual([]);
  await page.keyboard.press('Escape');

  const command = async (words) => {
    await page.keyboard.press('Control+k');
    await page.keyboard.type(words);
    await page.keyboard.press('Enter');
  };
  await command('Download the Excel');
  await page.locator('#toasts', { hasText: 'does not allow Excel output' }).waitFor();
  await command('Write conditions');
  await page.locator('#toasts', { hasText: 'does not allow logic' }).waitFor();
  await command("Show a field's attributes");
  await page.getByRole('menuitem', { name: 'CLERK' }).click();
  await page.getByRole('dialog').getByText('does not allow lists of values').waitFor();
});

test("the options show the profile's defaults, and a fixed one cannot be changed", async () => {
  const { page, button, text, settled, axe } = await opened('ann', OWN);
  await button('Add options').click();
  const [paper, dates] = ['Paper', 'Dates'].map((name) => page.getByRole('combobox', { name }));
  expect([await paper.inputValue(), await dates.inputValue(), await dates.isDisabled()]).toEqual(['A5', 'dmy', true]);
  expect(await page.locator('.fixed-option').innerText()).toContain('Fixed by the profile of ann.');
  await paper.selectOption('A4');
  await settled();
  expect(await text()).toContain('paper: A4');
  expect(await axe()).toEqual([]);
});

test('without the screen, a report can still be downloaded', async () => {
  const tab = await opened('bob', notebook());
  expect(await tab.page.locator('ff-report').innerText()).toContain('does not allow reports on the screen');
  expect(await tab.page.locator('.sheet').count()).toBe(0);
  await tab.button('Download').click();
  expect((await tab.download(() => tab.choose('CSV'))).bytes.toString()).toContain('4,bob');
});
