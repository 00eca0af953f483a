import { notebook, printing } from '../checks.ts';

const within = `
fanfold: 1
files:
  F:
    csv: |
      Country,Weeks,Price,Quantity,Discount,Surname,First-Name
      Greece,3,19.99,3,5,Oak,Ada
transactions:
  - name: REPORT
    file: F
    worksheet:
      - { field: NET, define: N7.2 }
      - { field: LABEL, define: A }
      - { field: BALANCE, define: N9.2, carry: true }`;

const prices = `
fanfold: 1
files: { F: { csv: "PRICE,DISCOUNT,RATE\\n100,10,0.2" } }
transactions: [{ name: REPORT, file: F }]`;

const calculation = notebook({ wrap: (text) => ({ calculation: text }) });

export default {
  within,
  blocks: {
    'ROUNDED NET': printing(calculation, '56.97 Oak, Ada'),
    'arithmetic:': printing(notebook({ within: prices }), '90.00 18.00'),
  },
};
