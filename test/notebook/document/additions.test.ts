import { expect, test } from 'vitest';
import { addTransaction, fixOf, freeName, titleFrom } from '../../../notebook/document/additions.ts';
import { notebookWith } from './drafts.ts';

test('a name is made usable in an editor, and not taken', () => {
  expect(freeName('order details', ['Order_Details', 'ORDER-DETAILS-2'])).toBe('ORDER-DETAILS-3');
  expect(freeName('???', [])).toBe('DATA');
  expect(titleFrom('C:\\data\\order_details.csv')).toBe('Order details');
});

test('a new transaction lists the fields, with the preferences that differ from the defaults', () => {
  const { draft, after } = notebookWith(['field: Item']);
  const edit = addTransaction(draft, 'ITEMS', ['Item', 'Colour'], { dates: 'dmy', decimal: '.', paper: 'A4' });
  expect(after([edit]).draft.tree.transactions[1]).toEqual({
    name: 'ITEMS',
    file: 'ITEMS',
    worksheet: [
      { field: 'Item', seq: '1' },
      { field: 'Colour', seq: '2' },
    ],
    options: { dates: 'dmy' },
  });
});

test('a fix replaces only its span', () => {
  const { draft, after } = notebookWith(['field: Item'], { selection: 'Itm = Itm' });
  const edit = fixOf(draft, { path: ['transactions', 0, 'selection'], span: { from: 6, to: 9 }, fix: 'Item' });
  expect(after([edit]).transaction.keys.selection).toBe('Itm = Item');
});
