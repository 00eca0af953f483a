import { describe, expect, test } from 'vitest';
import {
  addPrinted,
  allFields,
  clearNumbers,
  functionsValue,
  moveRow,
  numberAll,
  releaseUnused,
  removeRows,
  withoutSorts,
  withSequence,
  withSort,
} from '../../../notebook/document/worksheet.ts';
import { notebookWith } from './drafts.ts';

const numbered = (...codes) => notebookWith(codes.map((code, i) => `field: F${i}${code ? `, seq: ${code}` : ''}`));

describe('columns', () => {
  test.each([
    ['a taken column moves right, up to the first gap', ['1', '2', '4', ''], '1', ['2', '3', '4', '1']],
    ['a stack moves as one', ['1A', '1B', '2', ''], '1', ['2A', '2B', '3', '1']],
    ['a free place in a stack moves nothing', ['1', '2', '3', ''], ' 2b', ['1', '2', '3', '2B']],
    ['T alone is the next line', ['1', 'T1', '2', ''], 't', ['1', 'T1', '2', 'T2']],
    ['a wrong code is kept, to be mended', ['1', '2', '3', ''], 'x?', ['1', '2', '3', 'X?']],
  ])('%s', (_, before, typed, expected) => {
    const { transaction, rows, after } = numbered(...before);
    expect(after(withSequence(transaction, rows[3], typed)).column('seq')).toEqual(expected);
  });

  test.each([
    ['a column follows its row', ['1', '2', '3'], 2, 0, ['F2 1', 'F0 2', 'F1 3']],
    ['what is stacked in it comes along', ['1', '1B', '2'], 0, 2, ['F1 2B', 'F2 1', 'F0 2']],
    ['and stays with a column that makes way', ['1A', '1B', '2'], 2, 0, ['F2 1', 'F0 2A', 'F1 2B']],
    ['a line of its own keeps its place', ['1', '2', 'T1'], 2, 0, ['F2 T1', 'F0 1', 'F1 2']],
  ])('moving: %s', (_, before, from, to, expected) => {
    const { transaction, after } = numbered(...before);
    expect(after(moveRow(transaction, from, to)).rows.map(({ field, keys }) => `${field} ${keys.seq}`)).toEqual(
      expected,
    );
  });

  test('numbering all passes over inputs, and clearing leaves none', () => {
    const { transaction, after } = notebookWith([
      'field: Item, seq: 5',
      'field: X, define: D, input: true',
      'field: Region',
    ]);
    expect(after(numberAll(transaction)).column('seq')).toEqual(['1', undefined, '2']);
    expect(after(clearNumbers(transaction)).column('seq')).toEqual([undefined, undefined, undefined]);
  });

  test('a new user field does not become the only column of a report that prints everything', () => {
    const added = ({ transaction, after }) =>
      after(addPrinted(transaction, [{ field: 'X', define: 'N3' }])).column('seq');
    expect(added(numbered(''))).toEqual([undefined, undefined]);
    expect(added(numbered('4'))).toEqual(['4', '5']);
  });
});

describe('levels', () => {
  const { transaction, rows, after } = notebookWith([
    'field: Region, sort: C1, breakOn: 2',
    'field: Item, sort: CD2',
    'field: Unit Price, sort: S3',
    'field: Quantity, functions: { 1: [MAX], 2: [SUM], grand: [AVG] }',
  ]);

  test('a new break goes before the sorts', () => {
    const changed = after(withSort(transaction, rows[3], { control: true, descending: false }));
    expect(changed.column('sort')).toEqual(['C1', 'CD2', 'S4', 'C3']);
  });

  test('functions stay with their control field when levels change places', () => {
    const changed = after(withSort(transaction, rows[1], { control: true, descending: true, level: 1 }));
    expect(changed.column('sort')).toEqual(['C2', 'CD1', 'S3', undefined]);
    expect(changed.rows[3].functions).toEqual({ 1: ['SUM'], 2: ['MAX'], grand: ['AVG'] });
  });

  test('a break that becomes a sort loses its part of the value', () => {
    expect(after(withSort(transaction, rows[0], { control: false, descending: false })).rows[0].keys).toEqual({
      field: 'Region',
      sort: 'S3',
    });
  });

  test('removing a row closes the gap in the levels', () => {
    const changed = after(removeRows(transaction, [rows[0]]));
    expect(changed.column('sort')).toEqual(['CD1', 'S2', undefined]);
    expect(changed.rows[2].functions).toEqual({ 1: ['SUM'], grand: ['AVG'] });
  });

  test('so does clearing several', () => {
    expect(after(withoutSorts(transaction, rows.slice(0, 2))).column('sort')).toEqual([
      undefined,
      undefined,
      'S1',
      undefined,
    ]);
  });

  test('functions are written the shortest way', () => {
    const value = (first, grand) => functionsValue(Object.entries({ 1: first, grand }));
    expect(value([], [])).toBeUndefined();
    expect(value(['SUM'], ['SUM'])).toEqual(['SUM']);
    expect(value([], ['SUM'])).toEqual({ grand: ['SUM'] });
  });
});

test('all fields adds each missing one once, qualified where two files have it', () => {
  const { transaction, fields, after } = notebookWith(['field: region'], {
    link: { file: 'ITEMS', from: 'Item', to: 'Item' },
  });
  expect(after(allFields(transaction, fields)).column('field')).toEqual([
    'region',
    'Item',
    'SALES.Unit Price',
    'Quantity',
    'ITEMS.Unit Price',
    'Colour',
  ]);
});

test('release keeps the rows that print, sort, total or define something in use', () => {
  const { transaction, fields, after } = notebookWith(
    [
      'field: Region',
      'field: Item, sort: S1',
      'field: Quantity, functions: [SUM]',
      'field: X, define: N3',
      'field: Y, define: N3',
    ],
    { calculation: 'Y = 1' },
  );
  expect(after(releaseUnused(transaction, fields)).column('field')).toEqual(['Item', 'Quantity', 'Y']);
});
