import { expect, test } from 'vitest';
import { notebookText, show } from '../support/run.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();

test('a sheet shows its look, in both themes', async () => {
  const tab = await open();
  const worksheet = show('NAME', { field: 'NET', functions: ['SUM'] });
  await tab.openNotebook(notebookText('NAME,NET\nAsh,1.50\nBirch,-2.25\n', { worksheet, layout: 'greenbar' }));
  const value = tab.page.locator('.sheet[data-report]').getByText('Birch');
  const style = () => value.evaluate((text) => ({ ...getComputedStyle(text) }));
  expect(await style()).toMatchObject({
    fontFamily: expect.stringContaining('Source Code Pro'),
    color: 'rgb(27, 32, 29)',
  });
  expect(await tab.axe()).toEqual([]);
  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await eventually(async () => (await style()).color).toMatch(/^oklab\(0\.9/);
});

test('the widest sheet fits the window', async () => {
  const tab = await open();
  const names = Array.from({ length: 30 }, (_, i) => `COLUMN-${i}`);
  await tab.openNotebook(notebookText(`${names.join()}\n${names.map((_, i) => i).join()}\n`));
  await tab.page.locator('.sheet[data-report]').first().waitFor();
  expect(await tab.page.locator('.pages').evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(
    0,
  );
});
