export const EXITS_HELP = {
  title: 'Exits',
  text: 'An exit is a program that the server’s operator has provided, for what the editors cannot do. It is called at one of ten places in the run, with the fields that you choose as its parameters, and may change them, drop a record or stop the reading. For a result, give it a user field. The notebook holds only its name. It runs again after each edit; Ctrl+Enter runs it afresh.',
  examples: [
    ['Before any record is read', 'To work out an input, such as the first day of the quarter'],
    ['Before lookups and calculation', 'To clean a key, or to drop records early'],
    ['Before the sort', 'To derive a field that the report sorts, breaks or totals on'],
    ['Before a record is printed', 'To write an amount in words, or to number the lines'],
  ],
} as const;
