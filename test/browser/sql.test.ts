import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../support/command.ts';
import { usePostgresql } from '../support/postgresql.ts';
import { ENDLESS, SHOP, sqliteFile } from '../support/sqlite.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();
const database = usePostgresql(`${SHOP} COMMENT ON COLUMN sale.amount IS 'With tax'`);
let server;
beforeAll(async () => {
  server = await startServer([], { env: { FANFOLD_CONNECTION_SHOP: database.url } });
});
afterAll(() => server?.stop());

const cellOf = ({ page }) => page.getByRole('group', { name: 'SQL', exact: true });
const write = (tab, sql) => cellOf(tab).getByRole('textbox', { name: 'SQL' }).fill(sql);

/** Serves the page as a static host would. */
const withoutServer = (context) =>
  context.route(
    (url) => url.pathname === '/',
    async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: (await response.text()).replace(/<meta name="fanfold-server"[^>]*>/, '') });
    },
  );

test('a dropped SQLite file is queried in the page, with names from the table browser', async () => {
  const tab = await open({ prepare: withoutServer });
  const file = { 'shop.sqlite': await sqliteFile(SHOP) };
  await tab.opens(() => tab.drop(file), ['shop.sqlite']);
  await tab.button('Insert sale').click();
  await eventually(tab.reportTexts).toContain('19.99');
  await tab.page.keyboard.type(' ORDER BY');
  await tab.button('Show the columns of sale').click();
  await tab.button('Insert amount of sale').click();
  await eventually(tab.text).toContain('sql: SELECT * FROM sale ORDER BY amount');
  await tab.settled();
  expect(await tab.axe()).toEqual([]);

  await write(tab, 'SELECT amont FROM sale');
  await eventually(() => cellOf(tab).locator('.cm-lintRange-error').allTextContents()).toEqual(['amont']);
  await write(tab, ENDLESS);
  await cellOf(tab).getByText('Running…').waitFor();
  await write(tab, 'SELECT sum(id) * 111 AS total FROM sale');
  await eventually(tab.reportTexts).toContain('666');
});

test("a connection's table is added as a file, and the server runs its SQL", async () => {
  const tab = await open({ url: `${server.url}/`, expected: /status of 422/ });
  await tab.openNotebook('fanfold: 1\n');
  await tab.button('Database table…').click();
  await tab.button('Show the columns of sale').click();
  await tab.page.getByText('With tax').waitFor();
  await tab.button('Add sale').click();
  await eventually(tab.reportTexts).toContain('19.99');
  expect(await tab.text()).toMatch(/connection: SHOP,?\s+table: sale/);

  await tab.button(/^Add SQL$/i).click();
  await write(tab, 'SELECT amont FROM sale');
  await eventually(() => cellOf(tab).locator('.cm-lintRange-error').allTextContents()).toEqual(['amont']);
  await write(tab, 'SELECT sum(amount) AS amount FROM sale');
  await tab.button('Remove from the worksheet').waitFor();
  await tab.button('Remove from the worksheet').click();
  await eventually(tab.reportTexts).toContain('20.29');
  await database.query("INSERT INTO sale VALUES (4, 2, '2024-04-05', 1)");
  await tab.page.keyboard.press('Control+Enter');
  await eventually(tab.reportTexts).toContain('21.29');
});

test('without a server, the SQL cell of a connection says so', async () => {
  const tab = await open({ prepare: withoutServer });
  await tab.openNotebook(
    'fanfold: 1\nfiles: { F: { connection: SHOP } }\ntransactions: [{ name: R, file: F, sql: SELECT 1 }]\n',
  );
  expect(await cellOf(tab).textContent()).toContain('this page has none');
});
