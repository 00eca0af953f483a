import * as z from 'zod';
import { connectionName } from './connection.ts';
import { descriptorsSpec } from '../descriptors/schema.ts';
import { parseMemory } from '../drift/memory.ts';
import { choice, flag, format, name, scalar, text, whole } from './scalars.ts';
import { workFieldKeys, workKeys } from './work-schema.ts';

export const dates = choice(['iso', 'dmy', 'mdy'], 'an order of day, month and year');

const fieldSpec = z.strictObject({
  name,
  format: format.optional().describe('Such as A20, N7.2 or D. Inferred from the data if left out.'),
  key: flag.optional().describe('Marks a field that identifies records or links files.'),
  heading: text.optional(),
  mask: text.optional().describe('The edit mask, unless the worksheet gives another.'),
  description: text.optional(),
  ...workFieldKeys,
});

export const fileSpec = z.strictObject({
  path: name.optional().describe('Relative to the notebook.'),
  csv: text.optional().describe('The data itself.'),
  connection: connectionName.optional().describe('The name of a database whose URL is in FANFOLD_CONNECTION_NAME.'),
  shared: name.optional().describe('The name of a shared file or a superfile on the server.'),
  userFile: name.optional().describe("The name of a user file: NAME for the runner's own, or OWNER/NAME."),
  log: flag.optional().describe('Reads the log of the user file or the shared file, and not its records.'),
  table: name
    .optional()
    .describe("A database's table or view; in JSON, the keys that lead to the records, such as data.items."),
  fields: z.array(fieldSpec).optional().describe('With header: false, the columns in order.'),
  descriptors: descriptorsSpec.optional(),
  sheet: name.optional().describe("A workbook's sheet, by its name or its number from 1."),
  range: name.optional().describe('Cells such as A5:F15, A5:F or A:F, or the name of a table or range.'),
  encoding: name.optional().describe('Such as utf-8, utf-16le or windows-1252.'),
  delimiter: scalar((typed) => {
    const delimiter = ['tab', '\\t'].includes(typed.toLowerCase()) ? '\t' : typed;
    return /^[\t !#-~]$/.test(delimiter)
      ? delimiter
      : { problem: 'is not a delimiter. Give one ASCII character, or tab.' };
  }).optional(),
  header: flag.optional().describe('Whether the first line names the fields.'),
  skip: whole(0).optional().describe('Lines to pass over before the header.'),
  footer: whole(0).optional().describe('Lines to pass over at the end, not counting empty ones after them.'),
  decimal: choice(['.', ','], 'a decimal mark').optional(),
  dates: dates.optional(),
  ...workKeys,
  description: text.optional().describe('What the file holds.'),
  remembered: z
    .record(
      z.string(),
      scalar((typed) => parseMemory(typed) ?? { problem: 'is not a format such as N7.2 or A20*, nor any.' }),
    )
    .optional()
    .describe('The formats that the fields in use had, to notice changes by. It does not affect reading.'),
});

export type FileSpec = z.output<typeof fileSpec>;
export type FieldSpec = z.output<typeof fieldSpec>;
