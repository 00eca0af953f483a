import { expect, test } from 'vitest';
import { parseNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { COPYBOOK, DDM } from '../datasets/work/layouts.ts';
import { described, ebcdic, hex, joined, read } from '../datasets/work/reading.ts';
import { scratchFolders } from '../support/scratch.ts';
import { diagnosticsOf, notebookText, report, show } from '../support/run.ts';

const folderWith = scratchFolders();
const CSV = 'CITY,NET\nBonn,-1.5\nBonn,\nUlm,20\n';

async function written(files, transaction = {}, options = {}) {
  return Buffer.from(await (await report(files, transaction, { format: 'work', ...options })).bytes());
}

test('a plain result has just the header records that other programs know', async () => {
  const records = ['002007', `${'CITY'.padEnd(32)}A0040`, `${'NET'.padEnd(32)}N0021`];
  expect(String(await written(CSV))).toBe(`${[...records, 'Bonn01u', 'Bonn   ', 'Ulm 200'].join('\n')}\n`);
  expect(await written(CSV, { options: { codepage: 'cp500' } })).toEqual(
    joined(...[...records, 'Bonn01N', 'Bonn   ', 'Ulm 200'].map((record) => described(ebcdic(record)))),
  );
});

test('the header records can be left out', async () => {
  expect(String(await written(CSV, { options: { workHeader: false } }))).toBe('Bonn01u\nBonn   \nUlm 200\n');
  expect(await written(CSV, { options: { workHeader: false, codepage: 'cp500' } })).toEqual(
    joined(...['Bonn01N', 'Bonn   ', 'Ulm 200'].map((record) => described(ebcdic(record)))),
  );
});

test('a summary, printed values and text beyond ASCII read back', async () => {
  const worksheet = show({ field: 'CITY', sort: 'C1' }, { field: 'NET', functions: ['SUM', 'CNT'], mask: '+99.9' });
  expect(await read(await written(CSV, { level: 'summary', worksheet }))).toMatchObject({
    names: ['CITY', 'NET-SUM', 'NET-CNT'],
    rows: [
      ['Bonn', '-1.5', '2'],
      ['Ulm', '20.0', '1'],
    ],
  });
  expect((await read(await written(CSV, { worksheet }, { formatted: true }))).rows[2]).toEqual(['Ulm', '+20.0']);
  expect(await read(await written('名前,N\n😀é,1\n'))).toMatchObject({
    names: ['名前', 'N'],
    formats: ['A2', 'N1'],
    rows: [['😀é', '1']],
  });
});

test.each([
  [
    'ddm',
    DDM,
    joined(ebcdic('01ANN'), [2], ebcdic('EN  '), hex('02 125C 01F7 130D 00 01'), ebcdic('02BOB'), hex('000000')),
  ],
  ['copybook', COPYBOOK, joined(ebcdic('SLAMP'), hex('01250C'), ebcdic('21020'))],
])('repeating fields from a %s read back', async (key, layout, data) => {
  const folder = folderWith({ layout, data });
  const { rows, formats } = await read(data, { [key]: layout });
  const notebook = parseNotebook(notebookText({ F: { path: 'data', [key]: 'layout' } }), { directory: folder });
  const file = await (await renderResult(await runTransaction(notebook), { format: 'work' })).bytes();
  expect(await read(file)).toMatchObject({ rows, formats, warnings: [] });
});

test('what cannot be written whole is known before the first byte', async () => {
  const faultOf = async (csv) =>
    (await diagnosticsOf(() => report(csv, { options: { codepage: 'cp037' } }, { format: 'work' })))[0].message;
  expect(await faultOf('A,B\n€,1\n')).toMatch(/A has "€", which the code page lacks/);
  expect(await faultOf(`A,B\n${'x'.repeat(40_000)},1\n`)).toMatch(/40,001 bytes long.*A takes 40,000/);
  expect((await report('A,B\nx\0,1\n', {}, { format: 'work' })).warnings).toMatchObject([{ code: 'zero-padding' }]);
});
