import { html } from 'lit';
import { CHANGE_HELP } from '../changes/help.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { CHART_HELP } from '../charts/help.ts';
import { LAYOUT_HELP } from '../designer/help.ts';
import { EXITS_HELP } from '../exits/help.ts';
import { JOBS_HELP, SCHEDULES_HELP } from '../jobs/help.ts';
import { LETTER_HELP } from '../letters/help.ts';
import { MAINTENANCE_HELP } from '../maintenance/help.ts';
import { TABULAR_HELP } from '../tabular/help.ts';
import { BURST_HELP } from '../burst/help.ts';
import { DESTINATION_HELP, USER_FILES_HELP } from '../user-files/help.ts';

interface Page {
  readonly title: string;
  readonly text: string;
  readonly examples: readonly (readonly [example: string, meaning: string])[];
}

const PAGES = {
  note: {
    title: 'Notes',
    text: 'A note explains the notebook or one transaction to whoever opens it next. It is Markdown, and is not printed.',
    examples: [
      ['**bold** and *italic*', 'Emphasis'],
      ['- first\n- second', 'A list'],
      ['## Heading', 'A heading'],
    ],
  },
  file: {
    title: 'Files',
    text: "A file is a table of records. Each field's format is inferred from its whole column; type another under the field's name to overrule that, or clear it to infer again. Read differently… overrules what was detected, and Dictionary… has the headings, masks and descriptions. Replace… takes next month's file, and reports each field in use that is missing or has changed its format.",
    examples: [
      ['A', 'Text. Use it for codes that only look like numbers'],
      ['N7.2', 'An exact number with 7 digits before the point and 2 after'],
      ['D', 'A date'],
      ['T', 'A date with a time, or a time alone'],
    ],
  },
  tabular: TABULAR_HELP,
  letter: LETTER_HELP,
  layout: LAYOUT_HELP,
  chart: CHART_HELP,
  exits: EXITS_HELP,
  changes: CHANGE_HELP,
  userFiles: USER_FILES_HELP,
  burst: BURST_HELP,
  destination: DESTINATION_HELP,
  maintenance: MAINTENANCE_HELP,
  jobs: JOBS_HELP,
  schedules: SCHEDULES_HELP,
  sql: {
    title: 'SQL',
    text: "One SELECT on the transaction's file, which is an SQLite file or a connection. Its columns become the fields. It can only read, and is stopped at a time limit. Click a table or a column to insert its name. Ctrl+Enter reads a connection afresh.",
    examples: [
      ['SELECT * FROM Invoice WHERE Total > :LEAST', 'LEAST is an input field'],
      ['SELECT Country, count(*) AS Customers\nFROM Customer GROUP BY Country', 'AS names a field'],
    ],
  },
  joins: {
    title: 'Links and lookups',
    text: 'Both bring in the fields of another file, where a key of this one equals a key of that one. Empty keys match nothing. The file may be the result of another transaction.',
    examples: [
      ['Link', 'One record for each match; a record without one is dropped. From an order to its lines'],
      ['Lookup', 'The first match; without one, the fields are empty. From an order to its customer'],
      ['Characters 1-3', 'Only that part of the from field is the key'],
      ['All that start with it', 'The key S41 matches S41-24H and S41-25L'],
      ['A user field as the key', 'If it is calculated, the lookups must come later in the processing sequence'],
      ['LINE.Price', 'How to name a field that two files have'],
    ],
  },
  worksheet: {
    title: 'The worksheet',
    text: 'A row for each field: where it prints, how the records are sorted and grouped, and what is totalled. Type into a cell, or press Enter for its menu. Arrows and Tab move, Shift selects, and Escape then Tab leaves the grid. Drag Ref to move a row; Delete on its name removes it.',
    examples: [
      ['Seq 1', 'The first column. Without a number, the field does not print'],
      ['Seq 2A, 2B', 'Two fields stacked in the second column'],
      ['Seq T1', 'A line of its own under the record'],
      ['S/C C1', 'Sort by this field first, and break for subtotals when it changes'],
      ['S/C SD2', 'Then sort by this one, descending'],
      ['Func SUM AVG', 'The sum and the average of each group, and of the whole report'],
      ['Func +1, =1', 'Interfield arithmetic: an operand and the result of calculation 1. IA opens its dialog'],
      ['Def', 'The heading and the edit mask, such as ZZ,ZZ9.99-, and which occurrences print'],
      ['Field FEE(2)', 'One occurrence of a repeating field, which can be sorted on'],
      ['Field ADDRESS', 'A group prints all its fields in turn'],
      ['DB 1, 2, L', 'From the primary file, the linked one, or a lookup'],
      ['DB U, #, V', 'A user field, an input, a system variable'],
      ['DB 1G, 1K', 'A group, a key'],
      ['DB 1S, 1P, 1H', 'A sub- or superdescriptor, a phonetic descriptor, a hyperdescriptor'],
      ['DB 1*·2', 'It repeats, and is at the second level: a member of a group'],
    ],
  },
  inputs: {
    title: 'Inputs',
    text: 'An input field gets its value when the report runs: above the report here, or with --input in a job. Without a value or a default, the report does not run.',
    examples: [
      ['OrderDate >= SINCE', 'A selection that uses the input SINCE'],
      ['NET = GROSS / (1 + RATE)', 'A calculation that uses the input RATE'],
    ],
  },
  selection: {
    title: 'The selection',
    text: 'Says which records the report has. Press Ctrl+Space to see what may come next, with the real values of a field.',
    examples: [
      ["Country = 'Spain' OR= 'Italy'", 'One of several values'],
      ['Total = 100 THRU 500', 'A range, with both ends'],
      ["Ordered >= D'2026-01-01' AND Total > 0", 'Two conditions; dates are written with D'],
      ["Name ST 'Ma'", 'Starts with'],
      ["Name = SCAN 'son'", 'Contains'],
      ['Shipped = EMPTY', 'Has no value'],
      ["Languages = 'Greek'", 'A repeating field: in any occurrence'],
      ['Fee(1:3) > 9000', 'In any of its first three'],
      ["SOUND = 'Perseffunny'", 'By sound, if SOUND is a phonetic descriptor of the file'],
      ['Total > #', '# stands for a new input, which the page offers to define'],
    ],
  },
  calculation: {
    title: 'The calculation',
    text: 'Gives fields a value, one statement after another, for each record. Arithmetic is exact. A result needs a user field to go in: type its name, and the page offers to define it. A minus needs blanks around it.',
    examples: [
      ['ROUNDED NET = Price * Quantity', 'Rounded to the decimals of NET; without ROUNDED they are cut'],
      ['DAYS = Shipped - Ordered', 'Days between two dates'],
      ["NAME = Last | ', ' | First", 'Joins text'],
      ['SHARE = PERCENT(Total)', "This record's share of the sum"],
      ['BALANCE = BALANCE + Amount', 'A running balance, if BALANCE carries its value'],
      ['RISE = Fee(2) - Fee(1)', 'Single occurrences of a repeating field; Bonus(2,1) has two dimensions'],
      ['EARNED = EARNED + Fee(*)', 'Runs once for each occurrence, so it adds them all'],
      ['RATE(1:3) = Fee(1:3) / Weeks(1:3)', 'Pair by pair, into a user field with occurrences'],
    ],
  },
  logic: {
    title: 'The logic',
    text: 'Runs after the calculation, so it can test calculated fields. Each IF starts a statement. Rejected records are in no total.',
    examples: [
      ["IF Total > 1000 THEN SIZE = 'large'\nELSE SIZE = 'small'", 'Gives a value by a condition'],
      ['IF NET = 0 THEN REJECT', 'Drops these records'],
      ['IF NET > 500 THEN ACCEPT', 'Keeps only these'],
      ['IF BALANCE < 0 THEN STOP', 'Ends the reading, without this record'],
    ],
  },
  options: {
    title: 'Options',
    text: 'How this transaction reads and prints. A report that is too wide is turned, set smaller and wrapped, and then its columns go on over further pages. Nothing is cut. With a fixed number of characters a line, it is refused, and you choose the way out.',
    examples: [
      ['Read at most 1000', 'Tries a transaction on the start of a large file'],
      ['Keep the first 10', 'With a descending sort: the top ten'],
      ['Lines a page 60', 'For a printer with fixed paper'],
      ['Custom size 210 × 99', 'A slip, a label or a form, in millimetres'],
      ['Sort, then calculate', 'A running balance follows the order of the report'],
      ['Calculate, then look up', 'A calculated field is the key of a lookup'],
      ['Flatten', 'A record for each occurrence, so that a repeating field can be sorted and grouped'],
      ['Each primary record once', "An order's freight is totalled once, however many lines it links to"],
    ],
  },
  report: {
    title: 'The report',
    text: 'It runs again as you type, and has the same pages as the PDF and the text. While there is an error, the last good one stays, marked as stale.',
    examples: [
      ['Click a total', 'Shows exactly the records behind it'],
      ['read, selected, printed', 'How many records passed each step'],
      ['Data service', 'For a notebook in a library: how a program gets these records as JSON'],
      ['Copy as curl', 'The call that makes this report on a server'],
    ],
  },
  keys: {
    title: 'Keys',
    text: 'Everything can be done by keyboard. On a Mac, Ctrl is Command.',
    examples: [
      ['Ctrl+K', 'Commands, by plain words or by their old names: RUN, COUNT, SEQ…'],
      ['Ctrl+Z, Ctrl+Shift+Z', 'Undo and redo, across all cells'],
      ['Ctrl+Space', 'In an editor: what may come next'],
      ['↓, Enter or Tab', 'In a list of offers: choose one, and take it'],
      ['Ctrl+F', 'In an editor: find and replace'],
      ['F8', 'In an editor: the next error'],
      ['Enter, F2', "In the worksheet: a cell's menu, or its text"],
      ['Alt+Shift+↑ ↓', 'In the worksheet: move the row'],
      ['Ctrl+Enter', 'Run again'],
      ['Ctrl+S', 'Keep a version'],
      ['Ctrl+P', 'Print the report'],
    ],
  },
} satisfies Record<string, Page>;

export type Topic = keyof typeof PAGES;

export function showHelp(topic: Topic): void {
  const { title, text, examples }: Page = PAGES[topic];
  openDialog({
    title,
    body: (dialog) =>
      html`<p>${text}</p>
        <dl class="examples">
          ${examples.map(
            ([example, meaning]) =>
              html`<dt><code>${example}</code></dt>
                <dd>${meaning}</dd>`,
          )}
        </dl>
        ${doneButton(dialog)}`,
  });
}
