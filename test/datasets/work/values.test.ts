import { expect, test } from 'vitest';
import { ebcdic, faultOf, fields, hex, joined, messageOf, read, rows } from './reading.ts';

const text = { storage: 'text' };

test.each([
  ['N3.2', {}, '0005q', '-0.51'],
  ['N3.2', {}, '0005J', '-0.51'],
  ['N3.2', {}, '0005{', '0.50'],
  ['N3.2', {}, '  123', '1.23'],
  ['N3', { sign: 'leading' }, 'K34', '-234'],
  ['N3', { sign: 'leading-separate' }, '-234', '-234'],
  ['N3', { sign: 'trailing-separate' }, '234+', '234'],
  ['N3', {}, '   ', ''],
  ['N3', {}, '\0\0\0', ''],
  ['N3', {}, '00p', '0'],
  ['N20', {}, '1234567890123456789y', '-12345678901234567899'],
  ['P3.2', {}, hex('12345D'), '-123.45'],
  ['P4', {}, hex('01234F'), '1234'],
  ['P3', {}, hex('0000'), ''],
  ['P3', {}, '  ', ''],
  ['P19', {}, hex('1234567890123456789B'), '-1234567890123456789'],
  ['I2', {}, hex('FFFE'), '-2'],
  ['B2', {}, hex('FFFE'), '65534'],
  ['B6', {}, hex('00C1C2C3C4FF'), '00C1C2C3C4FF'],
  ['N7.2', { storage: 'binary' }, hex('FFFFCFC7'), '-123.45'],
  ['N20', { storage: 'binary', bytes: 8, sign: 'none' }, hex('FFFFFFFFFFFFFFFF'), '18446744073709551615'],
  ['N19', { storage: 'binary', bytes: 8 }, hex('8000000000000001'), '-9223372036854775807'],
  ['F4', {}, hex('3DCCCCCD'), '0.1'],
  ['F8', {}, hex('C004000000000000'), '-2.5'],
  ['N5.2', { ...text, bytes: 11 }, '$ 1,234.5CR', '-1234.50'],
  ['N5.2', { ...text, bytes: 7 }, '(12.50)', '-12.50'],
  ['D', {}, hex('0719527C'), '1970-01-01'],
  ['D', {}, hex('0000000C'), ''],
  ['D', { storage: 'zoned' }, '20240229', '2024-02-29'],
  ['D', { storage: 'zoned' }, '00000000', ''],
  ['D', { storage: 'packed' }, hex('020240229C'), '2024-02-29'],
  ['D', { bytes: 10 }, '2024-02-29', '2024-02-29'],
  ['T', {}, hex('0621671328015C'), '1970-01-01T00:00:01.5'],
  ['T', { storage: 'zoned', bytes: 6 }, '072959', '07:29:59'],
  ['T', { storage: 'zoned' }, '20240229172959', '2024-02-29T17:29:59'],
  ['T', { bytes: 26 }, '2024-02-29-17.29.59.500000', '2024-02-29T17:29:59.5'],
  ['A5', {}, ' ab\0\0', ' ab'],
])('%s %j reads its bytes (%#)', async (format, more, bytes, value) => {
  const keys = { ...fields([`V ${format}`, more]), records: 'fixed', encoding: 'utf-8', byteOrder: 'big' };
  expect(await read(bytes, keys)).toMatchObject({ rows: [[value]], formats: [format], warnings: [] });
});

test('EBCDIC is told from ASCII, and a character that code pages disagree on asks for one', async () => {
  const keys = fields('NAME A6', 'N N3');
  const data = joined(ebcdic('MÜLLER', 'cp273'), hex('F1F2D3'));
  expect(await read(data, keys)).toMatchObject({ rows: [['M!LLER', '-123']], codes: ['encoding-guessed'] });
  expect(await read(data, { ...keys, encoding: 'IBM-273' })).toMatchObject({ rows: [['MÜLLER', '-123']], codes: [] });
  expect((await read(ebcdic('MILLER123'), keys)).codes).toEqual([]);
  expect(await messageOf(data, { ...keys, encoding: 'cp999' })).toMatch(/not a known encoding.*cp1047/);
});

test('text that is not UTF-8 is read as windows-1252, with a warning', async () => {
  expect(await read(hex('80E4 31 0A'), fields('A A2', 'N N1'))).toMatchObject({
    rows: [['€ä', '1']],
    codes: ['encoding-guessed'],
  });
});

test('floats in EBCDIC are IBM hexadecimal unless their bytes rule that out', async () => {
  const keys = { ...fields('F F4', 'G F8'), encoding: 'cp037' };
  const data = hex('C276A000 4110000000000000');
  expect(await read(data, keys)).toMatchObject({ rows: [['-118.625', '1']], codes: ['floats-guessed'] });
  expect(await read(data, { ...keys, floats: 'ieee' })).toMatchObject({ rows: [['-61.65625', '262144']], codes: [] });
  expect(await read(hex('40000000 3FF0000000000000'), keys)).toMatchObject({ rows: [['2', '1']], codes: [] });
});

test('the byte order of a PC file is guessed aloud', async () => {
  const [data, keys] = [joined('AB', hex('39300000'), 'CD', hex('FEFFFFFF')), fields('A A2', 'I I4')];
  expect(await read(data, keys)).toMatchObject({
    rows: [
      ['AB', '12345'],
      ['CD', '-2'],
    ],
    codes: ['byte-order-guessed'],
  });
  expect((await read(data, { ...keys, byteOrder: 'little' })).codes).toEqual([]);
  expect((await rows(data, { ...keys, byteOrder: 'big' }))[0][1]).toBe('959447040');
});

test('positions leave gaps and overlap, and occurs repeats', async () => {
  const keys = fields(['DAY A8', { position: 3 }], ['YEAR N4', { position: 3 }], ['Q N1', { position: 11, occurs: 2 }]);
  expect(await rows('..2024022912\n', keys)).toEqual([['20240229', '2024', ['1', '2']]]);
});

test('dates and decimal say how written-out values are spelled', async () => {
  const keys = {
    ...fields(['D D', { storage: 'zoned' }], ['N N4.2', { ...text, bytes: 8 }]),
    dates: 'dmy',
    decimal: ',',
  };
  expect(await rows('010220241.234,50\n', keys)).toEqual([['2024-02-01', '1234.50']]);
});

test.each([
  [hex('123C 1A3C'), 'V P3', /record 2, V \(P3, at byte 1\) is H'1A3C', which is not a packed number/],
  [hex('123C 1234'), 'V P3', /record 2, V .* H'1234'/],
  [hex('912C'), 'V P2', /record 1, V .* is 912, which does not fit/],
  ['123\n1x3\n', 'V N3', /record 2, V .* "1x3", which is not a zoned number/],
  ['1.5\n', 'V N2.1', /set its storage to text/],
  ['12q\n', ['V N3', { sign: 'none' }], /is -121, but has no sign/],
  ['11\n1?\n', ['V N1', { occurs: 2 }], /record 2, V\(2\) \(N1, at byte 2\)/],
  ['20240230\n', ['V D', { storage: 'zoned' }], /record 1, V .* "20240230", which is not a date/],
  ['1.234\n', ['V N3.2', { ...text, bytes: 5 }], /record 1, V .* "1.234"/],
  [hex('7FC00000'), 'V F4', /record 1, V .* not a number that fits/],
])('a bad value names its place (%#)', async (data, field, message) => {
  const found = await faultOf(data, { ...fields(field), byteOrder: 'big', encoding: 'utf-8' });
  expect(found).toMatchObject({ code: 'bad-data', file: 'f.dat', message: expect.stringMatching(message) });
});

test('a field that cannot be laid out points to its place in the notebook', async () => {
  expect(await faultOf('ab', fields('A A1', 'B A'))).toMatchObject({
    path: ['fields', 1],
    message: expect.stringMatching(/B has no length/),
  });
  expect(await messageOf('ab', fields('A'))).toMatch(/A needs a format/);
});
