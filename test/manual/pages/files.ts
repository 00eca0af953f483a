import { errorOf } from '../checks.ts';

export default {
  files: {
    'sales.csv': 'ITEM,QTY\nA,4\nB,five\n',
    'ledger.txt': 'Ledger\nMarch\nACCOUNT;DAY;AMOUNT\n4711;01.03.2026;1,50\nEnd of list\n',
  },
  blocks: { 'error bad-data': errorOf("fanfold run sales.csv --set 'fields=[{ name: QTY, format: N3 }]'") },
};
