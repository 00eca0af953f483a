export const MAINTENANCE_HELP = {
  title: 'Maintenance',
  text: "Adds, updates or deletes records of a user file, or of a shared table. The worksheet's numbered rows are the form, and its Entry column makes a field required, copied forward or display only. What you type passes through the calculation and the logic. Review shows every record before and after, and only then is the change made: all of it or none. Until then your typing waits in this browser, even if you close it.",
  examples: [
    ['PRICE = PRICE * 1.03', 'As the calculation of an update: changes every selected record, with nothing typed'],
    ['Ctrl+Enter', 'Review the change; in the review, make it. Esc goes back'],
    ['Enter, Page Down, Page Up', 'In a form: the next field, the next record, the previous one'],
    ['Shift+arrows, Ctrl+A', 'In a grid: select a range, to copy, paste over or empty with Delete'],
    ['Ctrl+D', "Fill the range from its first row. Or drag the square at the range's corner"],
    ['Ctrl+Backspace', 'Give the selected cells their own values again'],
    ['Space', 'In a delete: tick the selected records, or leave them out'],
    ['Ctrl+Z, Ctrl+Y', 'Undo and redo typing'],
  ],
} as const;
