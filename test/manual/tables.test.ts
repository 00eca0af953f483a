// Evaluates the examples that the manual gives in tables.
import { describe, expect, test } from 'vitest';
import { notebookJsonSchema } from '../../core/index.ts';
import { json, rows, show } from '../support/run.ts';
import { PAGES, rowsOf } from './markdown.ts';

const csv = (...values) => `X\n${values.map((value) => `"${value}"\n`).join('')}`;
const blanks = ({ code: [text] }) => text.replaceAll('␣', ' ').trimEnd();

/** What a value prints as. A blank one is given as an empty text. */
async function masked(mask, format, value) {
  const file = { csv: csv(value), fields: [{ name: 'X', format }] };
  const [[printed]] = await rows({ F: file }, { worksheet: show({ field: 'X', mask }) }, { formatted: true });
  return (printed ?? '').trimEnd();
}

/** The value that a statement gives `R`. */
async function calculated(statement, format) {
  const transaction = { worksheet: show({ field: 'R', define: format }), calculation: statement };
  return (await rows(csv(1), transaction))[0][0];
}

test('the manual has every key of the notebook file', () => {
  const named = new Set(PAGES.flatMap((page) => page.all('codespan')).flatMap(({ text }) => text.match(/\w+/g) ?? []));
  const keys = [];
  JSON.stringify(
    notebookJsonSchema(),
    (key, value) => (key === 'properties' && keys.push(...Object.keys(value)), value),
  );
  expect(keys).toContain('worksheet');
  expect(keys.filter((key) => !named.has(key))).toEqual([]);
});

describe('docs/masks.md', () => {
  test('numbers', async () => {
    for (const [mask, value, prints] of rowsOf('masks', 'Mask', 'Value', 'Prints'))
      expect(await masked(mask.text, 'N9.3', value.text), mask.text).toBe(blanks(prints));
  });

  test('text', async () => {
    for (const [mask, prints] of rowsOf('masks', 'Mask', 'BLUE in an A4 field'))
      expect(await masked(mask.text, 'A4', 'BLUE'), mask.text).toBe(blanks(prints));
  });

  test('hexadecimal', async () => {
    for (const [mask, format, value, prints] of rowsOf('masks', 'Mask', 'Format', 'Value'))
      expect(await masked(mask.text, format.text, value.text), format.text).toBe(blanks(prints));
  });

  test('dates and times', async () => {
    const moment = '2024-03-04 17:05:09.4';
    for (const [mask, prints] of rowsOf('masks', 'Mask', moment))
      expect(await masked(mask.text, 'T', moment), mask.text).toBe(blanks(prints));
  });
});

describe('docs/language.md', () => {
  test('statements', async () => {
    for (const [statement, format, gives] of rowsOf('language', 'Statement', 'R is'))
      expect(String(await calculated(statement.text, format.text)), statement.text).toBe(gives.text);
  });

  test('the tests of a selection', async () => {
    const values = ['Malta', 'Marin', 'Palma', 'Split'];
    for (const [condition, takes] of rowsOf('language', 'Selection', `Of ${values.join(', ')}`)) {
      const found = await rows(csv(...values).replace('X', 'Port'), { selection: condition.text });
      expect(found.join(', '), condition.text).toBe(takes.text);
    }
  });

  test('system variables', async () => {
    const shown = rowsOf('language', 'Variable', 'Value').filter(([, { text, code }]) => text === code.join(', '));
    const [names, values] = [0, 1].map((column) => shown.flatMap((row) => row[column].code));
    expect(names).toContain('*DATJ');
    expect(await rows(csv(1), { worksheet: show(...names) }, { now: '2024-09-03T17:05:09.4' })).toEqual([values]);
  });
});

describe('docs/files.md', () => {
  const formatOf = async (...values) => (await json(`X;Y\n${values.join(';1\n')};1\n`)).fields[0].format;

  test('each spelling of a number is one', async () => {
    for (const [, { code }] of rowsOf('files', 'Spelling of a number'))
      for (const value of code) expect(await formatOf(value, 0), value).toMatch(/^[NF]/);
  });

  test('each spelling of a date or a time is one', async () => {
    for (const [, { code }] of rowsOf('files', 'Spelling of a date'))
      for (const value of code) expect(await formatOf(value), value).toMatch(/^[DT]$/);
  });
});

describe('docs/repeating-fields.md', () => {
  const SKIPPER = Buffer.from(
    JSON.stringify([
      {
        LANGUAGES: ['Greek', 'French'],
        SEASONS: [
          { FEE: 50, BONUS: [1, 2] },
          { FEE: 300, BONUS: [3] },
        ],
      },
    ]),
  );
  const run = (transaction) => rows({ F: {} }, transaction, { files: { F: SKIPPER } });

  test('conditions', async () => {
    for (const [condition, , holds] of rowsOf('repeating-fields', 'Condition'))
      expect((await run({ selection: condition.text })).length ? 'Yes' : 'No', condition.text).toBe(holds.text);
  });

  test('statements', async () => {
    const users = [
      { field: 'TOTAL', define: 'N5' },
      { field: 'SUMS', define: 'N5', occurrences: 2 },
    ];
    for (const [statement, , gives] of rowsOf('repeating-fields', 'Statement')) {
      const [name] = statement.text.match(/\w+/);
      const worksheet = [
        ...users.filter(({ field }) => field !== name),
        ...show(users.find(({ field }) => field === name) ?? name),
      ];
      const [[value]] = await run({ worksheet, calculation: statement.text });
      expect(JSON.stringify(value).replaceAll('"', '').replaceAll(',', ', '), statement.text).toBe(gives.text);
    }
  });
});
