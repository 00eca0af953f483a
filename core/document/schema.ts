import * as z from 'zod';
import { burstSpec } from '../burst/schema.ts';
import { chartSpec } from '../charts/schema.ts';
import { exitsSpec } from '../exits/schema.ts';
import { layoutSpec } from '../layout/schema.ts';
import { letterSpec } from '../letters/schema.ts';
import { formKeys, writingKeys } from '../maintenance/schema.ts';
import { tabularSpec } from '../tabular/schema.ts';
import { CODEPAGES } from '../values/codepage.ts';
import { isLanguageTag } from '../values/collation.ts';
import { languageTag } from '../values/language.ts';
import { csvOptions } from './csv-options.ts';
import { dates, fileSpec, type FileSpec } from './file-schema.ts';
import { margins, paper } from './paper.ts';
import { pdfOptions } from './pdf-options.ts';
import { choice, choose, flag, format, name, scalar, text, whole } from './scalars.ts';
import {
  readArithmetic,
  readBreakOn,
  readOccurrences,
  readProcessingSequence,
  readSequence,
  readSortCode,
  SYSTEM_FUNCTIONS,
} from './worksheet-codes.ts';

export const FORMAT_VERSION = 1;

const systemFunction = scalar(
  (typed) => {
    const usual = { COUNT: 'CNT', AVE: 'AVG', AVERAGE: 'AVG', MEAN: 'AVG', TOTAL: 'SUM', LAST: 'OLD' }[
      typed.toUpperCase()
    ];
    if (usual) return { problem: `is not a system function. Did you mean ${usual}?`, fix: usual };
    return choose(typed, SYSTEM_FUNCTIONS, 'a system function');
  },
  { enum: [...SYSTEM_FUNCTIONS] },
);
const functionList = z.array(systemFunction);

const ranges = scalar(readOccurrences, { type: ['string', 'integer'] });
const occurrences = z.union([ranges, z.array(ranges).transform((dimensions) => dimensions.flat())]);

const worksheetRow = z.strictObject({
  field: name,
  seq: scalar(readSequence, { type: ['string', 'integer'] })
    .optional()
    .describe('1 is a column; 2A and 2B stack in one column; T1 is a line of its own.'),
  sort: scalar(readSortCode)
    .optional()
    .describe('S sorts and C also breaks; then D for descending; then the level: C1, SD2.'),
  breakOn: scalar(readBreakOn, { type: ['string', 'integer'] })
    .optional()
    .describe('Break on the first n characters, or on year, quarter, month, week or day.'),
  functions: z
    .union([functionList, z.record(z.string(), functionList)])
    .optional()
    .describe('A list for every level and the grand total, or lists by level: { 1: [SUM], grand: [AVG] }.'),
  heading: text.optional(),
  mask: text.optional().describe('An edit mask, such as ZZ,ZZ9.99- or DD.MM.YYYY.'),
  length: whole(1, 1000).optional().describe('Characters a line for text; digits before the point for a number.'),
  decimals: whole(0, 38).optional().describe('Decimals to print; surplus ones are rounded.'),
  sign: flag.optional(),
  suppressIdentical: flag.optional(),
  printZero: flag.optional(),
  occurrences: occurrences
    .optional()
    .describe('Those to print: 3 (the first three), 2:4, or "2,1" for two dimensions. A user field has this many.'),
  direction: choice(['down', 'across'], 'a direction').optional().describe('How occurrences print.'),
  arithmetic: scalar(readArithmetic, { type: ['string', 'integer'] })
    .optional()
    .describe('Its part in interfield arithmetic: +, -, *, / or =, each with the number of its calculation.'),
  define: format.optional().describe('Makes this a user field of that format.'),
  of: name.optional().describe("Makes the user field a part of another field's characters."),
  offset: whole(0).optional(),
  input: flag.optional().describe('The value is given at run time.'),
  default: text.optional(),
  carry: flag.optional().describe("Keep the last record's value."),
  ...formKeys,
});

const join = {
  file: name,
  from: name,
  to: name,
  positions: z.array(whole(1)).optional().describe('The first and last character of from that count, such as [2, 4].'),
  prefix: flag.optional().describe('Match every value of to that starts with from.'),
};

const options = z.strictObject({
  sequence: scalar(readProcessingSequence)
    .optional()
    .describe(
      'The order of lookups (F), calculation (C), logic (L), interfield arithmetic (A), sort (S) and update (U).',
    ),
  flatten: choice(['before', 'after'], 'a time to flatten')
    .optional()
    .describe('Make a record of each occurrence, before or after the stages.'),
  occurrences: whole(1).optional().describe('Print at most this many, unless a worksheet row says otherwise.'),
  outerLoop: flag.optional().describe("A primary record's fields count once in system functions."),
  legacy: flag.optional().describe('Calculate and print as Super Natural does, where Fanfold differs.'),
  limit: whole(0).optional().describe('Read at most this many records of the primary file.'),
  top: whole(0).optional().describe('Keep only the first records after the sort.'),
  collation: scalar((typed) =>
    ['codepoint', 'ebcdic'].includes(typed) || isLanguageTag(typed)
      ? typed
      : { problem: 'is not a collation. Write codepoint, ebcdic or a language tag such as sv.' },
  ).optional(),
  dates: dates.optional(),
  decimal: choice(['.', ','], 'a decimal mark').optional().describe('How numbers print: 1,234.50 or 1.234,50.'),
  codepage: choice(CODEPAGES, 'a known code page').optional(),
  language: scalar(
    (typed) => (isLanguageTag(languageTag(typed)) ? typed : { problem: 'is not a language tag such as de.' }),
    {
      type: ['string', 'integer'],
    },
  ).optional(),
  pageSize: whole(5, 1_000_000).optional().describe('Lines a page.'),
  lineSize: whole(20, 100_000).optional().describe('Characters a line.'),
  paper: paper.optional().describe('A name, or width and height in millimetres.'),
  orientation: choice(['portrait', 'landscape'], 'an orientation').optional().describe('By default, whichever fits.'),
  margins: margins.optional().describe('In millimetres: one for all sides, or top, right, bottom and left.'),
  tooWide: choice(['continue', 'enlarge', 'refuse'], 'a way to treat a wide report')
    .optional()
    .describe(
      'Continue the columns on further pages, enlarge the sheet, or refuse. A fixed lineSize refuses by default.',
    ),
  truncateHeadings: flag.optional().describe('Cut a heading that is wider than its values.'),
  suppressEmptyLines: flag.optional().describe("Leave out a record's lines that have no value."),
  suppressIdentical: flag.optional().describe('For every field whose row does not say.'),
  printZero: flag.optional().describe('For every number whose row does not say.'),
  sign: flag.optional().describe('For every number whose row does not say.'),
  pdf: pdfOptions.optional(),
  csv: csvOptions.optional(),
  workHeader: flag.optional().describe('With false, a work file is written without its header records.'),
});

export const OPTION_KEYS = options.keyof().options;

const transactionSpec = z.strictObject({
  name,
  title: text.optional().describe("The report's title, if not the notebook's."),
  note: text.optional(),
  file: name.describe('The primary file.'),
  link: z.strictObject(join).optional().describe('An inner join to every matching record of a second file.'),
  lookups: z.array(z.strictObject({ ...join, many: flag.optional(), required: flag.optional() })).optional(),
  worksheet: z.array(worksheetRow).optional(),
  selection: text.optional(),
  sql: text.optional().describe('One SELECT on the file, which is a database. :NAME is an input field.'),
  calculation: text.optional(),
  logic: text.optional(),
  type: choice(['list', 'vertical', 'tabular', 'letter'], 'a report type').optional(),
  level: choice(['detail', 'summary'], 'a report level').optional(),
  tabular: tabularSpec.optional(),
  letter: letterSpec.optional(),
  layout: layoutSpec.optional(),
  chart: chartSpec.optional(),
  exits: exitsSpec.optional(),
  burst: burstSpec.optional().describe('Makes a document of each group or letter.'),
  ...writingKeys,
  options: options.optional(),
});

export const notebookSchema = z.strictObject({
  fanfold: scalar(
    (typed) => {
      if (typed === String(FORMAT_VERSION)) return FORMAT_VERSION;
      const newer = Number(typed) > FORMAT_VERSION ? ' The notebook comes from a newer release.' : '';
      return { problem: `is not a format version that this release reads; it reads ${FORMAT_VERSION}.${newer}` };
    },
    { type: 'integer', const: FORMAT_VERSION },
  ).describe("The format's version."),
  title: text.optional(),
  note: text.optional().describe('Markdown.'),
  files: z.record(z.string(), z.union([name.transform((path): FileSpec => ({ path })), fileSpec])).default({}),
  transactions: z.array(transactionSpec).default([]),
});

export type NotebookDocument = z.output<typeof notebookSchema>;
export type TransactionSpec = z.output<typeof transactionSpec>;
export type WorksheetRow = z.output<typeof worksheetRow>;
export type Options = z.output<typeof options>;

/** The notebook file's JSON Schema, for editors. */
export function notebookJsonSchema(): object {
  return { title: 'Fanfold notebook', ...z.toJSONSchema(notebookSchema, { io: 'input', target: 'draft-7' }) };
}
