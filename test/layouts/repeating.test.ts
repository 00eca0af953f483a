import { describe, expect, test } from 'vitest';
import { parseNotebook, runTransaction } from '../../server/index.ts';
import { readNested } from '../datasets/nested-reading.ts';
import { diagnosticsOf, json, notebookText, report, rows, show } from '../support/run.ts';

const STAFF = [
  { name: 'Cy', dept: 'B', lang: [], pay: [] },
  {
    name: 'Al',
    dept: 'A',
    lang: ['de', 'en'],
    pay: [{ why: 'long past due', sum: 10, bonus: [1, 2] }, { bonus: [3] }, { why: 'new', sum: 30 }],
  },
  { name: 'Bo', dept: 'A', lang: 'fr', pay: [{ why: 'x', sum: 0, bonus: [] }] },
];
const bytes = (records) => Buffer.from(JSON.stringify(records));
const given = (records = STAFF, more = {}) => ({ files: { F: bytes(records) }, ...more });
const FILES = { F: {} };
const text = async (transaction, options) => (await report(FILES, transaction, options)).text();

/** The lines under the headings, with a bar for each gap. */
async function printed(worksheet, records = STAFF) {
  const lines = (await text({ worksheet }, given(records))).trimEnd().split('\n');
  return lines.slice(lines.findIndex((line) => line.startsWith('==')) + 1).map((line) => line.replace(/ {2,}/g, '|'));
}

describe('printing', () => {
  test('an occurrence a line, with a second dimension across', async () => {
    expect(await printed(show('name', 'lang', 'sum', 'bonus'))).toEqual([
      'Cy',
      'Al|de|10|1; 2',
      '|en|3',
      '|30',
      'Bo|fr|0',
    ]);
  });

  test('members of a periodic group stay level when one wraps', async () => {
    const worksheet = show('name', { field: 'why', length: 9 }, { field: 'sum', mask: '99.9' }, 'lang');
    expect(await printed(worksheet)).toEqual([
      'Cy',
      'Al|long past|10.0|de',
      '|due|en',
      '',
      '|new|30.0',
      'Bo|x|00.0|fr',
    ]);
  });

  test('a third dimension has parentheses', async () => {
    expect(await printed(show('k', 'V'), [{ k: 'k', V: [[[1, 2], [3]], [[4]]] }])).toEqual(['k|(1; 2); (3)', '|(4)']);
  });

  test('on a line of its own, numbers follow their heading', async () => {
    expect(await printed([...show('name'), { field: 'bonus', seq: 'T1' }], [{ name: 'Al', bonus: [1, 2] }])).toEqual([
      'Al',
      '|bonus: 1; 2',
    ]);
  });

  test('a record with more occurrences than a page has lines goes on', async () => {
    const V = Array.from({ length: 50 }, (_, i) => `v${i}`);
    const pages = await text({ options: { pageSize: 20 } }, given([{ V }]));
    expect([pages.match(/v\d+/g), pages.split('\f').length > 2]).toEqual([V, true]);
  });
});

describe('the engine', () => {
  test('occurrences follow their records through selection and sort', async () => {
    const transaction = { selection: "name NE 'Bo'", worksheet: show({ field: 'name', sort: 'S1' }, 'lang', 'bonus') };
    expect(await rows(FILES, transaction, given())).toEqual([
      ['Al', ['de', 'en'], [['1', '2'], ['3'], []]],
      ['Cy', [], []],
    ]);
  });

  test('a lookup without a match has none', async () => {
    const transaction = { lookups: [{ file: 'F', from: 'who', to: 'name' }], worksheet: show('who', 'lang') };
    expect(await rows({ P: 'who\nNo\nAl\n', ...FILES }, transaction, given())).toEqual([
      ['No', []],
      ['Al', ['de', 'en']],
    ]);
  });

  test('functions cover every occurrence, but CNT counts records', async () => {
    const functions = ['CNT', 'NCNT', 'SUM', 'TOT', 'AVG', 'NAVG', 'MIN', 'NMIN', 'MAX', 'OLD'];
    const worksheet = show(
      { field: 'dept', sort: 'C1' },
      { field: 'sum', functions },
      { field: 'bonus', functions: ['SUM', 'OLD'] },
    );
    const { breaks } = await json(FILES, { worksheet }, given());
    expect(breaks.map(({ values }) => functions.map((name) => values.sum[name]))).toEqual([
      [2, 2, '40', '40', '13.33', '20.00', '0', '10', '30', '0'],
      [1, 0, '0', '40', null, null, null, null, null, null],
      [3, 2, '40', '40', '13.33', '20.00', '0', '10', '30', null],
    ]);
    expect(breaks[0].values.bonus).toEqual({ SUM: '6', OLD: null });
  });
});

describe('exports', () => {
  const worksheet = show('lang', 'bonus');
  const result = () => runTransaction(parseNotebook(notebookText(FILES, { worksheet })), given());

  test('CSV has a column for each occurrence', async () => {
    expect(await text({ worksheet }, given(STAFF, { format: 'csv' }))).toBe(
      'lang(1),lang(2),"bonus(1,1)","bonus(1,2)","bonus(2,1)","bonus(3,1)"\n,,,,,\nde,en,1,2,3,\nfr,,,,,\n',
    );
  });

  test('CSV refuses too many', async () => {
    const [{ code }] = await diagnosticsOf(() => text({}, given([{ V: Array(10_001).fill(1) }], { format: 'csv' })));
    expect(code).toBe('limit');
  });

  test('Arrow has lists, which read back the same', async () => {
    const [{ values, formats }, table] = [await readNested(bytes(STAFF)), (await result()).toArrow()];
    expect([...table.getChild('lang').get(1)]).toEqual(['de', 'en']);
    const same = ({ lang, bonus }) => ({ lang, bonus });
    expect(await readNested(table)).toMatchObject({ values: same(values), formats: same(formats) });
  });

  test('Arquero has arrays', async () => {
    expect((await (await result()).toArquero()).objects()[1]).toEqual({ lang: ['de', 'en'], bonus: [[1, 2], [3], []] });
  });
});

describe('across', () => {
  const across = (field, more) => ({ field, direction: 'across', ...more });
  const headings = async (worksheet) => (await text({ worksheet }, given())).split('\n')[3].split(/ {2,}/);

  test('each occurrence has a column and a total, and they all have one together', async () => {
    const worksheet = show('name', across('sum', { functions: ['SUM', 'MAX'] }));
    expect(await headings(worksheet)).toEqual(['name', 'sum (1)', 'sum (2)', 'sum (3)', 'sum (all)']);
    expect((await printed(worksheet)).filter((line) => /\d/.test(line))).toEqual([
      'Al|10|30',
      'Bo|0',
      'Grand total|10|0|30|40',
      'Overall maximum|10|30|30',
    ]);
  });

  test('a second dimension goes down under its occurrence', async () => {
    const lines = await printed(show('name', across('bonus', { functions: ['SUM'] })));
    expect(lines.filter((line) => /\d/.test(line))).toEqual(['Al|1|3', '|2', 'Grand total|3|3|0|6']);
  });

  test('beside members of its group that print down, a list in an occurrence goes across and stays level', async () => {
    const lines = await printed(show('why', across('bonus', { functions: ['SUM'] })));
    expect(lines.filter((line) => /\w/.test(line))).toEqual([
      'long past due|1|2',
      '|3',
      'new',
      'x',
      'Grand total|4|2|6',
    ]);
  });

  test('on a line of their own, they are joined', async () => {
    expect(await printed([...show('name'), across('lang', { seq: 'T1' })])).toEqual([
      'Cy',
      'Al',
      '|de; en',
      'Bo',
      '|fr',
    ]);
  });

  test('headings and exported names count from the first printed occurrence', async () => {
    const worksheet = show('name', across('sum', { occurrences: '2:3' }), { field: 'bonus', occurrences: '1,2:2' });
    expect(await headings(worksheet)).toEqual(['name', 'sum (2)', 'sum (3)', 'bonus']);
    expect((await text({ worksheet }, given(STAFF, { format: 'csv' }))).split('\n')[0]).toBe(
      'name,sum(2),sum(3),"bonus(1,2)"',
    );
  });

  test('under outerLoop, the total of an occurrence counts each primary record once', async () => {
    const worksheet = show('name', across('sum', { functions: ['SUM'] }));
    const transaction = { link: { file: 'L', from: 'name', to: 'who' }, worksheet, options: { outerLoop: true } };
    const twice = await (await report({ ...FILES, L: 'who,n\nAl,1\nAl,2\n' }, transaction, given())).text();
    expect(twice).toMatch(/Grand total +10 +0 +30 +40\n/);
  });

  test('too many are refused, with advice', async () => {
    const many = given([{ n: Array.from({ length: 101 }, (_, i) => i) }]);
    const [fault] = await diagnosticsOf(() => text({ worksheet: show(across('n')) }, many));
    expect(fault).toMatchObject({
      code: 'too-many-columns',
      message: expect.stringContaining('Narrow them with occurrences'),
    });
  });
});
