// Notebooks to edit, without an engine: the files' fields are given and not read.
import { draftOf } from '../../../notebook/document/draft.ts';
import { edited } from '../../../notebook/document/edits.ts';
import { Fields } from '../../../notebook/document/fields.ts';

const FILES = {
  SALES: { Region: 'A5', Item: 'A9', 'Unit Price': 'N3.2', Quantity: 'N2' },
  ITEMS: { Item: 'A9', 'Unit Price': 'N3.2', Colour: 'A5' },
};

/** A transaction on SALES. Rows are the insides of flow mappings, and `rest` is its other keys. */
export function notebookWith(rows, rest = {}) {
  const lines = [
    ...['fanfold: 1', 'files: { SALES: sales.csv, ITEMS: items.csv }', 'transactions:', '  - name: T'],
    ...['    file: SALES', '    worksheet:', ...rows.map((row) => `      - { ${row} }`)],
    ...Object.entries(rest).map(([key, value]) => `    ${key}: ${JSON.stringify(value)}`),
  ];
  return opened(`${lines.join('\n')}\n`);
}

function opened(text) {
  const draft = draftOf(text);
  const [transaction] = draft.transactions;
  const fields = new Fields(draft, transaction, (file) => ({
    fields: Object.entries(FILES[file]).map(([name, format]) => ({ name, format })),
  }));
  return {
    draft,
    transaction,
    fields,
    rows: transaction.rows,
    /** One key of each row, from top to bottom. */
    column: (key) => transaction.rows.map(({ keys }) => keys[key]),
    after: (edits) => opened(edited(text, edits)),
  };
}
