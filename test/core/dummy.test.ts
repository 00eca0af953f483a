import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fault, parseFormat, readValue, runOnDummyData, valueText, wallClock } from '../../core/index.ts';
import { dummyValue } from '../../core/dummy/values.ts';
import { createCatalog } from '../../datasets/index.ts';
import { render } from '../../layouts/index.ts';
import { openExits } from '../../server/exits/open-exits.ts';
import { pathsFrom } from '../../server/files/read-file.ts';
import { notebookOf } from '../../server/runs/run-notebook.ts';
import { ROOT } from '../support/command.ts';
import { notebookText, show } from '../support/run.ts';

const SAMPLES = join(ROOT, 'datasets/demo/samples');
const nothing = (path) => Promise.reject(fault('missing-file', `There is no ${path}.`));

function run(text, sources = { readPath: nothing }) {
  const { document } = notebookOf(text, 'notebook');
  const catalog = createCatalog(document, sources);
  return runOnDummyData(document, document.transactions.length - 1, catalog, {
    environment: { now: wallClock(new Date(2026, 0, 2)) },
  });
}

async function json(files, transaction) {
  const { result, diagnostics } = await run(notebookText(files, transaction));
  expect(diagnostics).toEqual([]);
  return new Response((await render(result, { format: 'json' })).body).json();
}

const ABSENT = { path: 'absent.csv' };
const formats = ({ fields }) => fields.map(({ format }) => format[0]).join('');

test('every value fits its format', () => {
  const names = ['X', 'CITY', 'ORDER-ID', 'YEAR', 'QTY', 'EMAIL', '名前', '$'];
  for (const format of 'A A1 A3 A40 N1 N0.3 N2.5 P20.18 I1 I4 B1 B4 B9 F4 F8 D T'.split(' ').map(parseFormat)) {
    for (const [name, distinct, n] of names.flatMap((name) =>
      [0, 7, 95].flatMap((n) => [
        [name, true, n],
        [name, false, n],
      ]),
    )) {
      const value = dummyValue({ name, format, distinct, digits: 3 }, n);
      expect(readValue(valueText(value, format), format), name).toMatchObject({ value });
      expect(value).not.toBeNull();
    }
  }
});

test('each level has a few groups, the same on every run, whatever is selected', async () => {
  const worksheet = show(
    { field: 'COUNTRY', sort: 'C1' },
    { field: 'SOLD', sort: 'C2', breakOn: 'quarter' },
    { field: 'NET', functions: ['SUM'] },
  );
  const transaction = { worksheet, selection: "COUNTRY = 'Nowhere'", logic: 'IF NET > 0 THEN REJECT' };
  const made = await json({ F: ABSENT }, transaction);
  const keys = (level) => made.breaks.filter((each) => each.level === level).map((each) => Object.values(each.keys));
  expect(keys(1).flat()).toEqual(['Austria', 'Belgium', 'Canada']);
  expect(keys(2).slice(0, 2)).toEqual([
    ['Austria', '2024-Q1'],
    ['Austria', '2024-Q2'],
  ]);
  expect(await json({ F: ABSENT }, transaction)).toEqual(made);
});

test('no real value gets into it, but the real formats do', async () => {
  const made = await json('CODE,PRICE\nsecret,7777.125\n');
  expect(made.fields.map(({ format }) => format)).toEqual(['A6', 'N4.3']);
  expect(JSON.stringify(made.records)).not.toMatch(/secret|7777/);
});

test('without values, a format comes from a declaration, the memory, its use or its name', async () => {
  const known = { fields: [{ name: 'A', format: 'T' }], remembered: { B: 'I2' } };
  const transaction = {
    worksheet: show('A', 'B', { field: 'C', mask: 'DD.MM.YYYY' }, 'D', 'E', 'DUE-DATE', 'G', {
      field: 'U',
      define: 'N9.2',
    }),
    selection: "D > D'2024-01-01'",
    calculation: 'U = E * 2',
  };
  for (const file of [ABSENT, { csv: 'A,B,C,D,E,DUE-DATE,G\n' }])
    expect(formats(await json({ F: { ...file, ...known } }, transaction))).toBe('TIDDNDAN');
});

test('links and lookups find their records, also by a part of a key or a narrower one', async () => {
  const files = {
    F: 'NO,PART\n12345,abcdef\n',
    LINES: 'NO,QTY,ITEM\n1,2,3\n',
    ITEMS: ABSENT,
    PARTS: 'CODE,CITY\nxy,Somewhere\n',
  };
  const { records } = await json(files, {
    link: { file: 'LINES', from: 'NO', to: 'NO' },
    lookups: [
      { file: 'ITEMS', from: 'ITEM', to: 'ID' },
      { file: 'PARTS', from: 'PART', to: 'CODE', positions: [1, 2] },
    ],
    worksheet: show({ field: 'NO', sort: 'C1' }, 'QTY', 'ITEMS.PRODUCT', 'CITY'),
  });
  expect(new Set(records.map(({ NO }) => NO)).size).toBe(6);
  expect(records.length).toBeGreaterThan(12);
  expect(records.flatMap(Object.values)).not.toContain(null);
});

test('amounts shrink until a calculation fits, and an input without a value gets one', async () => {
  const worksheet = show({ field: 'U', define: 'N3' }, { field: 'SINCE', define: 'D', input: true });
  const { records } = await json({ F: ABSENT }, { worksheet, calculation: 'U = PRICE * COST' });
  expect(records[0].SINCE).toMatch(/^2024-/);
});

test('a fault of the transaction is still one', async () => {
  const { result, diagnostics } = await run(notebookText('A\n1\n', { worksheet: show('B') }));
  expect([result, diagnostics.map(({ code }) => code)]).toEqual([undefined, ['unknown-field']]);
  const circle = await run(notebookText('A\n1\n', { file: 'REPORT' }));
  expect(circle.diagnostics.map(({ code }) => code)).toEqual(['transaction-cycle']);
});

describe.each(readdirSync(SAMPLES).filter((name) => name.endsWith('.fanfold.yaml')))('the sample %s', (name) => {
  test('has a report on dummy data', async () => {
    const sources = { readPath: pathsFrom(SAMPLES), exits: openExits({ exits: join(SAMPLES, '../exits') }) };
    const { result, diagnostics } = await run(readFileSync(join(SAMPLES, name), 'utf8'), sources);
    expect(diagnostics).toEqual([]);
    expect(result.count).toBeGreaterThan(2);
    expect((await render(result, { format: 'text' })).pages).toBeGreaterThan(0);
  });
});
