import { expect, test } from 'vitest';
import { formatName, parseFormat, readValue, valueText } from '../../../core/index.ts';
import { civilDate, dayNumber, isoWeek } from '../../../core/values/calendar.ts';
import { codepage, CODEPAGES } from '../../../core/values/codepage.ts';
import { fractionFloat } from '../../../core/values/decimal.ts';

test.each(['A', 'A20', 'N7.2', 'N0.3', 'P38', 'N1.37', 'I1', 'I2', 'I4', 'B1', 'B126', 'F4', 'F8', 'D', 'T'])(
  '%s is a format, in any case',
  (name) => {
    expect(formatName(parseFormat(name.toLowerCase()))).toBe(name);
  },
);

test.each(['', 'A0', 'A2.1', 'N', 'N0', 'N39', 'N30.9', 'I3', 'I8', 'B127', 'F2', 'D8', 'X1'])(
  '%j is no format',
  (name) => {
    expect(parseFormat(name)).toBeUndefined();
  },
);

test.each(
  [
    ['A3', 'ab    ', 'ab'],
    ['A2', '😀😀', '😀😀'],
    ['A3', '   ', ''],
    ['N3.2', ' -.5 ', '-0.50'],
    ['N3.2', '+1.2300', '1.23'],
    ['N3.4', '1.2E-3', '0.0012'],
    ['N3.2', '-0.00', '0.00'],
    ['N38', '9'.repeat(38), '9'.repeat(38)],
    ['I1', '-128', '-128'],
    ['B3', '16777215', '16777215'],
    ['B4', '-2147483648', '-2147483648'],
    ['B5', 'c1c2', '000000C1C2'],
    ['F4', '0.1', '0.1'],
    ['F4', '16777217', '16777216'],
    ['D', '2024-02-29', '2024-02-29'],
    ['D', '00010101', '0001-01-01'],
    ['D', '9999-12-31 00:00:00', '9999-12-31'],
    ['D', '1.2.2024', '2024-02-01', 'dmy'],
    ['D', '1/2/2024', '2024-01-02', 'mdy'],
    ['T', '12:05 AM', '00:05:00'],
    ['T', '2024-01-31 17:29:59.99', '2024-01-31T17:29:59.9'],
    ['T', '2024-01-31T17:29:59+09:00', '2024-01-31T17:29:59'],
  ].map(([name, text, written, order = 'iso']) => [name, text, written, order]),
)('%s reads %j as %j', (name, text, written, order) => {
  const format = parseFormat(name);
  expect(valueText(readValue(text, format, order).value, format)).toBe(written);
});

test.each([
  ['A2', 'abc', 'longer'],
  ['N2', '100', 'does not fit'],
  ['N2.1', '1.25', 'more decimals'],
  ['N5', '1,000', 'not a number'],
  ['N5', '.', 'not a number'],
  ['I1', '128', 'does not fit'],
  ['B1', '-1', 'does not fit'],
  ['B5', 'xy', 'not hexadecimal'],
  ['F4', '1e39', 'does not fit'],
  ['F8', 'Infinity', 'not a number'],
  ['D', '1900-02-29', 'not a date'],
  ['D', '1/2/2024', 'not a date'],
  ['D', '2024-01-31 10:00', 'time of day'],
  ['T', '24:00', 'not a time'],
])('%s refuses %j', (name, text, why) => {
  expect(readValue(text, parseFormat(name)).problem).toContain(why);
});

test.each([
  [[2021, 1, 3], { year: 2020, week: 53 }],
  [[2021, 1, 4], { year: 2021, week: 1 }],
  [[2024, 12, 30], { year: 2025, week: 1 }],
])('the ISO week of %j', (date, week) => {
  expect(isoWeek(dayNumber(...date))).toEqual(week);
});

test('a year below 100 is not taken for 19xx', () => {
  expect(civilDate(dayNumber(87, 7, 11))).toEqual({ year: 87, month: 7, day: 11 });
});

test.each(CODEPAGES)('%s gives each byte a character of its own', (name) => {
  const [page, bytes] = [codepage(name), [...Array(256).keys()]];
  expect([...page.decode(bytes)].map((character) => page.byteOf(character))).toEqual(bytes);
});

test('a fraction whose parts no float holds still has a nearest float', () => {
  expect(fractionFloat(-(10n ** 400n), 3n * 10n ** 400n)).toBe(-1 / 3);
});
