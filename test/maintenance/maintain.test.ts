import { describe, expect, test } from 'vitest';
import { FORMAT_NAMES } from '../../layouts/index.ts';
import { diagnosticsOf, show } from '../support/run.ts';
import { useStore } from '../support/team.ts';
import { deskOf, problemsOf, RECORDS, typed } from './desk.ts';

const place = useStore();
const [ADD, UPDATE, DELETE] = ['add', 'update-multiple', 'delete'].map((maintenance) => ({ maintenance }));
const RAISE = { ...UPDATE, selection: 'PRICE < 100', calculation: 'ROUNDED PRICE = PRICE * 1.03' };
const link = { file: 'L', from: 'CODE', to: 'CODE' };
const column = async (desk, n) => (await desk.rows()).map((row) => row[n]);

describe('an update', () => {
  test('shows its before and after, and then changes only what differs', async () => {
    const desk = await deskOf(place);
    const { outcome, preview } = await desk.apply({ ...RAISE, worksheet: show('CODE') }, { dryRun: true });
    expect([outcome, preview.count]).toEqual(['preview', 1]);
    expect(preview.changes).toMatchObject([
      { before: { CODE: 'A1', PRICE: '10.00' }, after: { CODE: 'A1', PRICE: '10.30' } },
    ]);
    expect(await desk.rows()).toEqual(RECORDS);
    expect((await desk.apply(RAISE, { seen: preview.digest })).receipt).toMatchObject({ updated: 1 });
    expect(await column(desk, 2)).toEqual(['10.30', '990.00', '0.10']);
  });

  test('is a report in every format, with totals, and running it changes nothing', async () => {
    const desk = await deskOf(place);
    const worksheet = show({ field: 'CODE', sort: 'SD1' }, { field: 'PRICE', functions: ['SUM'] });
    const double = { ...RAISE, worksheet, calculation: 'PRICE = PRICE * 2' };
    expect(await desk.render(double, 'csv')).toBe('CODE,PRICE-BEFORE,PRICE-AFTER\nC3,0.10,0.20\nA1,10.00,20.00\n');
    expect(await desk.render(double, 'text')).toMatch(/10\.10 +20\.20/);
    for (const format of FORMAT_NAMES) expect((await desk.render(double, format)).length, format).toBeGreaterThan(30);
    expect(await desk.rows()).toEqual(RECORDS);
  });

  test('takes typed values before the stages, and only those records unless all are asked for', async () => {
    const desk = await deskOf(place);
    const worksheet = show('CODE', 'STOCK', { field: 'RECEIVED', define: 'N3', default: 1 });
    const receive = { ...UPDATE, worksheet, calculation: 'STOCK = STOCK + RECEIVED' };
    await desk.apply(receive, typed({ code: 'B2', received: '7' }));
    expect(await column(desk, 3)).toEqual(['5', '8', '']);
    await desk.apply(receive, { ...typed({ CODE: 'A1', STOCK: '100', RECEIVED: '20' }), all: true });
    expect(await column(desk, 3)).toEqual(['120', '9', '1']);
  });

  test('stores what the fields hold at U', async () => {
    const desk = await deskOf(place);
    const both = { ...UPDATE, calculation: 'STOCK = 1', logic: 'IF STOCK = 1 THEN STOCK = 2' };
    await desk.apply({ ...both, options: { sequence: 'FCULAS' } });
    expect(await column(desk, 3)).toEqual(['1', '1', '1']);
  });

  test('numbers records in the order of the sort, keeps the top ones, and passes over exceptions', async () => {
    const desk = await deskOf(place);
    const worksheet = [
      { field: 'PRICE', sort: 'SD1' },
      { field: 'N', define: 'N3', carry: true },
    ];
    const number = {
      ...UPDATE,
      worksheet,
      calculation: 'N = N + 10 STOCK = N',
      options: { sequence: 'SFCLAU', top: 2 },
    };
    const { preview } = await desk.apply(number, { dryRun: true });
    await desk.apply(number, { except: [preview.changes[0].id] });
    expect(await column(desk, 3)).toEqual(['20', '1', '']);
  });

  test('under legacy leaves an empty number empty', async () => {
    const desk = await deskOf(place);
    await desk.apply({ ...UPDATE, calculation: "STOCK = STOCK * 2 NAME = 'x'", options: { legacy: true } });
    expect(await column(desk, 3)).toEqual(['10', '2', '']);
  });

  test('refuses several matches whose values it uses, even equal ones, and takes their summary', async () => {
    const [desk, others] = [await deskOf(place), { L: 'CODE,QTY\nA1,2\nA1,2\nB2,1\n' }];
    const taken = () => desk.apply({ ...UPDATE, link, calculation: 'STOCK = STOCK - QTY' }, {}, { others });
    expect(await diagnosticsOf(taken)).toMatchObject([
      { code: 'several-matches', message: expect.stringMatching(/Summarise/) },
    ]);
    expect((await desk.apply({ ...UPDATE, link, calculation: "NAME = 'Sold'" }, {}, { others })).receipt.updated).toBe(
      2,
    );
    const worksheet = [
      { field: 'CODE', sort: 'C1' },
      { field: 'QTY', functions: ['SUM'] },
    ];
    const earlier = [{ name: 'SOLD', file: 'L', level: 'summary', worksheet }];
    await desk.apply(
      { ...UPDATE, link: { ...link, file: 'SOLD' }, calculation: 'STOCK = STOCK - QTY-SUM' },
      {},
      { others, earlier },
    );
    expect(await column(desk, 3)).toEqual(['1', '0', '']);
  });
});

describe('problems', () => {
  test('of an add come all at once, by record and field, and nothing is stored', async () => {
    const desk = await deskOf(place);
    const add = {
      ...ADD,
      worksheet: show('CODE', { field: 'NAME', required: true }, 'PRICE'),
      calculation: 'STOCK = PRICE * 1000',
      logic: "IF NAME = 'No' THEN REJECT",
    };
    const answer = await desk.apply(
      add,
      typed(
        { CODE: 'D4', NAME: 'Fine', PRICE: '1' },
        { CODE: 'A1', NAME: 'Much too long', PRICE: '1.005' },
        { CODE: '', PRICE: 'x' },
        { CODE: 'E5', NAME: 'Dear', PRICE: '100' },
        { CODE: 'F6', NAME: 'No' },
        { CODE: 'D4', NAME: 'Again', PRISE: '1' },
      ),
    );
    expect(problemsOf(answer)).toEqual([
      [1, 'CODE', 'repeated-key'],
      [1, 'NAME', 'bad-value'],
      [1, 'PRICE', 'bad-value'],
      [2, 'CODE', 'required'],
      [2, 'NAME', 'required'],
      [2, 'PRICE', 'bad-value'],
      [3, 'STOCK', 'overflow'],
      [4, undefined, 'rejected'],
      [5, 'PRISE', 'unknown-field'],
      [5, 'CODE', 'repeated-key'],
    ]);
    expect([answer.count, await desk.rows()]).toEqual([10, RECORDS]);
  });

  test('of an update say why a typed record is not changed', async () => {
    const desk = await deskOf(place);
    const edit = {
      ...UPDATE,
      selection: 'PRICE < 100',
      worksheet: show('CODE', { field: 'NAME', displayOnly: true }, 'PRICE'),
    };
    const order = typed(
      { CODE: 'A1', NAME: 'Rope' },
      { CODE: 'C3', NAME: 'Other' },
      { CODE: 'B2' },
      { CODE: 'Z9' },
      { PRICE: '1' },
      { CODE: 'A1' },
    );
    expect(problemsOf(await desk.apply(edit, order))).toEqual([
      [1, 'NAME', 'display-only'],
      [2, undefined, 'not-selected'],
      [3, 'CODE', 'unknown-record'],
      [4, 'CODE', 'no-key'],
      [5, undefined, 'repeated-record'],
    ]);
  });

  test('of calculated values name their records, which can then be left out', async () => {
    const desk = await deskOf(place);
    const grow = { ...UPDATE, calculation: "PRICE = PRICE * 2 NAME = NAME | ' new'" };
    const answer = await desk.apply(grow);
    expect(problemsOf(answer)).toEqual([
      ['CODE "B2"', 'NAME', 'overflow'],
      ['CODE "B2"', 'PRICE', 'overflow'],
    ]);
    expect(answer.problems[1].message).toBe('PRICE would be 1980.00, which does not fit N3.2.');
    expect(await diagnosticsOf(() => desk.render(grow))).toMatchObject([{ code: 'overflow' }, { code: 'overflow' }]);
    expect((await desk.form(grow)).count).toBe(3);
    await desk.apply(grow, { except: [answer.problems[0].id] });
    expect(await column(desk, 1)).toEqual(['Rope new', 'Anchor', 'Flag new']);
  });

  test('include a time that would be cut, and under strict a warning changes nothing', async () => {
    const desk = await deskOf(place, ['AT T', 'N N3'], [['', '1']]);
    expect(problemsOf(await desk.apply(ADD, typed({ AT: '2026-01-02T03:04:05.67' })))).toEqual([
      [0, 'AT', 'bad-value'],
    ]);
    const strictly = () => desk.apply({ ...UPDATE, calculation: 'N = N / (N - 1)' }, { strict: true });
    expect((await diagnosticsOf(strictly)).map(({ code }) => code).sort()).toEqual(['division-by-zero', 'strict']);
    expect(await desk.rows()).toEqual([['', '1']]);
  });
});

test('an add links and looks up by what was typed, and takes inputs', async () => {
  const [desk, others] = [await deskOf(place), { L: 'CODE,LIST\nD4,8.50\n' }];
  const worksheet = [...show('CODE'), { field: 'START', define: 'N3', input: true }];
  const add = { ...ADD, link, worksheet, calculation: 'PRICE = LIST STOCK = START' };
  const more = { others, inputs: { START: '4' } };
  expect((await desk.apply(add, typed({ CODE: 'D4' }, { CODE: 'E5' }), more)).problems).toEqual([
    { at: 1, code: 'rejected', message: 'No record of L matches its CODE.' },
  ]);
  await desk.apply({ ...add, link: undefined, lookups: [link] }, typed({ CODE: 'D4' }, { CODE: 'E5' }), more);
  expect((await desk.rows()).slice(3)).toEqual([
    ['D4', '', '8.50', '4'],
    ['E5', '', '', '4'],
  ]);
});

test('a delete removes what reaches U, or only the records that are named', async () => {
  const desk = await deskOf(place);
  const cheap = { ...DELETE, logic: 'IF PRICE > 100 THEN REJECT' };
  expect((await desk.form(cheap)).records.map(({ values }) => values.CODE)).toEqual(['A1', 'C3']);
  expect(problemsOf(await desk.apply(cheap, typed({ CODE: 'B2' })))).toEqual([[0, undefined, 'rejected']]);
  expect((await desk.apply(cheap, typed())).receipt.deleted).toBe(0);
  await desk.apply(cheap, typed({ CODE: 'C3' }));
  expect(await column(desk, 0)).toEqual(['A1', 'B2']);
  await desk.apply(cheap);
  expect(await column(desk, 0)).toEqual(['B2']);
});

test('a form has each record once, as stored and in order, also those that the logic would reject', async () => {
  const desk = await deskOf(place);
  const worksheet = show({ field: 'CODE', sort: 'SD1', heading: 'Code' }, 'PRICE', 'QTY', {
    field: 'V',
    define: 'N7.2',
  });
  const edit = {
    ...UPDATE,
    link,
    worksheet,
    calculation: 'V = PRICE * QTY PRICE = 0',
    logic: 'IF PRICE = 0 THEN REJECT',
  };
  const form = await desk.form(edit, { offset: 1, limit: 1 }, { others: { L: 'CODE,QTY\nA1,2\nA1,3\nB2,1\n' } });
  expect(form).toMatchObject({
    count: 2,
    offset: 1,
    records: [{ values: { CODE: 'A1', PRICE: '10.00', QTY: '2', V: '20.00' } }],
  });
  expect(form.fields).toMatchObject([
    { name: 'CODE', heading: 'Code', format: 'A4', required: true, displayOnly: false },
    { name: 'PRICE', displayOnly: false, calculated: true },
    { name: 'QTY', displayOnly: true },
    { name: 'V', displayOnly: true, calculated: true },
  ]);
});

describe('another writer', () => {
  test('makes a conflict of a record that was seen, also if it is deleted or no longer selected', async () => {
    const desk = await deskOf(place);
    const edit = { ...UPDATE, selection: 'PRICE < 999' };
    const records = (await desk.form(edit)).records.map(({ id, stamp }) => ({ id, stamp, values: { NAME: 'Mine' } }));
    await desk.apply(UPDATE, typed({ CODE: 'B2', PRICE: '999' }));
    await desk.apply(DELETE, typed({ CODE: 'C3' }));
    const { outcome, conflicts } = await desk.apply(edit, { records });
    expect([outcome, await column(desk, 1)]).toEqual(['conflicts', ['Rope', 'Anchor']]);
    expect(conflicts).toEqual([
      {
        at: 1,
        id: records[1].id,
        now: { stamp: expect.any(String), values: { CODE: 'B2', NAME: 'Anchor', PRICE: '999.00', STOCK: '1' } },
      },
      { at: 2, id: records[2].id },
    ]);
    await desk.apply(UPDATE, { records: [{ ...records[1], stamp: conflicts[0].now.stamp }] });
    expect(await column(desk, 1)).toEqual(['Rope', 'Mine']);
  });

  test('makes a preview stale', async () => {
    const desk = await deskOf(place);
    const { preview } = await desk.apply(RAISE, { dryRun: true });
    await desk.apply(ADD, typed({ CODE: 'D4', PRICE: '50' }));
    expect(await desk.apply(RAISE, { seen: preview.digest })).toMatchObject({
      outcome: 'stale',
      preview: { count: 2 },
    });
    expect((await column(desk, 2))[0]).toBe('10.00');
  });

  test('loses no update to a job, whose change is worked out again', async () => {
    const [desk, count] = [await deskOf(place), { ...UPDATE, calculation: 'STOCK = STOCK + 1' }];
    const plan = await desk.plan(count);
    await Promise.all([1, 2, 3, 4].map(() => desk.apply(count)));
    expect((await desk.applyPlanned(plan, {})).outcome).toBe('conflicts');
    await desk.applyPlanned(plan, {}, () => desk.plan(count));
    expect(await column(desk, 3)).toEqual(['10', '6', '5']);
  });
});

test("a change that stores the time keeps its preview's clock, for an hour", async () => {
  const [desk, stamp] = [await deskOf(place, ['AT T'], [['']]), { ...UPDATE, calculation: 'AT = *TIMX' }];
  const { digest: seen } = (await desk.apply(stamp, { dryRun: true }, { now: '2026-01-02T10:00:00' })).preview;
  expect((await desk.apply(stamp, { seen }, { now: '2026-01-02T11:00:01' })).outcome).toBe('stale');
  expect((await desk.apply(stamp, { seen }, { now: '2026-01-02T10:05:00' })).outcome).toBe('done');
  expect(await desk.rows()).toEqual([['2026-01-02T10:00:00']]);
});

test('a retry with its key adds, raises and deletes nothing twice, even at the same moment', async () => {
  const desk = await deskOf(place);
  const orders = [
    [ADD, typed({ CODE: 'D4', PRICE: '1' })],
    [RAISE, {}],
    [DELETE, typed({ CODE: 'B2' })],
  ];
  for (const [i, [transaction, order]] of orders.entries()) {
    const send = () => desk.apply(transaction, { ...order, idempotencyKey: `retry-${i}` });
    const receipts = [...(await Promise.all([send(), send()])), await send()].map(({ receipt }) => receipt);
    expect(receipts.filter(({ repeated }) => !repeated)).toHaveLength(1);
  }
  expect(await column(desk, 2)).toEqual(['10.30', '0.10', '1.03']);
  const other = () => desk.apply(ADD, { ...typed({ CODE: 'E5' }), idempotencyKey: 'retry-0' });
  expect(await diagnosticsOf(other)).toMatchObject([{ code: 'key-reused' }]);
});

test('a key that changed nothing still changes nothing once there is something to change', async () => {
  const [desk, order] = [await deskOf(place), { idempotencyKey: 'idle' }];
  const raise = { ...RAISE, selection: "CODE = 'D4'" };
  await desk.apply(raise, order);
  await desk.apply(ADD, typed({ CODE: 'D4', PRICE: '1' }));
  expect((await desk.apply(raise, order)).receipt).toMatchObject({ updated: 0, repeated: true });
});

test('log keeps the change, under the name of its transaction', async () => {
  const desk = await deskOf(place);
  await desk.apply({ ...RAISE, log: true });
  const others = { LOG: { userFile: desk.name, log: true } };
  const { records } = JSON.parse(await desk.render({ file: 'LOG' }, 'json', { others }));
  expect(records).toMatchObject([{ TRANSACTION: 'T', FIELD: 'PRICE', BEFORE: '10.00', AFTER: '10.30' }]);
});
