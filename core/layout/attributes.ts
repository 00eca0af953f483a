import type * as z from 'zod';
import { choice, choose, flag, scalar } from '../document/scalars.ts';

export const LOOKS = ['business', 'ledger', 'greenbar'] as const;
export const COLORS = ['neutral', 'blue', 'green', 'red', 'pink', 'yellow', 'turquoise', 'grey'] as const;

export const look = choice(LOOKS, 'a look');

export const attributeKeys = {
  bold: flag.optional(),
  italic: flag.optional(),
  underline: flag.optional(),
  reverse: flag.optional().describe('Light on dark.'),
  blink: flag.optional().describe('Marked as with a highlighter.'),
  hidden: flag.optional().describe('It does not print, in any format.'),
  color: scalar((typed) =>
    /^#[\da-f]{6}$/i.test(typed) ? typed.toLowerCase() : choose(typed, COLORS, 'a colour, nor one such as "#1a7f37"'),
  ).optional(),
};

/** How a text differs from its style. */
export type Attributes = z.output<z.ZodObject<typeof attributeKeys>>;
export type LookName = (typeof LOOKS)[number];
