export const TABULAR_HELP = {
  title: 'Table',
  text: 'A table has a row for each value of its control fields and a column for each value, step or range of its across field. Where they meet stand the functions of the analyze field. Zeros are left out unless you include them, and the page says how many. Headings and masks come from the worksheet. Click a figure in the report to see its records.',
  examples: [
    ['In steps of 10 from 0', '0-9, 10-19 and so on. Without from, the steps start at the lowest value'],
    ['First characters 2', 'One row for BERLIN and BERN together'],
    ['8 to 12', 'A range holds both of its ends. An empty end is open'],
    ['Running total', 'The sum down the column so far'],
  ],
} as const;
