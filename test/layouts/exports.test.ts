import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { parseNotebook, runTransaction } from '../../server/index.ts';
import { json, notebookText, report, show } from '../support/run.ts';

const KINDS = {
  F: {
    csv: `A,N,BIG,I,F,D,T,CLOCK
Zoë,-12.50,123456789012345678901.5,7,1.5e-7,1969-12-31,2024-01-31 17:29:59.5,08:15:00
c,,,,,,,
b,0.00,-1.0,-3,2,2024-02-29,2024-02-01 00:00:00,23:59:59
`,
    fields: [
      { name: 'I', format: 'I4' },
      { name: 'CLOCK', format: 'T' },
    ],
  },
};
const SALES = 'LAND,TOWN,NET\nPeru,Lima,1200.50\nChad,Sarh,-3.25\nPeru,Cusco,0.10\n';
const BY_TOWN = show(
  { field: 'LAND', sort: 'C1' },
  { field: 'TOWN', sort: 'C2' },
  { field: 'NET', functions: ['SUM', 'CNT'] },
);

const csv = async (files, transaction, options) =>
  (await report(files, transaction, { ...options, format: 'csv' })).text();
const run = (files, transaction) => runTransaction(parseNotebook(notebookText(files, transaction)));

describe('JSON', () => {
  it('has the fields, the records, and the breaks in print order', async () => {
    const total = (level, keys, SUM, CNT) => ({ level, keys, values: { NET: { SUM, CNT } } });
    expect(await json(SALES, { worksheet: BY_TOWN })).toEqual({
      transaction: 'REPORT',
      fields: [
        { name: 'LAND', format: 'A4' },
        { name: 'TOWN', format: 'A5' },
        { name: 'NET', format: 'N4.2' },
      ],
      count: 3,
      records: [
        { LAND: 'Chad', TOWN: 'Sarh', NET: '-3.25' },
        { LAND: 'Peru', TOWN: 'Cusco', NET: '0.10' },
        { LAND: 'Peru', TOWN: 'Lima', NET: '1200.50' },
      ],
      breaks: [
        total(2, { LAND: 'Chad', TOWN: 'Sarh' }, '-3.25', 1),
        total(1, { LAND: 'Chad' }, '-3.25', 1),
        total(2, { LAND: 'Peru', TOWN: 'Cusco' }, '0.10', 1),
        total(2, { LAND: 'Peru', TOWN: 'Lima' }, '1200.50', 1),
        total(1, { LAND: 'Peru' }, '1200.60', 2),
        total('grand', {}, '1197.35', 3),
      ],
      warnings: [],
    });
  });

  it('spells each kind of value', async () => {
    const [full, empty] = (await json(KINDS)).records.map(Object.values);
    expect(full).toEqual([
      'Zoë',
      '-12.50',
      '123456789012345678901.5',
      7,
      1.5e-7,
      '1969-12-31',
      '2024-01-31T17:29:59.5',
      '08:15:00',
    ]);
    expect(empty).toEqual(['c', ...Array(7).fill(null)]);
  });

  it('gives a summary its count but no records', async () => {
    expect(await json(SALES, { level: 'summary', worksheet: BY_TOWN })).toMatchObject({
      count: 3,
      records: [],
      breaks: { length: 6 },
    });
  });

  it('gives no records only a grand total', async () => {
    const { records, breaks } = await json(SALES, { selection: 'NET > 9999', worksheet: BY_TOWN });
    expect(records).toEqual([]);
    expect(breaks).toMatchObject([{ level: 'grand', values: { NET: { CNT: 0 } } }]);
  });

  it('stays whole across many chunks, with any text', async () => {
    const text = `"\\\n\u0001${'é'.repeat(200)}`;
    const { records } = await json(`T,N\n${Array.from({ length: 2000 }, (_, i) => `""${text}",${i}\n`).join('')}`);
    expect(records).toEqual(Array.from({ length: 2000 }, (_, i) => ({ T: text, N: String(i) })));
  });

  it('has printed texts and their warnings only when formatted', async () => {
    const transaction = { worksheet: show({ field: 'NET', mask: '999.9-', functions: ['SUM'] }) };
    expect((await json(SALES, transaction)).warnings).toEqual([]);
    expect(await json(SALES, transaction, { formatted: true })).toMatchObject({
      records: [{ NET: '******' }, { NET: '003.3-' }, { NET: '000.1 ' }],
      breaks: [{ values: { NET: { SUM: '1197.4 ' } } }],
      warnings: [{ code: 'mask-overflow', message: expect.stringContaining('1200.50') }],
    });
  });

  it('warns that a page number is empty', async () => {
    const { records, warnings } = await json('A\nx\n', { worksheet: show('*PAGE-NUMBER') });
    expect(Object.values(records[0])).toEqual([null]);
    expect(warnings).toMatchObject([{ code: 'page-variable' }]);
  });
});

describe('CSV', () => {
  it('quotes what must be quoted', async () => {
    const text = '"A,B",N\n"x,y",1\n"say ""hi""",2\n"two\nlines",3\n"a;b",\nplain,-5\n';
    expect(await csv(text)).toBe(text);
  });

  it('keeps a spreadsheet from running text as a formula', async () => {
    const texts = ['=1+1', '+cmd|x', '-2+3', '@SUM(A1)', '-12.5', '-', 'a=b'];
    const lines = (await csv(`=H,N\n${texts.map((text) => `${text},1\n`).join('')}`)).split('\n');
    expect(lines.map((line) => line.split(',')[0])).toEqual([
      "'=H",
      "'=1+1",
      "'+cmd|x",
      "'-2+3",
      "'@SUM(A1)",
      '-12.5',
      '-',
      'a=b',
      '',
    ]);
  });

  it('keeps an empty record of one field', async () => {
    expect(await csv('A,B\n,1\nx,2\n', { worksheet: show('A') })).toBe('A\n""\nx\n');
  });

  it('gives a summary a record for each deepest group', async () => {
    expect(await csv(SALES, { level: 'summary', worksheet: BY_TOWN })).toBe(
      'LAND,TOWN,NET-SUM,NET-CNT\nChad,Sarh,-3.25,1\nPeru,Cusco,0.10,1\nPeru,Lima,1200.50,1\n',
    );
  });

  it('has the printed texts when formatted, and leaves their signs unguarded', async () => {
    const worksheet = show('N', 'F', { field: 'D', mask: 'DD.MM.YY' });
    expect(await csv('N,F,D\n-1200.5,-1e-7,2024-01-31\n', { worksheet }, { formatted: true })).toBe(
      'N,F,D\n"-1,200.5",-1e-7,31.01.24\n',
    );
  });
});

describe('an Arrow table', () => {
  it("has Arrow's own types", async () => {
    const table = (await run(KINDS)).toArrow();
    expect(table.schema.fields.slice(1).map(({ type }) => String(type))).toEqual([
      'Decimal[4e+2]', 'Decimal[22e+1]', 'Int32', 'Float64', 'Date32<DAY>', 'Timestamp<MILLISECOND>', 'Time32<MILLISECOND>',
    ]); // prettier-ignore
    const { N, D, T, CLOCK } = table.get(0).toJSON();
    expect([String(N), D, T, CLOCK]).toEqual([
      '-1250',
      Date.UTC(1969, 11, 31),
      Date.UTC(2024, 0, 31, 17, 29, 59, 500),
      29_700_000,
    ]);
    expect(table.get(1).toArray()).toEqual(['c', ...Array(7).fill(null)]);
  });

  it('reads back the same after a trip through its file format', async () => {
    const table = tableFromIPC(tableToIPC((await run(KINDS)).toArrow()));
    expect(await json('X\n', {}, { files: { F: table } })).toEqual(await json(KINDS));
  });

  it('holds no text of records that were not selected', async () => {
    const bytes = Buffer.from(tableToIPC((await run(SALES, { selection: "LAND = 'Chad'" })).toArrow()));
    expect([bytes.includes('Sarh'), bytes.includes('Lima')]).toEqual([true, false]);
  });

  it('has the precision for a sum that outgrows its field', async () => {
    const result = await run('N\n9.9\n9.9\n', { level: 'summary', worksheet: [{ field: 'N', functions: ['SUM'] }] });
    const sum = result.toArrow().getChild('N-SUM');
    expect(String(sum.get(0))).toBe('198');
    expect(sum.type.precision).toBeGreaterThanOrEqual(3);
  });
});

describe('an Arquero table', () => {
  it('has numbers and dates, and strings where a number would lose digits', async () => {
    const [full, empty] = (await (await run(KINDS)).toArquero()).objects().map(Object.values);
    const times = [new Date('1969-12-31'), new Date('2024-01-31T17:29:59.5Z'), '08:15:00'];
    expect(full).toEqual(['Zoë', -12.5, '123456789012345678901.5', 7, 1.5e-7, ...times]);
    expect(empty).toEqual(['c', ...Array(7).fill(null)]);
  });
});
