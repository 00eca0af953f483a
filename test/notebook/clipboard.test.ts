import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsText, readCells } from '../../notebook/maintenance/clipboard.ts';

test.each([
  [
    'a\tb\r\nc\t\r\n',
    [
      ['a', 'b'],
      ['c', ''],
    ],
  ],
  ['"two\nlines"\t"say ""so"""', [['two\nlines', 'say "so"']]],
  ['"Best" tea\t12"\n"open', [['"Best" tea', '12"'], ['"open']]],
  ['a\n\nb', [['a'], [''], ['b']]],
])('reads %j as a spreadsheet meant it', (text, cells) => {
  expect(readCells(text)).toEqual(cells);
});

test('what is copied is pasted the same', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', ' '), maxLength: 4 });
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(rows, (cells) => void expect(readCells(cellsText(cells))).toEqual(cells)),
    { seed: 8, numRuns: 300 },
  );
});
