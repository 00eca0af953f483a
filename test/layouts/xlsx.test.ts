import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { prepareXlsx } from '../../layouts/exports/xlsx/write-xlsx.ts';
import { parseNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { environmentOf } from '../../server/runs/environment.ts';
import { notebookOf, resultOf } from '../../server/runs/run-notebook.ts';
import { json, notebookText, report, rows, show } from '../support/run.ts';
import { readWorkbook } from './workbook.ts';

const SALES = `LAND,TOWN,DAY,NET
Peru,Lima,2024-01-31,1200.50
Chad,Sarh,2024-02-01,-3.25
Peru,Cusco,2023-12-31,0.10
Peru,Lima,2024-03-01,0.00
`;
const byTown = (functions) =>
  show({ field: 'LAND', sort: 'C1' }, { field: 'TOWN', sort: 'C2' }, { field: 'NET', heading: 'Net', functions });

async function workbook(files, transaction, options) {
  const { bytes, warnings } = await report(files, transaction, { ...options, format: 'xlsx' });
  const own = await bytes();
  const book = readWorkbook(own);
  expect(book.wrongFormulas).toEqual([]);
  return { ...book, bytes: own, warnings, codes: warnings.map(({ code }) => code) };
}

/** As if a sheet had only so many rows. */
async function withShortSheets(files, transaction, sheetRows) {
  const notebook = notebookOf(notebookText(files, transaction), 'test');
  const result = await resultOf({ notebook, sources: {}, environment: environmentOf('PROGRAM', 0) });
  return readWorkbook(Buffer.concat([...prepareXlsx(result, {}, sheetRows).chunks]));
}

const sheetXml = ({ bytes }) => strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']);
const column = (table, at) => table.slice(1).map((row) => row[at]);

describe('a list', () => {
  it('has headings, records, and totals that are formulas with their values', async () => {
    const book = await workbook(SALES, { title: 'Sales & more', worksheet: byTown(['SUM']), selection: 'NET < 9999' });
    expect(book.values[0]).toEqual([
      ['LAND', 'TOWN', 'Net'],
      ['Chad', 'Sarh', -3.25],
      ['Sum for Sarh', null, -3.25],
      ['Sum for Chad', null, -3.25],
      ['Peru', 'Cusco', 0.1],
      ['Sum for Cusco', null, 0.1],
      ['Peru', 'Lima', 1200.5],
      ['Peru', 'Lima', 0],
      ['Sum for Lima', null, 1200.5],
      ['Sum for Peru', null, 1200.6],
      ['Grand total', null, 1197.35],
    ]);
    const ranges = ['C2:C2', 'C2:C2', 'C5:C5', 'C7:C8', 'C5:C8', 'C2:C8'];
    expect(book.formulas.map(({ formula }) => formula)).toEqual(ranges.map((range) => `SUBTOTAL(9,${range})`));
    const levels = Array.from({ length: 11 }, (_, row) => book.sheets[0]['!rows'][row]?.level ?? 0);
    expect(levels).toEqual([0, 3, 2, 1, 3, 2, 3, 3, 2, 1, 0]);
    expect(sheetXml(book)).toMatch(/<pane ySplit="1" topLeftCell="A2"[^>]* state="frozen"/);
    expect([book.names, book.properties.Title]).toEqual([['REPORT'], 'Sales & more']);
    expect(book.properties.Comments).toBe('Selection: NET < 9999');
  });

  it('keeps plain totals out of the ranges of the formulas around them', async () => {
    const book = await workbook(SALES, { worksheet: byTown({ 2: ['NAVG', 'OLD'], grand: ['SUM', 'AVG', 'CNT'] }) });
    expect(book.formulas.map(({ formula }) => formula)).toEqual([
      'SUBTOTAL(2,C2:C2,C5:C6,C9:C10)',
      'SUBTOTAL(9,C2:C2,C5:C6,C9:C10)',
      'ROUND(SUBTOTAL(1,C2:C2,C5:C6,C9:C10),2)',
    ]);
  });

  it('has a plain total where a formula would need too many ranges', async () => {
    const csv = `K,N\n${Array.from({ length: 300 }, (_, i) => `${i},1\n`).join('')}`;
    const worksheet = show({ field: 'K', sort: 'C1' }, { field: 'N', functions: { 1: ['OLD'], grand: ['SUM'] } });
    const book = await workbook(csv, { worksheet });
    expect([book.formulas, book.values[0].at(-1)]).toEqual([[], ['Grand total', 300]]);
  });

  it('has no formula where the report counts otherwise than a spreadsheet would', async () => {
    const files = { A: 'K,FEE\n1,10\n', B: 'K,QTY\n1,2\n1,3\n1,\n' };
    const worksheet = show('A.K', { field: 'FEE', functions: ['SUM'] }, { field: 'QTY', functions: ['SUM', 'CNT'] });
    const link = { file: 'B', from: 'K', to: 'K' };
    const book = await workbook(files, { link, worksheet, options: { outerLoop: true } });
    expect(book.values[0].slice(-2)).toEqual([
      ['Overall count', null, 3],
      ['Grand total', 10, 5],
    ]);
    expect(book.formulas.map(({ at }) => at)).toEqual(['C6']);
  });

  it('gives a column to a control field and a total that have none, and a last row to a group without totals', async () => {
    const worksheet = [{ field: 'LAND', sort: 'C1' }, ...show('TOWN'), { field: 'NET', functions: { grand: ['SUM'] } }];
    expect((await workbook(SALES, { worksheet, selection: "TOWN NE 'Lima'" })).values[0]).toEqual([
      ['LAND', 'TOWN', 'NET'],
      ['Chad', 'Sarh', null],
      ['Chad: 1 record', null, null],
      ['Peru', 'Cusco', null],
      ['Peru: 1 record', null, null],
      ['Grand total', null, -3.15],
    ]);
  });

  it('spreads a repeating field, and totals all its occurrences', async () => {
    const files = { F: Buffer.from('[{"K":"a","FEE":[1,2]},{"K":"b","FEE":[4]}]') };
    const worksheet = show('K', { field: 'FEE', functions: ['SUM'], direction: 'across' });
    const book = await workbook({ F: { path: 'f.json' } }, { worksheet }, { files });
    expect(book.values[0]).toEqual([
      ['K', 'FEE (1)', 'FEE (2)', 'FEE (all)'],
      ['a', 1, 2, null],
      ['b', 4, null, null],
      ['Grand total', 5, 2, 7],
    ]);
    expect(book.formulas.at(-1).formula).toBe('SUBTOTAL(9,B2:C3)');
  });

  it('is whole without records, and says when it was edited', async () => {
    const empty = await workbook(SALES, { worksheet: byTown(['SUM']), selection: 'NET > 9999' });
    expect(empty.values[0].slice(1)).toEqual([['Grand total', null, 0]]);
    const changes = [{ record: 1, field: 'NET', value: '5' }];
    const edited = await workbook(SALES, { worksheet: byTown(['SUM']) }, { changes });
    expect(edited.values[0].at(-3)[2]).toBe(1205.6);
    expect(edited.values[0].at(-1)[0]).toBe('Edited for this output: 1 value changed in 1 record');
  });

  it('is read back by Fanfold as the same records', async () => {
    const { bytes } = await workbook(SALES, {});
    expect(await rows({ F: { path: 'f.xlsx' } }, {}, { files: { F: bytes } })).toEqual(await rows(SALES));
  });
});

describe('summaries and tables', () => {
  it('gives a summary a row for each group and a column for each function', async () => {
    const book = await workbook(SALES, { level: 'summary', worksheet: byTown(['SUM', 'CNT', 'AVG']) });
    expect(book.values[0].slice(0, 1).concat(book.values[0].slice(3))).toEqual([
      ['LAND', 'TOWN', 'Sum of Net', 'Count of Net', 'Average of Net'],
      ['Peru', 'Cusco', 0.1, 1, 0.1],
      ['Peru', 'Lima', 1200.5, 2, 600.25],
      ['Total for Peru', null, 1200.6, 3, 400.2],
      ['Grand total', null, 1197.35, 4, 299.34],
    ]);
    expect(book.formulas.map(({ at }) => at)).toEqual(expect.arrayContaining(['C6', 'D6', 'C7', 'D7']));
  });

  it('gives a tabular report its cross shape', async () => {
    const tabular = { control: [{ field: 'TOWN' }], analyze: 'NET', functions: ['SUM', 'MAX'], across: 'LAND' };
    const book = await workbook(SALES, { type: 'tabular', tabular });
    expect(book.values[0].slice(0, 6)).toEqual([
      [null, 'Sum of NET by LAND', null, null, 'Maximum of NET by LAND', null, null],
      ['TOWN', 'Chad', 'Peru', 'Total', 'Chad', 'Peru', 'Overall'],
      ['Cusco', null, 0.1, 0.1, null, 0.1, 0.1],
      ['Lima', null, 1200.5, 1200.5, null, 1200.5, 1200.5],
      ['Sarh', -3.25, null, -3.25, -3.25, null, -3.25],
      ['Grand total', -3.25, 1200.6, 1197.35, -3.25, 1200.5, 1200.5],
    ]);
    expect(book.values[0].at(-1)[0]).toMatch(/leaving out 1 zero/);
    expect(book.formulas).toHaveLength(12);
  });
});

describe('values', () => {
  it.each([
    ['1234567.5', 'Z,ZZZ,ZZ9.99'],
    ['-1234.5', 'ZZ,ZZ9.99-'],
    ['-5.5', '-ZZ9.99'],
    ['5.5', '+ZZ9.99'],
    ['42', '99999'],
    ['70001', '99-999'],
    ['12.5', "ZZ9.9'%'"],
    ['12', 'Z9\' "in"; 0\''],
    ['0.25', 'ZZZ.99'],
    ['2024-01-05', 'DD.MM.YYYY'],
    ['2024-01-05', 'NNN^ZD^LLL^YY'],
    ['2024-01-05', "L(12)' the 'ZD"],
    ['2024-01-05 17:29:59.5', 'YYYY/MM/DD^HH:II:SS.T'],
    ['2024-01-05 17:29:09', 'ZH:II^AP'],
    ['08:15:00', undefined],
    ['2024-01-05 17:29:09', undefined],
    ['-1234567.50', undefined],
    ['2024', undefined],
  ])('shows %s under the mask %s as the report prints it', async (value, mask) => {
    const [csv, transaction] = [`A,B\n${value},x\n`, { worksheet: show({ field: 'A', mask }) }];
    const [{ sheets }, [[printed]]] = [
      await workbook(csv, transaction),
      await rows(csv, transaction, { formatted: true }),
    ];
    expect([sheets[0].A2.t, sheets[0].A2.w.trim()]).toEqual(['n', printed.trim().replace(/ +/g, ' ')]);
    expect(sheets[0]['!cols'][0].width).toBeGreaterThan(printed.trim().length);
  });

  it('keeps a date real where no number format can show its mask', async () => {
    for (const mask of ['YYYY-WW', 'II', 'HH^MM']) {
      const { sheets } = await workbook('A,B\n2024-01-05 10:20:00,x\n', { worksheet: show({ field: 'A', mask }) });
      expect(sheets[0].A2).toMatchObject({ t: 'n', w: '2024-01-05 10:20:00' });
    }
  });

  it('hides a zero without losing it, and prints a text by its mask', async () => {
    const worksheet = show({ field: 'N', printZero: false }, { field: 'A', mask: 'XX-X' });
    const { sheets, codes } = await workbook('N,A\n0,abcd\n', { worksheet });
    expect([sheets[0].A2.v, sheets[0].A2.w, sheets[0].B2.v, codes]).toEqual([0, '', 'ab-c', ['mask-cut']]);
  });

  it('writes as text what a spreadsheet would change, and says so', async () => {
    const csv = 'K,N,D\na,1234567890123456.7,1899-12-31\nb,1.0,1900-03-01\nc,1000000000000000000.0,1900-02-28\n';
    const book = await workbook(csv, { worksheet: show('K', { field: 'N', functions: ['SUM'] }, 'D') });
    expect(column(book.values[0], 1)).toEqual(['1234567890123456.7', 1, 1e18, '1001234567890123457.7']);
    expect(column(book.values[0], 2)).toEqual(['1899-12-31', 61, '1900-02-28', null]);
    expect([book.formulas, book.codes]).toEqual([[], ['xlsx-number', 'xlsx-date']]);
    expect(book.warnings[1].message).toBe(
      'D has 2 values before March 1900, written as text; the first is 1899-12-31.',
    );
  });

  it('cuts a text that no cell holds between characters, and says so', async () => {
    const book = await workbook(`A,B\n${'😀'.repeat(20_000)},x\n`, {});
    expect([book.values[0][1][0], book.codes]).toEqual(['😀'.repeat(16_383), ['xlsx-text']]);
  });

  it('keeps any text as it is, and never as a formula', async () => {
    const texts = ['=1+1', '+A1', '@x', '-2+3', '007', ' a  b', '<b>&amp;"', 'a\u0001\u001b\uffffb', '_x0041_', 'a\nb'];
    const files = { F: Buffer.from(JSON.stringify(texts.map((text) => ({ '=H': text })))) };
    const book = await workbook({ F: { path: 'f.json' } }, { name: "'a/b[1]:*?<&>" + 'x'.repeat(40) }, { files });
    expect(book.values[0].flat()).toEqual(['=H', ...texts]);
    expect([book.formulas, book.codes, book.names]).toEqual([[], [], [`a b 1 <&>${'x'.repeat(21)}`]]);
    expect(sheetXml(book)).not.toMatch(/[^\P{Cc}\n]|\uffff/u);
  });

  it('has the printed texts and no formulas when formatted', async () => {
    const book = await workbook(SALES, { worksheet: byTown(['SUM']) }, { formatted: true });
    expect([book.values[0].at(-1), book.formulas]).toEqual([['Grand total', null, '1,197.35'], []]);
  });
});

describe('rows past the limit of a sheet', () => {
  const FUNCTIONS = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'NCNT', 'NAVG', 'NMIN', 'OLD'];
  const amount = fc.option(fc.oneof(fc.constant(0), fc.integer({ min: -99_999, max: 99_999 })));
  const record = fc.tuple(fc.constantFrom('Chad', 'Peru'), fc.constantFrom('Lima', 'Sarh', 'Faya'), amount);

  it('continue under the same header, and every total is that of the report', async () => {
    const cases = fc.tuple(
      fc.array(record, { maxLength: 25 }),
      fc.subarray(FUNCTIONS, { minLength: 1 }),
      fc.integer({ min: 2, max: 40 }),
    );
    const holds = async ([records, functions, sheetRows]) => {
      const lines = records.map(([land, town, cents]) => `${land},${town},${cents === null ? '' : cents / 100}\n`);
      const files = { F: { csv: `LAND,TOWN,NET\n${lines.join('')}`, fields: [{ name: 'NET', format: 'N3.2' }] } };
      const transaction = { name: "O'Hare", worksheet: byTown(functions) };
      const [book, expected] = [await withShortSheets(files, transaction, sheetRows), await json(files, transaction)];
      expect(book.wrongFormulas).toEqual([]);
      for (const sheet of book.values) expect([sheet[0][2], sheet.length <= sheetRows]).toEqual(['Net', true]);
      const all = book.values.flatMap((sheet) => sheet.slice(1));
      const figures = (isRecord) => all.filter((row) => (row[1] !== null) === isRecord).map((row) => row[2]);
      const number = (value) => (value === null ? null : Number(value));
      expect(figures(true)).toEqual(expected.records.map(({ NET }) => number(NET)));
      expect(figures(false)).toEqual(
        expected.breaks.flatMap(({ values }) => functions.map((name) => number(values.NET[name]))),
      );
    };
    await fc.assert(fc.asyncProperty(cases, holds), { seed: 6, numRuns: 60 });
  });

  it('start after row 1,048,576', async () => {
    const files = { F: Buffer.from(`N\n${'1\n'.repeat(1_048_577)}`) };
    const text = notebookText({ F: { path: 'f.csv' } }, { worksheet: show({ field: 'N', functions: ['SUM'] }) });
    const { bytes } = await renderResult(await runTransaction(parseNotebook(text), { files }), { format: 'xlsx' });
    const parts = unzipSync(await bytes());
    expect(strFromU8(parts['xl/worksheets/sheet1.xml'].subarray(-600))).toMatch(
      /<row r="1048576">[^w]*w><\/sheetData>/,
    );
    expect(strFromU8(parts['xl/worksheets/sheet2.xml'])).toContain(
      "<f>SUBTOTAL(9,'REPORT'!A2:A1048576,A2:A3)</f><v>1048577</v>",
    );
  });
});
