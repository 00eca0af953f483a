import { expect, test } from 'vitest';
import { draftOf } from '../../../notebook/document/draft.ts';
import { renameMissing } from '../../../notebook/document/drift.ts';
import { edited } from '../../../notebook/document/edits.ts';
import { Fields } from '../../../notebook/document/fields.ts';
import { renameInReaders, renameTransaction } from '../../../notebook/document/readers.ts';

const TEXT = `fanfold: 1
files: { SALES: sales.csv }
transactions:
  - { name: LINES, file: SALES, worksheet: [{ field: Region }, { field: NET, define: N5 }] }
  - { name: TOTALS, file: lines, level: summary, worksheet: [{ field: Region, sort: C1 }, { field: NET, functions: [SUM] }] }
  - name: SHARES
    file: SALES
    lookups: [{ file: TOTALS, from: Region, to: Region }, { file: LINES, from: Region, to: Region }]
    worksheet: [{ field: LINES.NET }, { field: NET-SUM }]
    selection: LINES.NET > 0 AND net-sum > Price /* LINES.NET
`;
const COLUMNS = { SALES: ['Region', 'Price'], LINES: ['Region', 'NET'], TOTALS: ['Region', 'NET-SUM'] };

const draft = draftOf(TEXT);
const fieldsOf = (transaction) =>
  new Fields(draft, transaction, (file) => ({ fields: COLUMNS[file].map((name) => ({ name, format: 'N5' })) }));
const after = (edits) => draftOf(edited(TEXT, edits)).tree.transactions;

test('a renamed transaction is still read, and still qualifies its fields', () => {
  expect(after(renameTransaction(draft, fieldsOf, draft.transactions[0], 'Net lines'))).toMatchObject([
    { name: 'Net lines', file: 'SALES' },
    { file: 'Net lines', worksheet: [{ field: 'Region' }, { field: 'NET' }] },
    {
      lookups: [{ file: 'TOTALS' }, { file: 'Net lines' }],
      worksheet: [{ field: 'Net lines.NET' }, { field: 'NET-SUM' }],
      selection: '"Net lines".NET > 0 AND net-sum > Price /* LINES.NET',
    },
  ]);
});

test('a renamed field is followed through its readers into their totals', () => {
  expect(after(renameInReaders(draft, fieldsOf, [draft.transactions[0]], ['NET', 'DUE'])).slice(1)).toMatchObject([
    { worksheet: [{ field: 'Region' }, { field: 'DUE' }] },
    {
      worksheet: [{ field: 'LINES.DUE' }, { field: 'DUE-SUM' }],
      selection: 'LINES.DUE > 0 AND DUE-SUM > Price /* LINES.NET',
    },
  ]);
});

test('a field that the file has renamed is followed into descriptors, and into readers that could not run', () => {
  const text = `fanfold: 1
files:
  SALES: { path: sales.csv, descriptors: [{ name: START, of: Price(1-2) }], remembered: { Price: N5 } }
transactions:
  - { name: TOTAL, file: SALES, level: summary, worksheet: [{ field: Price, functions: [SUM] }], selection: START = 1 }
  - { name: READER, file: TOTAL, selection: Price-SUM > 0 }
`;
  const uses = [
    { part: 'descriptors', path: ['files', 'SALES', 'descriptors', 0, 'of'], span: { from: 0, to: 5 } },
    { part: 'selection', path: ['transactions', 0, 'selection'], span: { from: 0, to: 5 } },
  ];
  const describe = (file) => (file === 'SALES' ? { fields: [{ name: 'Cost', format: 'N5' }] } : undefined);
  const edits = renameMissing(draftOf(text), describe, { file: 'SALES', field: 'Price', uses }, 'Cost');
  expect(edited(text, edits)).toBe(text.replaceAll('Price', 'Cost'));
});
