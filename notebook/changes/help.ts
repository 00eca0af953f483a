export const CHANGE_HELP = {
  title: 'Data change',
  text: 'Edits the records of a report before it goes out. The pages, the downloads and the totals follow, and the report says that it was edited. Nothing is selected or calculated again. The files, the notebook and the transactions that read this one stay as they are, and the changes end when you close the notebook.',
  examples: [
    ['Enter, F2, or just type', 'Change the value. Enter or Tab keeps it, Esc does not'],
    ['Delete', 'Make the value empty'],
    ['Ctrl+Backspace', 'Give the cell its own value again'],
    ['Ctrl+Z', 'Undo the last change'],
  ],
} as const;
