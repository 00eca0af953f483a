import { describe, expect, test } from 'vitest';
import { parseFormat } from '../../../core/index.ts';
import { faultOf } from '../reading.ts';
import { book, column, formula, styled } from './sheets.ts';

const saying = (words) => expect.stringContaining(words);
const declared = (format) => ({ fields: [{ name: 'V', format: parseFormat(format) }] });

describe('numbers', () => {
  test.each([
    ['noise in the 17th digit', [0.1 + 0.2, styled('1.1000000000000001', 0)], 'N1.1', ['0.3', '1.1']],
    ['noise from a subtraction', [formula(100.1 - 100), formula(1234567.89 - 1234567)], 'N1.2', ['0.10', '0.89']],
    ['what is left of a cancellation', [formula(0.1 + 0.2 - 0.3), 5], 'N1', ['0', '5']],
    ['a typed number next to a short one', [0.100000000000001], 'N1.15', ['0.100000000000001']],
    ['true fractions', [formula(1 / 3), formula(200 / 3)], 'N2.15', ['0.333333333333333', '66.666666666666700']],
    ['a tiny result', [formula(1e-10 / 3)], 'N1.25', ['0.0000000000333333333333333']],
    ['exponents', [styled('1.5E-3', 0), styled('-2E+3', 0)], 'N4.4', ['0.0015', '-2000.0000']],
    ['a long key', [styled('12345678901234567891', 0), 2], 'N20', ['12345678901234567891', '2']],
    ['more than 38 digits', [1e300, 1.5], 'F8', ['1e+300', '1.5']],
    ['numbers stored as text, and empty marks', ['12.5', 3, 'N/A'], 'N2.1', ['12.5', '3.0', '']],
    ['amounts typed as text', ['($1,234.50)', '$2.00'], 'N4.2', ['-1234.50', '2.00']],
    ['codes stored as text', ['00501', 10001], 'A5', ['00501', '10001']],
  ])('%s', async (_, cells, format, values) => {
    expect(await column(cells)).toMatchObject({ format, values, codes: [] });
  });

  test('decimal applies to text and not to true numbers', async () => {
    expect((await column(['2,5', 1.234], {}, { decimal: ',' })).values).toEqual(['2.500', '1.234']);
    expect((await column([1.234], {}, { decimal: ',', ...declared('N1.3') })).values).toEqual(['1.234']);
    expect((await column(['2,50', 1.234])).values[1]).toBe('1.234');
    expect((await column(['1,234', 5])).codes).toEqual(['kept-as-text']);
  });

  test('a value that breaks a declared format names the record, the field and the cell', async () => {
    expect(await faultOf(book([['V'], [1], [], [2.25]]), declared('N1.1'))).toEqual({
      severity: 'error',
      code: 'bad-data',
      file: 'f.csv',
      message: expect.stringMatching(/record 2, V .*"2.25".* S!A4\.$/),
    });
  });
});

describe('number formats', () => {
  test.each([
    [14, 45322, '2024-01-31'],
    [22, 45322.75, '2024-01-31T18:00:00'],
    [14, 45322.99999999999, '2024-02-01'],
    [31, 45322, '2024-01-31'],
    [21, 0.7291550925925926, '17:29:59'],
    [20, 45322.5, '2024-01-31T12:00:00'],
    [46, 0.5, '12:00:00'],
    ['mm:ss.0', 61.5 / 86400, '00:01:01.5'],
    ['[$-409]d\\-mmm\\-yy;@', 45322, '2024-01-31'],
    ['yyyy"年"m"月"', 45322, '2024-01-31'],
    ['mmmm', 45322, '2024-01-31'],
    ['h:mm AM/PM', 0.75, '18:00:00'],
    ['0.0 "days"', 3, '3.0'],
    ['0\\ \\m', 3, '3'],
    ['[Red][>100]#,##0.00_);[Magenta](0)', 1234.5, '1234.50'],
    ['[$USD-409] General', 3, '3'],
    ['0.00E+00', 3, '3'],
    [10, 0.125, '0.1250'],
    [2, 0.125, '0.125'],
    ['00000', 501, '00501'],
    ['000\\-00\\-0000', 1234567, '001-23-4567'],
    ['00000', 1.5, '1.5'],
    [14, 1, '1900-01-01'],
    [14, 59, '1900-02-28'],
    [14, 61, '1900-03-01'],
    [14, -1, '1899-12-29'],
  ])('%s shows %s as %s', async (format, stored, value) => {
    expect(await column([styled(stored)], { formats: [format] })).toMatchObject({ values: [value], codes: [] });
  });

  test('the 1904 system moves dates, and not times', async () => {
    const workbook = { formats: [14, 21], settings: '<workbookPr date1904="true"/>' };
    expect((await column([styled(0), styled(43860)], workbook)).values).toEqual(['1904-01-01', '2024-01-31']);
    expect((await column([styled(0.25, 2)], workbook)).values).toEqual(['06:00:00']);
  });

  test('days that never were are empty and reported', async () => {
    expect(await column([styled(60), styled(0), styled(1e9), styled(61)], { formats: [14] })).toMatchObject({
      values: ['', '', '', '1900-03-01'],
      messages: [expect.stringMatching(/V has 3 cells.*1900-02-29 at S!B2/)],
    });
  });

  test('a long duration is text, or hours if declared a number', async () => {
    const cells = [styled(1.5625), styled(0.25)];
    expect(await column(cells, { formats: ['[h]:mm'] })).toMatchObject({
      values: ['37:30:00', '06:00:00'],
      messages: [saying('hours')],
    });
    expect((await column(cells, { formats: ['[h]:mm'] }, declared('N3.2'))).values).toEqual(['37.50', '6.00']);
  });

  test('a time finer than a tenth is cut with a warning', async () => {
    expect(await column([styled(0.5 + 0.25 / 86400)], { formats: [21] })).toMatchObject({
      values: ['12:00:00.2'],
      codes: ['time-cut'],
    });
  });

  test.each([
    ['2024-01-31', 0, '2024-01-31'],
    ['2024-01-31T17:29:59.99999999Z', 0, '2024-01-31T17:30:00'],
    ['1899-12-30T06:00:00', 1, '06:00:00'],
    ['06:00:00', 1, '06:00:00'],
    ['PT1H30M', 1, '01:30:00'],
    ['2023-02-30', 0, ''],
  ])('the ISO cell %s', async (stored, style, value) => {
    const cells = [`<c t="d" s="${style}"><v>${stored}</v></c>`];
    expect((await column(cells, { formats: [21] })).values).toEqual([value]);
  });
});

describe('texts', () => {
  test.each([
    ['runs', '<r><rPr><b/></rPr><t xml:space="preserve">a </t></r>\n <r><t>b</t></r>', 'a b'],
    ['a phonetic guide', '<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="1"/>', '東京'],
    ['escapes', '<t>a_x000D_\r\nb_x005F_x000D_</t>', 'a\r\nb_x000D_'],
    ['references', '<t>&lt;&amp;lt;&#233;&#x1F44D;</t>', '<&lt;é👍'],
    ['character data', '<t><![CDATA[<a>&amp;]]></t>', '<a>&amp;'],
  ])('with %s, shared or inline', async (_, xml, text) => {
    const cells = ['<c t="s"><v>1</v></c>', `<c t="inlineStr"><is>${xml}</is></c>`, '<c t="s"><v>0</v></c>'];
    expect((await column(cells, { strings: ['<t/>', xml] })).values).toEqual([text, text, '']);
  });

  test('booleans', async () => {
    expect((await column(['<c t="b"><v>1</v></c>', '<c t="b"><v>0</v></c>'])).values).toEqual(['true', 'false']);
  });
});

describe('formulas', () => {
  test('give their saved value, which may be an empty text', async () => {
    const cells = ['<c t="str"><f>A1&amp;"x"</f><v>ax</v></c>', '<c t="str"><f>""</f><v></v></c>'];
    expect(await column(cells)).toMatchObject({ values: ['ax', ''], codes: [] });
  });

  test('errors and missing values are empty, and reported by cell', async () => {
    const cells = [formula(2), '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '<c><f>A1</f></c>', formula('')];
    expect(await column(cells)).toMatchObject({
      format: 'N1',
      values: ['2', '', '', ''],
      codes: ['cell-error', 'formula-without-value'],
      messages: [saying('#DIV/0! at S!B3'), expect.stringMatching(/2 cells.*S!B4/)],
    });
  });

  test('zeros that stand in for values are reported', async () => {
    const settings = '<calcPr fullCalcOnLoad="1"/>';
    expect((await column([formula(0)], { settings })).codes).toEqual(['formula-without-value']);
    expect((await column([formula(0), formula(1)], { settings })).codes).toEqual([]);
    expect((await column([formula(0)])).codes).toEqual([]);
  });
});
