import { beforeAll, expect, test } from 'vitest';
import { fixedChanges, generateProgram, runOnDummyData } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { parseNotebook, runTransaction } from '../../server/index.ts';
import { diagnosticsOf } from '../../server/runs/run-notebook.ts';
import { diagnosticsOf as faultsOf, notebookText, show } from '../support/run.ts';
import { useStore } from '../support/team.ts';
import { deskOf } from './desk.ts';

const place = useStore();
let desk;
beforeAll(async () => (desk = await deskOf(place)));

const UPDATE = { maintenance: 'update-multiple' };
const RAISE = { ...UPDATE, selection: 'PRICE < 100', calculation: 'PRICE = PRICE * 2' };
const others = { L: 'CODE,QTY\nA1,2\n' };
const link = { file: 'L', from: 'CODE', to: 'CODE' };

/** Each diagnostic as its severity, its code, and the keys that lead to it from the transaction. */
async function found(transaction, more = {}) {
  const { notebook, sources } = desk.runOf(transaction, { others, ...more });
  const diagnostics = await diagnosticsOf(notebook, sources, 'T');
  expect(diagnostics.filter(({ line }) => !line)).toEqual([]);
  const keys = ({ path }) => path.slice(2).filter((key) => /^\w+$/.test(key));
  return diagnostics.map((each) => `${each.severity} ${each.code} ${keys(each).join('.')}`);
}

test.each([
  [{ ...UPDATE, file: 'L' }, 'error not-changeable file'],
  [{ ...UPDATE, destination: { userFile: 'X' } }, 'error maintenance-key destination'],
  [{ ...UPDATE, sql: 'SELECT 1' }, 'error maintenance-key sql'],
  [{ ...UPDATE, level: 'summary' }, 'error maintenance-key level'],
  [{ ...UPDATE, type: 'letter' }, 'error maintenance-key type'],
  [{ ...UPDATE, options: { flatten: 'after' } }, 'error maintenance-key options.flatten'],
  [{ maintenance: 'add', selection: 'PRICE > 1' }, 'error maintenance-key selection'],
  [{ log: true }, 'error maintenance-key log'],
  [{ worksheet: show({ field: 'NAME', required: true }) }, 'error maintenance-key worksheet.0.required'],
  [
    { ...UPDATE, worksheet: show({ field: 'NAME', copyForward: true }) },
    'error maintenance-key worksheet.0.copyForward',
  ],
  [
    { ...UPDATE, worksheet: [...show('CODE'), { field: 'NAME', required: true }] },
    'error maintenance-key worksheet.1.required',
  ],
  [
    { ...UPDATE, link, worksheet: show({ field: 'QTY', required: true }) },
    'error maintenance-key worksheet.0.required',
  ],
  [{ maintenance: 'add', worksheet: show('NAME') }, 'error required maintenance'],
  [
    { ...UPDATE, worksheet: [{ field: 'P', define: 'A1', of: 'CODE' }], calculation: "P = 'x'" },
    'error read-only calculation',
  ],
  [{ ...RAISE, options: { sequence: 'FUCLAS' } }, 'warning after-update calculation'],
  [{ ...UPDATE, logic: 'IF PRICE > 1 THEN REJECT', options: { sequence: 'FCULAS' } }, 'warning after-update logic'],
  [{ ...UPDATE, lookups: [link], options: { sequence: 'UFCLAS' } }, 'error bad-sequence options.sequence'],
  [{ ...UPDATE, link, calculation: 'QTY = 1' }, 'warning not-stored calculation'],
  [{ maintenance: 'delete', calculation: 'PRICE = 1' }, 'warning not-stored calculation'],
  [{ destination: { userFile: 'X', unique: ['COED'] } }, 'error unknown-field destination.unique.0'],
])('%j gives %s', async (transaction, expected) => {
  expect(await found(transaction)).toEqual([expected]);
});

test("a transaction's result cannot be changed", async () => {
  expect(await found({ ...UPDATE, file: 'E' }, { earlier: [{ name: 'E', file: 'F' }] })).toEqual([
    'error not-changeable file',
  ]);
});

/** The user file, as a file that says other things of itself. */
function posing(changes) {
  const open = async (name) => {
    const file = await desk.files.open(name);
    const changeable = await file.forChange();
    return { ...file, forChange: async () => ({ ...changeable, ...changes(changeable) }) };
  };
  return { sources: { userFiles: { ...desk.files, open } } };
}

test('a missing right, and a value for a field that the file fills, are found by a check', async () => {
  expect(
    await found(
      { maintenance: 'delete' },
      posing(() => ({ may: ['update'] })),
    ),
  ).toEqual(['error no-right file']);
  const fixed = posing(({ layout }) => ({ layout: layout.map((field) => ({ ...field, fixedIn: ['update'] })) }));
  expect(await found(RAISE, fixed)).toEqual(['error read-only calculation']);
  expect((await desk.form(UPDATE, {}, fixed)).fields.map(({ displayOnly }) => displayOnly)).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test('a profile can forbid maintenance and destinations, and an add reads no whole file', async () => {
  const under = (settings) => ({
    sources: { profile: { runMode: 'batch', levels: [{ whose: 'your profile', settings }] } },
  });
  expect(await found(UPDATE, under({ modes: { maintenance: false } }))).toEqual(['error profile-forbids maintenance']);
  expect(await found({ destination: { userFile: 'X' } }, under({ destinations: { userFile: false } }))).toEqual([
    'error profile-forbids destination',
  ]);
  expect(await found({ maintenance: 'add' }, under({ batch: { wholeFile: false }, modes: { list: false } }))).toEqual(
    [],
  );
});

test('a field that is no longer as remembered is drift, as in a report', async () => {
  const more = { others: { F: { userFile: desk.name, remembered: { PRICE: 'A5', COST: 'N3.2' } } } };
  const { notebook, sources } = desk.runOf({ ...RAISE, logic: 'IF COST > 1 THEN REJECT' }, more);
  const drifts = (await diagnosticsOf(notebook, sources)).flatMap(({ drift }) => drift ?? []);
  expect(drifts.map(({ field, change }) => `${field} ${change}`).sort()).toEqual(['COST missing', 'PRICE retyped']);
});

test('another transaction reads the before and after, and changes nothing', async () => {
  const before = await desk.rows();
  const worksheet = show({ field: 'PRICE-AFTER', functions: ['SUM'] });
  const report = await desk.render({ file: 'RAISE', worksheet }, 'json', {
    earlier: [{ ...RAISE, name: 'RAISE', file: 'F' }],
  });
  expect(JSON.parse(report).breaks[0].values).toEqual({ 'PRICE-AFTER': { SUM: '20.20' } });
  expect(await desk.rows()).toEqual(before);
});

test('dummy data fills the form, and a program refuses maintenance and leaves a destination out', async () => {
  const on = (transaction, work) => {
    const run = desk.runOf(transaction);
    return work(run.notebook.document, 0, createCatalog(run.notebook.document, run.sources), run);
  };
  const dummy = await on({ ...RAISE, worksheet: show({ field: 'PRICE', required: true }) }, runOnDummyData);
  expect([dummy.result.fields.map(({ name }) => name), dummy.plan.maintenance]).toEqual([['PRICE'], undefined]);
  expect((await on({ destination: { userFile: 'X' } }, runOnDummyData)).plan.destination).toBeUndefined();
  expect(await faultsOf(() => on(RAISE, generateProgram))).toMatchObject([{ code: 'not-available' }]);
  expect((await on({ destination: { userFile: 'X' } }, generateProgram)).warnings).toMatchObject([
    { code: 'not-generated' },
  ]);
});

test('a lock leaves nothing free in a transaction that writes', () => {
  const locks = [{ transaction: 'T', selection: '', whole: false, exits: false }];
  const changes = (own) => {
    const [saved, changed] = ['PRICE = 1', 'PRICE = 2'].map(
      (calculation) => desk.runOf({ ...own, calculation }).notebook.document,
    );
    return fixedChanges(saved, changed, locks).length;
  };
  expect([{}, UPDATE, { destination: { userFile: 'X' } }].map(changes)).toEqual([0, 1, 1]);
});

test('the library says that it writes no destination', async () => {
  const result = await runTransaction(parseNotebook(notebookText('A\n1\n', { destination: { userFile: 'X' } })));
  expect(result).toMatchObject({ count: 1, warnings: [{ code: 'not-written' }] });
});
