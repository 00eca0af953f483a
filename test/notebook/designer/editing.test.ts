import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bandsOf, boxesOf, nameOf } from '../../../notebook/designer/bands.ts';
import { Lengths } from '../../../notebook/designer/lengths.ts';
import * as operations from '../../../notebook/designer/operations.ts';
import {
  bandEdits,
  differs,
  resetting,
  setElementKey,
  setLayoutKey,
  settled,
} from '../../../notebook/designer/writing.ts';
import { draftOf } from '../../../notebook/document/draft.ts';
import { edited } from '../../../notebook/document/edits.ts';
import { renameField } from '../../../notebook/document/uses.ts';
import { withSort } from '../../../notebook/document/worksheet.ts';
import { notebookWith } from '../document/drafts.ts';

const { aligned, centred, joined, lineMoved, moved, nudged, pasted, refusal, removed, resized, split } = operations;
const HEAD = 'transactions:\n  - name: T\n    worksheet:\n      - { field: Region, sort: C1 }\n';
const SURVEY = {
  standard: { header: { lines: 2, items: [{ line: '1', column: '1', heading: 'Region', length: '6' }] } },
  lengthOf: ({ text, field }) => (text ?? field).length,
};
const LIST = `layout:
  list:
    - { text: aaa } # first
    - { text: bb }
    - { line: 2, column: 10, text: cccc }
`;

/** A layout, with the items of these one-letter names selected. */
function opened(layout, chosen = '') {
  const text = HEAD + layout.replace(/^(?=.)/gm, '    ');
  const [transaction] = draftOf(text).transactions;
  const all = bandsOf(transaction, SURVEY);
  const bands = operations.withSelection(all, (box) => chosen.includes((box.item.text ?? 'h')[0]));
  const after = (edits) => edited(text, edits).slice(HEAD.length).replace(/^ {4}/gm, '');
  const written = (changed) =>
    after(
      changed.flatMap((band, i) =>
        differs(bands[i], band) ? bandEdits(transaction, bands[i], settled(transaction, bands[i], band, SURVEY)) : [],
      ),
    );
  return { transaction, bands, after, written };
}

/** A band as it would print, with a dot for each blank. */
function picture(bands, id = 'list') {
  const { boxes, lines } = bands.find((band) => band.id === id);
  const rows = Array.from({ length: lines }, () => []);
  for (const { item, line, column, length } of boxes)
    for (let i = 0; i < length; i++) rows[line - 1][column - 1 + i] = (item.text ?? 'h')[0];
  return rows.map((row) => Array.from(row, (letter) => letter ?? '.').join('')).join('|');
}

const at = (line, column, band = 'list') => ({ band, line, column });

describe('operations', () => {
  test.each([
    ['nothing', '', (bands) => bands, 'aaa.bb|.........cccc'],
    ['moving two', 'ab', (bands) => moved(bands, at(1, 1), at(2, 3)), '|..aaa.bb.cccc'],
    ['copying', 'b', (bands) => moved(bands, at(1, 5), at(3, 5), true), 'aaa.bb|.........cccc|....bb'],
    ['deleting, which keeps the lines', 'c', removed, 'aaa.bb|'],
    ['the right edge', 'b', (bands) => resized(bands, 'right', 2), 'aaa.bbbb|.........cccc'],
    ['the left edge', 'c', (bands) => resized(bands, 'left', -2), 'aaa.bb|.......cccccc'],
    ['left edges', 'bc', (bands) => aligned(bands, 'left', 20), 'aaa.bb|....cccc'],
    ['right edges', 'bc', (bands) => aligned(bands, 'right', 20), 'aaa........bb|.........cccc'],
    ['one to the right margin', 'c', (bands) => aligned(bands, 'right', 16), 'aaa.bb|............cccc'],
    ['one line', 'ac', (bands) => aligned(bands, 'top', 20), 'aaa.bb...cccc|'],
    ['even gaps', 'abc', (bands) => aligned(bands, 'spread', 20), 'aaa..bb|.........cccc'],
    ['centring as a whole', 'ab', (bands) => centred(bands, 20, false), '.......aaa.bb|.........cccc'],
    ['centring between neighbours', 'b', (bands) => centred(bands, 13, true), 'aaa....bb|.........cccc'],
    ['a new line', '', (bands) => operations.withLine(bands, 'list', 2), 'aaa.bb||.........cccc'],
    ['deleting a line', '', (bands) => operations.withoutLine(bands, at(1, 1)), '.........cccc'],
    ['moving a line', '', (bands) => lineMoved(bands, at(1, 1), 1), '.........cccc|aaa.bb'],
    ['splitting', '', (bands) => split(bands, at(1, 4)), 'aaa|....bb|.........cccc'],
    ['joining', '', (bands) => joined(bands, at(1, 1)), 'aaa.bb...cccc'],
    ['joining what would clash', 'c', (bands) => joined(moved(bands, at(2, 10), at(2, 2)), at(1, 1)), 'aaa.bb.cccc'],
  ])('%s', (_, chosen, change, expected) => {
    const { bands } = opened(LIST, chosen);
    expect(picture(change(bands))).toBe(expected);
    expect(refusal(bands, change(bands))).toBeUndefined();
  });

  test('an item goes into another band by a drag or by the arrows', () => {
    const { bands } = opened(LIST, 'b');
    for (const after of [moved(bands, at(1, 5), at(2, 5, 'header')), nudged(bands, -1, 0)])
      expect([picture(after, 'header'), picture(after)]).toEqual(['hhhhhh|....bb', 'aaa|.........cccc']);
  });

  test('a selection in two bands moves within each', () => {
    const after = moved(opened(LIST, 'hb').bands, at(1, 1), at(2, 3, 'header'));
    expect([picture(after, 'header'), picture(after)]).toEqual(['..hhhhhh|', 'aaa...bb|.........cccc']);
  });

  test('pasting finds room on the line, or else below', () => {
    const { bands } = opened(LIST);
    const boxes = boxesOf([{ text: 'xxxx' }], SURVEY);
    expect(picture(pasted(bands, at(1, 2), boxes, 20))).toBe('aaa.bb.xxxx|.........cccc');
    expect(picture(pasted(bands, at(1, 2), boxes, 9))).toBe('aaa.bb|.xxxx....cccc');
  });

  test('a refusal gives its reason', () => {
    const { bands } = opened(LIST, 'a');
    expect(refusal(bands, nudged(bands, 0, 1))).toBeUndefined();
    expect(refusal(bands, nudged(bands, 0, 2))).toBe('“aaa” would overlap “bb” on line 1 of List.');
    expect(refusal(bands, nudged(bands, 0, -1))).toBe('“aaa” would pass the left margin.');
    expect(refusal(bands, nudged(bands, 0, 18), 20)).toMatch(/right margin: a line has 20 characters/);
    expect(refusal(bands, resized(bands, 'right', -3))).toMatch(/cannot be any smaller/);
  });

  test('a logo is in the way on all its lines', () => {
    const { bands } = opened('layout: { list: [{ logo: a.png, text: l, length: 5 }, { line: 4, text: a }] }\n', 'a');
    expect(refusal(bands, nudged(bands, -1, 0))).toMatch(/overlap .* on line 3/);
  });

  test('an overlap that the file has can be mended step by step', () => {
    const { bands } = opened('layout: { list: [{ text: aaaa }, { column: 1, text: bb }] }\n', 'b');
    expect(refusal(bands, nudged(bands, 0, 1))).toBeUndefined();
  });
});

describe('writing', () => {
  test('comments stay, and places are written once an item moves', () => {
    const { bands, written } = opened(LIST, 'a');
    const bold = operations.changed(bands, (box) => ({ ...box, item: { ...box.item, bold: 'true' } }));
    expect(written(bold)).toBe(LIST.replace('aaa', 'aaa, bold: true'));
    expect(written(moved(bands, at(1, 1), at(2, 1)))).toBe(`layout:
  list:
    - { line: 1, column: 5, text: bb }
    - { line: 2, column: 1, text: aaa } # first
    - { line: 2, column: 10, text: cccc }
`);
  });

  test('the first touch writes the standard items, and resetting takes them out', () => {
    const { bands, written } = opened('layout: ledger\n', 'h');
    const text = written(nudged(bands, 0, 1));
    expect(text).toBe(`layout:
  look: ledger
  header:
    lines: 2
    items:
      - { line: 1, column: 2, heading: Region, length: 6 }
`);
    const again = opened(text);
    expect(again.after(resetting(again.transaction, again.bands[0], false))).toBe('layout:\n  look: ledger\n');
  });

  test('an element is a bare list until it has another key', () => {
    const { transaction, after } = opened(LIST);
    const ruled = opened(after(setElementKey(transaction, 'list', 'newPageAfter', 'true')));
    expect(ruled.after([])).toMatch(/list:\n {4}newPageAfter: true\n {4}items:\n {6}- \{ text: aaa \} # first/);
    expect(ruled.after(setElementKey(ruled.transaction, 'list', 'newPageAfter', undefined))).toBe(LIST);
    expect(ruled.after(resetting(ruled.transaction, ruled.bands[1], false))).toBe(
      'layout:\n  list:\n    newPageAfter: true\n',
    );
  });

  test('a look alone is one word, and an emptied element prints nothing', () => {
    const plain = opened('', 'h');
    expect(plain.after(setLayoutKey(plain.transaction, 'look', 'ledger'))).toBe('layout: ledger\n');
    expect(plain.written(removed(plain.bands).map((band) => ({ ...band, lines: 0 })))).toBe('layout:\n  header: []\n');
  });

  test('a text with line breaks and a condition stay on the line of their item', () => {
    const { bands, written } = opened('layout:\n  list:\n    - { text: a }\n', 'a');
    const keys = { text: 'a, {B}\nc', when: [{ if: 'B < 0', color: '#aa0000' }] };
    expect(written(operations.changed(bands, (box) => ({ ...box, item: keys })))).toBe(
      'layout:\n  list:\n    - { line: 1, column: 1, text: "a, {B}\\nc", length: 1, when: [{ if: B < 0, color: "#aa0000" }] }\n',
    );
  });

  test('after any steps, the file reads back as the bands were, without an overlap', () => {
    const small = fc.integer({ min: -4, max: 4 });
    const steps = [
      (bands, a, b) => nudged(bands, Math.sign(a), b),
      (bands, a, b) => moved(bands, at(1, 1), at(1 + Math.abs(a), 1 + b, a % 2 ? 'header' : 'list'), b > 2),
      (bands, a, b) => resized(bands, a < 0 ? 'left' : 'right', b),
      (bands, _, b) => split(bands, at(1, 5 + b)),
      (bands) => joined(bands, at(1, 1)),
      (bands) => removed(bands),
      (bands, a, b) => pasted(bands, at(1 + Math.abs(a), 5 + b), boxesOf([{ text: 'aa' }], SURVEY), 20),
    ];
    const step = fc.tuple(fc.constantFrom(...steps), fc.constantFrom('a', 'b', 'ac', 'hb', 'abc'), small, small);
    const holds = (sequence) => {
      let text = LIST;
      for (const [change, chosen, a, b] of sequence) {
        const { bands, written } = opened(text, chosen);
        if (!bands.some(({ boxes }) => boxes.some(({ selected }) => selected))) continue;
        const after = change(bands, a, b);
        if (refusal(bands, after)) continue;
        const read = opened((text = written(after))).bands;
        for (const { id, boxes } of read) {
          expect(picture(read, id)).toBe(picture(after, id));
          expect(picture(read, id).replace(/[.|]/g, '')).toHaveLength(boxes.reduce((sum, box) => sum + box.length, 0));
        }
      }
    };
    fc.assert(fc.property(fc.array(step, { maxLength: 8 }), holds), { seed: 10, numRuns: 80 });
  });
});

describe('with the worksheet', () => {
  const rows = ['field: Region, sort: C1', 'field: Item, sort: C2', 'field: NET, define: N5.2'];

  test('renaming a field renames it in items, texts and conditions', () => {
    const layout = {
      list: [{ field: 'NET', when: [{ if: 'NET < 0', color: 'red' }] }],
      footers: { 1: { items: [{ text: 'Due {SUM(NET):ZZ9}' }, { heading: 'net' }] } },
    };
    const { transaction, fields, after } = notebookWith(rows, { layout });
    expect(after(renameField(transaction, fields, fields.find('NET'), 'DUE')).transaction.layout).toEqual({
      list: [{ field: 'DUE', when: [{ if: 'DUE < 0', color: 'red' }] }],
      footers: { 1: { items: [{ text: 'Due {SUM(DUE):ZZ9}' }, { heading: 'DUE' }] } },
    });
  });

  test('a group’s elements follow its field to another level, and go with its break', () => {
    const layout = { carryForward: 2, headers: { 1: [{ field: 'Region' }], 2: [{ field: 'Item' }] } };
    const { transaction, after } = notebookWith(rows, { layout });
    const swapped = after(withSort(transaction, transaction.rows[1], { control: true, descending: false, level: 1 }));
    const bands = bandsOf(swapped.transaction, { ...SURVEY, standard: {} });
    expect(bands.map(({ label, boxes }) => [label, nameOf(boxes[0])])).toEqual([
      ['Header of Item', 'Item'],
      ['Header of Region', 'Region'],
    ]);
    expect(after(withSort(transaction, transaction.rows[0])).transaction.layout).toEqual({
      carryForward: '1',
      headers: { 1: [{ field: 'Item' }] },
    });
  });

  test('a new item gets room for its longest value', () => {
    const { transaction, fields } = notebookWith(rows);
    const lengths = new Lengths(transaction, fields);
    expect(lengths.of({ field: 'NET' })).toBe('-99,999.99'.length);
    expect(lengths.of({ field: 'NET', function: 'SUM' })).toBe('-9,999,999.99'.length);
    expect(lengths.of({ text: '東京 {Region}' })).toBe(10);
    expect(lengths.of({ field: '*DATX', mask: 'ZD L(9) YYYY' })).toBe('30 September 2026'.length);
  });
});
