import { describe, expect, test } from 'vitest';
import { compileMask, parseFormat, readValue } from '../../../core/index.ts';
import { json, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';

function apply(mask, formatName, text, options = {}) {
  const format = parseFormat(formatName);
  const [{ print, loss }, { value }] = [compileMask(mask, format, options), readValue(text, format)];
  return { text: print(value), loss: loss?.(value) };
}

describe('numbers', () => {
  test.each([
    ['99999', '54', '00054'],
    ['ZZZZ9', '54', '   54'],
    ['ZZZ', '0', '   '],
    ['ZZ9.99', '0', '  0.00'],
    ['.99', '0.25', '.25'],
    ['Z9.9', '1.25', ' 1.3'],
    ['-Z9.9', '-1.25', ' -1.3'],
    ['-9.9', '-0.04', ' 0.0'],
    ['9.99999', '1.5', '1.50000'],
    ['Z,ZZZ,ZZ9', '1234', '    1,234'],
    ['Z,ZZ9', '123', '  123'],
    ['9(4)-9(5)', '123456789', '1234-56789'],
    ['Z(4)9', '7', '    7'],
    ['999^999', '123456', '123 456'],
    ['999¬999', '123456', '123 456'],
    ['+ZZ9', '5', '  +5'],
    ['+ZZ9', '-5', '  -5'],
    ['-ZZ9', '5', '   5'],
    ['--,--9', '-123', '  -123'],
    ['SZZ9', '5', '+  5'],
    ['SZZ9', '-5', '-  5'],
    ['NZZ9', '5', '   5'],
    ['NZZ9', '-5', '-  5'],
    ['ZZ9+', '5', '  5+'],
    ['ZZ9-', '5', '  5 '],
    ['ZZ9-', '-5', '  5-'],
    ['+Z9+', '-5', ' -5-'],
    ['*EURZZ9', '54', 'EUR*54'],
    ['*Z,ZZ9.99', '5', '****5.00'],
    ['^$ZZ9', '54', '$ 54'],
    ["Z9' Z9X'", '5', ' 5 Z9X'],
    ["Z9'.'999", '1234', ' 1.234'],
    ['Z9.9%', '12.34', '12.3%'],
  ])('%s prints %s as %j', (mask, value, text) => {
    expect(apply(mask, 'N9.3', value)).toEqual({ text, loss: undefined });
  });

  test.each([
    ['Z9.99', '100', '*****', 'overflow'],
    ['Z9.99', '99.995', '*****', 'overflow'],
    ['ZZ9', '-5', '  5', 'sign'],
  ])('%s loses something of %s', (mask, value, text, loss) => {
    expect(apply(mask, 'N9.3', value)).toEqual({ text, loss });
  });

  test('a float is rounded from its shortest decimal', () => expect(apply('9.99', 'F8', '1.005').text).toBe('1.01'));
  test('38 digits print exactly', () => expect(apply('Z(38)', 'N38', '9'.repeat(38)).text).toBe('9'.repeat(38)));
  test('a mask widened for a total goes on grouping', () =>
    expect(apply('Z,ZZ9', 'N7', '1234567', { digits: 7 }).text).toBe('1,234,567'));
});

describe('text', () => {
  test.each([
    ['X.X.X.X', 'B.L.U.E'],
    ['X^X^X^X', 'B L U E'],
    ['X-X-X-X-X-X', 'B-L-U-E-'],
    ["X' 'X' 'X' 'X", 'B L U E'],
    ['XXXXX', 'BLUE'],
    ['1234XXXX', '234BLUE'],
    ['X(2)X(2)', 'BLUE'],
    ["XX'X'XX", 'BLXUE'],
  ])('%s prints BLUE as %j', (mask, text) => expect(apply(mask, 'A4', 'BLUE')).toEqual({ text, loss: undefined }));

  test('a short mask cuts, and says so', () =>
    expect(apply('XXX', 'A4', 'BLUE')).toEqual({ text: 'BLU', loss: 'cut' }));
});

describe('hexadecimal', () => {
  test.each([
    ['HH', ['C1C2', 'F1D0', 'F1F0', 'F0F1']],
    ['H¬H', ['C1 C2', 'F1 D0', 'F1 F0', 'F0 F1']],
    ['HH¬H', ['C1C2 ', 'F1D0 ', 'F1F0 ', 'F0F1 ']],
    ['H-H', ['C1-C2', 'F1-D0', 'F1-F0', 'F0-F1']],
    ['H', ['C1', 'F1', 'F1', 'F0']],
    ['H(10)', ['C1C2', 'F1D0', 'F1F0', 'F0F1']],
  ])('%s prints AB, -10, +10 and 01', (mask, texts) => {
    const numbers = ['-10', '+10', '01'].map((value) => apply(mask, 'N2', value));
    expect([apply(mask, 'A2', 'AB'), ...numbers].map(({ text }) => text)).toEqual(texts);
  });

  test.each([
    ['P3', '-123', 'cp037', '123D'],
    ['I2', '-2', 'cp037', 'FFFE'],
    ['F4', '1', 'cp037', '3F800000'],
    ['A1', 'Ä', 'cp273', '4A'],
    ['A2', 'A', 'ascii', '4120'],
  ])('%s %s in %s', (format, value, codepage, text) =>
    expect(apply('H(4)', format, value, { codepage }).text).toBe(text),
  );

  test('a character that the code page lacks is a loss', () =>
    expect(apply('H', 'A1', '€')).toEqual({ text: '??', loss: 'codepage' }));
});

describe('dates and times', () => {
  test.each([
    ['R', 'MCMLXXXVII'],
    ['MM/DD/YY', '07/11/87'],
    ['YYJJJ', '87192'],
    ['ZD.L(10)YY', '11.July87'],
    ["N(9)' 'ZW.'WEEK 'YY", 'Saturday 28.WEEK 87'],
    ["ZZJ'.DAY 'YYYY", '192.DAY 1987'],
    ['NN^LLL^ZM^Y', 'Sa Jul  7 7'],
    ["DD' mm'", '11 mm'],
    ['HH:II:SS.T', '10:27:50.8'],
    ['HH:II:SS:T', '10:27:50:8'],
    ["HH:II:SS' 'AP", '10:27:50 AM'],
    ['HH', '10'],
  ])('%s prints %j', (mask, text) => expect(apply(mask, 'T', '1987-07-11 10:27:50.8').text).toBe(text));

  test.each([
    ['YYYY-WW', 'D', '2021-01-03', '2020-53'],
    ['ZD ZZJ ZW', 'D', '2021-01-04', ' 4   4  1'],
    ['ZH:ZI:ZS AP', 'T', '13:05:09', ' 1: 5: 9 PM'],
    ['HH AP', 'T', '00:30', '12 AM'],
  ])('%s prints the %s %s as %j', (mask, format, value, text) => expect(apply(mask, format, value).text).toBe(text));

  test.each(['de', '2'])('names follow the language %s', (language) => {
    expect(apply('N(10) L(10)', 'D', '2024-03-04', { language }).text).toBe('Montag März');
  });
});

describe('mistakes', () => {
  const FILE = 'N,A,D,T\n1,x,2024-01-31,10:00:00\n';

  test.each([
    ['N', 'XXX', undefined],
    ['N', '#,##0.0#', 'Z,ZZ9.99'],
    ['N', 'ZZ.ZZ', 'ZZ.99'],
    ['N', 'Z.ZZ9,99', undefined],
    ['N', "99'x", "99'x'"],
    ['N', '9(0)', undefined],
    ['N', '9(99999999999)', undefined],
    ['A', '999', undefined],
    ['D', 'HH:II', undefined],
    ['D', 'dd.MM.yyyy', 'DD.MM.YYYY'],
    ['D', 'yyyyMMdd', 'YYYYMMDD'],
    ['D', 'DD-MMM-YY', 'DD-LLL-YY'],
    ['T', 'HH:mm:ss', 'HH:II:SS'],
    ['T', 'HH:MI', 'HH:II'],
  ])('%s under %s is refused', async (field, mask, fix) => {
    const [fault] = await faultsOf(FILE, { worksheet: show({ field, mask }) });
    expect([fault.code, fault.fix]).toEqual(['bad-mask', fix]);
  });

  test.each([
    ['EURZZ9', ['mask-fill']],
    ['$999', ['mask-fill']],
    ['*ZZ9', []],
  ])('the first character of %s warns of %j', async (mask, codes) => {
    const { warnings } = await json(FILE, { worksheet: show({ field: 'N', mask }) });
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });
});
