import { describe, expect, test } from 'vitest';
import { calculationsOf, withPart } from '../../../notebook/document/arithmetic.ts';
import { moveStage, stagesOf, stageThatSets } from '../../../notebook/document/stages.ts';
import { withoutSubscripts } from '../../../notebook/document/subscripts.ts';
import { referencesAsNames, renameField } from '../../../notebook/document/uses.ts';
import { allFields, releaseUnused, splitGroup } from '../../../notebook/document/worksheet.ts';
import { notebookWith } from './drafts.ts';

const crewWith = (rows, rest) => notebookWith(rows, rest, 'CREW');

describe('a worksheet row', () => {
  test.each([
    ['Id', '1K', 'Id', undefined],
    ['name', '1G', 'Name', 0],
    ['CREW.Seasons', '1G*', 'Seasons', 2],
    ['fee (2)', '1*·2', 'Fee(2)', 0],
    ['Bonus(2)', '1**·2', 'Bonus(2)', 1],
    ['Bonus(1:2, 1)', '1**·2', 'Bonus(1:2,1)', 1],
    ['Size (2)', '1', 'Size (2)', undefined],
    ['Sound', '1P', 'Sound', undefined],
    ['RATE', 'U**', 'RATE', 2],
  ])('%s has the code %s', (name, db, written, dimensions) => {
    const field = crewWith(['field: RATE, define: N3, occurrences: [3, 2]']).fields.inRow(name);
    expect([field.db, field.written, field.dimensions]).toEqual([db, written, dimensions]);
  });

  test('"All fields" leaves out descriptors and the members of a listed group, but not a field with one occurrence listed', () => {
    const { transaction, fields, after } = crewWith(['field: Name', 'field: Fee(1)']);
    expect(after(allFields(transaction, fields)).column('field').slice(2)).toEqual(['Id', 'Fee', 'Bonus', 'Size (2)']);
  });

  test.each([
    [
      ['1', '2', '3'],
      ['1', '2', '3', '4'],
    ],
    [
      ['1A', '1B', '1C'],
      ['1A', '1B', '1C', '1D'],
    ],
    [
      ['2', 'T1', 'T2'],
      ['2', 'T1', 'T2', 'T3'],
    ],
  ])('a group among %j is split into %j', ([a, b, c], places) => {
    const { transaction, fields, rows, after } = crewWith([
      `field: Id, seq: ${a}`,
      `field: Seasons, seq: ${b}, occurrences: "2,1"`,
      `field: Last, seq: ${c}`,
    ]);
    const { column } = after(splitGroup(transaction, rows[1], fields.inRow('Seasons').members));
    expect(column('field')).toEqual(['Id', 'Fee', 'Bonus', 'Last']);
    expect(column('seq')).toEqual(places);
    expect(column('occurrences')).toEqual([undefined, '2', '2,1', undefined]);
  });
});

describe('the uses of a field', () => {
  test('keep their subscripts through a renaming, also in a table that is switched off and in exits', () => {
    const { transaction, fields, after } = crewWith(['field: RATE, define: N3, occurrences: 3', 'field: rate(2)'], {
      lookups: [{ file: 'ITEMS', from: 'RATE(1)', to: 'Unit Price' }],
      calculation: 'RATE(1:3) = Fee(1:3)\nRATE (2) = RATE(1)',
      type: 'list',
      tabular: { control: ['RATE(1)', { field: 'RATE', increment: 5 }], analyze: 'Fee' },
      exits: [{ place: 5, name: 'check', parameters: ['Id', 'RATE'] }],
    });
    const renamed = after(renameField(transaction, fields, fields.find('RATE'), 'Per week'));
    expect(renamed.column('field')).toEqual(['Per week', 'Per week(2)']);
    expect(renamed.transaction.tree).toMatchObject({
      lookups: [{ from: 'Per week(1)' }],
      calculation: '"Per week"(1:3) = Fee(1:3)\n"Per week" (2) = "Per week"(1)',
      tabular: { control: ['Per week(1)', { field: 'Per week' }] },
      exits: [{ parameters: ['Id', 'Per week'] }],
    });
  });

  test('are renamed in a letter', () => {
    const { transaction, fields, after } = crewWith(['field: DUE, define: N3'], {
      letter: { text: 'DUE: {DUE}, {Last}' },
    });
    expect(after(renameField(transaction, fields, fields.find('DUE'), 'OWED')).transaction.tree.letter.text).toBe(
      'DUE: {OWED}, {Last}',
    );
  });

  test('a reference with a subscript is saved as a name', () => {
    const { transaction, fields, after } = crewWith(['field: AD(2)'], { selection: 'AD(1:*) > 1' });
    const saved = after(referencesAsNames(transaction, fields));
    expect([saved.rows[0].field, saved.transaction.keys.selection]).toEqual(['Fee(2)', 'Fee(1:*) > 1']);
  });

  test('keep the rows that a table, an occurrence or the arithmetic needs', () => {
    const { transaction, fields, after } = crewWith(
      [
        'field: KIND, define: A1',
        'field: IDLE, define: A1',
        'field: RATE, define: N3, occurrences: 3',
        'field: RATE(1), seq: 1',
        'field: Last, heading: Surname',
        'field: First, heading: Given',
        'field: Id, arithmetic: +=',
      ],
      { tabular: { control: [{ field: 'KIND' }, 'Last'] } },
    );
    expect(after(releaseUnused(transaction, fields)).column('field')).toEqual([
      'KIND',
      'RATE',
      'RATE(1)',
      'Last',
      'Id',
    ]);
  });
});

test('subscripts are told from calls and parentheses', () => {
  expect(withoutSubscripts('IF (1) = ABS(2) AND NOT (3) < A(2:*) + "B c"(1,2) | \'C(1)\' | D(')).toBe(
    'IF (1) = ABS(2) AND NOT (3) < A  + "B c"  | \'C(1)\' | D(',
  );
});

test('a calculation of interfield arithmetic has one result', () => {
  const { rows, after } = notebookWith(['field: Quantity, arithmetic: "=1+1*2"', 'field: Unit Price, arithmetic: "+"']);
  expect(calculationsOf(rows)).toEqual([0, 1, 2]);
  expect(after(withPart(rows, rows[1], 1, '-=')).column('arithmetic')).toEqual(['+1*2', '+-1=1']);
  expect(after(withPart(rows, rows[1], 0, '')).column('arithmetic')).toEqual(['=1+1*2', undefined]);
});

describe('the processing sequence', () => {
  test('is left out while it is the usual one', () => {
    const usual = notebookWith(['field: Item']);
    const moved = usual.after([moveStage(usual.transaction, 'S', 'C')]);
    expect(stagesOf(moved.transaction).join('')).toBe('FSCLAU');
    expect(moved.after([moveStage(moved.transaction, 'S', 'A')]).transaction.tree.options).toBeUndefined();
  });

  test.each([
    [{ calculation: 'KEY = Item', logic: "IF KEY = 'a' THEN Region = KEY" }, 'C'],
    [{ calculation: 'KEY = Item', logic: "IF Quantity = 1 THEN Region = 'a' ELSE KEY = 'b'" }, 'L'],
    [{ calculation: 'Region = KEY' }, undefined],
  ])('knows the last stage that sets a key in %j', (editors, stage) => {
    const { transaction, fields } = notebookWith(
      ['field: KEY, define: A9', 'field: PART, define: A2, of: KEY'],
      editors,
    );
    expect(stageThatSets(transaction, fields, fields.find('PART'))).toBe(stage);
  });
});
