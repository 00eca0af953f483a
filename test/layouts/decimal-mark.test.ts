import { expect, test } from 'vitest';
import { diagnosticsOf, report, show } from '../support/run.ts';
import { printed, readPdf } from './read-back.ts';

const options = { decimal: ',' };
const CSV = 'NAME,AMOUNT\n"a.b,c",1234.50\nd,-0.25\n';

test('numbers and totals without a mask swap their marks, and text does not', async () => {
  const worksheet = show('NAME', { field: 'AMOUNT', functions: ['SUM'] });
  expect((await printed(CSV, { worksheet, options })).cells).toEqual([
    'a.b,c|1.234,50',
    'd|-0,25',
    expect.stringMatching(/\|1\.234,25$/),
  ]);
});

test.each([
  ['a number too long for a double', 'N20.2', '12345678901234567890.12', '12.345.678.901.234.567.890,12'],
  ['a float', 'F8', '0.5', '0,5'],
  ['a whole number', 'N4', '2024', '2024'],
])('%s', async (_, format, value, text) => {
  const files = { F: { csv: `A\n${value}\n`, fields: [{ name: 'A', format }] } };
  expect((await printed(files, { options })).cells).toEqual([text]);
});

test.each([
  ['Z,ZZ9.99', '1.234,50'],
  ['ZZZ,ZZZ,ZZ9.9', '1.234,5'],
  ["ZZZ9.99' p.a.'", '1234,50 p.a.'],
  ["9'.'999.99", '1.234,50'],
])('the mask %s prints %s', async (mask, text) => {
  expect((await printed('A\n1234.50\n', { worksheet: show({ field: 'A', mask }), options })).cells).toEqual([text]);
});

test("a mask that grows for a total keeps the marks, and so does a group's key", async () => {
  const worksheet = show({ field: 'RATE', sort: 'C1' }, { field: 'A', mask: 'Z,ZZ9.99', functions: ['SUM'] });
  const { cells } = await printed('RATE,A\n0.5,9000.25\n0.5,9000.25\n', { worksheet, options });
  expect(cells[2]).toBe('Sum for RATE 0,5|18.000,50');
});

test('the PDF has the comma; data keeps the point unless it is formatted', async () => {
  const made = (settings) => report(CSV, { options }, settings);
  expect((await readPdf(await (await made({ format: 'pdf' })).bytes())).pages[0].text).toContain('1.234,50');
  expect(await (await made({ format: 'csv' })).text()).toBe(CSV);
  expect(await (await made({ format: 'csv', formatted: true })).text()).toContain('"1.234,50"');
});

test('constants and inputs are still written with a point, and any other mark is refused', async () => {
  const worksheet = [...show('AMOUNT'), { field: 'LEAST', define: 'N1.1', input: true, default: '0.5' }];
  expect((await printed(CSV, { worksheet, selection: 'AMOUNT > LEAST AND AMOUNT < 1234.6', options })).cells).toEqual([
    '1.234,50',
  ]);
  expect(await diagnosticsOf(() => report(CSV, { options: { decimal: ';' } }))).toMatchObject([{ code: 'bad-value' }]);
});
