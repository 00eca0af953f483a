// The notebooks and data that the tests of the command line, the server and the library share.
import { notebookText, show } from '../support/run.ts';

export const ORDERS = `REGION,DAY,QTY,PRICE
North,2024-03-31,2,10.25
Åland,2024-01-15,1,1000.10
North,2023-12-31,4,0.05
Zealand,2024-10-27,3,7.00
`;

export const SALES = `fanfold: 1
title: Sales
files:
  ORDERS: orders.csv
transactions:
  - name: EVERYTHING
    file: ORDERS
  - name: BY-REGION
    file: ORDERS
    worksheet:
      - { field: REGION, seq: 1, sort: C1 }
      - { field: DAY, seq: 2 }
      - { field: NET, define: N7.2, seq: 3, mask: "Z,ZZ9.99", functions: [SUM] }
      - { field: SINCE, define: D, input: true, default: 2024-01-01 }
    selection: DAY >= SINCE
    calculation: NET = QTY * PRICE
`;

export const SALES_FILES = { 'sales.fanfold.yaml': SALES, 'orders.csv': ORDERS };

/** PRICE is misspelt at line 16, column 30. */
export const MISSPELT = SALES.replace('QTY * PRICE', 'QTY * PRISE');

export const SMALL = notebookText('A\n1\n');

/** Gives one warning, for a division by zero. */
export const WARNING = notebookText('A\n0\n', {
  worksheet: show({ field: 'B', define: 'N3' }),
  calculation: 'B = 1 / A',
});

const numbers = (count) => `A\n${Array.from({ length: count }, (_, i) => i + 1).join('\n')}\n`;

/** As CSV, `count` lines of 100 kB from a small notebook, with almost no work before the first byte. */
export const wide = (count) =>
  notebookText(numbers(count), {
    worksheet: show('A', { field: 'W', define: 'A', input: true, default: 'w'.repeat(100_000) }),
  });

/** Works for many minutes before its first byte, in little memory. */
export const ENDLESS = notebookText(numbers(200_000), {
  worksheet: show({ field: 'B', define: 'N20.18', carry: true }),
  calculation: `B = (B + A)${' / (A + 0.7) * (A + 0.3)'.repeat(100)} / 3\n`.repeat(20),
});

export const grandTotal = (result) => result.breaks.at(-1).values.NET.SUM;
