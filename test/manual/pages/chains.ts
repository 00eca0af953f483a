import { notebook, printing } from '../checks.ts';

export default {
  within: '{ fanfold: 1, files: { SALES: sales.csv }, transactions: [] }',
  files: { 'sales.csv': 'TOWN,QTY\nKos,1\nSplit,2\nSplit,3\n' },
  blocks: { 'name: BEST': printing(notebook(), 'Split 5 Kos 1') },
};
