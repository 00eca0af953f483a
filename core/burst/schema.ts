import * as z from 'zod';
import { flag, name, text, whole } from '../document/scalars.ts';

export const burstSpec = z.strictObject({
  per: name
    .optional()
    .describe('One document per group, letter, record, or value of a control field. By default letter, or else group.'),
  to: name.optional().describe("The field that holds each document's addresses."),
  fileName: text.optional().describe('Without its extension, and with placeholders: statement-{CUSTOMER}.'),
});

const named = z.strictObject({
  name: name.describe('A destination that an administrator has defined, such as INBOX. Only a job sends to it.'),
  to: z
    .union([text, z.array(text)])
    .optional()
    .describe('Mail addresses or, for the inbox, users.'),
  subject: text.optional(),
  message: text.optional(),
  fileName: text.optional().describe('Without its extension.'),
  copies: whole(1, 999).optional().describe('For a printer.'),
  zip: flag.optional().describe('Send one zip archive, and not each document.'),
});

/** The keys of `destination` that name one. */
export const namedKeys = named.partial().shape;

export const NAMED_KEYS = named.keyof().options;

function asTyped(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}

/** The same keys outside a notebook, where JSON has numbers and booleans of its own. */
export const namedDestination = z.preprocess(
  (given) =>
    given && typeof given === 'object' && !Array.isArray(given)
      ? Object.fromEntries(Object.entries(given).map(([key, value]) => [key, asTyped(value)]))
      : given,
  named.extend({
    to: z.union([text.transform((one) => [one]), z.array(text)]).optional(),
  }),
);

export type NamedDestination = z.output<typeof namedDestination>;
