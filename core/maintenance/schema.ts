import * as z from 'zod';
import { namedKeys } from '../burst/schema.ts';
import { choice, flag, name, text } from '../document/scalars.ts';
import { MAINTENANCE_KINDS } from './shapes.ts';

const destination = z.strictObject({
  userFile: name.optional().describe('It is made if it does not exist.'),
  mode: choice(['append', 'replace'], 'a way to write a user file').optional().describe('By default, append.'),
  description: text.optional(),
  key: z.array(name).optional().describe('The fields that are keys.'),
  unique: z.array(name).optional().describe('Keys in which no two records have the same value.'),
  ...namedKeys,
});

export type DestinationSpec = z.output<typeof destination>;

/** A transaction's keys. */
export const writingKeys = {
  destination: destination
    .optional()
    .describe('Keeps the result in a user file, or names where a job sends the report.'),
  maintenance: choice(MAINTENANCE_KINDS, 'a kind of maintenance')
    .optional()
    .describe('Makes the transaction add, update or delete records of its primary file.'),
  log: flag.optional().describe("Keep each change in the file's log."),
};

/** A worksheet row's keys. */
export const formKeys = {
  required: flag.optional().describe('In maintenance: it must have a value.'),
  copyForward: flag.optional().describe("In an add: the form starts with the last record's value."),
  displayOnly: flag.optional().describe('In maintenance: it is shown, but cannot be typed.'),
};
