import { expect } from 'vitest';
import { notebook, printing } from '../checks.ts';

const BALANCES = [
  { field: 'CUSTOMER', seq: 1 },
  { field: 'LAST', define: 'A', carry: true },
  { field: 'DUE', define: 'N7.2', carry: true, seq: 2 },
];

export default {
  files: {
    'accounts.csv': `CUSTOMER,NAME,EMAIL,NET
Pier,Pier Stores,pier@example.com,1.00
Pier,Pier Stores,pier@example.com,2.00
Quay,Quay Supplies,quay@example.com,12.50`,
  },
  within: '{ fanfold: 1, files: { ACCOUNTS: accounts.csv }, transactions: [{ name: STATEMENTS, file: ACCOUNTS }] }',
  blocks: {
    'NE LAST': printing(
      notebook({ wrap: (logic) => ({ logic, worksheet: BALANCES }) }),
      'Pier 1.00 Pier 3.00 Quay 12.50',
    ),
    async 'burst:'(desk, text) {
      await notebook({ flags: '--format text -o statements/' })(desk, text);
      expect(desk.read('statements/statement-Quay.txt')).toContain('12.50');
    },
  },
};
