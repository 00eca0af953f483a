// Takes the steps of docs/tutorial.md in the browser. test/manual runs its commands.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPdf } from '../layouts/read-back.ts';
import { PAGES } from '../manual/markdown.ts';
import { ROOT } from '../support/command.ts';
import { editingSteps } from './editing.ts';
import { downloadReport, fromMenu, retitle } from './orders.ts';
import { useBrowser } from './page.ts';

const TOTAL = 'Grand total 181,830.00 124,867.79';

const { open, serverUrl } = useBrowser();
const demo = (name) => ({ [name]: readFileSync(join(ROOT, 'datasets/demo/data', name)) });
const examples = PAGES.find(({ name }) => name === 'tutorial').all('code');
const example = (language) => examples.find(({ lang }) => lang === language).text;
const pdfText = async (bytes) => (await readPdf(new Uint8Array(bytes))).pages.map(({ text }) => text).join();

test("the tutorial's steps make its notebook, and the server renders that", async () => {
  const tab = editingSteps(await open());
  const { page, button } = tab;
  const choose = async (menu, entry) => {
    await fromMenu(tab, entry, menu);
    await tab.settled();
  };
  const write = async (cell) => {
    await button(`Add ${cell}`).click();
    await page.locator(`.${cell}-cell .cm-content`).pressSequentially(example(cell));
    await tab.settled();
  };

  await tab.opens(() => tab.pick(() => button('Choose files…').click(), demo('contracts.csv')), ['contracts.csv']);
  await retitle(tab, 'Unpaid');

  await button('Add links and lookups').click();
  await tab.pick(() => fromMenu(tab, 'Another file…', 'Look up in a file'), demo('people.csv'));
  await page.getByText('100% of the records of CONTRACTS find a match.').waitFor();
  for (const field of ['COUNTRY', 'SURNAME']) await choose('Add a field', field);

  await button('Clear numbers').click();
  for (const field of ['COUNTRY', 'SURNAME', 'BOOKED', 'PRICE']) await choose(`Seq of ${field}`, 'As the last column');
  await tab.command('remove unused');
  await choose('S/C of COUNTRY', 'Group, A to Z');
  await choose('Func of PRICE', 'Sum');
  await tab.prints('Sum for Bulgaria');

  await write('selection');
  await write('calculation');
  await button('Define DUE…').click();
  await button('Add the field').click();
  await choose('Func of DUE', 'Sum');
  await write('logic');
  await page.getByText(/650\s+read\s+227\s+selected\s+202\s+rejected\s+25\s+printed/).waitFor();
  expect(await tab.text()).toBe(`${example('yaml')}\n`);
  expect(await pdfText((await downloadReport(tab, 'PDF')).bytes)).toContain(TOTAL);

  const served = async (path, request) =>
    pdfText(await (await fetch(`${serverUrl()}/api/v1/${path}?format=pdf`, request)).arrayBuffer());
  const { name, bytes } = await tab.download(() => fromMenu(tab, 'Export with its data'));
  expect(name).toBe('unpaid.fanfold.zip');
  expect(await served('render', { method: 'POST', body: bytes })).toContain(TOTAL);

  await button('Publish…').click();
  await button('Publish').click();
  await page.getByLabel('Link to the run page', { exact: true }).waitFor();
  expect(await served('libraries/~local/notebooks/unpaid/render')).toContain(TOTAL);
});
