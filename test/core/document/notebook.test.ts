import { describe, expect, test } from 'vitest';
import { notebookJsonSchema, parseNotebook } from '../../../core/index.ts';
import * as fanfold from '../../../server/index.ts';
import { unmarked, withPosition } from '../marked.ts';

const HEAD = 'fanfold: 1\nfiles:\n  F: { csv: "X,NAME\\n1,a\\n" }\ntransactions:\n  - name: T\n    file: F\n';
const inTransaction = (text) => HEAD + text.replace(/^/gm, '    ');
const faults = (text) => parseNotebook(text, 'n').diagnostics;

test('a value keeps the characters that were typed', () => {
  const text = inTransaction(
    'worksheet:\n- { field: 010, mask: 999.90, default: 007, heading: no, seq: 2a }\n- { field: true, default: 2024-01-01, heading: 1e3, mask: 0x10 }',
  );
  expect(parseNotebook(text, 'n').notebook.document.transactions[0].worksheet).toEqual([
    { field: '010', mask: '999.90', default: '007', heading: 'no', seq: { ownLine: false, number: 2, stack: 0 } },
    { field: 'true', default: '2024-01-01', heading: '1e3', mask: '0x10' },
  ]);
});

test('an alias repeats a value, and a byte order mark is passed over', () => {
  const { document } = parseNotebook('\ufefffanfold: 1\ntitle: &t Sales\nnote: *t\n', 'n').notebook;
  expect(document.note).toBe('Sales');
});

test('the JSON Schema refuses unknown keys and takes a mask that YAML reads as a number', () => {
  const row = notebookJsonSchema().properties.transactions.items.properties.worksheet.items;
  expect(row).toMatchObject({
    additionalProperties: false,
    properties: { mask: { type: expect.arrayContaining(['number']) } },
  });
});

describe('the shape', () => {
  test.each([
    ['«selecton»: X = 1', 'unknown-key', 'selection'],
    ['«where»: X = 1', 'unknown-key', 'selection'],
    ['worksheet: [{ «feild»: X }]', 'unknown-key', 'field'],
    ['worksheet: [«X»]', 'wrong-type', '{ field: "X", seq: 1 }'],
    ['worksheet: [«{ seq: 1 }»]', 'missing-key', undefined],
    ['worksheet: [{ field: X, sort: «desc» }]', 'bad-value', 'SD1'],
    ['worksheet: [{ field: X, seq: «0» }]', 'bad-value', undefined],
    ['worksheet: [{ field: X, define: «date» }]', 'bad-value', 'D'],
    ['worksheet: [{ field: X, input: «yes» }]', 'bad-value', 'true'],
    ['worksheet: [{ field: X, functions: «SUM» }]', 'wrong-type', '[SUM]'],
    ['worksheet: [{ field: X, functions: { grand: [«COUNT»] } }]', 'bad-value', 'CNT'],
    ['worksheet: [{ field: X, mask: «*ZZ9» }]', 'yaml', '"*ZZ9"'],
    ['worksheet: [{ field: X, occurrences: «*» }]', 'yaml', '"*"'],
    ['options: { limit: «-1» }', 'bad-value', undefined],
    ['type: «lst»', 'bad-value', 'list'],
    ['«file»: F', 'duplicate-key', undefined],
    ['maintenance: «ad»', 'bad-value', 'add'],
    ['options: { sequence: «SC» }', 'bad-value', 'SCFLAU'],
    ['options: { sequence: «FCCLASU» }', 'bad-value', 'FCLASU'],
    ['options: { sequence: «CFXLASU» }', 'bad-value', 'CFLASU'],
    ['options: { flatten: «befor» }', 'bad-value', 'before'],
    ['worksheet: [{ field: X, occurrences: «0» }]', 'bad-value', undefined],
    ['worksheet: [{ field: X, occurrences: «3:2» }]', 'bad-value', undefined],
    ['worksheet: [{ field: X, arithmetic: «1+» }]', 'bad-value', undefined],
    ['link: { file: F, from: X, to: X, positions: [«0», 2] }', 'bad-value', undefined],
  ])('%s', (marked, code, fix) => {
    const text = inTransaction(unmarked(marked));
    expect(faults(text).map((each) => [withPosition(text, each), each.code, each.fix])).toEqual([
      [inTransaction(marked), code, fix],
    ]);
  });

  test('a comma that splits a mask is explained', () => {
    expect(faults(inTransaction('worksheet: [{ field: X, mask: ZZ,ZZ9.99 }]'))[0].message).toContain('double quotes');
  });

  test.each([
    ['', 'fanfold: 1'],
    ['fanfold: 2\nnew: key', 'newer release'],
    ['fanfold: 1\n---\nfanfold: 1', 'one YAML document'],
    ['fanfold: 1\nfiles: { a b: x.csv, A-B: y.csv }', 'already a file'],
    ['fanfold: 1\nfiles: { A: { path: x, csv: y } }', 'keep one'],
    ['fanfold: 1\nfiles: { __proto__: x }', 'cannot be a key'],
    ['fanfold: 1\ntitle: a: b', 'double quotes'],
  ])('%j is refused', (text, words) => {
    expect(faults(text).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });
});

describe('limits', () => {
  const doubling = Array.from({ length: 25 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n');

  test.each([
    ['brackets', `note: ${'['.repeat(5000)}${']'.repeat(5000)}`, 'nesting'],
    ['block lists', `note:\n  ${'- '.repeat(5000)}x`, 'nesting'],
    ['an alias inside its anchor', 'note: &a [*a]', 'nesting'],
    ['aliases that double', `a0: &a0 x\n${doubling}`, 'values'],
    ['many aliases', `title: &a x\nnote: [${'*a, '.repeat(1001)}]`, 'aliases'],
  ])('%s', (_, text, words) => {
    expect(faults(`fanfold: 1\n${text}`)).toMatchObject([{ code: 'limit', message: expect.stringContaining(words) }]);
  });
});

describe("a fault in an editor has its place in the notebook's text", () => {
  test.each(
    [
      'selection: X = 1 AND «NAEM» = EMPTY',
      'selection: X = 1\n  AND   «NAEM» = EMPTY',
      "selection: 'NAME = ''it''''s'' OR «NAEM» = EMPTY'",
      'selection: "NAME = \'\\u00e9\\t\' OR\\n\\"NAME\\" = «NAEM»"',
      'selection: "NAME = \'\\U0001F600\' OR «NAEM» = EMPTY"',
      'selection: "X = 1 \\\n  OR «NAEM» = EMPTY"',
      'selection: "X = «\\"NAEM\\"»"',
      'calculation: | # X = 3\n  X = 1\n\n    X = «NAEM» + 1\n',
      'selection: >-\n  X = 1\n  OR X = 2\n\n  OR «NAEM» = EMPTY\n',
      'note: &s X = «NAEM»\nselection: *s',
    ]
      .map(inTransaction)
      .concat(
        inTransaction('calculation: |\n  X = 1\n  X = «NAEM»').replaceAll('\n', '\r\n'),
        JSON.stringify(
          {
            fanfold: 1,
            files: { F: { csv: 'X\n1\n' } },
            transactions: [{ name: 'T', file: 'F', calculation: 'X = "X"\nX = «NAEM»' }],
          },
          null,
          2,
        ),
      ),
  )('case %#', async (marked) => {
    const text = unmarked(marked);
    const found = await fanfold.checkNotebook(fanfold.parseNotebook(text));
    expect(found.map((each) => withPosition(text, each))).toEqual([marked]);
  });
});
