import { describe, expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';

const FILES = { F: 'ID,QTY\n1,7\n2,2\n3,12\n4,5\n', BAND: 'LOW,LABEL\n0,few\n5,some\n5,more\n' };
const BAND = { file: 'BAND', from: 'STEP', to: 'LOW' };
const STEP = { field: 'STEP', define: 'N3' };
const stepped = { calculation: 'STEP = INT(QTY / 5) * 5', lookups: [BAND], worksheet: show('LABEL', STEP) };
const lines = async (transaction, sequence) =>
  (await rows(FILES, { ...transaction, options: { sequence } })).map((row) =>
    row.map((value) => value ?? '-').join(' '),
  );

test.each([
  ['FCLASU', ['2 9', '5 26', '7 7', '12 21']],
  ['FSCLAU', ['2 2', '5 7', '7 14', '12 26']],
  ['s f c l a u', ['2 2', '5 7', '7 14', '12 26']],
])('a balance under %s', async (sequence, expected) => {
  const worksheet = show({ field: 'QTY', sort: 'S1' }, { field: 'SUM', define: 'N5', carry: true });
  expect(await lines({ worksheet, calculation: 'SUM = SUM + QTY' }, sequence)).toEqual(expected);
});

test('logic before the calculation leaves rejected records out of a balance and a share', async () => {
  const worksheet = show({ field: 'SUM', define: 'N5', carry: true }, { field: 'SHARE', define: 'N3' });
  const transaction = {
    worksheet,
    calculation: 'SUM = SUM + QTY  SHARE = PERCENT(QTY)',
    logic: 'IF QTY > 10 THEN REJECT',
  };
  expect(await lines(transaction, 'FLCASU')).toEqual(['7 50', '9 14', '14 35']);
});

test('STOP after the sort ends the sorted records', async () => {
  const transaction = { worksheet: show({ field: 'QTY', sort: 'S1' }), logic: 'IF QTY > 5 THEN STOP' };
  expect(await lines(transaction, 'SFCLAU')).toEqual(['2', '5']);
});

describe('a lookup from a calculated field', () => {
  test.each([
    [{}, ['some 5', 'few 0', '- 10', 'some 5']],
    [{ required: true }, ['some 5', 'few 0', 'some 5']],
    [{ many: true }, ['some 5', 'more 5', 'few 0', '- 10', 'some 5', 'more 5']],
  ])('%j', async (flags, expected) => {
    expect(await lines({ ...stepped, lookups: [{ ...BAND, ...flags }] }, 'CFLASU')).toEqual(expected);
  });

  test('each match starts from what the record had, and a STOP comes before the next record is calculated', async () => {
    const transaction = {
      ...stepped,
      lookups: [{ ...BAND, many: true }],
      calculation: 'STEP = INT(QTY / 5) * 5 + 1000 * INT(QTY / 12)',
      logic: "IF ID = 2 THEN STOP  IF LABEL NE EMPTY THEN STEP = STEP + 1  LABEL = LABEL | '!'",
    };
    expect(await lines(transaction, 'CFLASU')).toEqual(['some! 6', 'more! 6']);
  });

  test('a share counts each match', async () => {
    const worksheet = [...show({ field: 'SHARE', define: 'N3' }), STEP];
    const transaction = {
      ...stepped,
      worksheet,
      lookups: [{ ...BAND, many: true, required: true }],
      logic: 'IF ID > 0 THEN SHARE = PERCENT(LOW)',
    };
    expect(await lines(transaction, 'CFLASU')).toEqual(['25', '25', '0', '25', '25']);
  });
});

test.each([
  [stepped, 'FCLASU', 'calculated-field', 'lookups.0.from'],
  [{ ...stepped, selection: "LABEL = 'few'" }, 'CFLASU', 'calculated-field', 'lookups.0.from'],
  [{ ...stepped, lookups: undefined, link: BAND }, 'CFLASU', 'calculated-field', 'link.from'],
  [{ ...stepped, logic: "IF LABEL = 'few' THEN REJECT" }, 'CLFASU', 'bad-sequence', 'logic'],
  [{ ...stepped, worksheet: show({ field: 'LABEL', sort: 'S1' }, STEP) }, 'CSFLAU', 'bad-sequence', 'worksheet.0.sort'],
])('a stage that needs a later one is refused: %#', async (transaction, sequence, code, place) => {
  const faults = await faultsOf(FILES, { ...transaction, options: { sequence } });
  expect(faults.map((each) => [each.code, each.path.slice(2).join('.')])).toEqual([[code, place]]);
});

test('sorting by a field before it is calculated warns', async () => {
  const transaction = {
    calculation: 'STEP = QTY',
    worksheet: show({ ...STEP, sort: 'S1' }),
    options: { sequence: 'SFCLAU' },
  };
  expect((await json(FILES, transaction)).warnings.map(({ code }) => code)).toEqual(['sorted-early']);
});

describe('interfield arithmetic', () => {
  const marked = (marks) =>
    show(
      ...Object.entries(marks).map(([field, arithmetic]) => ({
        field,
        arithmetic,
        define: field === 'R' ? 'N5.1' : undefined,
      })),
    );

  test.each([
    [{ ID: '+', QTY: '+=' }, '1 8'],
    [{ ID: '-', QTY: '+', R: '=' }, '1 7 6.0'],
    [{ ID: '*', QTY: '/', R: '=' }, '1 7 0.1'],
    [{ R: '=2 +1', ID: '+2 =1', QTY: '+1 *2' }, '49.0 7 7'],
  ])('%j', async (marks, first) => {
    expect((await lines({ worksheet: marked(marks) }))[0]).toBe(first);
  });

  test('runs at its place in the sequence', async () => {
    const transaction = { worksheet: marked({ ID: '+', QTY: '+=' }), calculation: 'QTY = QTY * 10' };
    expect([(await lines(transaction))[0], (await lines(transaction, 'AFCLSU'))[0]]).toEqual(['1 71', '1 80']);
  });

  test.each([
    [{ ID: '+' }, 'no result'],
    [{ ID: '=' }, 'no operand'],
    [{ ID: '+=', QTY: '=' }, 'two results'],
    [{ ID: '/=' }, 'nothing to divide'],
  ])('%j is refused', async (marks, words) => {
    const [{ message, path }] = await faultsOf(FILES, { worksheet: marked(marks) });
    expect([message, path.at(-1)]).toEqual([expect.stringContaining(words), 'arithmetic']);
  });

  test('a text is no operand', async () => {
    const [{ code, message, fix }] = await faultsOf(FILES.BAND, { worksheet: marked({ LABEL: '+', LOW: '+=' }) });
    expect([code, message, fix]).toEqual(['type-mismatch', expect.stringContaining('In LOW = LABEL + LOW'), undefined]);
  });
});
