import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolders } from '../support/scratch.ts';
import { ok } from '../support/team.ts';
import { csvOf, formSteps, notebookOf, PARTS, useParts } from './forms.ts';
import { eventually } from './page.ts';

const folder = scratchFolders();
let data;
const team = useParts({ args: () => ['--data', (data = folder())] });

test('an add copies forward, marks bad input, keeps its typing, and can be undone', async () => {
  const file = await team.parts();
  const notebook = notebookOf(file, { calculation: 'STOCK = 12' });
  notebook.transactions.push({ ...notebookOf(file).transactions[0], name: 'LIST' });
  const tab = await team.form(notebook);
  const { page, box, type, press, shows, texts } = tab;
  await page.getByLabel('Kind of transaction', { exact: true }).first().selectOption('add');
  await page.getByLabel('with a log').check();
  for (const [row, code] of [
    [1, 'r'],
    [2, 'c'],
    [4, 'd'],
  ]) {
    await tab
      .gridCell(row, 'entry')
      .first()
      .click({ position: { x: 4, y: 8 } });
    await press(code, 'Enter');
  }
  expect(await tab.transaction()).toMatchObject({
    maintenance: 'add',
    log: 'true',
    worksheet: [{}, { required: 'true' }, { copyForward: 'true' }, {}, { displayOnly: 'true' }],
  });
  expect(await tab.button('Add chart').count()).toBe(1);
  await shows('Display only · calculated');

  await box('CODE').click();
  await type('W1\nWasher\nEast\n0.105\nB1\n\n\n4');
  expect(await box('STORE').inputValue()).toBe('East');
  await press('Control+Enter');
  await shows('3 problems. Nothing has been saved.');
  expect((await texts('ff-sheet-grid [role=gridcell][aria-invalid]')).sort()).toEqual(['', '0.105', 'B1']);
  await tab.isAccessible('.transaction');
  expect(await team.rows(file)).toEqual(PARTS);

  await tab.saved();
  await page.reload();
  await shows('PRICE: "0.105" has more than 2 decimals.');
  await box('PRICE').fill('0.10');
  await press('PageDown');
  await box('CODE').fill('R1');
  await box('NAME').fill('Rivet');
  await tab.at(3, 1).click();
  await tab.paste('CODE\tNAME\r\nS1\t"Screw\t5 mm"\r\n');
  await tab.push('Review…');
  await shows('3 records will be added');
  await eventually(() => texts('ff-review-grid [aria-colindex="6"]')).toEqual(['STOCK', '12', '12', '12']);
  await tab.isAccessible('ff-maintenance');
  await tab.push('Add 3 records');
  await shows('Added 3 records');
  const added = ['W1,Washer,East,0.10,12', 'R1,Rivet,East,4.00,12', 'S1,"Screw\t5 mm",East,,12'];
  expect(await team.rows(file)).toEqual([...PARTS, ...added]);
  await eventually(() => tab.reportTexts(1)).toContain('Rivet');
  expect([await box('CODE').inputValue(), await box('STORE').inputValue()]).toEqual(['', 'East']);

  await tab.push('Undo');
  await shows('has been undone');
  expect(await team.rows(file)).toEqual(PARTS);
  await eventually(() => tab.reportTexts(1)).not.toContain('Rivet');
});

test('an update in a form shows their record beside mine, and keeps what is chosen', async () => {
  const file = await team.parts();
  const tab = await team.form(notebookOf(file, { maintenance: 'update-single' }, { CODE: { displayOnly: true } }));
  const { box, push, shows, panel } = tab;
  await box('STOCK').fill('41');
  await push('Next record');
  await box('NAME').fill('Big hinge');
  await tab.press('Tab', 'Enter', '1', '3');
  expect(await box('PRICE').inputValue()).toBe('13');
  await tab.press('PageDown');
  await box('PRICE').fill('31');
  await push('Review…');
  await shows('3 records will be updated');
  await team.meanwhile(file, 'update-single', { CODE: 'H1', PRICE: '12', STOCK: '6' });
  await team.meanwhile(file, 'delete', { CODE: 'L1' });
  await push('Update 3 records');

  await shows('2 records changed while you were typing');
  await shows('Record 3 has been deleted');
  expect(await panel.getByRole('button', { name: 'Continue' }).isDisabled()).toBe(true);
  await tab.isAccessible('ff-maintenance');
  await panel.getByLabel('Their PRICE: 12.00').check();
  await push('Continue');
  await push('Update 2 records');
  await shows('Updated 2 records');
  expect(await team.rows(file)).toEqual(['B1,Bolt,North,2.50,41', 'H1,Big hinge,South,12.00,6']);
});

test('a form stays on its record as the file changes, and sends only what it can still take', async () => {
  const file = await team.parts();
  const tab = await team.form(notebookOf(file, { maintenance: 'update-single' }));
  await tab.push('Next record');
  await tab.box('NAME').fill('Big hinge');
  await tab.box('STOCK').fill('4');
  await team.meanwhile(file, 'delete', { CODE: 'B1' });
  await tab.gridCell(1, 'entry').click({ position: { x: 4, y: 8 } });
  await tab.press('d', 'Enter');
  await tab.command('Run the report again');
  await tab.shows('of 2');
  await eventually(() => tab.box('NAME').inputValue()).toBe('Hinge');
  await tab.push('Review…');
  await tab.push('Update the record');
  await tab.shows('Updated 1 record');
  expect(await team.rows(file)).toEqual(['H1,Hinge,South,10.00,4', PARTS[2]]);
});

test('an update in a grid types, copies, pastes, fills and undoes, far down a long file', async () => {
  const rows = Array.from({ length: 1200 }, (_, i) => `P${i + 1},Part,North,1.00,${i + 1}`);
  const file = await team.parts(rows);
  const tab = await team.form(notebookOf(file, { maintenance: 'update-multiple' }, { CODE: { displayOnly: true } }));
  const { page, at, press, type, shows } = tab;
  const changed = (...all) => eventually(() => tab.texts('ff-sheet-grid .changed')).toEqual(all);
  await eventually(() => at(1, 2).innerText()).toBe('Part');
  await at(1, 2).click();
  await type('Nut');
  await press('Tab', ...'East', 'Enter', ...'Pin', 'Enter');
  await changed('Nut', 'East', 'Pin');
  await at(1, 2).click();
  await press('Shift+ArrowDown', 'Control+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('Nut\nPin');
  await page.locator('.fill-handle').dragTo(at(5, 2));
  await changed('Nut', 'East', 'Pin', 'Nut', 'Pin', 'Nut');
  await press('Control+z');
  await changed('Nut', 'East', 'Pin');
  expect(await tab.transaction()).toMatchObject({ maintenance: 'update-multiple' });

  await at(1, 3).click();
  await press('Control+Shift+ArrowDown', 'Control+d');
  await shows('1,200 changed records');
  await press('Control+End', 'ArrowUp', 'ArrowLeft');
  await tab.paste('2\t3\n4\t5\n6\t7');
  await shows('Nothing was pasted: there are 3 rows, and from here there is room for 2.');
  await tab.paste('2.25\t3\nmuch\t5\n');
  await eventually(() => at(1200, 4).getAttribute('title')).toBe('PRICE: "much" is not a number.');
  await press('Control+Home', 'Control+Enter');
  await shows('1 problem. Nothing has been saved.');
  await eventually(() => tab.texts('ff-sheet-grid .current')).toEqual(['much']);
  await tab.isAccessible('ff-maintenance');
  await press('Control+Backspace');
  await shows('1,200 changed records');
  await press('Control+Enter');
  await shows('1,200 records will be updated');
  await tab.panel.locator('ff-review-grid .data-grid').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await shows('1.00 → 2.25');
  await press('Control+Enter');
  await shows('Updated 1,200 records');
  const saved = await team.rows(file);
  expect([...saved.slice(0, 3), ...saved.slice(-2)]).toEqual([
    'P1,Nut,East,1.00,1',
    'P2,Pin,East,1.00,2',
    'P3,Part,East,1.00,3',
    'P1199,Part,East,2.25,3',
    'P1200,Part,East,1.00,5',
  ]);
});

test('a calculation alone is a change, and one that has gone stale is shown anew', async () => {
  const file = await team.parts();
  const keys = { maintenance: 'update-multiple', selection: "STORE = 'North'", calculation: 'PRICE = PRICE * 1.1' };
  const tab = await team.form(notebookOf(file, keys));
  await tab.command('Review the change');
  await tab.shows('2.50 → 2.75');
  await team.meanwhile(file, 'update-single', { CODE: 'B1', PRICE: '5' });
  await tab.push('Update 2 records');
  await tab.shows('no longer the change that you saw');
  await tab.shows('5.00 → 5.50');
  await tab.push('Update 2 records');
  await tab.shows('Updated 2 records');
  expect(await team.rows(file)).toEqual(['B1,Bolt,North,5.50,40', PARTS[1], 'L1,Latch,North,33.00,0']);
  await tab.command('processing sequence');
  await tab.button('Store the change earlier').click();
  expect((await tab.transaction()).options.sequence).toBe('FCLAUS');
});

test('a delete leaves out what is not ticked', async () => {
  const file = await team.parts();
  const tab = await team.form(
    notebookOf(file, { maintenance: 'add' }, { NAME: { required: true, copyForward: true } }),
  );
  await tab.command('Delete records');
  await tab.shows('3 of 3 records ticked');
  await tab.at(2, 1).getByLabel('To delete').click();
  await tab.shows('2 of 3 records ticked');
  await tab.isAccessible('ff-maintenance');
  await tab.push('Review…');
  await tab.shows('2 records will be deleted');
  await tab.press('Escape');
  await tab.push('Tick none');
  await tab.at(3, 2).click();
  await tab.press('Space');
  await tab.push('Review…');
  await tab.push('Delete the record');
  await tab.shows('Deleted 1 record');
  expect(await team.rows(file)).toEqual(PARTS.slice(0, 2));
});

test('a shared table is changed in the same way, with no Undo', async () => {
  const shop = new Sqlite(join(data, 'shop.sqlite')).exec(`
    CREATE TABLE part (CODE varchar(6) PRIMARY KEY, NAME text, STORE text, PRICE numeric(6, 2), STOCK integer);
    INSERT INTO part VALUES ('B1', 'Bolt', 'North', 2.5, 40), ('H1', 'Hinge', 'South', 10, 5)`);
  onTestFinished(() => shop.close());
  await ok(team.owner.post('shared-files', { name: 'SHOP', entry: { path: 'shop.sqlite', table: 'part' } }));
  await ok(team.owner.put('shared-files/SHOP/grants/user/owner', { rights: 'RU' }));
  const tab = await team.form(notebookOf({ shared: 'SHOP' }, { maintenance: 'update-single' }));
  await tab.box('STOCK').fill('39');
  shop.exec("UPDATE part SET STOCK = 38, PRICE = 3 WHERE CODE = 'B1'");
  await tab.push('Review…');
  await tab.panel.getByLabel('My STOCK: 39').check();
  await tab.push('Continue');
  await tab.push('Update the record');
  await tab.shows('Updated 1 record');
  expect(shop.prepare('SELECT PRICE, STOCK FROM part').raw().all()).toEqual([
    [3, 39],
    [10, 5],
  ]);
  await eventually(() => tab.box('PRICE').inputValue()).toBe('3.00');
  expect(await tab.panel.getByRole('button', { name: 'Undo', exact: true }).count()).toBe(0);
});

test('a clerk adds on the run page, and an answer that is lost adds nothing twice', async () => {
  const file = await team.parts();
  const notebook = notebookOf(
    { userFile: `owner/${file.userFile}` },
    { maintenance: 'add' },
    { NAME: { required: true } },
  );
  await ok(team.owner.put(`user-files/~/${file.userFile}/grants/user/clerk`, { rights: 'RA' }));
  await ok(team.owner.post('libraries', { name: 'forms', kind: 'public' }));
  const form = new FormData();
  form.set('notebook', new Blob([JSON.stringify(notebook)]));
  await ok(team.owner.put('libraries/forms/notebooks/parts', form, { 'If-None-Match': '*' }));

  const tab = formSteps(await team.open('clerk', '#/run/forms/parts', { expected: /ERR_FAILED/ }));
  const { page, box, push, shows } = tab;
  await box('STORE').fill('East');
  await push('Review…');
  await shows('1 problem');
  await eventually(() => box('NAME').getAttribute('aria-invalid')).toBe('true');
  expect(await tab.axe()).toEqual([]);
  await box('NAME').fill('Washer');
  await push('Review…');
  await shows('1 record will be added');
  await page.route('**/apply?*', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await push('Add the record');
  await shows('The server does not answer.');
  await shows('Try again');
  await page.reload();
  await shows('may have been saved');
  await push('Review…');
  await push('Add the record');
  await shows('Added 1 record');
  expect(await team.rows(file)).toEqual([...PARTS, ',Washer,East,,']);
});

test('a clerk updates, undoes and deletes on the run page of an execute-only notebook', async () => {
  const file = await team.parts();
  await ok(team.owner.put(`user-files/~/${file.userFile}/grants/user/clerk`, { rights: 'RUD' }));
  await ok(team.owner.post('libraries', { name: 'sealed', kind: 'public' }));
  for (const maintenance of ['update-multiple', 'delete']) {
    const form = new FormData();
    form.set(
      'notebook',
      new Blob([JSON.stringify(notebookOf({ userFile: `owner/${file.userFile}` }, { maintenance }))]),
    );
    const path = `libraries/sealed/notebooks/${maintenance}?executeOnly=true`;
    await ok(team.owner.put(path, form, { 'If-None-Match': '*' }));
  }
  const tab = formSteps(await team.open('clerk', '#/run/sealed/update-multiple'));
  const { page, at, push, shows } = tab;
  await eventually(() => at(2, 2).innerText()).toBe('Hinge');
  await at(2, 2).click();
  await tab.type('Hook\n');
  await push('Review…');
  await shows('NAME\tHinge\tHook');
  await push('Update the record');
  await shows('Updated 1 record');
  expect(await team.rows(file)).toEqual(PARTS.with(1, 'H1,Hook,South,10.00,5'));
  await push('Undo');
  await shows('has been undone');
  await eventually(() => at(2, 2).innerText()).toBe('Hinge');

  await page.evaluate(() => (location.hash = '#/run/sealed/delete'));
  await shows('3 of 3 records ticked');
  await at(2, 1).getByLabel('To delete').click();
  await push('Review…');
  await push('Delete 2 records');
  await shows('Deleted 2 records');
  expect(await team.rows(file)).toEqual([PARTS[1]]);
});

test('the run page downloads a report without writing its destination', async () => {
  const file = await team.parts();
  const form = new FormData();
  form.set('notebook', new Blob([JSON.stringify(notebookOf(file, { destination: file }))]));
  await ok(team.owner.put('libraries/~owner/notebooks/twice', form, { 'If-None-Match': '*' }));
  const tab = await team.open('owner', '#/run/~owner/twice');
  const csv = await tab.download(async () => (await tab.button('Download').click(), tab.choose('CSV')));
  expect(String(csv.bytes)).toBe(csvOf(PARTS));
  expect(await team.rows(file)).toEqual(PARTS);
});
