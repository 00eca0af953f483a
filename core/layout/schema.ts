import * as z from 'zod';
import { choice, flag, name, scalar, text, whole } from '../document/scalars.ts';
import { readOccurrences, SYSTEM_FUNCTIONS } from '../document/worksheet-codes.ts';
import { attributeKeys, look } from './attributes.ts';

export const MAX_LINES = 1000;
export const MAX_COLUMNS = 100_000;

const level = scalar(
  (typed) =>
    /^grand$/i.test(typed)
      ? ('grand' as const)
      : /^[1-9]\d{0,5}$/.test(typed)
        ? Number(typed)
        : { problem: 'is neither a level nor grand.' },
  { type: ['string', 'integer'] },
);

const item = z.strictObject({
  line: whole(1, MAX_LINES).optional().describe('From 1, within its element. By default that of the item before it.'),
  column: whole(1, MAX_COLUMNS).optional().describe('From 1. By default just after the item before it.'),
  text: text.optional().describe('A fixed text. {FIELD} and {FIELD:mask} in it print values.'),
  field: name.optional().describe('A field or a system variable.'),
  function: choice(SYSTEM_FUNCTIONS, 'a system function').optional().describe("Of field, over the element's records."),
  level: level.optional().describe("The groups that its function covers, if not its element's."),
  heading: name.optional().describe("Prints this field's heading."),
  rule: choice(['thin', 'thick'], 'a rule').optional(),
  logo: name.optional().describe('A PNG or JPEG file, relative to the notebook, or a data: URL.'),
  length: whole(1, MAX_COLUMNS).optional().describe('The characters that it takes on the line.'),
  height: whole(1, MAX_LINES).optional().describe('The lines that a logo takes.'),
  align: choice(['left', 'right', 'center', 'zeros'], 'an alignment').optional(),
  mask: text.optional(),
  decimals: whole(0, 38).optional(),
  printZero: flag.optional(),
  sign: flag.optional(),
  suppressIdentical: flag.optional(),
  optional: flag.optional().describe('Its line is left out where it is blank.'),
  wrap: flag.optional().describe('A longer text goes on in more lines. With false it is cut, with a warning.'),
  occurrences: scalar(readOccurrences, { type: ['string', 'integer'] }).optional(),
  direction: choice(['down', 'across'], 'a direction').optional(),
  spacing: whole(0, 100).optional().describe('Empty lines or characters between occurrences.'),
  style: choice(['plain', 'title', 'note', 'heading', 'key', 'aside', 'subtotal', 'total'], 'a style')
    .optional()
    .describe("Its part in the look. By default its element's."),
  ...attributeKeys,
  when: z
    .array(z.strictObject({ if: text, ...attributeKeys }))
    .optional()
    .describe('Attributes under a condition.'),
  dynamic: z
    .array(z.strictObject({ from: text, to: text.optional(), ...attributeKeys }))
    .optional()
    .describe('Attributes for the part of a text between two marks, which do not print.'),
});

/** `true`, or only if fewer lines than this are left. */
const newPage = scalar(
  (typed) =>
    /^(true|false)$/i.test(typed)
      ? typed.length === 4
      : /^[1-9]\d{0,5}$/.test(typed)
        ? Number(typed)
        : { problem: 'is neither true, false nor a number of lines.' },
  { type: ['boolean', 'integer'] },
);

const elementKeys = z.strictObject({
  items: z.array(item).optional().describe('Without them, it follows the worksheet.'),
  lines: whole(0, MAX_LINES).optional().describe('Its height, if that is more than its items need.'),
  shade: flag.optional().describe('With false, the look puts no stripe or ground behind it.'),
  newPageBefore: newPage.optional().describe('true, or a number: only if fewer lines are left on the page.'),
  newPageAfter: newPage.optional().describe('true, or a number: only if at most that many lines are then left blank.'),
  restartPages: flag.optional().describe("On a group's header: each group starts a page, numbered 1."),
});

export type ItemSpec = z.output<typeof item>;
/** It is `bare` if the notebook has only the list of its items. */
export type ElementSpec = z.output<typeof elementKeys> & { readonly bare?: boolean };

const element = z.union([z.array(item).transform((items): ElementSpec => ({ items, bare: true })), elementKeys]);

export const layoutKeys = z.strictObject({
  look: look.optional(),
  title: element.optional().describe('At the top of each page.'),
  preface: element.optional().describe('Once, before the first record.'),
  header: element.optional().describe("The columns' headings, on each page."),
  list: element.optional().describe('For each record.'),
  headers: z.record(z.string(), element).optional().describe('Before each group, by level.'),
  footers: z.record(z.string(), element).optional().describe('After each group, by level or grand.'),
  broughtForward: element.optional(),
  carriedForward: element.optional(),
  pageFooter: element.optional().describe('At the foot of each page.'),
  appendix: element.optional().describe('Once, at the end.'),
  carryForward: scalar(
    (typed) =>
      /^(true|grand)$/i.test(typed)
        ? ('grand' as const)
        : /^false$/i.test(typed)
          ? (false as const)
          : /^[1-9]\d{0,5}$/.test(typed)
            ? Number(typed)
            : { problem: 'is neither a level nor grand.' },
    { type: ['string', 'integer', 'boolean'] },
  )
    .optional()
    .describe("Carry the sums of this level's groups, or the grand total's, from page to page."),
  continued: flag.optional().describe("Repeat a group's header on its further pages, marked as continued."),
});

export type LayoutSpec = z.output<typeof layoutKeys>;

export const layoutSpec = z.union([look.transform((name): LayoutSpec => ({ look: name })), layoutKeys]);
