import { expect, test } from 'vitest';
import { diagnosticsOf, json, rows } from '../support/run.ts';

const declaring = (format, csv, keys = {}) => ({ F: { csv, fields: [{ name: 'V', format }], ...keys } });
const faultOf = async (files) => (await diagnosticsOf(() => json(files)))[0];

test.each([
  ['N5', '00501', '501'],
  ['N3.2', '1.5', '1.50'],
  ['P3.1', '1.500', '1.5'],
  ['N0.2', '0.25', '0.25'],
  ['N3.30', '-1.5', `-1.5${'0'.repeat(29)}`],
  ['N3', 'N/A', null],
  ['A', 'N/A', 'N/A'],
  ['A4', '1.50', '1.50'],
  ['I1', '-128', -128],
  ['F8', '0.1', 0.1],
  ['N5.2', '"($1,234.50)"', '-1234.50'],
  ['N3.1', '"1,5"', '1.5'],
  ['N0.3', '12.5%', '0.125'],
  ['F8', '"1,234.5"', 1234.5],
  ['N3', '(5)', '-5'],
  ['D', '31/01/2024', '2024-01-31'],
  ['D', '5-Mar-24', '2024-03-05'],
  ['T', '3:45', '03:45:00'],
  ['D', '20240131', '2024-01-31'],
  ['T', '2024-01-31', '2024-01-31T00:00:00'],
])('%s reads %s as %j', async (format, text, value) => {
  const { fields, records } = await json(declaring(format, `K,V\nk,${text}\n`));
  expect([fields[1].format, records[0].V]).toEqual([format, value]);
});

test.each([
  ['N3', 'five', 'is not a number'],
  ['N3', '1000', 'does not fit N3'],
  ['N3.1', '1.25', 'has more decimals'],
  ['I1', '128', 'does not fit I1'],
  ['A3', 'four', 'is longer than A3'],
  ['D', '12.5', 'is not a date'],
  ['D', '2023-02-29', 'is not a date'],
  ['D', '2024-01-31 10:00', 'needs format T'],
  ['D', '02/01/2024', 'Set dates to dmy or mdy'],
  ['N5.3', '1,500', 'Set decimal to "."'],
  ['N3', '$1,000.00', 'does not fit N3'],
  ['N5.2', '1.200', 'Set decimal to ","'],
  ['N5', '45.000', 'Set decimal to ","'],
])('%s refuses %s, naming the file, line and field', async (format, text, problem) => {
  const found = await faultOf(declaring(format, `K;V\n"two\nlines";\nk;${text}\n`));
  expect(found).toMatchObject({ code: 'bad-data', file: 'files.F.csv', line: 4, column: 3, length: text.length });
  expect(found.message).toContain(`In record 2, V (${format}) is "${text}"`);
  expect(found.message).toContain(problem);
});

test('a bad value is found late in a large file', async () => {
  const found = await faultOf(declaring('N3', `K,V\r\n${'k,1\r\n'.repeat(30_000)}k,x\r\n`));
  expect(found).toMatchObject({ line: 30_002, excerpt: 'k,x', message: expect.stringContaining('record 30,001') });
});

test('three declared decimals settle what a point means', async () => {
  expect(await rows(declaring('N1.3', 'K;V\nk;1.200\n'))).toEqual([['k', '1.200']]);
});

test('declaring text settles a doubt about dates', async () => {
  expect((await json(declaring('A', 'V\n01/02/2024\n'))).warnings).toEqual([]);
});

test('a declaration finds its column as the editors do', async () => {
  expect(await rows({ F: { csv: 'Cost Total $\n5\n', fields: [{ name: 'COST-TOTAL', format: 'N3.2' }] } })).toEqual([
    ['5.00'],
  ]);
});

test('a misspelt or repeated declaration is an error', async () => {
  const csv = 'AMOUNT\n1\n';
  expect(await faultOf({ F: { csv, fields: [{ name: 'AMONT' }] } })).toMatchObject({
    code: 'unknown-field',
    fix: 'AMOUNT',
  });
  expect((await faultOf({ F: { csv, fields: [{ name: 'AMOUNT' }, { name: 'amount' }] } })).code).toBe('duplicate-name');
});
