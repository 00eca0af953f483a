import * as z from 'zod';
import { flag, scalar } from './scalars.ts';

const NAMED = new Map(Object.entries({ comma: ',', semicolon: ';', tab: '\t', '\\t': '\t', pipe: '|' }));

/** A delimiter to write with. It is never part of a number, nor what a formula or its guard starts with. */
export function readCsvDelimiter(typed: string): string | { readonly problem: string } {
  const delimiter = NAMED.get(typed.toLowerCase()) ?? typed;
  if (/^[\t -~]$/.test(delimiter) && !/[a-z\d"'.+=@-]/i.test(delimiter)) return delimiter;
  return {
    problem: `is not a delimiter to write with. Give comma, semicolon, tab, pipe, or one ASCII sign other than " ' . + - = and @.`,
  };
}

export const csvOptions = z.strictObject({
  delimiter: scalar(readCsvDelimiter).optional().describe('comma (the default), semicolon, tab, pipe, or one sign.'),
  bom: flag.optional().describe('Start with a byte-order mark, by which Excel knows UTF-8.'),
});

export type CsvOptions = z.output<typeof csvOptions>;
