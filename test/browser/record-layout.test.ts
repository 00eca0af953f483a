import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { COPYBOOK } from '../datasets/work/layouts.ts';
import { ebcdic, hex, joined, read } from '../datasets/work/reading.ts';
import { fanfold } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { downloadReport, fromMenu } from './orders.ts';
import { eventually, useBrowser } from './page.ts';

const { open } = useBrowser();
const folderWith = scratchFolders();
const SALES = joined(ebcdic('SLAMP'), hex('01250C'), ebcdic('21020'), ebcdic('RDESK'), hex('99900D'), ebcdic('130  '));

async function openEditor() {
  const tab = await open();
  await tab.opens(() => tab.drop({ 'sales.dat': SALES }), ['sales.dat']);
  await tab.button('Record layout…').click();
  const dialog = tab.page.getByRole('dialog');
  const box = (label) => dialog.getByLabel(label, { exact: true });
  return {
    tab,
    dialog,
    box,
    records: async () => (await dialog.locator('ff-data-grid').allInnerTexts()).join().replace(/\s+/g, ' '),
  };
}

test('typed fields turn raw bytes into records', async () => {
  const { tab, dialog, box, records } = await openEditor();
  await box('Record length').fill('13');
  await eventually(() => dialog.locator('.raw-bytes b').allInnerTexts()).toEqual([
    expect.stringMatching(/^SLAMP...21020$/),
    expect.stringMatching(/^RDESK/),
  ]);
  await dialog.getByText('Add a field').click();
  await box('Name of field 1').fill('ITEM');
  await box('Format of field 1').pressSequentially('x');
  await box('Format of field 1').fill('A4');
  await box('Position of field 1').fill('2');
  await eventually(records).toMatch(/LAMP.*DESK/);
  await dialog.getByText('Add a field').click();
  await box('Format of field 2').fill('N1.2');
  await eventually(() => dialog.innerText()).toMatch(/record 1, FIELD2 .* not a zoned number/);
  await box('Format of field 2').fill('P3.2');
  await eventually(records).toMatch(/LAMP 12.50.*DESK -999.00/);
  expect(await tab.text()).toContain('- { name: ITEM, format: A4, position: 2 }');
  expect(await tab.axe()).toEqual([]);
  await tab.button('Done').click();
  await eventually(tab.reportTexts).toContain('-999.00');
});

test('a chosen copybook decodes the records, and a record type narrows them', async () => {
  const { tab, dialog, box, records } = await openEditor();
  await tab.pick(() => tab.button('Choose a copybook or DDM…').click(), { 'layout.txt': COPYBOOK });
  await eventually(records).toMatch(/LAMP 12.50 2 10 \| 20.*DESK/);
  await box('Record type field').fill('KIND');
  await box('Record type field').press('Tab');
  await box('Record types to read').fill('R');
  await box('Record types to read').press('Tab');
  await eventually(() => dialog.innerText()).toContain('Passed over 1 record whose KIND is not "R".');
  await eventually(records).toMatch(/SIZES 1 R DESK/);
});

test('a copybook that is dropped with its data goes into the bundle, and the report downloads as a work file', async () => {
  const tab = await open();
  await tab.dropTable({ 'SALE.cpy': COPYBOOK, 'sales.dat': SALES });
  await eventually(tab.reportTexts).toContain('-999.00');
  const work = await downloadReport(tab, 'Work file');
  expect((await read(work.bytes)).rows).toEqual((await read(SALES, { copybook: COPYBOOK })).rows);
  const bundle = await tab.download(() => fromMenu(tab, 'Export with its data'));
  expect(Object.keys(unzipSync(bundle.bytes))).toEqual(expect.arrayContaining(['SALE.cpy', 'sales.dat']));
  const { stdout } = await fanfold(['run', 'b.zip'], { cwd: folderWith({ 'b.zip': bundle.bytes }) });
  expect(stdout).toMatch(/DESK +-999.00/);
});
