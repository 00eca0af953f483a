import { notebook, printing } from '../checks.ts';

export default {
  files: {
    'customers.csv': `CUSTOMER,TITLE,NAME,STREET,CITY,BALANCE,DUE,ITEM,NET,NUMBER
Quay Supplies,,Quay Supplies,1 Quay,Bristol,1250.5,2026-03-01,Rope,12.50,7`,
  },
  within: '{ fanfold: 1, files: { CUSTOMERS: customers.csv }, transactions: [{ name: LETTERS, file: CUSTOMERS }] }',
  blocks: {
    'name: REMINDERS': printing(notebook(), 'Please pay € 1,250.50 by 1 March 2026.'),
    '{TABLE}': printing(notebook(), 'Invoice for Quay Supplies', 'Rope 12.50', 'Please pay 12.50 within'),
    '| :--': printing(notebook({ wrap: (letter) => ({ letter }) }), 'Bristol Invoice 7'),
  },
};
