import { parse } from 'yaml';
import { notebook, printing } from '../checks.ts';

const transaction = {
  name: 'FOUND',
  file: 'YACHTS',
  selection: "YACHT-PH = 'BOORA' AND RIG = 'Slo' AND WORDS NE EMPTY",
  worksheet: [
    { field: 'YACHT', seq: 1 },
    { field: 'BASE-YEAR', seq: 2 },
  ],
};
const wrap = (text) => ({ ...parse(text), transactions: [transaction] });

export default {
  replace: { 'yachts.csv': 'datasets/demo/data/yachts.csv' },
  blocks: { 'descriptors:': printing(notebook({ wrap, flags: '--exits datasets/demo/exits' }), 'Bura Spl2016') },
};
