import { describe, expect, test } from 'vitest';
import { openCsv } from '../../datasets/csv/open-csv.ts';
import { describeFile } from '../../datasets/index.ts';
import { column, read } from './reading.ts';

describe('the whole column decides', () => {
  test.each([
    [['1', '-20', '300'], 'N3', ['1', '-20', '300']],
    [['1.5', '-0.25', '', '10'], 'N2.2', ['1.50', '-0.25', '', '10.00']],
    [['.5', '+3', '7.', ' 4 ', '-0'], 'N1.1', ['0.5', '3.0', '7.0', '4.0', '0.0']],
    [['1', '2.5E3', '1e-2'], 'F8', ['1', '2500', '0.01']],
    [['NULL', 'NA', '7', 'N/A', '#N/A', '-', 'null'], 'N1', ['', '', '7', '', '', '', '']],
    [['999999999999999'], 'N15', ['999999999999999']],
    [['9007199254740993', '-1'], 'N16', ['9007199254740993', '-1']],
    [['999999999999999', '0.01'], 'N15.2', ['999999999999999.00', '0.01']],
    [['9'.repeat(38)], 'N38', ['9'.repeat(38)]],
    [['2024-02-29', 'NA', '1899/1/2'], 'D', ['2024-02-29', '', '1899-01-02']],
    [['2024-01-31 00:00:00', '2024-02-01T00:00'], 'D', ['2024-01-31', '2024-02-01']],
    [['2024-01-31', '2024-02-01 17:29:59.5'], 'T', ['2024-01-31T00:00:00', '2024-02-01T17:29:59.5']],
    [['00:00', '5:29:59 PM'], 'T', ['00:00:00', '17:29:59']],
  ])('%j is %s', async (texts, format, values) => {
    expect(await column(texts)).toMatchObject({ format, values, warnings: [] });
  });

  test.each([
    ['a leading zero', ['10001', '00501']],
    ['one word', ['1', '2', 'three']],
    ['booleans', ['true', 'false']],
    ['empty marks among text', ['NA', 'EU', '-']],
    ['nothing but empty marks', ['NA', 'NULL']],
    ['39 digits', ['1', '9'.repeat(39)]],
    ['39 digits between two values', ['9'.repeat(30), '0.123456789']],
    ['telephone numbers', ['+4915112345678']],
    ['an exponent too large for a float', ['1', '7E400']],
    ['an exponent too small for a float', ['1', '7E-400']],
    ['a day that does not exist', ['2024-01-31', '2023-02-29']],
    ['dates and times alone', ['2024-01-31', '17:29']],
    ['numbers and dates', ['5', '2024-01-31']],
    ['scores', ['3:45', '2:10']],
  ])('%s: the column stays text, unchanged', async (_, texts) => {
    const format = `A${Math.max(...texts.map((text) => text.length))}`;
    expect(await column(texts)).toMatchObject({ format, values: texts, warnings: [] });
  });

  test('text is measured in characters, without trailing blanks', async () => {
    expect(await column(['Zoë😀   ', ' a', '  '])).toMatchObject({ format: 'A4', values: ['Zoë😀', ' a', ''] });
  });

  test('the value that kept numbers from being numbers is named', async () => {
    expect((await column(['1', '1', '2', 'x'])).textBecause).toBe('"x" in record 4');
    expect((await column(['1', '9'.repeat(39)])).textBecause).toContain('in record 2');
    expect((await column(['x', 'y', '1'])).textBecause).toBeUndefined();
  });

  test('finer times and offsets are read with a warning that counts them', async () => {
    const { values, warnings } = await column([
      '2024-01-31T10:00:00.25',
      '2024-01-31T23:00:00+02:00',
      '2024-01-31T10:00:00.25',
    ]);
    expect(values.slice(0, 2)).toEqual(['2024-01-31T10:00:00.2', '2024-01-31T23:00:00']);
    expect(warnings).toMatchObject([
      { code: 'time-cut', line: 2, message: expect.stringContaining('2 times') },
      { code: 'time-zone', line: 3 },
    ]);
  });
});

test.each([
  ['0.125', 'N5.3', '19999.000', '0.125'],
  ['n/a', 'N5', '19999', ''],
  ['007', 'A5', '19999', '007'],
  ['none', 'A5', '19999', 'none'],
  ['1e3', 'F8', '19999', '1000'],
  ['0.000000000001', 'N5.12', '19999.000000000000', '0.000000000001'],
  ['12345678901234567891', 'N20', '19999', '12345678901234567891'],
])('%s after 20,000 whole numbers makes the column %s', async (late, format, before, last) => {
  const found = await column([...Array(20_000).keys(), late]);
  expect([found.format, found.values.length, ...found.values.slice(-2)]).toEqual([format, 20_001, before, last]);
});

describe('a spelling that the notebook must settle', () => {
  const keptAsText = (pattern) => [{ code: 'kept-as-text', message: expect.stringMatching(pattern) }];

  test('a given decimal mark is the only one', async () => {
    expect((await column(['7', '1.234', '-0,25'], { decimal: ',' })).values).toEqual(['7.00', '1234.00', '-0.25']);
    expect(await column(['1.5', '2'], { decimal: ',' })).toMatchObject({ format: 'A3', warnings: [] });
  });

  test('the order of day and month', async () => {
    expect(await column(['01/02/2024'])).toMatchObject({ format: 'A10', warnings: keptAsText(/dates to dmy or mdy/) });
    expect((await column(['01/02/2024'], { dates: 'dmy' })).values).toEqual(['2024-02-01']);
    expect((await column(['01/02/2024', '2024-03-04'], { dates: 'mdy' })).values).toEqual(['2024-01-02', '2024-03-04']);
  });

  test.each(['QTY;K\n3;a\n1.200;b\n', 'QTY\tK\n3\ta\n1.200\tb\n', 'QTY,K\n3,"0,5"\n1.200,"-1,5"\n'])(
    '1.200 in %j',
    async (csv) => {
      const found = await read(csv);
      expect(found).toMatchObject({ warnings: keptAsText(/QTY.*"1.200".*Set decimal/) });
      expect([found.formats[0], found.warnings[0].line]).toEqual(['A5', 3]);
      expect((await read(csv, { decimal: ',' })).columns[0]).toEqual(['3', '1200']);
      expect((await read(csv, { decimal: '.' })).columns[0]).toEqual(['3.000', '1.200']);
    },
  );

  test.each(['V,K\n1.200,a\n', 'V;K\n1.200;2.5\n', 'V;K\n1.200;a\n0.125;b\n'])('1.200 is plain in %j', async (csv) => {
    const { formats, codes } = await read(csv);
    expect([formats[0], codes]).toEqual(['N1.3', []]);
  });
});

test('a description has formats, ranges, examples and counts of empty values', async () => {
  const file = openCsv(new TextEncoder().encode('N,D,A\n-1.5,2024-03-01,x\n,2023-01-01,y\n20,,x\n'), 'f.csv', {});
  expect(await describeFile(file)).toMatchObject({
    count: 3,
    fields: [
      { name: 'N', format: 'N2.1', empty: 1, range: ['-1.5', '20.0'] },
      { name: 'D', format: 'D', empty: 1, range: ['2023-01-01', '2024-03-01'] },
      { name: 'A', format: 'A1', empty: 0, examples: ['x', 'y'] },
    ],
  });
});
