import { expect, test } from 'vitest';
import { json, report, show } from '../../support/run.ts';
import { BOATS, lines, printed } from './boats.ts';

const two = { worksheet: show('BOAT', 'BERTHS'), options: { limit: 2 } };
const table = (tabular) => lines({ type: 'tabular', tabular: { analyze: 'BEAM', ...tabular } });

test('a list, and a vertical list', async () => {
  expect(await printed(two)).toEqual(['BOAT BERTHS', 'PERSEPHONE 4', 'CHARITA 6']);
  expect(
    (await printed({ ...two, type: 'vertical' }))
      .filter((line) => /^B/.test(line))
      .map((line) => line.replace(/ ?[.:]+/g, '')),
  ).toEqual(['BOAT PERSEPHONE', 'BERTHS 4', 'BOAT CHARITA', 'BERTHS 6']);
});

test('a table of a type by three ranges of length, without zeros and with them', async () => {
  const tabular = {
    control: [{ field: 'MODEL' }],
    functions: ['COUNT', 'MIN', 'MAX'],
    across: 'LENGTH',
    ranges: [
      [8, 12],
      [13, 16],
      [17, 20],
    ],
  };
  const cells = [
    'GULL 29 8-12 1 3.0 3.0',
    'GULL 31 8-12 1 3.5 3.5',
    'GULL 32 8-12 1 3.2 3.2',
    'TERN 32 13-16 1 4.5 4.5',
    'TERN 32 17-20 1 5.0 5.0',
  ];
  expect(await table(tabular)).toEqual(cells);
  expect(await table({ ...tabular, includeZeros: true })).toEqual(cells.toSpliced(3, 0, 'GULL 32 13-16 1 0.0 0.0'));
});

test.each([
  ['the first three characters', { field: 'MODEL', chars: 3 }, ['GUL 9.7', 'TER 9.5']],
  [
    'steps of ten from the lowest value',
    { field: 'ENGINE', increment: 10 },
    ['30 3.2', '40 4.5', '50 3.0', '60 5.0', '70 3.5'],
  ],
])('a table by %s', async (_, control, expected) => {
  const cells = await table({ control: [control], functions: ['SUM'], ranges: [['*', '*', 'all']] });
  expect(cells.map((cell) => cell.replace(' all', ''))).toEqual(expected);
});

test('a summary, with the old value of a field', async () => {
  const worksheet = show(
    { field: 'BASE', sort: 'C1' },
    { field: 'BOAT', functions: { 1: ['OLD'] } },
    { field: 'BERTHS', functions: ['SUM'] },
  );
  const csv = await (await report({ BOATS }, { level: 'summary', worksheet }, { format: 'csv' })).text();
  expect(csv).toBe('BASE,BOAT-OLD,BERTHS-SUM\n11,AQUILA,11\n12,FAQIR,14\n14,F,6\n');
});

test('the header records of five fields with 47 characters, the first an A30', async () => {
  const fields = Object.entries({ NAME: 'A30', B: 'A2', C: 'N5', D: 'N3.2', E: 'A5' }).map(([name, format]) => ({
    name,
    format,
  }));
  const text = await (await report({ F: { csv: 'NAME,B,C,D,E\nx,y,1,2,z\n', fields } }, {}, { format: 'work' })).text();
  expect(text.split('\n').slice(0, 2)).toEqual(['005047', `${'NAME'.padEnd(32)}A0300`]);
});

test('a data change is for one output only', async () => {
  const run = (changes) => json({ BOATS }, two, { changes });
  expect(await run([{ record: 2, field: 'BERTHS', value: '7' }])).toMatchObject({
    records: [{ BERTHS: '4' }, { BERTHS: '7' }],
    changed: { records: 1 },
  });
  expect((await run()).records[1].BERTHS).toBe('6');
});
