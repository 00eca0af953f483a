import { describe, expect, test } from 'vitest';
import { set } from '../../../notebook/document/edits.ts';
import { keptUnambiguous, referencesAsNames, renameField } from '../../../notebook/document/uses.ts';
import { notebookWith } from './drafts.ts';

function renamed(name, rest) {
  const { transaction, fields, after } = notebookWith(
    ['field: KEY, define: A9', 'field: PART, define: A2, of: key', 'field: KEY-2, define: A9'],
    rest,
  );
  return after(renameField(transaction, fields, fields.find('KEY'), name));
}

describe('renaming a user field', () => {
  test('reaches every use, and no text, comment or longer name', () => {
    const { transaction, rows, column } = renamed('CODE', {
      lookups: [{ file: 'ITEMS', from: 'Key', to: 'Item' }],
      selection: "key = 'KEY' /* KEY",
      calculation: 'KEY = Item | KEY\nKEY-2 = "KEY"',
      logic: "IF KEY ST 'a' THEN KEY = KEY-2",
    });
    expect(column('field')).toEqual(['CODE', 'PART', 'KEY-2']);
    expect(rows[1].keys.of).toBe('CODE');
    expect(transaction.joins[0].keys.from).toBe('CODE');
    expect(transaction.keys).toMatchObject({
      selection: "CODE = 'KEY' /* KEY",
      calculation: 'CODE = Item | CODE\nKEY-2 = CODE',
      logic: "IF CODE ST 'a' THEN CODE = KEY-2",
    });
  });

  test.each([
    'Net value',
    'a.b',
    'say "x"',
    "it's",
    'THEN',
    'REJECT',
    'ALL',
    'SCAN',
    'ST',
    '2026',
    'constructor',
    '__proto__',
  ])('to %s and back loses no use', (name) => {
    const editors = {
      selection: 'KEY AND Item = KEY',
      calculation: 'KEY = Item\nKEY = KEY',
      logic: "IF Item = KEY THEN KEY = 'a'",
    };
    const { transaction, fields, after, rows } = renamed(name, editors);
    expect(rows[0].field).toBe(name);
    expect(after(renameField(transaction, fields, fields.find(name), 'KEY')).transaction.keys).toMatchObject(editors);
  });

  test('reaches a statement that is not finished', () => {
    expect(renamed('CODE', { logic: 'IF (KEY = THEN' }).transaction.keys.logic).toBe('IF (CODE = THEN');
  });
});

test('references are saved as names, unless a field has that name', () => {
  const { transaction, fields, after } = notebookWith(['field: ab', 'field: AD, define: N3'], {
    calculation: "AD = AC * 2 /* AA\nAA = 'AB'",
  });
  const changed = after(referencesAsNames(transaction, fields));
  expect(changed.column('field')).toEqual(['Item', 'AD']);
  expect(changed.transaction.keys.calculation).toBe(`AD = "Unit Price" * 2 /* AA\nRegion = 'AB'`);
});

test('a name keeps its meaning when a new file has it too', () => {
  const before = notebookWith(['field: Unit Price', 'field: Item'], { selection: 'unit-price > 1' });
  const linked = before.after([set(['transactions', 0, 'link'], { file: 'ITEMS', from: 'Item', to: 'Item' })]);
  const changed = linked.after(keptUnambiguous(before.transaction, before.fields, linked.fields));
  expect(changed.column('field')).toEqual(['SALES.Unit Price', 'Item']);
  expect(changed.transaction.keys.selection).toBe('SALES."Unit Price" > 1');
});
