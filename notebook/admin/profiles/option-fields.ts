import { type PROFILE_OPTIONS } from '../../../core/index.ts';
import { type Choice } from '../../controls/form.ts';
import { DATE_CHOICES, DECIMAL_CHOICES } from '../../help/preferences-dialog.ts';

export type OptionKey = (typeof PROFILE_OPTIONS)[number];

/** With `choices` it is a list; otherwise it is typed as in a notebook, like its `example`. */
export interface OptionField {
  readonly label: string;
  readonly choices?: readonly Choice[];
  readonly example?: string;
}

const flag = (label: string): OptionField => ({
  label,
  choices: [
    ['true', 'Yes'],
    ['false', 'No'],
  ],
});
const oneOf = (label: string, ...values: string[]): OptionField => ({
  label,
  choices: values.map((value) => [value, value[0].toUpperCase() + value.slice(1)]),
});

const FIELDS: Readonly<Partial<Record<OptionKey, OptionField>>> = {
  dates: { label: 'Dates', choices: DATE_CHOICES },
  decimal: { label: 'Numbers', choices: DECIMAL_CHOICES },
  language: { label: 'Month and day names', example: 'de' },
  collation: { label: 'Order of text', example: 'sv, codepoint or ebcdic' },
  paper: { label: 'Paper', example: 'A4 or letter' },
  orientation: oneOf('Orientation', 'portrait', 'landscape'),
  margins: { label: 'Margins in millimetres', example: '15, or { top: 20, left: 25 }' },
  pageSize: { label: 'Lines a page', example: '60' },
  lineSize: { label: 'Characters a line', example: '132' },
  tooWide: oneOf('A report that is too wide', 'continue', 'enlarge', 'refuse'),
  truncateHeadings: flag('Cut wide headings'),
  suppressEmptyLines: flag('Leave out empty lines'),
  suppressIdentical: flag('Leave out repeated values'),
  printZero: flag('Print zeros'),
  sign: flag('Print signs'),
  pdf: { label: 'PDF', example: '{ pdfa: true }' },
  csv: { label: 'CSV', example: '{ delimiter: semicolon }' },
  workHeader: flag('Header records in a work file'),
  sequence: { label: 'Processing sequence', example: 'FCLASU' },
  flatten: oneOf('Flatten occurrences', 'before', 'after'),
  occurrences: { label: 'Occurrences printed', example: '5' },
  outerLoop: flag('Count a primary record once'),
  legacy: flag('Work as Super Natural does'),
  codepage: { label: 'Hexadecimal code page', example: 'cp037' },
};

/** In the order of the form. An option that has no entry above goes by its key. */
export function optionFields(keys: readonly OptionKey[]): [OptionKey, OptionField][] {
  const ordered = new Set([...(Object.keys(FIELDS) as OptionKey[]), ...keys]);
  return [...ordered].filter((key) => keys.includes(key)).map((key) => [key, FIELDS[key] ?? { label: key }]);
}
