// The libraries of a server without logins. Any refused request fails a test here.
import { expect, test } from 'vitest';
import { eventually, useBrowser } from './page.ts';
import { NOTEBOOK, SALES } from './shelves.ts';

const { open, serverUrl } = useBrowser();

test('a notebook is published, and another browser opens it with one fetch of its data', async () => {
  const first = await open();
  await first.openNotebook(NOTEBOOK, { 'sales.csv': SALES });
  await first.button('Publish…').click();
  await first.button('Publish').click();
  await first.page.getByLabel('Link to the run page', { exact: true }).waitFor();

  const fetches = [];
  const second = await open({
    url: `${serverUrl()}/#/libraries`,
    prepare: (context) =>
      context.on('request', (request) => request.url().includes('/data/') && fetches.push(request.url())),
  });
  await second.opens(() => second.page.getByRole('link', { name: 'Sales of a region', exact: true }).click());
  await eventually(second.reportTexts).toContain('Latch');
  await second.button('Notebook menu').click();
  await second.choose('Make a copy…');
  await second.page.getByRole('dialog').getByLabel('Library').selectOption({ label: 'This browser' });
  await second.opens(() => second.button('Make the copy').click(), ['sales.csv']);
  expect(fetches).toHaveLength(1);
});

test("a sample's run page narrows its report", async () => {
  const { page, button } = await open({ url: `${serverUrl()}/#/run/samples/01-first-list` });
  const sheet = () => page.locator('.sheet[data-report]').first().innerText();
  await eventually(sheet).toContain('Split');
  await page.getByLabel('Only records where').fill("BASE = 'Palma'");
  await button('Run').click();
  await eventually(sheet).toMatch(/^(?![^]*Split)[^]*Dragonera/);
});
