import { expect, test } from 'vitest';
import { parseNotebook as parse, updatedMemories } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { checkNotebook, parseNotebook } from '../../server/index.ts';
import { show } from '../support/run.ts';

const RECORD = { ID: 1, NAME: 'Ada', HOME: { CITY: 'Bonn', ZIP: 53 }, PAY: [1, 2] };
const descriptors = [{ name: 'SHORT', of: 'NAME(1-2)' }];
const bytesOf = (record) => new TextEncoder().encode(JSON.stringify([record]));
const textOf = (transaction, file) =>
  JSON.stringify({
    fanfold: 1,
    files: { F: { path: 'f.json', ...file }, G: { csv: 'K\n1\n' } },
    transactions: [{ name: 'T', file: 'F', worksheet: show('ID'), ...transaction }],
  });

/** An old entry that is forgotten shows that every name was understood. */
async function remembered(transaction, file = {}) {
  const { document } = parse(textOf(transaction, { ...file, remembered: { GONE: 'A1' } }), 'n').notebook;
  const readPath = async (name) => ({ name, bytes: bytesOf(RECORD) });
  return (await updatedMemories(document, createCatalog(document, { readPath }))).get('F');
}

test.each([
  [
    'a table',
    { worksheet: [], tabular: { control: ['CITY'], across: 'NAME', analyze: 'ZIP' } },
    ['CITY', 'ZIP', 'NAME'],
  ],
  ['a letter', { letter: 'Dear {NAME}' }, ['ID', 'NAME']],
  ['an exit', { exits: [{ name: 'x', place: 1, parameters: ['ZIP'] }] }, ['ID', 'ZIP']],
  ['a group', { worksheet: show('HOME') }, ['CITY', 'ZIP']],
  ['an occurrence in the worksheet', { worksheet: show('PAY(2)') }, ['PAY']],
  ['an occurrence in a lookup', { lookups: [{ file: 'G', from: 'PAY(1)', to: 'K' }] }, ['PAY', 'ID']],
  ['an occurrence in an editor', { selection: 'PAY(1:2) = 1' }, ['ID', 'PAY']],
])('the fields of %s are remembered', async (_, transaction, names) =>
  expect(Object.keys(await remembered(transaction))).toEqual(names),
);

test('a descriptor stands for its fields, which are mended where it is declared', async () => {
  const transaction = { selection: "SHORT = 'Ad'" };
  const memory = await remembered(transaction, { descriptors });
  expect(memory).toEqual({ ID: 'N1', NAME: 'A3' });
  const check = (record) =>
    checkNotebook(parseNotebook(textOf(transaction, { descriptors, remembered: memory })), {
      files: { F: bytesOf(record) },
    });
  const [found, ...others] = await check({ ID: 1, SURNAME: 'Ada' });
  expect(others).toEqual([]);
  expect(found.message).toContain('Used in a descriptor. It is probably SURNAME now.');
  expect(found.drift.uses).toEqual([
    { part: 'descriptors', path: ['files', 'F', 'descriptors', 0, 'of'], span: { from: 0, to: 4 } },
  ]);
  expect(await check({ ID: 1, NAME: 1234 })).toContainEqual(expect.objectContaining({ code: 'retyped-field' }));
});
