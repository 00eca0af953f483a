export const LETTER_HELP = {
  title: 'Letter',
  text: 'The text prints once for each record or, with a control break in the worksheet, once for each group. Type { for a list of the fields. A line that empty fields leave blank closes up. In Markdown, short lines keep their breaks, as in an address, and long ones run on.',
  examples: [
    ['{NAME}', "The field's value, as the worksheet would print it"],
    ['{DUE:DD.MM.YYYY}', 'With an edit mask'],
    ['Phone: {PHONE?}', 'The whole line is left out where the value is empty or zero'],
    ['{SUM(PRICE)}', "A system function over the letter's records"],
    ['{TABLE}', "Alone on a line: the letter's records, in the worksheet's columns"],
    ['{NEW-PAGE}', 'Alone on a line: what follows starts a page'],
    ['{*DATX}, {*PAGE-NUMBER}', 'System variables. Pages are counted within each letter'],
    ['# Title, **bold**, *italic*, - item, ---', 'Markdown'],
    ['\\{', 'A brace that prints'],
  ],
} as const;
