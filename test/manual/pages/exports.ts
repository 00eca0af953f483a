import { expectJson, notebook, outputOf, printing } from '../checks.ts';

const byLand = (worksheet) =>
  JSON.stringify({ fanfold: 1, files: { F: 'lands.json' }, transactions: [{ name: 'BY-LAND', file: 'F', worksheet }] });

export default {
  files: {
    'lands.json': '[{ "LAND": "Peru", "NET": 1200.50, "TAGS": ["new", "gift"] }]',
    'totals.yaml': byLand([
      { field: 'LAND', seq: 1, sort: 'C1' },
      { field: 'NET', seq: 2, functions: ['SUM', 'CNT'] },
    ]),
  },
  serve: ['--data', '.'],
  blocks: {
    'bom: true': printing(notebook({ flags: '--format csv' }), 'REGION;NET'),
    '"breaks"': outputOf('fanfold run totals.yaml --format json', expectJson),
    '"TAGS"': outputOf('fanfold run lands.json --format jsonl', expectJson),
  },
};
