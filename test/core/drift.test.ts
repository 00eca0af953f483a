import { tableFromArrays } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { memoryText } from '../../core/drift/memory.ts';
import { retypingOf } from '../../core/drift/compare.ts';
import { parseFormat, parseNotebook as parse, updatedMemories } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { checkNotebook, parseNotebook, runTransaction } from '../../server/index.ts';

const REMEMBERED = { Region: 'A5', Day: 'D', Quantity: 'N2', Total: 'N2.2' };
const SALES = {
  name: 'SALES',
  file: 'ORDERS',
  worksheet: [
    { field: 'Region', seq: 1 },
    { field: 'Day', seq: 2 },
    { field: 'Total', seq: 3, functions: ['SUM'] },
  ],
  selection: 'Quantity > 0 AND ORDERS.Total > 0',
};
const HEAD = 'Region,Day,Quantity,Total\n';

const textOf = (csv, file = {}, transactions = [SALES], others = {}) =>
  JSON.stringify({ fanfold: 1, files: { ORDERS: { csv, remembered: REMEMBERED, ...file }, ...others }, transactions });
const check = (...parts) => checkNotebook(parseNotebook(textOf(...parts)));
const drifts = async (...parts) => (await check(...parts)).flatMap(({ drift }) => drift ?? []);

test.each([
  ['new and moved columns', 'Note,Total,Quantity,Day,Region\nx,10.50,12,2026-01-02,North\n'],
  ['other lengths, digits and decimals', `${HEAD}North-by-Northwest,2026-01-02,12345,1.5\n`],
  ['columns without a value', `${HEAD}North,,,\n`],
  ['times that are all midnight', `${HEAD}North,2026-01-02T00:00:00,1,1.50\n`],
  ['another letter case', 'REGION,day,Quantity,Total\nNorth,2026-01-02,1,1.50\n'],
])('%s change nothing', async (_, csv) => expect(await check(csv)).toEqual([]));

describe('a missing field', () => {
  const RENAMED = 'Region,Day,Quantity,Tax,OrderTotal\nNorth,2026-01-02,1,0.20,1.50\n';

  test('is one diagnostic for all its uses, in every transaction and declaration', async () => {
    const found = await check(RENAMED, { fields: [{ name: 'total', heading: 'Sum' }] }, [
      SALES,
      { ...SALES, name: 'B' },
    ]);
    expect(found).toMatchObject([{ severity: 'error', code: 'missing-field' }]);
    const { uses, ...drift } = found[0].drift;
    expect(drift).toEqual({
      file: 'ORDERS',
      field: 'Total',
      change: 'missing',
      impact: 'stops',
      was: 'N2.2',
      rename: 'OrderTotal',
    });
    expect(uses.map(({ path }) => path.join('.'))).toEqual([
      'transactions.0.worksheet.2.field',
      'transactions.0.selection',
      'transactions.1.worksheet.2.field',
      'transactions.1.selection',
      'files.ORDERS.fields.0.name',
    ]);
    expect(SALES.selection.slice(uses[1].span.from, uses[1].span.to)).toBe('ORDERS.Total');
  });

  test('leaves a misspelling of another name its own error', async () => {
    const found = await check(RENAMED, {}, [{ ...SALES, selection: 'Quantty > 0' }]);
    expect(found.map(({ code }) => code).sort()).toEqual(['missing-field', 'unknown-field']);
  });

  test('does not stop a transaction that does not use it', async () => {
    const notebook = parseNotebook(
      textOf(RENAMED, {}, [SALES, { name: 'B', file: 'ORDERS', worksheet: [{ field: 'Day', seq: 1 }] }]),
    );
    expect(await runTransaction(notebook)).toMatchObject({ count: 1, warnings: [] });
  });

  test.each([
    ['an abbreviation', 'Region,Day,Line,Qty,Total\nN,2026-01-02,1,2,1.50\n', ['Qty']],
    ['the only unused field of its format', 'Region,Day,Quantity,Note,Amount\nN,2026-01-02,1,x,1.50\n', ['Amount']],
    ['no guess between equals', 'Region,Day,Quantity,Tax,Amount\nN,2026-01-02,1,0.20,1.50\n', [undefined]],
    ['no field of another format', 'Region,Day,Quantity,Note\nN,2026-01-02,1,x\n', [undefined]],
    ['no field that is in use', 'Region,Day,Total\nN,2026-01-02,1\n', [undefined]],
    ['a name for each of two', 'Area,Datum,Quantity,Total\nN,2026-01-02,1,1.50\n', ['Area', 'Datum']],
  ])('the likely rename: %s', async (_, csv, renames) => {
    expect((await drifts(csv)).map(({ rename }) => rename)).toEqual(renames);
  });

  test('is found as the key of a lookup', async () => {
    const lookups = [{ file: 'REGIONS', from: 'Region', to: 'Region' }];
    const REGIONS = { csv: 'RegionName\nNorth\n', remembered: { Region: 'A5' } };
    expect(await check(`${HEAD}North,2026-01-02,1,1.50\n`, {}, [{ ...SALES, lookups }], { REGIONS })).toMatchObject([
      { drift: { file: 'REGIONS', rename: 'RegionName', uses: [{ part: 'lookups' }] } },
    ]);
  });
});

describe('a retyped field', () => {
  test('stops the report only if it is the cause of an error', async () => {
    const found = await drifts(`${HEAD}1,2026-01-02,1,1.50\n2,2026-01-02,1,2.50\n3,2026-01-02,1,free\n`);
    expect(found.sort((a, b) => a.field.localeCompare(b.field))).toMatchObject([
      { field: 'Region', was: 'A5', now: 'N1', impact: 'may-change-results' },
      {
        field: 'Total',
        was: 'N2.2',
        now: 'A4',
        impact: 'stops',
        reason: expect.stringContaining('"free" in record 3'),
      },
    ]);
  });

  test('is read as the data has it, and the run warns', async () => {
    const result = await runTransaction(parseNotebook(textOf(`${HEAD}7,2026-01-02T09:30:00,1,1.50\n`)));
    expect(result.warnings.map(({ code, drift }) => [code, drift.field, drift.now])).toEqual([
      ['retyped-field', 'Region', 'N1'],
      ['retyped-field', 'Day', 'T'],
    ]);
  });

  test('has fewer decimals that matter where it is assigned', async () => {
    const transactions = [{ ...SALES, logic: 'IF Quantity > 0 THEN Total = Total / 3' }];
    expect(await drifts(`${HEAD}N,2026-01-02,1,1.5\n`, {}, transactions)).toMatchObject([
      { field: 'Total', now: 'N1.1', impact: 'may-change-results' },
    ]);
  });

  test('is settled by a declaration', async () => {
    expect(await check(`${HEAD}7,2026-01-02,1,1.50\n`, { fields: [{ name: 'Region', format: 'A' }] })).toEqual([]);
  });

  test('is harmless if its source only widened it, and a run does not warn', async () => {
    const transactions = [{ name: 'A', file: 'ORDERS', worksheet: [{ field: 'Quantity', seq: 1 }] }];
    const notebook = parseNotebook(textOf('', { remembered: { Quantity: 'I2' } }, transactions));
    const files = { ORDERS: tableFromArrays({ Quantity: Int32Array.of(1) }) };
    expect(await checkNotebook(notebook, { files })).toMatchObject([{ drift: { now: 'I4', impact: 'harmless' } }]);
    expect((await runTransaction(notebook, { files })).warnings).toEqual([]);
  });

  test('may have begun to repeat', () => {
    const format = parseFormat('A5');
    const field = { name: 'Tag', format, origin: 'inferred', dimensions: 1 };
    expect(retypingOf({ format, dimensions: 0 }, { field }, false).impact).toBe('may-change-results');
    expect(memoryText(field)).toBe('A5*');
  });
});

describe('the memory', () => {
  const updated = async (text, accepted) => {
    const { document } = parse(text, 'notebook').notebook;
    return (await updatedMemories(document, createCatalog(document, {}), accepted)).get('ORDERS');
  };
  const RETYPED = `${HEAD}7,2026-01-02,1,1.5\n`;

  test('holds the fields in use alone', async () => {
    const text = textOf('Note,Region,Day,Quantity,Total\nx,North,,12,10.50\n', { remembered: { Note: 'A1' } });
    expect(await updated(text)).toEqual({ Region: 'A5', Day: 'any', Quantity: 'N2', Total: 'N2.2' });
  });

  test('keeps what the data contradicts, until that is accepted', async () => {
    expect(await updated(textOf(RETYPED))).toBeUndefined();
    expect(await updated(textOf('Region\nNorth\n'))).toBeUndefined();
    expect(await updated(textOf(RETYPED), true)).toEqual({ ...REMEMBERED, Region: 'N1' });
  });

  test.each(['Quantit > 0', 'Quantity >'])('forgets nothing while %s is being typed', async (selection) => {
    expect(await updated(textOf(RETYPED, {}, [{ ...SALES, selection }]))).toBeUndefined();
  });

  test('must be formats', () => {
    expect(parse(textOf('', { remembered: { A: 'N*2' } }), 'notebook').diagnostics).toMatchObject([
      { code: 'bad-value' },
    ]);
  });
});
