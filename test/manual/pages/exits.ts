import { parse } from 'yaml';
import { errorOf, notebook, printing, saved } from '../checks.ts';

const descriptor = (text) => ({
  files: { YACHTS: { path: 'datasets/demo/data/yachts.csv', ...parse(text) } },
  transactions: [{ name: 'FOUND', file: 'YACHTS', selection: "KEY-WORD = 'PETS'" }],
});
const THROWING = "export default (values, call) => {\n  if (call.number === 3) throw new RangeError('no name');\n};\n";

export default {
  files: { 'crew.csv': 'NAME\nFirst Mate\nDeck Hand\nCook\n', 'faulty/initials.js': THROWING },
  blocks: {
    '// exits/initials.js': saved('exits/initials.js', 'node exits/initials.js'),
    'name: CREW-LIST': printing(notebook({ as: 'crew.fanfold.yaml', flags: '--exits exits' }), 'First Mate F.M.'),
    'KEY-WORD': printing(notebook({ wrap: descriptor, flags: '--exits datasets/demo/exits' }), 'Bura'),
    'exit-failed': errorOf('fanfold run crew.fanfold.yaml --exits faulty'),
  },
};
