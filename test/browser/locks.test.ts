import { expect, test } from 'vitest';
import { screenFrames, unpackFrame } from '../../layouts/index.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

const team = useTeamBrowser();
const AT = 'libraries/sales/notebooks/north';
const TEXT = `fanfold: 1
files: { ORDERS: orders.csv }
transactions:
  - name: NORTH
    file: ORDERS
    selection: |
      Region = 'North'
      AND Amount > 0
`;

/** The run page's report comes deflated. */
async function textOf(response) {
  if (!response.url().includes('format=screen')) return response.text();
  const frames = [];
  for await (const frame of screenFrames(new Blob([await response.body()]).stream())) frames.push(unpackFrame(frame));
  return JSON.stringify(frames);
}

test('the owner locks a line, and a colleague can narrow it but never gets the other records', async () => {
  for (const name of ['ann', 'bob']) await team.addUser(name, { administrator: name === 'ann' });
  const ann = await team.as('ann');
  await ok(ann.post('libraries', { name: 'sales', kind: 'common' }));
  await ok(ann.put('libraries/sales/members/user/bob'));
  const form = new FormData();
  form.set('notebook', new Blob([TEXT]));
  form.set('file.ORDERS', new Blob(['Region,Client,Amount\nNorth,Nora,10\nSouth,SECRET,20\nNorth,Nils,30\n']));
  await ok(ann.put(AT, form, { 'If-None-Match': '*' }));

  const owner = await team.open('ann', '#/library/sales/north');
  await owner.settled();
  await owner.page.locator('header').getByRole('button').last().click();
  await owner.choose('Locks…');
  await owner.page.getByLabel('Lock NORTH').check();
  await owner.page.getByLabel('Locked selection lines').selectOption('The first line');
  expect(await owner.axe()).toEqual([]);
  await owner.button('Apply').click();
  await eventually(() => owner.page.locator('.cm-line.locked-line').allInnerTexts()).toEqual(["Region = 'North'"]);

  const bodies = [];
  const watch = (context) =>
    context.route('**/api/**', async (route) => {
      const response = await route.fetch();
      bodies.push(await textOf(response));
      await route.fulfill({ response });
    });
  const tab = await team.open('bob', '#/run/sales/north', { prepare: watch });
  const { page } = tab;
  const sheets = () => page.locator('.sheet').first().innerText();
  await eventually(sheets).toContain('Nora');
  await page.getByLabel('Only records where').fill("Amount = 30 OR Region = 'South'");
  await tab.button('Run').click();
  await eventually(sheets).toMatch(/^(?![^]*Nora)[^]*Nils/);
  expect(await tab.axe()).toEqual([]);

  await page.goto(`${team.url}/#/library/sales/north`);
  const editor = page.getByRole('textbox', { name: 'Selection' });
  await eventually(() => page.locator('ff-report').innerText()).toContain(
    'on the server, because the notebook is locked',
  );
  await page.locator('.cm-line.locked-line').click();
  await page.keyboard.type(' OR Amount > 0');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('Delete');
  expect(await tab.text()).toBe(TEXT);
  await editor.press('ControlOrMeta+End');
  await page.keyboard.insertText('AND Amount < 20');
  await eventually(tab.text).toContain('AND Amount < 20');
  expect(await tab.axe()).toEqual([]);
  await tab.button('Save…').click();
  await page.getByRole('dialog').getByRole('button', { name: /^Save/ }).click();
  await eventually(async () => (await ok(ann.get(`${AT}/render?format=json`))).count).toBe(1);

  expect(bodies.some((body) => body.includes('Nils'))).toBe(true);
  expect(bodies.filter((body) => body.includes('SECRET'))).toEqual([]);
});
