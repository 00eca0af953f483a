export const LAYOUT_HELP = {
  title: 'Layout',
  text: 'Each band is an element of the report. It follows the worksheet until you change it, and its menu resets it. Drag an item in from above, or click it to put it at the caret. Items never overlap: a step that would make them is refused, with the reason under the bands.',
  examples: [
    ['Click and type', 'A text. {NAME}, {SUM(NET)} and {*PAGE-NUMBER} in it print values'],
    ['Shift+click, or drag a frame', 'Selects several items, also across bands'],
    ['Drag, Alt+drag', 'Moves or copies. Dropped under a band, an item gets a new line'],
    ['← → ↑ ↓', 'Move the selection, or else the caret. With Shift they resize'],
    ['Ctrl+← → ↑ ↓', 'Select the next item. With Shift they add it to the selection'],
    ['Enter', 'Edits a text, or goes to the properties. Escape comes back'],
    ['Ctrl+C, X, V, D', 'Copy, cut, paste at the caret, duplicate'],
    ['Home, End, Ctrl+E', 'Align left, align right, centre'],
    ['Shift+Enter, Shift+Delete', 'Insert and delete a line'],
    ['Alt+S, Alt+J', 'Split a line at the caret; join it with the next'],
    ['If NET < 0', 'A condition, written as a selection is: its attributes hold where it does'],
    ['Marked part from < to >', 'Attributes for what a text has between these marks, which do not print'],
    ['Test', 'Prints dummy data, for a layout whose file has no records yet'],
  ],
} as const;
