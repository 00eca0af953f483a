import { expect, test } from 'vitest';
import { draftOf } from '../../notebook/document/draft.ts';
import { Changes } from '../../notebook/session/changes.ts';

const draftWith = (...names) => draftOf(JSON.stringify({ transactions: names.map((name) => ({ name })) }));

function held() {
  const changes = new Changes({ draft: draftWith('A'), runner: { refresh() {} }, notify() {} });
  const set = (record, value) => changes.set('A', { record, field: 'QTY', value, was: '1' });
  const values = (name = 'A') => changes.placed(name).map(({ record, value }) => `${record}=${value}`);
  return { changes, set, values };
}

test('a cell has one change, its own value is none, and each step can be undone', () => {
  const { changes, set, values } = held();
  for (const [record, value] of [
    [1, '5'],
    [2, '6'],
    [1, '7'],
    [2, '1'],
    [3, '1'],
  ])
    set(record, value);
  expect(values()).toEqual(['1=7']);
  changes.remove('A', changes.held('A'));
  expect(changes.count).toBe(0);
  const undone = [1, 2, 3, 4, 5].map(() => (changes.undo('A'), values().join()));
  expect([undone, changes.canUndo('A')]).toEqual([['1=7', '2=6,1=7', '1=5,2=6', '1=5', ''], false]);
});

test('a change is replaced where its record is now, not where it was made', () => {
  const { changes, set, values } = held();
  set(1, '5');
  changes.found(new Map([[changes.held('A')[0].id, { record: 4 }]]));
  set(1, '6');
  set(4, '7');
  expect(values()).toEqual(['1=6', '4=7']);
});

test('changes follow a renamed transaction, and stay with one that is moved', () => {
  const { changes, set, values } = held();
  set(1, '5');
  changes.follow(draftWith('A', 'B'), draftWith('B', 'A'));
  expect([values(), values('B')]).toEqual([['1=5'], []]);
  changes.follow(draftWith('B', 'A'), draftWith('B', 'C'));
  expect([values(), values('C')]).toEqual([[], ['1=5']]);
});
