import { expect, test } from 'vitest';
import { parseFormat, vectorOf } from '../../core/index.ts';
import { guessesOf } from '../../notebook/cells/file-guesses.ts';
import { stem } from '../../notebook/document/additions.ts';
import { draftOf } from '../../notebook/document/draft.ts';
import { formatAsBefore, renameMissing } from '../../notebook/document/drift.ts';
import { edited } from '../../notebook/document/edits.ts';
import { marksOf } from '../../notebook/document/fields.ts';
import { gridTexts } from '../../notebook/engine/grid-texts.ts';

test('a rename keeps each use on its own file, where the new name is also in another', () => {
  const notebook = (name, written, key) => `fanfold: 1
files:
  A: { path: a.csv, remembered: { ${key}: N1, ${name}: A5 } }
  B: { path: b.csv, remembered: { Id: N1 } }
transactions:
  - name: T
    file: A
    lookups:
      - { file: B, from: ${key}, to: Id }
    worksheet:
      - { field: ${written}, seq: 1 }
      - { field: B.City, seq: 2 }
      - { field: Initial, define: A1, of: ${written} }
    selection: ${written} = 'Town'
`;
  const names = { A: ['Number', 'City'], B: ['Id', 'City'] };
  const describe = (file) => ({ fields: names[file].map((name) => ({ name, format: 'A5' })) });
  const renamed = (text, field, name) =>
    edited(text, renameMissing(draftOf(text), describe, { file: 'A', field, uses: [] }, name));
  const once = renamed(notebook('Town', 'Town', 'Id'), 'Town', 'City');
  expect(renamed(once, 'Id', 'Number')).toBe(notebook('City', 'A.City', 'Number'));
});

test.each([
  ['A5', 'N5', 'A'],
  ['N2.2', 'N11.1', 'N11.2'],
  ['D', 'A10', 'D'],
  ['A5', 'A5*', undefined],
])('what was %s and is %s is declared as %s', (was, now, format) => expect(formatAsBefore({ was, now })).toBe(format));

test('the guesses to overrule follow what the reader found', () => {
  const keys = (found) => guessesOf({}, found).map(({ key }) => key);
  expect(keys({ detected: { type: 'xlsx', sheet: 'A', header: true } })).toEqual([
    'sheet',
    'range',
    'header',
    'skip',
    'footer',
    'decimal',
    'dates',
  ]);
  const [table] = guessesOf({}, { detected: { type: 'sqlite' }, choices: { table: ['a', 'b'] } });
  expect([table.key, table.choices.map(([value]) => value)]).toEqual(['table', ['a', 'b']]);
  expect(keys(undefined)).toEqual(expect.arrayContaining(['table', 'sheet', 'encoding']));
});

test('a grid shows every occurrence', () => {
  const format = parseFormat('A1');
  const values = { format, vector: vectorOf(['a', 'b', 'c'], format) };
  const columns = [[Int32Array.of(0, 0, 3)], [Int32Array.of(0, 2, 2), Int32Array.of(0, 2, 3)]].map((offsets) => ({
    ...values,
    offsets,
  }));
  expect(gridTexts(columns, 2)).toEqual([
    ['', 'a, b | c'],
    ['a | b | c', ''],
  ]);
});

test('the DB column marks keys, dimensions and levels', () => {
  expect(marksOf({ key: true, dimensions: 2, groups: [{ name: 'G', periodic: true }] })).toBe('K**·2');
});

test('a packed file is named without both extensions', () => expect(stem('in/orders.csv.gz')).toBe('orders'));
