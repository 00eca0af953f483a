import { describe, expect, test } from 'vitest';
import { Dictionary, parseFormat } from '../../core/index.ts';
import { typeColumn } from '../../datasets/fields/convert.ts';
import { column, faultOf, read } from './reading.ts';

const warns = (code, pattern) => [{ code, message: expect.stringMatching(pattern) }];
const list = (texts) => texts.split('|');

describe('numbers', () => {
  test.each([
    ['7|1.234,5|-0,25', '7.00|1234.50|-0.25'],
    ['1,234.50|7', '1234.50|7.00'],
    ['1,234|1,234,567', '1234|1234567'],
    ['1.234|1.234.567', '1234|1234567'],
    ['1,234|0,5', '1.234|0.500'],
    ["1'234.50|1’234’567", '1234.50|1234567.00'],
    ['1 234,5|1\u00a0234|1\u202f234\u202f567', '1234.5|1234.0|1234567.0'],
    ['12,34,567.89|1,00,000', '1234567.89|100000.00'],
    ['$1,234|$ 5|-$6|$-7|8| $ - ', '1234|5|-6|-7|8|0'],
    ['1.234,50 €|-7,25\u00a0€|€3', '1234.50|-7.25|3.00'],
    ['CHF 5.50|7 CHF', '5.50|7.00'],
    ['R$ 1.234,50', '1234.50'],
    ['12,50 zł', '12.50'],
    ['($7.25)|$(1.00)|(3)', '-7.25|-1.00|-3.00'],
    ['7.25-|\u22121.5|\u20132|3', '-7.25|-1.50|-2.00|3.00'],
    ['12.5%|-3 %|150%|0|(1%)', '0.125|-0.030|1.500|0.000|-0.010'],
    ['1,5E3', '1500'],
    ['$12,345,678,901,234,567,890.12|N/A', '12345678901234567890.12|'],
  ])('%s', async (texts, values) => {
    expect(await column(list(texts))).toMatchObject({ values: list(values), warnings: [] });
  });

  test.each(
    list('1,23,4|1234,567.5|1.234.5|0,123.5|1,234 567.5|(5|-5-|(-5)|$5%|EUR100|5 kg|50¢|$007|(1)|555 123 456|1,|$'),
  )('%s stays text', async (text) => {
    expect(await column([text])).toMatchObject({ format: `A${text.length}`, values: [text], warnings: [] });
  });

  test.each([
    ['1,234|5', /"1,234".*comma between thousands. Set decimal/],
    ['$5|€6', /"€6" in record 2, which is in € while others are in \$/],
    ['5|6%', /"6%".*percentage/],
    ['5%|6', /"6".*no %/],
    ['1|2|3.5|#DIV/0!', /"#DIV\/0!" in record 4, which is not a number/],
  ])('%s stays text with a warning', async (texts, pattern) => {
    expect(await column(list(texts))).toMatchObject({ values: list(texts), warnings: warns('kept-as-text', pattern) });
  });

  test('mixed currencies under a declared format are read, with a warning', async () => {
    const found = await column(['$5', '€6'], { fields: [{ name: 'V', format: parseFormat('N3') }] });
    expect(found).toMatchObject({ values: ['5', '6'], warnings: warns('mixed-units', /€/) });
  });

  test.each([
    ['V;W\n1.234;0,5\n', '1234', ','],
    ['V;W\n1,234;0,5\n', '1.234', ','],
    ['V,W\n"1,234",0.5\n', '1234', '.'],
  ])('another column settles the mark in %j', async (csv, value, decimal) => {
    expect(await read(csv)).toMatchObject({ rows: [[value, '0.5']], detected: { decimal }, codes: [] });
  });

  test('a decimal comma that may be a list comes with a warning', async () => {
    const csv = 'K,V\na,"1,2"\n';
    expect(await read(csv)).toMatchObject({ rows: [['a', '1.2']], warnings: warns('decimal-guessed', /Set decimal/) });
    expect((await read(csv, { decimal: ',' })).codes).toEqual([]);
  });

  test('a spelling that starts after many plain numbers is followed', async () => {
    const { format, values } = await column([...Array(20_000).keys(), '1.234,5']);
    expect([format, ...values.slice(-2)]).toEqual(['N5.1', '19999.0', '1234.5']);
  });

  test('a value against the given mark names the mark', async () => {
    const spec = { decimal: '.', fields: [{ name: 'V', format: parseFormat('N3.1') }] };
    expect((await faultOf('K;V\nk;1,5\n', spec)).message).toContain('with "." as its decimal mark');
  });
});

describe('dates and times', () => {
  test.each([
    '25/03/2024',
    '3/25/2024',
    '25.03.2024',
    '25. 3. 2024',
    '25-03-2024',
    '2024.03.25',
    '25 Mar 2024',
    '25-MAR-2024',
    '25MAR2024',
    '2024-Mar-25',
    'March 25th, 2024',
    'Mar. 25 2024',
    'Monday, March 25, 2024',
    '25. März 2024',
    '25 de marzo de 2024',
    '3/25/2024 12:00:00 AM',
  ])('%s', async (text) => {
    expect(await column([text])).toMatchObject({ format: 'D', values: ['2024-03-25'], warnings: [] });
  });

  test.each([
    ['3/25/2024 5:29 PM', '2024-03-25T17:29:00'],
    ['25.03.2024, 17:29:59', '2024-03-25T17:29:59'],
    ['Mar 25, 2024 12:05\u202fa.m.', '2024-03-25T00:05:00'],
    ['Mon, 25 Mar 2024 17:29:59 GMT', '2024-03-25T17:29:59'],
    ['25MAR2024:17:29:59', '2024-03-25T17:29:59'],
    ['25 Mar 2024 5pm', '2024-03-25T17:00:00'],
  ])('%s', async (text, value) => {
    expect(await column([text])).toMatchObject({ format: 'T', values: [value], warnings: [] });
  });

  test.each(
    list('31/02/2024|Mar 2024|1 Jui 2024|1.2.24|25 Mar 2024 13:00 PM|2024-03-25 24:00|10:00-12:00|5 Marks 2024'),
  )('%s stays text', async (text) => {
    expect(await column([text])).toMatchObject({ format: `A${text.length}`, warnings: [] });
  });

  test.each([
    ['13/02/2024', '', 'dmy', '2024-02-01'],
    ['02/13/2024', '', 'mdy', '2024-01-02'],
    ['02/13/2024', ' 10:00', 'mdy', '2024-01-02T10:00:00'],
  ])('a late %s%s settles the whole column', async (late, clock, dates, first) => {
    const found = await read(`D,K\n${`01/02/2024${clock},k\n`.repeat(10_000)}${late}${clock},k\n`);
    expect([found.columns[0][0], found.detected.dates, found.codes]).toEqual([first, dates, []]);
  });

  test('a column with both orders stays text, and the warning shows a value of each', async () => {
    expect((await column(['13/02/2024', '02/14/2024'])).warnings).toMatchObject(
      warns('kept-as-text', /"02\/14\/2024".*month first, while "13\/02\/2024" in record 1/),
    );
  });

  test('9:30 is a time of day in a column that reaches the afternoon', async () => {
    expect((await column(['9:30', '14:15'])).values).toEqual(['09:30:00', '14:15:00']);
  });

  test('a given order is the only one', async () => {
    expect((await column(['13/02/2024'], { dates: 'mdy' })).format).toBe('A10');
  });

  test('two-digit years run from 1950 to 2049, with a warning until the format is declared', async () => {
    const [texts, values] = [list('31/12/49|1-Jan-50'), list('2049-12-31|1950-01-01')];
    expect(await column(texts)).toMatchObject({ values, warnings: warns('century-guessed', /1950 to 2049/) });
    const fields = [{ name: 'V', format: parseFormat('D') }];
    expect(await column(texts, { fields })).toMatchObject({ values, warnings: [] });
  });

  test('24-01-31 may start with its year', async () => {
    expect((await column(['24-01-31'])).warnings).toMatchObject(warns('kept-as-text', /Set dates to iso/));
    expect((await column(['24-01-31'], { dates: 'iso' })).values).toEqual(['2024-01-31']);
    expect((await column(['24-01-31'], { dates: 'dmy' })).values).toEqual(['2031-01-24']);
  });
});

test.each([
  ['open', ' open'],
  ['Zoë', 'Zoe\u0308'],
  ['a b', 'a\u00a0b'],
])('%j and %j are pointed out as lookalikes', async (...texts) => {
  expect(await column(texts)).toMatchObject({ values: texts, warnings: warns('lookalike-values', /record 2/) });
});

test.each([
  ['N5.2', '$5'],
  ['N5.2', '1,234.50'],
  ['D', '25 Mar 2024'],
])('the reader of a typed format gets no %s from %s', (format, text) => {
  const texts = { kind: 'text', values: Int32Array.of(1), dictionary: new Dictionary(['', text]) };
  const typing = () =>
    typeColumn({ name: 'V', texts, declared: parseFormat(format), spelling: {}, placeOf: () => ({}) });
  expect(typing).toThrow(/which is not a/);
});
