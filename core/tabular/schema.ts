import * as z from 'zod';
import { choose, flag, name, scalar, text, whole } from '../document/scalars.ts';
import { readBreakOn, SYSTEM_FUNCTIONS, type SystemFunction } from '../document/worksheet-codes.ts';

/** The original's tabular screen spells the functions out. */
const LONG_NAMES: Readonly<Record<string, SystemFunction | undefined>> = {
  COUNT: 'CNT',
  AVERAGE: 'AVG',
  AVER: 'AVG',
  TOTAL: 'TOT',
  NCOUNT: 'NCNT',
  NAVER: 'NAVG',
  MINIMUM: 'MIN',
  MAXIMUM: 'MAX',
};

/** A function by its code or its long name. */
export function tabularFunction(typed: string): SystemFunction | undefined {
  return LONG_NAMES[typed.toUpperCase()] ?? SYSTEM_FUNCTIONS.find((each) => each === typed.toUpperCase());
}

const systemFunction = scalar(
  (typed) => tabularFunction(typed) ?? choose(typed, SYSTEM_FUNCTIONS, 'a system function'),
  { enum: [...SYSTEM_FUNCTIONS, ...Object.keys(LONG_NAMES)] },
);

const grouping = z.strictObject({
  field: name,
  chars: whole(1).optional().describe('Group by the first n characters.'),
  increment: text.optional().describe('Group numbers in steps of this size, or dates in this many days.'),
  from: text.optional().describe('A value at which a step starts; by default the lowest one.'),
  breakOn: scalar(readBreakOn, { type: ['string', 'integer'] })
    .optional()
    .describe('Group dates by year, quarter, month, week or day.'),
  descending: flag.optional(),
});

export type AxisSpec = z.output<typeof grouping> & {
  /** Written as a name alone. */
  readonly bare?: boolean;
};

const axis = z.union([name.transform((field): AxisSpec => ({ field, bare: true })), grouping]);

export const tabularSpec = z.strictObject({
  control: z.array(axis).optional().describe('The fields whose values make the rows, the outermost first.'),
  analyze: name.optional().describe('The field that the functions work on. Without it, records are counted.'),
  functions: z.array(systemFunction).optional(),
  across: axis.optional().describe('The field whose values make the columns; by default the analyze field.'),
  ranges: z
    .array(z.array(text))
    .optional()
    .describe('A column for each pair, such as [8, 12], with both ends in. "*" is open. A third item is its label.'),
  includeZeros: flag.optional().describe('Count the values of analyze that are zero.'),
});

export type TabularSpec = z.output<typeof tabularSpec>;
