import * as z from 'zod';
import { choose, flag, name, scalar, text, whole } from '../document/scalars.ts';
import { SYSTEM_FUNCTIONS } from '../document/worksheet-codes.ts';
import { tabularFunction } from '../tabular/schema.ts';
import { CHART_LIMITS, CHART_TYPES, type ChartType } from './chart.ts';

/** What other programs call them. */
const USUAL_TYPES: Readonly<Record<string, ChartType | undefined>> = {
  BARS: 'bar',
  COLUMN: 'bar',
  GROUPED: 'bar',
  LINES: 'line',
};

const type = scalar((typed) => USUAL_TYPES[typed.toUpperCase()] ?? choose(typed, CHART_TYPES, 'a type of chart'), {
  enum: [...CHART_TYPES],
});
const systemFunction = scalar(
  (typed) => tabularFunction(typed) ?? choose(typed, SYSTEM_FUNCTIONS, 'a system function'),
  { enum: [...SYSTEM_FUNCTIONS] },
);

const chartKeys = z.strictObject({
  type: type.optional().describe('Bars side by side (the default), stacked bars, or lines.'),
  field: z
    .union([name, z.array(name)])
    .optional()
    .describe('The field whose function is drawn, or several. By default the first that has a sum.'),
  function: z
    .union([systemFunction, z.array(systemFunction)])
    .optional()
    .describe('One of the functions that the report has, or several.'),
  by: name.optional().describe('The control or across field whose values lie along the axis.'),
  series: name.optional().describe('The control or across field whose values each get a colour.'),
  top: whole(1, CHART_LIMITS.categories).optional().describe('Only this many bars: the largest, in order of size.'),
  horizontal: flag.optional().describe('Whether bars lie on their side. By default they do if their labels need it.'),
  lines: whole(CHART_LIMITS.leastLines, 200).optional().describe("The drawing's height, in lines of the page."),
  title: text.optional(),
});

export type ChartSpec = z.output<typeof chartKeys>;

export const chartSpec = z.union([type.transform((own): ChartSpec => ({ type: own })), chartKeys]);
