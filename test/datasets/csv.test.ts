import { describe, expect, test } from 'vitest';
import { openCsv } from '../../datasets/csv/open-csv.ts';
import { faultOf, read } from './reading.ts';

const saying = (text) => expect.stringContaining(text);
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('one table, however it is saved', () => {
  const plain = 'Town,Sum\nZürich €,1.50\nKöln,-2\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);
  const windows = latin1(plain.replace('€', '\x80'));
  const table = {
    names: ['Town', 'Sum'],
    columns: [
      ['Zürich €', 'Köln'],
      ['1.50', '-2.00'],
    ],
  };

  test.each([
    ['CRLF', plain.replaceAll('\n', '\r\n')],
    ['CR', plain.replaceAll('\n', '\r')],
    ['no last line end', plain.trimEnd()],
    ['empty lines at the end', `${plain}\n,\n \n`],
    ['semicolons', plain.replaceAll(',', ';')],
    ['tabs', plain.replaceAll(',', '\t')],
    ['pipes', plain.replaceAll(',', '|')],
    ['sep=', `sep=~\n${plain.replaceAll(',', '~')}`],
    ['a given delimiter', plain.replaceAll(',', ':'), { delimiter: ':' }],
    ['a delimiter ending each line', plain.replaceAll('\n', ',\n')],
    ['every field quoted', plain.replace(/[^,\n]+/g, '"$&"')],
    ['blanks around quotes', plain.replace(/[^,\n]+/g, ' "$&" ')],
    ['a skipped title', `A "title\n\n${plain}`, { skip: 2 }],
    ['no header', plain.slice(9), { header: false, fields: [{ name: 'Town' }, { name: 'Sum' }] }],
    ['a UTF-8 mark', `\ufeff${plain}`],
    ['a mark against a wrong encoding', `\ufeff${plain}`, { encoding: 'latin1' }],
    ['UTF-16LE', utf16(`\ufeff${plain}`)],
    ['UTF-16BE', utf16(`\ufeff${plain}`).swap16()],
    ['UTF-16 without a mark', utf16(plain)],
    ['UTF-32LE', utf32(`\ufeff${plain}`)],
    ['UTF-32BE', utf32(`\ufeff${plain}`).swap32()],
    ['UTF-32 without a mark', utf32(plain)],
    ['mixed line ends', plain.replace('\n', '\r').replace('\n', '\r\n')],
    ['Ctrl-Z at the end', `${plain}\x1a`],
    ['a blank after each delimiter', plain.replaceAll(',', ', ').replace(/(.+), (.+)/g, '$1 , $2')],
    ['a given footer', `${plain}Total,-0.50\n\n"The end\n\n`, { footer: 3 }],
    ['a given code page', windows, { encoding: 'windows-1252' }],
  ])('%s', async (_, data, spec = {}) => {
    expect(await read(data, spec)).toMatchObject({ ...table, codes: [] });
  });

  test('a guessed code page comes with a warning', async () => {
    const warnings = [{ code: 'encoding-guessed', line: 2, message: saying('"Zürich"') }];
    expect(await read(windows)).toMatchObject({ ...table, warnings });
  });

  test.each([
    ['cp850', 'K\x94ln \x9d', 'Köln Ø'],
    ['IBM437', '\x9d\xe1', '¥ß'],
    ['cp1251', '\xce\xec\xf1\xea', 'Омск'],
    ['cp932', '\x93\x8c\x8b\x9e', '東京'],
  ])('the code page %s', async (encoding, bytes, text) => {
    expect(await read(latin1(`A\n${bytes}\n`), { encoding })).toMatchObject({ rows: [[text]], codes: [] });
  });

  test('a stray byte among UTF-8 is an error at its place', async () => {
    const bytes = Buffer.concat([Buffer.from(plain), latin1('Zo\xeb,3\n')]);
    expect(await faultOf(bytes)).toMatchObject({ code: 'bad-encoding', line: 4, column: 3 });
  });

  test('cut-off UTF-32 is an error', async () => {
    expect((await faultOf(utf32(`\ufeff${plain}`).subarray(0, -1))).code).toBe('bad-encoding');
  });

  test('blanks after delimiters are padding only if the header has them too', async () => {
    expect((await read('A, B\nx, y\nz," q"\n')).columns[1]).toEqual(['y', ' q']);
    expect((await read('A,B\nx, y\n')).columns[1]).toEqual([' y']);
  });

  test('a wrong or unknown encoding is an error', async () => {
    expect((await faultOf(windows, { encoding: 'utf-8' })).code).toBe('bad-encoding');
    expect(await faultOf(windows, { encoding: 'morse' })).toMatchObject({ code: 'bad-value', path: ['encoding'] });
  });
});

describe('quotes', () => {
  test('hold delimiters, line ends and doubled quotes, and are plain inside a value', async () => {
    const { columns } = await read('A,B\n"a,b","say ""hi"""\n"one\r\ntwo",5" disk\n"",""""');
    expect(columns).toEqual([
      ['a,b', 'one\r\ntwo', ''],
      ['say "hi"', '5" disk', '"'],
    ]);
  });

  test('make an empty record in a file of one column', async () => {
    expect(await read('A\n1\n""\n2\n""\n')).toMatchObject({ columns: [['1', '', '2', '']], codes: [] });
  });

  test.each([
    ['A,B\n1,"abc\n2,def\n', 'open-quote', 3],
    ['A,B\n1,"a"b"\n', 'stray-quote', 5],
  ])('%j is refused at its place', async (csv, code, column) => {
    expect(await faultOf(csv)).toMatchObject({ code, file: 'f.csv', line: 2, column });
  });
});

describe('the delimiter', () => {
  test.each([
    ['Name;Sum, EUR\nAl;1,5\nBo;2,25\n', ';'],
    ['Name, first, last;Sum\nAl;1,5\nBo;2,25\n', ';'],
    ['1,5;2,5\n3,5;4,5\n', ';'],
    ['Name,Tags\nAl,a;b;c\nBo,d|e\n', ','],
    ['"a;b",c\n"1;2",3\n', ','],
    ['a,b,c;d\n', ','],
    ['Sales, all towns, 2024\n\nName;Sum\nAl;1,5\nBo;2,25\n', ';'],
    ['Note\na;b\nc\nd\n', ','],
  ])('of %j is %s', async (csv, delimiter) => {
    expect((await read(csv)).detected.delimiter).toBe(delimiter);
  });

  test('is not the decimal comma of a lone column', async () => {
    for (const spec of [{}, { decimal: ',' }])
      expect((await read('Sum\n1,5\n2\n3,5\n', spec)).columns).toEqual([['1.5', '2.0', '3.5']]);
  });
});

describe('ragged lines', () => {
  test('a short line is filled, with a warning', async () => {
    const { columns, warnings } = await read('A,B\n1,2\n3\n4\n');
    expect(columns[1]).toEqual(['2', '', '']);
    expect(warnings).toMatchObject([{ code: 'short-line', line: 3, message: saying('2 lines') }]);
  });

  test('a value beyond the last column is an error', async () => {
    expect(await faultOf('A,B\n1,2\n3,4,5\n')).toMatchObject({ code: 'extra-field', line: 3, column: 5 });
  });

  test('an unquoted delimiter that pushes out an empty field is noticed', async () => {
    expect((await read('Name,Sum,Note\nAl,1,\nDoe, Jo,2,\n')).warnings).toMatchObject([{ code: 'long-line', line: 3 }]);
  });

  test('empty lines between records are skipped, with a warning', async () => {
    const { columns, warnings } = await read('A,B\n1,2\n\n,\n3,4\n5,6\n7,8\n');
    expect(columns[0]).toEqual(['1', '3', '5', '7']);
    expect(warnings).toMatchObject([{ code: 'empty-line', line: 3, message: saying('2 empty lines') }]);
  });

  test('a line may not be longer than 64 MiB', async () => {
    const bytes = Buffer.alloc(2 ** 26 + 9000, 'x').fill('a,b\n', 0, 8002);
    expect(await faultOf(bytes)).toMatchObject({ code: 'limit', line: 2001, message: saying('64 MiB') });
  });

  test('a small file cannot ask for billions of missing fields', async () => {
    const header = Array.from({ length: 20_000 }, (_, i) => `C${i}`).join();
    const file = openCsv(Buffer.from(`${header}\n${'1\n'.repeat(500_000)}`), 'f.csv', {});
    await expect(file.read(['C0'])).rejects.toMatchObject({ diagnostics: [{ code: 'limit', line: 2 }] });
  });
});

describe('the header', () => {
  test('alone gives fields that suit any use, and no records', async () => {
    const fields = [
      { name: 'A', origin: 'unknown' },
      { name: 'B', origin: 'unknown' },
    ];
    expect(await read('A,B')).toMatchObject({ fields, rows: [] });
  });

  test.each([
    ['', {}],
    ['\n\n', {}],
    ['A\n1\n', { skip: 5 }],
    ['', { header: false }],
  ])('is missing from %j with %j', async (csv, spec) => {
    expect((await faultOf(csv, spec)).code).toBe('empty-file');
  });

  test('has blank and repeated names replaced, with a warning', async () => {
    const names = ['A', 'A_3', 'FIELD3', 'A_2', 'A_4', 'Two lines'];
    expect(await read('A, A ,,A_2,A,"Two\nlines"\n')).toMatchObject({ names, codes: ['renamed-field'] });
  });

  test('may have 20,000 columns and no more', async () => {
    expect(openCsv(Buffer.from('A,'.repeat(20_000)), 'f.csv', {}).names.at(-1)).toBe('A_20000');
    expect((await faultOf('A,'.repeat(20_001))).code).toBe('limit');
  });

  test('set to false numbers the columns that fields leaves unnamed', async () => {
    const found = await read('1,2\n', { header: false, fields: [{ name: 'ID' }] });
    expect(found).toMatchObject({ names: ['ID', 'FIELD2'], rows: [['1', '2']] });
  });

  test.each(['Al,1.50\nBo,2\n', 'Al,2024-01-31\nBo,2024-02-01\n', 'Al,2023\nBo,2024\n', 'Al,$5\nBo,$6\n'])(
    'is found missing from %j',
    async (csv) => {
      expect(await read(csv)).toMatchObject({
        names: ['FIELD1', 'FIELD2'],
        rows: { length: 2 },
        detected: { header: false },
        warnings: [{ code: 'no-header', column: 4, message: saying('Set header') }],
      });
      expect(await read(csv, { header: true })).toMatchObject({ rows: { length: 1 }, codes: [] });
      expect((await read(csv, { fields: [{ name: 'Al' }] })).names[0]).toBe('Al');
    },
  );

  test.each(['ID,10\n1,5\n', 'Town,1,2,3\nUlm,5,9,7\n', 'Al,open\nBo,shut\nCy,open\n'])(
    'of %j is doubted',
    async (csv) => {
      expect(await read(csv)).toMatchObject({ detected: { header: true }, codes: ['doubtful-header'] });
    },
  );

  test('may name columns of numbers by year or date', async () => {
    expect((await read('Town,2023,2024-01-31\nUlm,5,6\n')).codes).toEqual([]);
  });
});

describe('other kinds of file', () => {
  test.each([
    ['.xls', latin1('\xd0\xcf\x11\xe0\xa1\xb1')],
    ['PDF', '%PDF-1.7\n'],
    ['HTML', '<!DOCTYPE html>'],
  ])('%s is named as such, whatever the encoding', async (kind, data) => {
    for (const spec of [{}, { encoding: 'latin1' }])
      expect(await faultOf(data, spec)).toMatchObject({ code: 'unknown-format', message: saying(kind) });
  });

  test('text that looks binary is read once its encoding is given', async () => {
    const bytes = Buffer.from('Город\nОмск\n', 'utf16le');
    expect((await faultOf(bytes)).message).toContain('set encoding');
    expect((await read(bytes, { encoding: 'utf-16le' })).rows).toEqual([['Омск']]);
  });
});
