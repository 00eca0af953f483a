// The worker's service, without a page. A report keeps its id for as long as its transaction is not run again.
import { describe, expect, test } from 'vitest';
import { Service } from '../../notebook/engine/service.ts';
import { show } from '../support/run.ts';

const SALES = 'TOWN,QTY,NOTE\nBonn,2,a\nBern,6,b\nBonn,7,c\nChur,4,d\n';
const TOWNS = {
  name: 'TOWNS',
  file: 'F',
  level: 'summary',
  worksheet: show({ field: 'TOWN', sort: 'C1' }, { field: 'QTY', functions: ['SUM'] }),
};
const BEST = { name: 'BEST', file: 'TOWNS', worksheet: show({ field: 'QTY-SUM', sort: 'SD1', functions: ['SUM'] }) };
const LIST = { name: 'LIST', file: 'F', worksheet: show('TOWN', 'QTY') };
const OTHER = { name: 'OTHER', file: 'G' };
const ALL = [TOWNS, BEST, LIST, OTHER];

function notebook() {
  const service = new Service();
  let [ids, minute] = [{}, 0];
  /** Gives the service a text, and runs the transactions from the last to the first. */
  async function open(transactions, { F = {}, G = {}, ...snapshot } = {}) {
    const files = { F: { csv: SALES, ...F }, G: { csv: 'N\n1\n', ...G } };
    const [text, now] = [JSON.stringify({ fanfold: 1, files, transactions }), new Date(2026, 0, 1, 9, minute++)];
    service.open({ notebook: 'n 0', text, data: new Map(), inputs: {}, now, hasServer: false, ...snapshot });
    const outcomes = {};
    for (const [index, { name }] of [...transactions.entries()].reverse()) outcomes[name] = await service.run(index);
    const before = ids;
    ids = Object.fromEntries(transactions.map(({ name }) => [name, outcomes[name].report?.id ?? before[name]]));
    return { ...outcomes, ran: Object.keys(ids).filter((name) => ids[name] !== before[name]) };
  }
  const download = async ({ report }, format = 'csv') => (await service.download(report.id, format)).blob.text();
  const lines = async (outcome) => (await download(outcome)).trim().split(/\r?\n/).slice(1);
  return { service, open, download, lines };
}

describe('an edit runs only what depends on it', () => {
  test.each([
    ['a reader', [ALL.with(1, { ...BEST, options: { top: 1 } })], ['BEST']],
    ['what it reads', [ALL.with(0, { ...TOWNS, selection: 'QTY > 2' })], ['TOWNS', 'BEST']],
    ['a note', [ALL.with(0, { ...TOWNS, note: 'Totals' })], []],
    ['a new transaction', [[...ALL, { name: 'NEW', file: 'BEST' }]], ['NEW']],
    ['one file', [ALL, { G: { csv: 'N\n2\n' } }], ['OTHER']],
    ['the other file', [ALL, { F: { csv: `${SALES}Zug,1,e\n` } }], ['TOWNS', 'BEST', 'LIST']],
    ['the memory of a field that none of them uses', [ALL, { F: { remembered: { NOTE: 'A1' } } }], []],
    ['Run again', [ALL, { notebook: 'n 1' }], ['TOWNS', 'BEST', 'LIST', 'OTHER']],
  ])('%s', async (_, edit, ran) => {
    const { open } = notebook();
    await open(ALL);
    expect((await open(...edit)).ran).toEqual(ran);
  });

  test('an input, which the earlier report and its reader share', async () => {
    const { open, lines } = notebook();
    const worksheet = [...TOWNS.worksheet, { field: 'LEAST', define: 'N1', input: true, default: '0' }];
    const all = ALL.with(0, { ...TOWNS, worksheet, selection: 'QTY >= LEAST' });
    await open(all);
    const outcomes = await open(all, { inputs: { TOWNS: { LEAST: '6' }, BEST: { LEAST: '6' } } });
    expect([outcomes.ran, await lines(outcomes.BEST)]).toEqual([
      ['TOWNS', 'BEST'],
      ['7', '6'],
    ]);
  });

  test('a reader that runs alone has the clock of what it reads', async () => {
    const { open, download } = notebook();
    await open(ALL);
    expect(await download((await open(ALL.with(1, { ...BEST, title: 'Best' }))).BEST, 'text')).toContain('09:00');
  });
});

describe('a reader', () => {
  test.each([
    ['a wrong name', { selection: 'QTI > 1' }, 'In TOWNS: There is no field QTI'],
    ['a wrong shape', { level: 'sumary' }, 'In TOWNS: level: "sumary"'],
    [
      'a fault in the data',
      { calculation: 'X = QTY * 9', worksheet: [...TOWNS.worksheet, { field: 'X', define: 'N1' }] },
      'In TOWNS: ',
    ],
    ['a cycle', { file: 'BEST' }, 'BEST reads TOWNS, which reads BEST'],
  ])('says what stops it: %s', async (_, keys, words) => {
    const { open } = notebook();
    await open(ALL);
    const { BEST: reader, ran } = await open(ALL.with(0, { ...TOWNS, ...keys }));
    expect([reader.report, ran]).toEqual([undefined, []]);
    expect([...reader.inherited, ...reader.diagnostics]).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  test('knows the fields and values that it reads, and explains a total by them', async () => {
    const { open, service } = notebook();
    const { read, report } = (await open(ALL)).BEST;
    expect(read).toMatchObject([
      ['TOWNS', { description: { count: 3, fields: [{ name: 'TOWN' }, { name: 'QTY-SUM' }] } }],
    ]);
    expect((await service.values('TOWNS', 'QTY-SUM', { limit: 9 })).values.map(({ text }) => text)).toEqual([
      '4',
      '6',
      '9',
    ]);
    expect(await service.suggestKeys(['F'], 'TOWNS')).toMatchObject({ 0: { from: 'TOWN', to: 'TOWN', share: 1 } });
    expect(await service.describeTransaction('list')).toMatchObject({ description: { count: 4 } });
    const rows = await service.explainedRows(report.id, { level: 'grand', position: 0, group: 0 }, 0, 2);
    expect(rows).toEqual([
      ['2', '9', 'Bonn'],
      ['1', '6', 'Bern'],
    ]);
  });
});

test.each([
  [
    undefined,
    [
      ['1', '1 | 2', 'Ada'],
      ['2', '3', 'Bo'],
    ],
  ],
  [
    'after',
    [
      ['1', '1', 'Ada'],
      ['1', '2', 'Ada'],
      ['2', '3', 'Bo'],
    ],
  ],
])('a total over a repeating field is explained, with flatten %s', async (flatten, rows) => {
  const { open, service } = notebook();
  const data = new Map([
    ['g.json', { id: '1', blob: new Blob(['[{"NAME":"Ada","PAY":[1,2]},{"NAME":"Bo","PAY":[3]}]']) }],
  ]);
  const paid = { ...OTHER, worksheet: show({ field: 'PAY', functions: ['SUM'] }), options: { flatten } };
  const { report } = (await open([paid], { G: { csv: undefined, path: 'g.json' }, data })).OTHER;
  expect(await service.explainedRows(report.id, { level: 'grand', position: 0, group: 0 }, 0, 9)).toEqual(rows);
});

describe('a data change', () => {
  /** Changes the 6 of Bern, as the grid would, and then edits the notebook. */
  async function afterEdit(list, snapshot = {}, value = '60') {
    const own = notebook();
    const reader = { name: 'READER', file: 'LIST' };
    const { id } = (await own.open([LIST, reader])).LIST.report;
    const [row] = own.service.changeRows(id, 1, 1);
    const { data } = own.service.changeTable(id);
    const change = { id: 1, record: 2, field: 'QTY', value, was: '6', identity: JSON.parse(row.at(-1)), data };
    const outcomes = await own.open([{ ...LIST, ...list }, reader], { changes: { LIST: [change] }, ...snapshot });
    return { ...own, ...outcomes, id, placing: outcomes.LIST.placings.get(1) };
  }

  test('is in its own report alone, and runs nothing again', async () => {
    const { LIST: edited, READER: reader, id, ran, lines, service } = await afterEdit({});
    expect([(await lines(edited))[1], (await lines(reader))[1]]).toEqual(['Bern,60', 'Bern,6']);
    expect([edited.report.unedited, ran]).toEqual([id, ['LIST']]);
    expect(service.findCell(id, 'BON', 1)).toEqual({ row: 2, column: 0 });
    expect([service.findCell(id, '2', 1), service.findCell(id, '60', 0)]).toEqual([{ row: 0, column: 1 }, undefined]);
  });

  test.each([
    ['another title and column', { title: 'T', worksheet: show('QTY', 'NOTE') }, 2],
    ['a sort', { worksheet: show('TOWN', { field: 'QTY', sort: 'S1' }) }, 3],
    ['a selection', { selection: 'QTY > 2' }, 1],
  ])('stays with its record through %s', async (_, list, record) => {
    const { placing, LIST: edited, lines } = await afterEdit(list);
    expect(placing).toEqual({ record });
    expect((await lines(edited)).filter((line) => line.includes('60'))).toEqual([
      expect.stringMatching(/^(Bern,60|60,b)$/),
    ]);
  });

  test.each([
    [{ selection: 'QTY NE 6' }, {}, 'no longer found'],
    [{ calculation: 'QTY = QTY + 1' }, {}, 'other values'],
    [{ worksheet: show('TOWN') }, {}, 'no such field'],
    [{}, { F: { csv: SALES.replace('b', 'x') } }, 'replaced'],
    [{}, { F: { fields: [{ name: 'QTY', format: 'N1' }] } }, 'does not fit N1'],
  ])('is set aside, with the reason, after %j %j', async (list, snapshot, words) => {
    const { placing, LIST: outcome } = await afterEdit(list, snapshot);
    expect([placing.problem, outcome.report.unedited]).toEqual([expect.stringContaining(words), undefined]);
  });

  test('that its mask cannot print gives the warning', async () => {
    const { LIST: outcome } = await afterEdit({ worksheet: show('TOWN', { field: 'QTY', mask: '9' }) });
    expect(outcome.diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('QTY') }]);
  });
});
