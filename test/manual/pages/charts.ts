import { outputOf } from '../checks.ts';

export default {
  files: { 'charters.csv': 'BASE,START-DATE,PRICE\nSplit,2024-05-04,1450.00\nSplit,2025-05-03,1500.00\n' },
  within: '{ fanfold: 1, files: { CHARTERS: charters.csv }, transactions: [{ name: INCOME, file: CHARTERS }] }',
  blocks: { '|####': outputOf('fanfold run datasets/demo/samples/38-bar-chart.fanfold.yaml') },
};
