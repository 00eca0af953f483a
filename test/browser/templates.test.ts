import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { setPassword } from '../../server/sign-in/passwords.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { NOTEBOOK, SALES, useShelves } from './shelves.ts';

const team = useShelves();
const PASSWORD = 'a long walk by the harbour';

async function pdfText(bytes) {
  return (await extractText(new Uint8Array(bytes), { mergePages: true })).text;
}

test('one user publishes a template, a second runs it with other inputs and copies it, a token fetches its PDF', async () => {
  const ann = await team.visit('ann');
  await ann.openNotebook(NOTEBOOK, { 'sales.csv': SALES });
  await ann.button('Publish…').click();
  await ann.dialog.getByLabel('Library').selectOption('sales');
  await ann.dialog.getByLabel('Name', { exact: true }).fill('regional');
  expect(await ann.axe()).toEqual([]);
  await ann.press('Publish');
  const link = await ann.page.getByLabel('Link to the run page', { exact: true }).inputValue();
  expect(link).toBe(`${team.url}/#/run/sales/regional`);
  expect(await ann.axe()).toEqual([]);

  await setPassword(team.caller, 'ben', PASSWORD);
  const ben = await team.visit(undefined, new URL(link).hash);
  const { page } = ben;
  await page.locator('dialog input').first().fill('ben');
  await page.locator('dialog [type=password]').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await eventually(ben.items).toEqual(['Bolt', 'Latch']);
  await page.getByLabel('Area').fill('South');
  // Key by key, the date passes through states that are no date.
  await page.getByLabel('Since').pressSequentially('02012026');
  await page.getByLabel('Area').press('Enter');
  await eventually(ben.items).toEqual(['Washer']);
  expect(new URL(page.url()).hash).toBe('#/run/sales/regional?input.AREA=South&input.SINCE=2026-02-01');
  await page.reload();
  await eventually(ben.items).toEqual(['Washer']);
  expect(await ben.axe()).toEqual([]);
  const csv = await ben.download(() => ben.menu('Download', 'CSV'));
  expect([csv.name, String(csv.bytes)]).toEqual([
    'sales-of-a-region.csv',
    'Item,Sold,Amount\nWasher,2026-03-01,4.25\n',
  ]);

  await ben.menu('More', 'Make a copy…');
  await ben.opens(() => ben.press('Make the copy'), ['sales.csv']);
  expect(new URL(page.url()).hash).toBe('#/library/~ben/regional');
  expect([await ben.text(), await ben.items()]).toEqual([NOTEBOOK, ['Bolt', 'Latch']]);

  const job = await team.token('ben', ['run']);
  const response = await job.get('libraries/sales/notebooks/regional/render?format=pdf&input.AREA=South');
  expect(response.headers.get('Content-Type')).toBe('application/pdf');
  expect((await pdfText(await response.arrayBuffer())).match(/Bolt|Hinge|Latch|Washer/g)).toEqual(['Hinge', 'Washer']);
});

test('a template without its data asks for the file, and for inputs, with each error at its box', async () => {
  const ann = await team.visit('ann');
  await ann.openNotebook(NOTEBOOK.replace(', default: North', ''), { 'sales.csv': SALES });
  await ann.button('Publish…').click();
  await ann.dialog.getByLabel('Library').selectOption('sales');
  await ann.dialog.getByLabel('sales.csv').uncheck();
  await ann.press('Publish');
  await ann.press('Done');
  expect((await team.read('ann', 'sales/sales-of-a-region')).data).toEqual([]);

  const ben = await team.visit('ben', '#/run/sales/sales-of-a-region');
  const { page } = ben;
  await ben.pick(() => ben.button('File SALES: Choose or drop it…').click(), {
    'mine.csv': SALES.replace('Bolt', 'Rivet'),
  });
  await page.getByLabel('Least').fill('many');
  await ben.button('Run').click();
  await eventually(() => page.locator('.field .fault').allInnerTexts()).toEqual([
    'This needs a value.',
    '"many" is not a number.',
  ]);
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Area');
  expect(await ben.axe()).toEqual([]);
  await page.getByLabel('Area').fill('North');
  await page.getByLabel('Least').fill('5');
  await ben.button('Run').click();
  await eventually(ben.items).toEqual(['Rivet', 'Latch']);
  await ben.drop({ 'other.csv': SALES });
  await page.getByText('press Run').waitFor();
  await ben.button('Run').click();
  await eventually(ben.items).toEqual(['Bolt', 'Latch']);
});

test('an execute-only notebook opens as its run page, which pages, searches and prints without its text or data', async () => {
  const rows = Array.from({ length: 400 }, (_, i) => `North,${i === 399 ? 'Rivet' : `Part ${i}`},2026-01-05,1.00\n`);
  await team.put('root', 'forms/long', { csv: `Region,Item,Sold,Amount\n${rows.join('')}`, more: '?executeOnly=true' });
  const cy = await team.visit('cy', '#/library/forms/long', {
    prepare: (context) =>
      context.addInitScript(
        () => (window.print = () => (window.printed = document.querySelectorAll('#printed .sheet').length)),
      ),
  });
  const { page } = cy;
  await page.locator('.sheet[data-report]').first().waitFor();
  expect(new URL(page.url()).hash).toBe('#/run/forms/long');
  const pages = Number(/of (\d+)/.exec(await page.locator('.page-number').innerText())[1]);
  expect(pages).toBeGreaterThan(5);
  await page.getByLabel('Search the report').fill('rivet');
  await eventually(() => page.locator('.found').innerText()).toBe(`On page ${pages}`);
  await eventually(() => page.locator('.sheet mark').allInnerTexts()).toEqual(['Rivet']);
  await page.keyboard.press('Control+p');
  await eventually(() => page.evaluate(() => window.printed)).toBe(pages);
  const pdf = await cy.download(() => cy.menu('Download', 'PDF'));
  expect(await pdfText(pdf.bytes)).toContain('Rivet');
  await cy.button('More').click();
  expect(await page.locator('.menu button:disabled').allInnerTexts()).toEqual(['Open the notebook', 'Make a copy…']);
  expect(page.workers()).toEqual([]);
});

test('a link with an input that the notebook has lost does not run by itself', async () => {
  await team.put('ann', 'sales/stray');
  const ben = await team.visit('ben', '#/run/sales/stray?input.COUNTRY=Spain&input.area=South');
  await ben.page.getByText('The link has input.COUNTRY=Spain').waitFor();
  expect(await ben.page.locator('ff-pages').count()).toBe(0);
  await ben.button('Run').click();
  await eventually(ben.items).toEqual(['Hinge', 'Washer']);
  await ben.page.getByLabel('Only records where').fill('Amount > 20');
  await ben.button('Run').click();
  await eventually(ben.items).toEqual(['Hinge']);
});

test('a report that breaks off says how much of it came', async () => {
  await team.put('ann', 'sales/broken');
  const whole = await (
    await (await team.as('ben')).get('libraries/sales/notebooks/broken/render?format=screen')
  ).arrayBuffer();
  const ben = await team.visit('ben', '#/run/sales/broken', {
    prepare: (context) =>
      context.route(/render\?/, (route) => route.fulfill({ body: Buffer.from(whole.slice(0, -1)) })),
  });
  await ben.page.getByText('Only 0 of 1 page arrived').waitFor();
});

test('an application is added, and followed with its parameters', async () => {
  const ann = await team.visit('ann', '#/libraries/sales');
  await ann.button('Application…').click();
  await ann.dialog.getByLabel('Name', { exact: true }).fill('health');
  await ann.dialog.getByLabel('Address').fill('javascript:alert(1)');
  await ann.press('Add a parameter');
  await ann.press('Add a parameter');
  await ann.dialog.getByLabel('Name of parameter 1').fill('customer');
  await ann.dialog.getByLabel('Name of parameter 2').fill('by');
  await ann.dialog.getByLabel('Default of parameter 2').fill('*USER');
  await ann.dialog.getByLabel('Fixed').last().check();
  await ann.press('Save');
  await eventually(() => ann.dialog.getByRole('alert').innerText()).toContain('http');
  expect(await ann.axe()).toEqual([]);
  await ann.dialog.getByLabel('Address').fill(`${team.url}/api/health`);
  await ann.press('Save');
  await ann.closed();

  const ben = await team.visit('ben', '#/libraries/sales');
  await ben.button('Open health').click();
  await ben.dialog.getByLabel('customer').fill('A&B');
  const [opened] = await Promise.all([ben.context.waitForEvent('page'), ben.press('Open')]);
  await opened.waitForURL(`${team.url}/api/health?customer=A%26B&by=ben`);
  expect(await opened.evaluate(() => window.opener)).toBeNull();
  await ben.menu('Actions for health', 'Delete…');
  await ben.press('Delete');
  await ben.closed();
  expect(await ok((await team.as('ann')).get('libraries/sales/applications'))).toEqual([]);
});
