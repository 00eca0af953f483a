import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { publish } from '../support/furnish.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

const team = useTeamBrowser();

test("a stored transaction's dialog has a curl line that works, its schema and its client", async () => {
  await team.addUser('owner');
  await publish(await team.as('owner'), '~owner/sales');
  const tab = await team.open('owner', '#/library/~owner/sales');
  const { page } = tab;
  await tab.settled();
  await page.locator('ff-report .cell-head').getByRole('button').last().click();
  await tab.choose('Data service…');
  const rows = () => page.locator('dialog tbody tr').allInnerTexts();
  await eventually(async () => (await rows()).map((row) => row.trim().replace(/\s+/g, ' '))).toEqual([
    'LEAST string (decimal) N5.2 0.00',
    'REGION string A5',
    'AMOUNT string (decimal) N2.2',
  ]);
  expect(await tab.axe()).toEqual([]);
  const client = await tab.download(() => tab.button('TypeScript client').click());
  expect([client.name, client.bytes.toString()]).toEqual([
    'sales-client.ts',
    expect.stringContaining('AMOUNT: Decimal'),
  ]);

  await page.goto(`${team.url}/#/run/~owner/sales?input.LEAST=15`);
  await page.reload();
  await tab.button('More').click();
  await tab.choose('Data service…');
  const line = await page.getByRole('textbox', { name: 'The curl line' }).inputValue();
  const TOKEN = (await team.token('owner')).headers.Authorization.replace('Bearer ', '');
  const answer = execSync(line, { env: { ...process.env, TOKEN, NO_PROXY: '*' }, stdio: 'pipe' });
  expect(JSON.parse(answer).records).toEqual([{ REGION: 'North', AMOUNT: '20.25' }]);
});
