import { describe, expect, test } from 'vitest';
import { packParts, packWorkbook, relationships, workbookParts } from '../../support/workbook.js';
import { faultOf, read } from '../reading.ts';
import { book, rowsOf } from './sheets.ts';

const saying = (words) => expect.stringContaining(words);
const sheet = (rows) => packWorkbook({ sheets: { S: rows } });
const main = (part) => ({ '_rels/.rels': relationships([['officeDocument', part]]) });

function compound(stream) {
  const bytes = Buffer.alloc(1536);
  bytes.write('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', 'latin1');
  bytes.write(stream, 1152, 'utf16le');
  return bytes;
}

/** With another unpacked size in the directory's entry for the sheet. */
function withStatedSize(workbook, size) {
  const bytes = Buffer.from(workbook);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 46 + 24);
  return bytes;
}

test.each([
  ['.xls', compound('Workbook')],
  ['encrypted', compound('EncryptedPackage')],
  ['.doc)', compound('WordDocument')],
  ['.xlsb', packParts({ ...main('xl/workbook.bin'), 'xl/workbook.bin': '' })],
  ['.docx', packParts({ ...main('word/document.xml'), 'word/document.xml': '<document/>' })],
  ['.ods', packParts({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' })],
  ['Numbers', packParts({ 'Index/Document.iwa': '' })],
  ['bundle', packParts({ 'a.fanfold.yaml': '' })],
  ['Unpack it', packParts({ 'a.csv': 'A\n1\n' })],
  ['zip archive', packParts({})],
])('another format is named: %s', async (words, bytes) => {
  expect(await faultOf(bytes)).toMatchObject({ code: 'unknown-format', file: 'f.csv', message: saying(words) });
});

describe('damage', () => {
  const withCell = (xml) =>
    book([
      ['ID', 'QTY'],
      [1, xml],
    ]);
  const stored = Buffer.from(packParts(workbookParts({ sheets: { S: rowsOf([['V'], [12345]]) } }), 0));
  test.each([
    ['a cut-off file', withCell(2).subarray(0, 700), 'cut off'],
    ['a changed digit', Buffer.from(stored.toString('latin1').replace('12345', '12845'), 'latin1'), 'checksum'],
    ['a number that is none', withCell('<c><v>1x</v></c>'), 'sheet S at cell B2 (QTY)'],
    ['a text that is missing', withCell('<c t="s"><v>7</v></c>'), 'cell B2 (QTY)'],
    ['an open tag', withCell('<c><v>1</c>'), 'cell B2 (QTY)'],
    ['rows out of order', sheet('<row r="2"><c><v>1</v></c></row><row r="1"/>'), 'out of order'],
    ['a size that lies', withStatedSize(withCell(2), 20), 'stated size'],
  ])('%s', async (_, bytes, words) => {
    expect(await faultOf(bytes)).toMatchObject({ code: 'damaged-file', file: 'f.csv', message: saying(words) });
  });
});

describe('limits', () => {
  const scattered = () => `<row>${'<c><v>1</v></c>'.repeat(10_000)}</row>${'<row><c><v>1</v></c></row>'.repeat(5001)}`;
  test.each([
    ['200 times', () => withStatedSize(book([['A']]), 2 ** 31)],
    ['1,048,576 rows', () => sheet('<row r="99999999999"><c><v>1</v></c></row>')],
    ['16,384 columns', () => sheet('<row><c r="ZZZZ1"><v>1</v></c></row>')],
    ['50,000,000 cells', () => sheet(scattered())],
    ['nested', () => sheet('<a>'.repeat(200))],
    ['4,000,000 characters', () => book([['x'.repeat(4_100_000)]])],
  ])('%s', async (words, make) => {
    expect(await faultOf(make())).toMatchObject({ code: 'limit', file: 'f.csv', message: saying(words) });
  });

  test('cells far apart cost only themselves', async () => {
    const rows = [1, 1_048_576].map((row) => `<row r="${row}"><c><v>1</v></c><c r="XFD${row}"><v>2</v></c></row>`);
    expect((await read(sheet(rows.join('')), { header: true })).rows).toEqual([['1', '2']]);
  });
});
