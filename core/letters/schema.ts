import * as z from 'zod';
import { type Path } from '../diagnostics/diagnostic.ts';
import { choice, name, text } from '../document/scalars.ts';

const letterKeys = z.strictObject({
  text: text.optional().describe('The letter, with placeholders such as {NAME}, {SUM(NET):ZZ9.99} and {TABLE}.'),
  per: name
    .optional()
    .describe('One letter per record, group, report, or value of a control field. By default group, if there is one.'),
  markup: choice(['markdown', 'plain'], 'a kind of text').optional(),
  header: text.optional().describe('At the top of every page.'),
  footer: text.optional().describe('At the foot of every page.'),
});

export const letterSpec = z.union([text, letterKeys]);

export type LetterKeys = z.output<typeof letterKeys>;

export const LETTER_PARTS = ['text', 'header', 'footer'] as const;
export type LetterPart = (typeof LETTER_PARTS)[number];

/** A bare string is the text. */
export function keysOf(letter: z.output<typeof letterSpec> = {}): LetterKeys {
  return typeof letter === 'string' ? { text: letter } : letter;
}

/** `path` is the transaction's. */
export function partPath(letter: unknown, path: Path, part: LetterPart): Path {
  return typeof letter === 'string' ? [...path, 'letter'] : [...path, 'letter', part];
}
