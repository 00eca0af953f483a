import { type CsvOptions, isNumeric, type Result } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { flatTableOf } from './flat-table.ts';
import { SpelledColumn } from './spelled-column.ts';
import { chunksOf, type DataSettings, recordOf } from './value-writer.ts';

/** East Asian spreadsheets also take the full-width signs. */
const FORMULA_START = /^\s*[=+@\-＝＋＠－]/;
const SIGNED_NUMBER = /^[+-] *[\d.,]*(\de[+-]?\d+)?$/i;
/** As a mask prints one, such as `-$1,200.50` or `+12.5 %`. It has no letters, and so can call nothing. */
const SIGNED_AMOUNT = /^[+-][\p{Sc}\d .,'%]*$/u;

/** A spreadsheet would run text that starts like a formula, so it gets an apostrophe. A signed number is harmless. */
function guarded(text: string, isNumber: boolean): string {
  const isHarmless = (trimmed: string): boolean =>
    SIGNED_NUMBER.test(trimmed) || (isNumber && SIGNED_AMOUNT.test(trimmed));
  return (FORMULA_START.test(text) && !isHarmless(text.trim())) || /^[\t\r]/.test(text) ? `'${text}` : text;
}

export function csvField(text: string, delimiter = ',', isNumber = false): string {
  const safe = guarded(text, isNumber);
  return /[",;\t\r\n]/.test(safe) || safe.includes(delimiter) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function* lines(
  result: Result,
  { columns, length }: ReturnType<typeof flatTableOf>,
  { formatted, onProgress }: DataSettings,
  { delimiter = ',', bom }: CsvOptions,
): Generator<Uint8Array<ArrayBuffer>> {
  const field = (text: string, isNumber = false): string => csvField(text, delimiter, isNumber);
  // An empty line would be taken for no record at all.
  const empty = columns.length === 1 ? '""' : '';
  const spelling = { empty, decimalQuote: '', textQuote: '', special: `",;${delimiter}`, specialFirst: '=+@-' };
  const spelled = columns.map((column, i) => {
    const text = (value: string): string => field(value, isNumeric(column.format));
    return new SpelledColumn(column, result, { ...spelling, text }, formatted, i ? delimiter : '');
  });
  const out = new ByteWriter();
  out.text(`${bom ? '\ufeff' : ''}${columns.map(({ name }) => field(name)).join(delimiter)}\n`);
  yield* chunksOf(recordOf(spelled, columns.length ? '\n' : ''), length, out, onProgress);
  yield out.finish();
}

/** Any fault is thrown at once, before the first byte is asked for. What is `chosen` goes before `options.csv`. */
export function writeCsv(
  result: Result,
  settings: DataSettings,
  chosen: CsvOptions,
): Generator<Uint8Array<ArrayBuffer>> {
  const { delimiter = result.options.csv?.delimiter, bom = result.options.csv?.bom } = chosen;
  return lines(result, flatTableOf(result), settings, { delimiter, bom });
}
