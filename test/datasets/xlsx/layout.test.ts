import { describe, expect, test } from 'vitest';
import { openBytes } from '../../../datasets/index.ts';
import { packParts, packWorkbook, relationships, workbookParts } from '../../support/workbook.js';
import { faultOf, read } from '../reading.ts';
import { book, rowsOf, styled } from './sheets.ts';

const saying = (words) => expect.stringContaining(words);
const merged = (...areas) => ({
  after: `<mergeCells>${areas.map((area) => `<mergeCell ref="${area}"/>`).join('')}</mergeCells>`,
});

describe('sheet', () => {
  const holding = (text) => rowsOf([['V'], [text]]);
  const sheets = {
    Old: { rows: holding('old'), state: 'hidden' },
    Blank: '<row><c s="0"/></row>',
    'R&amp;D': holding('research'),
    '1x': holding('other'),
  };
  const bytes = packWorkbook({ sheets });

  test('is the first visible one with data, and the others are offered', async () => {
    expect(await read(bytes)).toMatchObject({
      rows: [['research']],
      detected: { type: 'xlsx', sheet: 'R&D', header: true },
      warnings: [{ code: 'other-sheets', message: saying('also data in the sheet 1x') }],
    });
    expect((await openBytes({ name: 'b', bytes }, {})).choices.sheet).toEqual(['Old', 'Blank', 'R&D', '1x']);
  });

  test.each([
    ['r&d', 'research'],
    ['1', 'old'],
    ['4', 'other'],
  ])('can be %s', async (sheet, value) => {
    expect(await read(bytes, { sheet })).toMatchObject({ rows: [[value]], warnings: [] });
  });

  test('is a name before it is a number', async () => {
    const renamed = workbookParts({ sheets: { A: holding('a'), B: holding('b') } });
    renamed['xl/workbook.xml'] = renamed['xl/workbook.xml'].replace('name="B"', 'name="1"');
    expect((await read(packParts(renamed), { sheet: '1' })).rows).toEqual([['b']]);
  });

  test('that is missing or empty is a fault', async () => {
    expect(await faultOf(bytes, { sheet: 'Olt' })).toMatchObject({ code: 'unknown-sheet', fix: 'Old' });
    expect(await faultOf(bytes, { sheet: '5' })).toMatchObject({ code: 'unknown-sheet', path: ['sheet'] });
    expect(await faultOf(bytes, { sheet: 'Blank' })).toMatchObject({ code: 'empty-file' });
    expect((await faultOf(packWorkbook({ sheets: { Old: sheets.Old } }))).message).toContain('hidden sheets: Old');
  });
});

describe('range', () => {
  const rows = rowsOf([[], [null, 'A', 'B', 'C'], [null, 1, 2, 3], [null, 4, 5, 6], [null, 5, 7, 9]]);
  const bytes = packWorkbook({
    sheets: { First: rowsOf([['X'], [0]]), "Q1 '24": rows },
    settings: `<definedNames><definedName name="Block">'Q1 ''24'!$C$2:$D$3</definedName><definedName name="Rate">0.2*2</definedName></definedNames>`,
    parts: {
      'xl/worksheets/_rels/sheet2.xml.rels': relationships([['table', '../tables/t.xml']]),
      'xl/tables/t.xml': '<table displayName="Sales" ref="B2:C5" totalsRowCount="1"/>',
    },
  });

  test.each([
    [{ sheet: '2', range: 'B2:C3' }, 'A,B 1,2'],
    [{ sheet: '2', range: 'c:d' }, 'B,C 2,3 5,6 7,9'],
    [{ sheet: '2', range: '2:3' }, 'A,B,C 1,2,3'],
    [{ sheet: '2', range: 'B2:B' }, 'A 1 4 5'],
    [{ sheet: '2', range: 'D2' }, 'C 3 6 9'],
    [{ sheet: '2', range: 'A4:C4', header: false, fields: [{ name: 'N' }] }, 'N,FIELD2,FIELD3 ,4,5'],
    [{ sheet: '2', skip: 4, header: false }, 'FIELD1,FIELD2,FIELD3 5,7,9'],
    [{ sheet: '2', range: 'D3:D', skip: 1, header: false }, 'FIELD1 6 9'],
    [{ range: "'Q1 ''24'!$B$2:$B$3" }, 'A 1'],
    [{ range: 'block' }, 'B,C 2,3'],
    [{ range: 'Sales' }, 'A,B 1,2 4,5'],
  ])('%j', async (spec, expected) => {
    const { names, rows, warnings } = await read(bytes, spec);
    expect([[names, ...rows].join(' '), warnings]).toEqual([expected, []]);
  });

  test.each([
    [{ range: 'Sale' }, 'Did you mean Sales?'],
    [{ range: 'F9:A1' }, 'A5:F15'],
    [{ range: 'Rate' }, 'not one block'],
    [{ range: 'Sales', sheet: 'First' }, 'sheet says First'],
    [{ range: 'K1:L9' }, 'no data in the range'],
  ])('%j is refused', async (spec, words) => {
    expect((await faultOf(bytes, spec)).message).toContain(words);
  });
});

describe('the table on a sheet', () => {
  test('lies between titles and footnotes, and its Total row is pointed out', async () => {
    const table = [['City', 'Qty', 'Net'], ['Bern', 1, 2], [], ['Köln', 3, 4], ['Total', 4, 6]];
    const { names, rows, warnings, detected } = await read(book([['Sales'], [], ...table, [], ['Source: us']]));
    expect([names, ...rows].join(' ')).toBe('City,Qty,Net Bern,1,2 Köln,3,4 Total,4,6');
    expect(detected).toMatchObject({ skip: 2, footer: 2 });
    const messages = warnings.map(({ message }) => message).join('\n');
    for (const words of [/"Sales"/, /"Source: us"/, /empty row.*after row 4/, /"Total"/])
      expect(messages).toMatch(words);
  });

  test('ends where footer says', async () => {
    const bytes = book([['Sales'], ['City', 'Qty'], ['Bern', 1], ['Total', 1], [], ['Source: us']]);
    expect((await read(bytes)).warnings.find(({ code }) => code === 'total-row').message).toContain(
      'footer to 3 to leave',
    );
    expect(await read(bytes, { skip: 1, footer: 3 })).toMatchObject({ rows: [['Bern', '1']], warnings: [] });
    expect(await faultOf(bytes, { header: false, skip: 0, footer: 9 })).toMatchObject({ code: 'empty-file' });
  });

  test('loses empty columns, and names unnamed ones', async () => {
    expect(
      await read(
        book([
          ['A', null, 'B', 'C'],
          [1, null, 2, null, 'x'],
          [3, null, 4],
        ]),
      ),
    ).toMatchObject({
      names: ['A', 'B', 'C', 'FIELD4'],
      codes: ['renamed-field'],
    });
  });

  test.each([
    ['notes', [['see', 'also', 'this']], 'A,B x,1 y,2'],
    ['added records', [['z', 3]], 'A,B x,1 y,2 z,3'],
  ])('is the one that the sheet marks, with %s below it', async (_, below, expected) => {
    const parts = {
      'xl/worksheets/_rels/sheet1.xml.rels': relationships([['table', '../tables/t.xml']]),
      'xl/tables/t.xml': '<table name="T" ref="A2:B4"/>',
    };
    const { names, rows, codes } = await read(
      book([['some', 'loose', 'words'], ['A', 'B'], ['x', 1], ['y', 2], ...below], { parts }),
    );
    expect([[names, ...rows].join(' '), codes[0]]).toEqual([expected, 'title-skipped']);
  });

  test('may be a single record', async () => {
    expect(await read(book([['a', 1]]))).toMatchObject({ rows: [['a', '1']], codes: ['no-header'] });
  });

  test('may have no records', async () => {
    expect(await read(book([['A', 'B']]))).toMatchObject({ names: ['A', 'B'], rows: [], warnings: [] });
  });

  test('may lack a header, which is doubted', async () => {
    expect(
      (
        await read(
          book([
            ['a', 1.5],
            ['b', 2.5],
          ]),
        )
      ).codes,
    ).toEqual(['no-header']);
  });

  test('repeats a merged label, and not a merged number', async () => {
    const bytes = book(
      [
        ['R', 'N', 'M'],
        ['North', 1, 9],
        [null, 2],
        ['South', 3, 8],
      ],
      merged('A2:A3', 'C2:C3'),
    );
    const { rows, codes } = await read(bytes);
    expect([rows.join(' '), codes]).toEqual(['North,1,9 North,2, South,3,8', ['merged-number']]);
  });

  test('joins a header of merged rows', async () => {
    const bytes = book(
      [
        ['City', 'Q1'],
        [null, 'Jan', 'Feb'],
        ['Bern', 1, 2],
      ],
      merged('A1:A2', 'B1:C1'),
    );
    expect(await read(bytes)).toMatchObject({ names: ['City', 'Q1 Jan', 'Q1 Feb'], rows: [['Bern', '1', '2']] });
  });
});

describe('other spellings of the same workbook', () => {
  const rows = rowsOf([['<c t="s"><v>0</v></c>'], [styled(45322)]]);
  const parts = workbookParts({ sheets: { S: rows }, strings: ['<t>Día</t>'], formats: ['d/m/y'] });
  const strict = (xml) =>
    xml
      .replaceAll('schemas.openxmlformats.org/spreadsheetml/2006', 'purl.oclc.org/ooxml/spreadsheetml')
      .replaceAll('schemas.openxmlformats.org/officeDocument/2006', 'purl.oclc.org/ooxml/officeDocument');
  test.each([
    [
      'prefixes',
      (xml) =>
        xml
          .replace(/<(\/?)/g, '<$1x:')
          .replace('xmlns=', 'xmlns:x=')
          .replace(/\br(?=:id|=)/g, 'q'),
    ],
    ['strict namespaces', strict],
    ['UTF-16', (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le')],
    ['indents', (xml) => `\ufeff<?xml version="1.0"?>\r\n${xml.replaceAll('><', '>\r\n  <')}`],
    ['an absurd dimension', (xml) => xml.replace('<sheetData>', '<dimension ref="A1:ZZZZ99999999"/>$&')],
  ])('%s', async (_, change) => {
    const bytes = packParts(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, change(xml)])));
    expect(await read(bytes)).toMatchObject({ names: ['Día'], rows: [['2024-01-31']] });
  });

  test('the zip64 directory', async () => {
    const plain = Buffer.from(packParts(parts));
    const end = plain.length - 22;
    const last = plain.lastIndexOf('xl/worksheets/sheet1.xml') - 46;
    const numbers = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
    const hex = (digits) => Buffer.from(digits, 'hex');
    const extra = [hex('01001800'), numbers(...[24, 20, 42].map((field) => plain.readUInt32LE(last + field)))];
    const [count, start] = [plain.readUInt16LE(end + 10), plain.readUInt32LE(end + 16)];
    const record = [hex('504b0606'), numbers(44), Buffer.alloc(12), numbers(count, count, end + 28 - start, start)];
    const locator = [hex('504b060700000000'), numbers(end + 28), hex('01000000')];
    for (const field of [24, 20, 42]) plain.writeInt32LE(-1, last + field);
    plain.writeUInt16LE(28, last + 30);
    plain.fill(255, end + 8, end + 20);
    const bytes = Buffer.concat([plain.subarray(0, end), ...extra, ...record, ...locator, plain.subarray(end)]);
    expect((await read(bytes)).rows).toEqual([['2024-01-31']]);
  });
});
