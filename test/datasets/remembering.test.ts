import { expect, test, vi } from 'vitest';
import { createCatalog, remembering } from '../../datasets/index.ts';

const CSV = 'NAME,QTY,AT\nrope,12,2024-01-01T10:00:00.123\nflare,3\n';
const openFile = (spec = {}) =>
  createCatalog({ fanfold: 1, files: {}, transactions: [] }, {}).open('F', { csv: CSV, ...spec });
const contentOf = ({ table, fields, warnings }) => ({
  count: table.numRows,
  columns: table.schema.fields.map(({ name }) => [name, [...table.getChild(name)].map(String)]),
  fields,
  warnings,
});

test('any series of reads gives what the file itself gives, warnings included', async () => {
  const file = remembering(await openFile());
  for (const names of [[], ['QTY'], ['AT', 'QTY'], ['NAME'], ['NAME', 'QTY', 'AT'], []])
    expect(contentOf(await file.read(names))).toEqual(contentOf(await (await openFile()).read(names)));
  expect((await file.read(['AT'])).warnings.map(({ code }) => code)).toContain('time-cut');
});

test('each column is decoded once', async () => {
  const plain = await openFile();
  const read = vi.fn(plain.read);
  const file = remembering({ ...plain, read });
  for (const names of [['QTY'], ['NAME', 'QTY'], ['QTY'], []]) await file.read(names);
  expect(read.mock.calls.map(([names]) => names)).toEqual([['QTY'], ['NAME']]);
});

test('a column that cannot be read fails every time, and spoils no other', async () => {
  const file = remembering(await openFile({ fields: [{ name: 'NAME', format: 'N3' }] }));
  await expect(file.read(['NAME', 'QTY'])).rejects.toThrow(/rope/);
  await expect(file.read(['NAME'])).rejects.toThrow(/rope/);
  expect(contentOf(await file.read(['QTY'])).columns).toEqual([['QTY', ['12', '3']]]);
});
