import { expect, test } from 'vitest';
import { described, ebcdic, faultOf, fields, hex, joined, messageOf, read, rows } from './reading.ts';

const KEYS = fields('CODE A3', 'QTY N2');
const RECORDS = ['AB 12', 'CDE34', 'F  56'];
const ROWS = [
  ['AB', '12'],
  ['CDE', '34'],
  ['F', '56'],
];
const mainframe = RECORDS.map((record) => described(ebcdic(record)));

test.each([
  ['line feeds', `${RECORDS.join('\n')}\n`, 'lines'],
  ['CR LF and an end-of-file mark', `${RECORDS.join('\r\n')}\r\n\x1a`, 'lines'],
  ['CR, and none at the end', RECORDS.join('\r'), 'lines'],
  ['a byte-order mark', `\ufeff${RECORDS.join('\n')}`, 'lines'],
  ['UTF-16', Buffer.from(`\ufeff${RECORDS.join('\r\n')}`, 'utf16le'), 'lines'],
  ['EBCDIC new lines', ebcdic(`${RECORDS.join('\x85')}\x85`), 'lines'],
  ['nothing between', RECORDS.join(''), 'fixed'],
  ['one line end after all', `${RECORDS.join('')}\n`, 'fixed'],
  ['EBCDIC', ebcdic(RECORDS.join('')), 'fixed'],
  ['descriptor words', joined(...mainframe), 'rdw'],
  ['blocks', joined(described(joined(...mainframe.slice(0, 2))), described(mainframe[2])), 'rdw'],
  ['lengths without the word', joined(...RECORDS.map((record) => joined(hex('00050000'), record))), 'rdw'],
  ['two bytes of length', joined(...RECORDS.map((record) => joined(hex('0500'), record))), 'rdw'],
])('records with %s', async (_, data, records) => {
  expect(await read(data, KEYS)).toMatchObject({ rows: ROWS, detected: { type: 'work', records }, warnings: [] });
});

test('packed bytes that look like line ends do not part records', async () => {
  const data = joined('A', hex('010A'), '\n', 'B', hex('020D'), '\n');
  expect(await rows(data, fields('K A1', 'P P3'))).toEqual([
    ['A', '10'],
    ['B', '-20'],
  ]);
  expect(await rows(joined('A', hex('020D'), '\nB', hex('010C'), 'x\n'), fields('K A1', 'P P3', 'X A2'))).toEqual([
    ['A', '-20', ''],
    ['B', '10', 'x'],
  ]);
});

test('lines may lose their trailing blanks, even if they then add up to a record', async () => {
  expect(await rows('A\nB C\nD   E\n', fields('A A2', 'B A2', 'C A1'))).toEqual([
    ['A', '', ''],
    ['B', 'C', ''],
    ['D', '', 'E'],
  ]);
});

test('positions in UTF-8 lines count characters, unless the lines are even in bytes', async () => {
  const keys = fields('CITY A5', 'N N1');
  const expected = [
    ['Köln', '1'],
    ['Bonn', '2'],
  ];
  expect(await rows('Köln 1\nBonn 2\n', keys)).toEqual(expected);
  expect(await rows('Köln1\nBonn 2\n', keys)).toEqual(expected);
});

test('skips, a longer record, and empty lines', async () => {
  expect(
    await rows('HEAD' + RECORDS.join('..') + '..END', { ...KEYS, skipStart: 4, skipEnd: 3, recordLength: 7 }),
  ).toEqual(ROWS);
  expect(await read(`Stock list\n${RECORDS.join('\n\n')}`, { ...KEYS, skip: 1 })).toMatchObject({
    rows: ROWS,
    warnings: ['Skipped 2 empty lines.'],
  });
  expect(await rows('', KEYS)).toEqual([]);
});

test('a record type passes over the others, says how many, and keeps the numbers of records', async () => {
  const keys = { ...fields('TYPE A1', 'QTY N2'), recordType: { field: 'type', values: ['D', 'E'] } };
  expect(await read('Hxx\nD12\nE34\nT\n', keys)).toMatchObject({
    rows: [
      ['D', '12'],
      ['E', '34'],
    ],
    warnings: ['Passed over 2 records whose type is not "D" or "E".'],
  });
  expect(await messageOf('Hxx\nD1?\n', keys)).toMatch(/record 2, QTY/);
  expect(await faultOf('Hxx\n', { ...keys, recordType: { field: 'TYP', values: [] } })).toMatchObject({ fix: 'TYPE' });
});

test.each([
  [ebcdic('AB 12CDE3'), {}, /ends after 4 bytes of record 2, in QTY.*not 5 bytes long.*recordLength \(9 would fit\)/],
  ['AB 12\nCDE34\nF', {}, /ends after 1 byte of record 3, in CODE/],
  ['AB 12\nCDE3\nF  56\n', {}, /record 2, QTY .* is cut off/],
  [joined(...mainframe).subarray(0, -3), {}, /ends after 2 bytes of record 3, in CODE/],
  [joined(mainframe[0], hex('00010203'), mainframe[1]), {}, /Record 2 does not start with a record descriptor word/],
  ['AB 12', { recordLength: 4 }, /QTY lies beyond the recordLength of 4/],
  ['AB 12', { skipStart: 9 }, /only 5 bytes/],
])('a cut-off file or a wrong length is named: %#', async (data, keys, message) => {
  expect(await messageOf(data, { ...KEYS, ...keys })).toMatch(message);
});

test('records that are longer or shorter than the layout are reported', async () => {
  expect((await read('AB 12\nCDE345\n', KEYS)).warnings).toEqual([
    expect.stringMatching(/1 record longer.*record 2, whose 6 bytes end after QTY/),
  ]);
  expect((await read('AB 12\nCDE345\n', { ...KEYS, recordLength: 6 })).warnings).toEqual([]);
  expect((await read(joined(mainframe[0], described(ebcdic('CDE'))), KEYS)).codes).toEqual(['short-record']);
});

test('a mainframe file without a layout gets advice', async () => {
  expect(await faultOf(ebcdic('SMITH     0012345JONES     0000001'), {})).toMatchObject({
    code: 'no-layout',
    message: expect.stringMatching(/EBCDIC.*copybook.*ddm.*fields/),
  });
});

test('a long layout over short lines is refused', async () => {
  expect((await faultOf('a\n'.repeat(1000), fields(['A A1', { occurs: 1e6 }]))).code).toBe('limit');
});

const heads = (length) => ['002008', `${'CODE'.padEnd(32)}A0030`, `${'PRICE'.padEnd(32)}N${length}2`];
const data = ['AB 0123t', 'C  00050'];

test.each([
  ['lines', [...heads('003'), ...data].join('\r\n')],
  ['a length that counts the decimals', [...heads('005'), ...data].join('\n')],
  ['descriptor words', joined(...[...heads('003'), 'AB 0123M', data[1]].map((record) => described(ebcdic(record))))],
  ['nothing between', [...heads('003'), ...data].join('')],
  ['padding', [...heads('003'), ...data].map((record) => record.padEnd(80)).join('')],
])('header records with %s describe the file', async (_, file) => {
  expect(await read(file)).toMatchObject({
    names: ['CODE', 'PRICE'],
    formats: ['A3', 'N3.2'],
    rows: [
      ['AB', '-12.34'],
      ['C', '0.50'],
    ],
    warnings: [],
  });
});

test('header records that are cut off or do not add up are refused', async () => {
  expect(await messageOf(heads('003').slice(0, 2).join('\n'))).toMatch(/header record of field 2 of 2/);
  expect(await messageOf(heads('009').join('\n'))).toMatch(/do not add up to the record length of 8/);
  expect(await messageOf([...heads('003'), 'AB'].join('\n'))).toMatch(/ends after 2 bytes of record 1, in CODE/);
});
