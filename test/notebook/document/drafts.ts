// Notebooks to edit, without an engine: the files' fields are given and not read.
import { draftOf } from '../../../notebook/document/draft.ts';
import { edited } from '../../../notebook/document/edits.ts';
import { Fields } from '../../../notebook/document/fields.ts';

const FILES = {
  SALES: { Region: 'A5', Item: 'A9', 'Unit Price': 'N3.2', Quantity: 'N2' },
  ITEMS: { Item: 'A9', 'Unit Price': 'N3.2', Colour: 'A5' },
};

const [NAME, SEASONS] = [[{ name: 'Name', periodic: false }], [{ name: 'Seasons', periodic: true }]];
const CREW = {
  fields: [
    { name: 'Id', format: 'N4', key: true },
    { name: 'First', format: 'A9', groups: NAME },
    { name: 'Last', format: 'A9', groups: NAME },
    { name: 'Fee', format: 'N5.2', groups: SEASONS, dimensions: 1 },
    { name: 'Bonus', format: 'N3.2', groups: SEASONS, dimensions: 2 },
    { name: 'Size (2)', format: 'N2' },
    { name: 'Sound', format: 'A9', descriptor: 'phonetic' },
  ],
  groups: [
    { ...NAME[0], members: ['First', 'Last'] },
    { ...SEASONS[0], members: ['Fee', 'Bonus'] },
  ],
};

/** A transaction on SALES or CREW. Rows are the insides of flow mappings, and `rest` is its other keys. */
export function notebookWith(rows, rest = {}, file = 'SALES') {
  const lines = [
    ...['fanfold: 1', 'files: { SALES: sales.csv, ITEMS: items.csv, CREW: crew.json }', 'transactions:', '  - name: T'],
    ...[`    file: ${file}`, '    worksheet:', ...rows.map((row) => `      - { ${row} }`)],
    ...Object.entries(rest).map(([key, value]) => `    ${key}: ${JSON.stringify(value)}`),
  ];
  return opened(`${lines.join('\n')}\n`);
}

function opened(text) {
  const draft = draftOf(text);
  const [transaction] = draft.transactions;
  const fields = new Fields(draft, transaction, (file) =>
    file === 'CREW'
      ? CREW
      : {
          fields: Object.entries(FILES[file]).map(([name, format]) => ({ name, format })),
        },
  );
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
