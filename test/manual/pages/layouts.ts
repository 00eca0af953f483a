import { parse } from 'yaml';
import { notebook, printing } from '../checks.ts';

export default {
  files: { 'accounts.csv': 'BASE,NAME,NET,REMARK\nSplit,Quay Supplies,-12.50,<Late> again\nSplit,Harbour Stores,2,\n' },
  within: `
fanfold: 1
files: { ACCOUNTS: accounts.csv }
transactions: [{ name: ACCOUNTS, file: ACCOUNTS, worksheet: [{ field: BASE, sort: C1 }, { field: NET, seq: 1 }] }]`,
  blocks: {
    'carryForward:': printing(notebook(), 'Base Split', '2 customers -10.50'),
    'dynamic:': printing(
      notebook({ wrap: (items) => ({ layout: { headers: { 1: parse(items) } } }) }),
      '-10.50 In credit Late again',
    ),
  },
};
