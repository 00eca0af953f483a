import { expect, test } from 'vitest';
import { described, ebcdic, faultOf, hex, joined, messageOf, read, rows } from './reading.ts';

const book = (...entries) => ({
  copybook: `01 R.\n${entries.map((entry) => `  ${entry}.\n`).join('')}`,
  encoding: 'cp037',
});

test.each([
  ['PIC X(3)', ebcdic('AB '), 'A3', 'AB'],
  ['PIC S9(3)V99', hex('F1F2F3F4D5'), 'N3.2', '-123.45'],
  ['PICTURE IS S99 SIGN IS LEADING', hex('D1F2'), 'N2', '-12'],
  ['PIC S99 TRAILING SEPARATE CHARACTER', ebcdic('12-'), 'N2', '-12'],
  ['USAGE IS COMPUTATIONAL-3 PIC S9(4)', hex('01234D'), 'P4', '-1234'],
  ['PIC SVPP99 PACKED-DECIMAL', hex('012C'), 'P0.4', '0.0012'],
  ['PIC 99PPP', ebcdic('12'), 'N5', '12000'],
  ['PIC S9(4) COMP', hex('FFFF'), 'N4', '-1'],
  ['PIC 9(7)V99 BINARY VALUE IS ZERO', hex('00003039'), 'N7.2', '123.45'],
  ['PIC S9(18) COMP-4', hex('0DE0B6B3A763FFFF'), 'N18', '999999999999999999'],
  ['PIC 9(4) COMP-5', hex('FFFF'), 'N5', '65535'],
  ['PIC 9(4) COMP', hex('4040'), 'N4', ''],
  ['PIC X(3) COMP-X', hex('010000'), 'N8', '65536'],
  ['COMP-1', hex('41280000'), 'F4', '2.5'],
  ['COMP-2', hex('C128000000000000'), 'F8', '-2.5'],
  ['PIC $$,$$9.99CR', ebcdic('$1,234.50CR'), 'N4.2', '-1234.50'],
  ['PIC ---9.99', ebcdic('  -1.25'), 'N3.2', '-1.25'],
  ['PIC **9.9+', ebcdic('**1.5+'), 'N3.1', '1.5'],
  ['PIC Z.ZZ9,99', ebcdic('1.234,50'), 'N4.2', '1234.50'],
  ['PIC ZZVZZ-', ebcdic('1234-'), 'N2.2', '-12.34'],
  ['PIC S99.9', ebcdic('12.L'), 'N2.1', '-12.3'],
  ['PIC ZZZ BLANK WHEN ZERO', ebcdic('   '), 'N3', ''],
  ['PIC 99/99/99', ebcdic('01/02/24'), 'A8', '01/02/24'],
  ['PIC N(2)', hex('03A90020'), 'A2', 'Ω'],
  [`PIC X(4) VALUE 'A. ''B' JUSTIFIED RIGHT`, ebcdic('ABCD'), 'A4', 'ABCD'],
])('%s', async (clauses, bytes, format, value) => {
  expect(await read(bytes, { ...book(`05 V ${clauses}`), floats: 'ibm' })).toMatchObject({
    rows: [[value]],
    formats: [format],
    warnings: [],
  });
});

const FIXED = [
  '000100* A comment. 05 NO PIC X.',
  '000200 01  ORDER-RECORD.'.padEnd(72) + 'ORDER001',
  '000300     05  ORDER-',
  '000400-        KEY   PIC X(2).'.padEnd(72) + 'ORDER002',
  '000500/',
  '           05  FILLER PIC X.  *> unused',
  '000600     05  qty',
  '000700             pic 9(2).',
];

test.each([
  ['fixed form', FIXED.join('\r\n')],
  ['80 columns of EBCDIC', ebcdic(FIXED.map((line) => line.padEnd(80)).join(''))],
  ['UTF-16', Buffer.from(`\ufeff${FIXED.join('\n')}`, 'utf16le')],
  ['free form', '*> Orders\n01 R. 05 ORDER-KEY PIC XX. 05 PIC X.\n05 qty PIC 99.'],
  ['tabs and no 01 level', '\t05 ORDER-KEY\tPIC XX.\n\t05 FILLER PIC X.\n\t05 qty PIC 99.\n'],
  ['long lines', `       05 ORDER-KEY${' '.repeat(50)}PIC X(2).\n       05 FILLER PIC X.\n       05 qty PIC 99.`],
])('a copybook in %s', async (_, copybook) => {
  expect(await read('AB.12\n', { copybook })).toMatchObject({ names: ['ORDER-KEY', 'qty'], rows: [['AB', '12']] });
});

test('groups pass on their usage and sign, qualify shared names, and 88 levels describe', async () => {
  const keys = book(
    '05 A COMP-3',
    '10 N PIC S9',
    '05 B SIGN LEADING SEPARATE',
    '10 N PIC S9',
    '10 U PIC 9',
    '88 LOW VALUE 1 THRU 3',
  );
  const file = await read(joined(hex('1D'), ebcdic('-23')), keys);
  expect(file).toMatchObject({ names: ['A-N', 'B-N', 'U'], rows: [['-1', '-2', '3']] });
  expect(file.fields[2]).toMatchObject({ groups: [{ name: 'B', periodic: false }], description: 'LOW = 1 THRU 3' });
});

test('synchronized items get their slack bytes, in tables too', async () => {
  const keys = book('05 T OCCURS 2', '10 A PIC X', '10 N PIC 9(9) COMP SYNC', '10 B PIC X');
  expect(await rows(hex('C1000000 00000001 C2000000 C3000000 00000002 C4000000'), keys)).toEqual([
    [
      ['A', 'C'],
      ['1', '2'],
      ['B', 'D'],
    ],
  ]);
});

test('tables are repeating fields, within each other too', async () => {
  const file = await read(
    ebcdic('A12B34'),
    book('05 T OCCURS 2 TIMES ASCENDING KEY IS K INDEXED BY I', '10 K PIC X', '10 V PIC 9 OCCURS 2'),
  );
  expect(file.rows).toEqual([
    [
      ['A', 'B'],
      [
        ['1', '2'],
        ['3', '4'],
      ],
    ],
  ]);
  expect(file.fields[1]).toMatchObject({ dimensions: 2, groups: [{ name: 'T', periodic: true }] });
});

test('a count decides the occurrences, and where the fields after them lie', async () => {
  const keys = book('05 N PIC 9', '05 V PIC XX OCCURS 0 TO 3 DEPENDING ON N OF R', '05 Z PIC X');
  const [records, expected] = [
    ['2aabbY', '0Z'],
    [
      ['2', ['aa', 'bb'], 'Y'],
      ['0', [], 'Z'],
    ],
  ];
  const padded = ebcdic(records.map((record) => record.padEnd(8)).join(''));
  expect(await read(joined(...records.map((record) => described(ebcdic(record)))), keys)).toMatchObject({
    rows: expected,
    codes: [],
  });
  expect(await read(padded, keys)).toMatchObject({ rows: expected, codes: ['layout-guessed'] });
  expect(await rows(ebcdic('2aabbY0Z0Z'), keys)).toEqual([...expected, expected[1]]);
  expect(await rows(ebcdic('1aa....Y'), { ...keys, fields: [{ name: 'V', occurs: 3 }] })).toEqual([['1', ['aa'], 'Y']]);
  expect(await messageOf(ebcdic('4aabbccY'), keys)).toMatch(/record 1, N is 4, but V occurs from 0 to 3 times/);
});

test('redefines chooses among alternatives, which take the room of the longest', async () => {
  const keys = book(
    '05 DAY PIC X(4)',
    '05 PARTS REDEFINES DAY',
    '10 MM PIC 99',
    '10 DD PIC 99',
    '10 X PIC X',
    '05 Z PIC X',
  );
  const data = ebcdic('0229xZ');
  expect(await read(data, keys)).toMatchObject({
    rows: [['0229', 'Z']],
    choices: { redefines: ['DAY', 'PARTS'] },
    detected: { redefines: 'DAY' },
  });
  expect(await rows(data, { ...keys, redefines: ['parts'] })).toEqual([['2', '29', 'x', 'Z']]);
  expect(await rows(data, { ...keys, redefines: ['DAY', 'PARTS'] })).toEqual([['0229', '2', '29', 'x', 'Z']]);
  expect(await faultOf(data, { ...keys, redefines: ['PART'] })).toMatchObject({ path: ['redefines', 0], fix: 'PARTS' });
});

test('several 01 levels share the file', async () => {
  const keys = book('05 KIND PIC X', '05 TITLE PIC X(4)', '01 ITEM', '05 KIND PIC X', '05 QTY PIC 99');
  const data = ebcdic('HLISTI12  I34  ');
  expect((await read(data, keys)).codes).toEqual(['several-layouts']);
  expect(await rows(data, { ...keys, redefines: ['ITEM'], recordType: { field: 'KIND', values: ['I'] } })).toEqual([
    ['I', '12'],
    ['I', '34'],
  ]);
  expect(await read(keys.copybook, { name: 'x.cob' })).toMatchObject({
    names: ['R-KIND', 'TITLE', 'ITEM-KIND', 'QTY'],
    rows: [],
  });
});

test('fields reads an item as another format, or shows its bytes', async () => {
  const keys = book('05 DAY PIC 9(8) COMP-3', '05 DIRTY PIC 99', '05 BAD PIC 9 COMP-3');
  const fields = [
    { name: 'day', format: 'D', heading: 'Day' },
    { name: 'DIRTY', format: 'A2' },
    { name: 'BAD', format: 'B5' },
  ];
  const file = await read(joined(hex('020240229F'), ebcdic('N/'), hex('FF')), { ...keys, fields });
  expect([file.rows, file.fields[0].heading]).toEqual([[['2024-02-29', 'N/', '00000000FF']], 'Day']);
});

test('a binary number beyond its picture is kept, with a warning', async () => {
  expect(await read(hex('7FFF'), book('05 V PIC 9(4) COMP'))).toMatchObject({
    rows: [['32767']],
    formats: ['N5'],
    codes: ['beyond-picture'],
  });
});

test.each([
  ['05 V PIC X 05 W PIC X', /period missing/],
  ['05 V PIC Q', /is not a picture/],
  ['05 V PIC X(99999999999)', /is not a picture/],
  ['05 V PIC 9(39)', /limit of 38 digits/],
  ['05 V PIC X COMP-3', /not that of a packed/],
  ['05 V', /neither a picture nor members/],
  ['05 V PIC X OCCURS 2 DEPENDING ON N', /depends on N/],
  ['05 V REDEFINES W PIC X', /redefines W/],
  ['COPY OTHER', /copies OTHER/],
])('%s is refused at its line', async (entry, message) => {
  expect(await faultOf('x', book(entry))).toMatchObject({
    file: 'f.cob',
    line: 2,
    message: expect.stringMatching(message),
  });
});
