import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseNotebook } from '../../../core/index.ts';
import { draftOf, valueAt } from '../../../notebook/document/draft.ts';
import { edited, set } from '../../../notebook/document/edits.ts';

const TEXT = `# For the monthly meeting
fanfold: 1
title: Sales # not final
files:
  SALES: sales.csv
transactions:
  - file: SALES
    name: T
    worksheet:
      # The key
      - { field: Code, seq: 1 }
      - { field: LIMIT, define: N3.2, default: 999.90 }
      - { field: AGENT, define: A3, default: 007, functions: [MIN, MAX] }
    selection: |
      Code > 1
        AND Code < 9
`;
const T = ['transactions', 0];
const ROWS = [...T, 'worksheet'];
const read = (text, path) => valueAt(draftOf(text).tree, path);

describe('an edit changes only its own place', () => {
  test('comments, the order of keys, blocks and the spelling of numbers stay', () => {
    expect(edited(TEXT, [set(['title'], 'Costs')])).toBe(TEXT.replace('Sales #', 'Costs #'));
  });

  test.each(['007', '999.90', '1e3', 'true', '2026-01-31'])('%s is written as it was typed', (value) => {
    expect(edited(TEXT, [set([...ROWS, 0, 'heading'], value)])).toContain(`{ field: Code, seq: 1, heading: ${value} }`);
  });

  test('a block stays a block, and several lines become one', () => {
    const text = edited(TEXT, [set([...T, 'selection'], 'Code = 2\n'), set([...T, 'logic'], 'IF A = 1\nTHEN REJECT')]);
    expect(text).toContain('    selection: |\n      Code = 2\n    logic: |-\n      IF A = 1\n      THEN REJECT\n');
  });

  test('a new key takes its usual place', () => {
    const text = edited(TEXT, [set([...ROWS, 2, 'seq'], 2), set(['note'], 'Hello')]);
    expect(text).toContain('default: 007, seq: 2, functions');
    expect(text).toContain('note: Hello\nfiles:');
  });

  test('rows are inserted, moved and removed', () => {
    const text = edited(TEXT, [
      { op: 'insert', path: [...ROWS, 1], value: { field: 'New' } },
      { op: 'move', path: [...ROWS, 3], to: 1 },
      set([...ROWS, 3], undefined),
    ]);
    expect(read(text, ROWS).map(({ field }) => field)).toEqual(['Code', 'AGENT', 'New']);
    expect(text).toContain('# The key');
  });

  test('a key is renamed where it stands', () => {
    expect(edited(TEXT, [{ op: 'rename', path: ['files', 'SALES'], to: 'S' }])).toBe(TEXT.replace('SALES:', 'S:'));
  });

  test('setting and clearing leaves no empty mapping behind', () => {
    const paths = [
      [...T, 'options', 'paper'],
      ['files', 'SALES', 'skip'],
    ];
    const changed = edited(
      TEXT,
      paths.map((path) => set(path, '3')),
    );
    expect(read(changed, ['files', 'SALES'])).toEqual({ path: 'sales.csv', skip: '3' });
    expect(
      edited(
        changed,
        paths.map((path) => set(path, undefined)),
      ),
    ).toBe(TEXT);
  });

  test('moving what is not there moves nothing else', () => {
    expect(edited(TEXT, [{ op: 'move', path: [...ROWS, 7], to: 0 }])).toBe(TEXT);
  });

  test('a name that every object inherits is an ordinary key', () => {
    expect(read(TEXT, ['files', 'constructor'])).toBeUndefined();
    expect(read(edited(TEXT, [set(['files', 'constructor'], 'c.csv')]), ['files', 'constructor'])).toBe('c.csv');
  });
});

describe('other ways to write a notebook', () => {
  test('JSON keeps its values', () => {
    const { tree } = draftOf(TEXT);
    const text = edited(JSON.stringify(tree, null, 2), [set([...T, 'logic'], 'IF A = 1, [b]\nTHEN REJECT')]);
    tree.transactions[0].logic = 'IF A = 1, [b]\nTHEN REJECT';
    expect(draftOf(text).tree).toEqual(tree);
  });

  test('CRLF stays CRLF', () => {
    const crlf = TEXT.replaceAll('\n', '\r\n');
    expect(edited(crlf, [set(['title'], 'Costs')])).toBe(crlf.replace('Sales #', 'Costs #'));
  });

  const SHARED = `transactions:
  - name: A
    options: &usual { paper: A3 }
  - name: B
    options: *usual
`;
  const papers = (text) => draftOf(text).transactions.map(({ name, options }) => `${name} ${options.paper}`);

  test('a change at an anchor reaches its aliases, and one at an alias stays there', () => {
    expect(papers(edited(SHARED, [set([...T, 'options', 'paper'], 'A5')]))).toEqual(['A A5', 'B A5']);
    expect(papers(edited(SHARED, [set(['transactions', 1, 'options', 'paper'], 'A5')]))).toEqual(['A A3', 'B A5']);
  });

  test('an alias outlives the removal or the move of its anchor', () => {
    expect(papers(edited(SHARED, [set(T, undefined)]))).toEqual(['B A3']);
    expect(papers(edited(SHARED, [{ op: 'move', path: T, to: 1 }]))).toEqual(['B A3', 'A A3']);
  });
});

describe('any text reads back as it was set', () => {
  const awkward = fc.constantFrom(
    ...[' ', '  ', '\n', '\n\n', '\t', '\r', '#', ' #', ': ', '- ', '[ ', ' ]', '{', ',', "'", '"', '\\', '|', '>'],
    ...['*', '&', '!', '%', '?', '~', 'null', '---', '...', 'a', '0', '\x02', '\x85', '\u00a0', '\u2028', '\ufeff'],
  );
  const texts = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'binary' }), fc.string());

  test.each([
    ['a plain value with a comment', TEXT, ['title']],
    ['a new key', TEXT, [...T, 'note']],
    ['a block', TEXT, [...T, 'selection']],
    ['a row on one line', TEXT, [...ROWS, 0, 'heading']],
    ['CRLF', TEXT.replaceAll('\n', '\r\n'), [...T, 'selection']],
    ['JSON', JSON.stringify(draftOf(TEXT).tree), [...T, 'note']],
  ])('in %s', (_, start, path) => {
    fc.assert(
      fc.property(texts, texts, (first, second) => {
        // The edit after it writes the whole text again.
        const text = edited(edited(edited(start, [set(path, first)]), [set(path, second)]), [set([...T, 'name'], 'U')]);
        const { notebook, diagnostics } = parseNotebook(text, 'test');
        expect(diagnostics).toEqual([]);
        expect(path.reduce((value, step) => value[step], notebook.document)).toBe(second);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});
