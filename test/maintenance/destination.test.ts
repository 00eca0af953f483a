import { expect, test } from 'vitest';
import { diagnosticsOf, show } from '../support/run.ts';
import { useStore } from '../support/team.ts';
import { deskOf } from './desk.ts';

const place = useStore();
const SALES = 'REGION,YEAR,NET\nNorth,2024,1.50\nNorth,2025,2.25\nSouth,2025,4.00\n';

/** `keep` writes a transaction on the file S to a user file that does not exist yet. */
async function keeping() {
  const desk = await deskOf(place, null);
  const keep = ({ destination, ...transaction } = {}, S = SALES, order = {}, more = {}) =>
    desk.apply({ file: 'S', destination: { userFile: desk.name, ...destination }, ...transaction }, order, {
      others: { S },
      ...more,
    });
  const layout = async () => (await desk.files.info(desk.name)).fields.map(({ name, format }) => `${name} ${format}`);
  return { ...desk, keep, layout };
}

test('a dry run makes no file, an append adds to it, and a replacement stands alone', async () => {
  const { keep, rows, files, name } = await keeping();
  expect(await keep({}, SALES, { dryRun: true })).toMatchObject({ outcome: 'preview', count: 3, mode: 'append' });
  expect((await files.list()).map((file) => file.name)).not.toContain(name);
  await keep();
  expect((await keep({ selection: 'NET > 3' })).receipt).toMatchObject({ added: 1 });
  expect((await rows()).map(([, , net]) => net)).toEqual(['1.50', '2.25', '4.00', '4.00']);
  await keep({ worksheet: show('REGION'), selection: 'NET > 3', destination: { mode: 'replace' } });
  expect(await rows()).toEqual([['South']]);
});

test('a declared format is kept, and one that follows the data has room', async () => {
  const { keep, layout, rows } = await keeping();
  const own = { worksheet: show('REGION', 'NET', { field: 'TAX', define: 'N1.2' }) };
  await keep(own);
  expect(await layout()).toEqual(['REGION A', 'NET N9.2', 'TAX N1.2']);
  await keep(own, 'REGION,NET\nFar beyond the hills,12345678901.5\n');
  expect((await rows()).at(-1)).toEqual(['Far beyond the hills', '12345678901.50', '0.00']);
  const changed = await diagnosticsOf(() =>
    keep({ worksheet: show('REGION', 'NET', { field: 'TAX', define: 'N2.2' }) }),
  );
  expect(changed).toMatchObject([{ code: 'layout-changed', path: ['transactions', 0, 'destination', 'userFile'] }]);
});

test('a summary gives a record for each group, and a table its cells', async () => {
  const { keep, layout, rows } = await keeping();
  await keep({
    level: 'summary',
    worksheet: [
      { field: 'REGION', sort: 'C1' },
      { field: 'NET', functions: ['SUM', 'CNT'] },
    ],
  });
  expect((await layout()).map((field) => field.split(' ')[0])).toEqual(['REGION', 'NET-SUM', 'NET-CNT']);
  expect(await rows()).toEqual([
    ['North', '3.75', '2'],
    ['South', '4.00', '1'],
  ]);
  const tabular = { control: [{ field: 'REGION' }], across: 'YEAR', analyze: 'NET', functions: ['SUM'] };
  await keep({ tabular, destination: { mode: 'replace' } });
  expect((await rows()).flat()).toEqual(expect.arrayContaining(['North', '1.50', '2.25', 'South', '4.00']));
});

test('each occurrence of a repeating field becomes a record', async () => {
  const { keep, rows } = await keeping();
  const bytes = new TextEncoder().encode('[{"N":"a","TAGS":["x","y"]},{"N":"b","TAGS":[]}]');
  await keep({}, { path: 's.json' }, {}, { sources: { readPath: async (name) => ({ name, bytes }) } });
  expect(await rows()).toEqual([
    ['a', 'x'],
    ['a', 'y'],
    ['b', ''],
  ]);
});

test('a repeated unique key writes nothing', async () => {
  const { keep, rows } = await keeping();
  const unique = { destination: { unique: ['region'], key: ['YEAR'] } };
  const { fields } = await keep({ ...unique, selection: 'YEAR = 2024' });
  expect(fields).toMatchObject([{ key: true, unique: true }, { key: true, unique: undefined }, { key: undefined }]);
  expect(await keep({ ...unique, selection: 'YEAR = 2025' })).toMatchObject({
    outcome: 'problems',
    problems: [{ code: 'repeated-key', field: 'REGION', record: 'record 1 of the result' }],
  });
  expect(await rows()).toHaveLength(1);
});

test('an empty result makes an empty file, and empties one that it replaces', async () => {
  const { keep, rows, layout } = await keeping();
  await keep({ selection: 'NET > 100' });
  expect([await layout(), await rows()]).toEqual([['REGION A', 'YEAR N9', 'NET N9.2'], []]);
  await keep();
  await keep({ selection: 'NET > 100', destination: { mode: 'replace' } });
  expect(await rows()).toEqual([]);
});

test('a retry appends once, though the data has changed since', async () => {
  const { keep, rows } = await keeping();
  await keep({}, SALES, { idempotencyKey: 'march' });
  expect((await keep({}, `${SALES}West,2025,1.00\n`, { idempotencyKey: 'march' })).receipt).toMatchObject({
    added: 3,
    repeated: true,
  });
  expect(await rows()).toHaveLength(3);
});

test('only the transaction that is run writes its destination', async () => {
  const { keep, files } = await keeping();
  await keep({ file: 'E' }, SALES, {}, { earlier: [{ name: 'E', file: 'S', destination: { userFile: 'EARLIER' } }] });
  expect((await files.list()).map(({ name }) => name)).not.toContain('EARLIER');
});
