import { type Result } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { flatTableOf } from './flat-table.ts';
import { CHUNK, type DataSettings, type Spelling, valueWriter } from './value-writer.ts';

const [COMMA, LINE_FEED] = [44, 10];

/** A spreadsheet would run text that starts like a formula, so it gets an apostrophe. A signed number is harmless. */
function field(text: string): string {
  const trimmed = text.trim();
  const isFormula = /^[=+@-]/.test(trimmed) && !/^[+-] *[\d.,]*(\de[+-]?\d+)?$/i.test(trimmed);
  const safe = isFormula || /^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function* lines(
  result: Result,
  { columns, length }: ReturnType<typeof flatTableOf>,
  { formatted, onProgress }: DataSettings,
): Generator<Uint8Array<ArrayBuffer>> {
  // An empty line would be taken for no record at all.
  const spelling: Spelling = { empty: columns.length === 1 ? '""' : '', decimalQuote: '', text: field };
  const writers = columns.map((column) => valueWriter(column, result, spelling, formatted));
  const out = new ByteWriter(2 * CHUNK);
  out.text(`${columns.map(({ name }) => field(name)).join(',')}\n`);
  for (let index = 0; index < length; index++) {
    for (let i = 0; i < writers.length; i++) {
      writers[i](index, out);
      out.byte(i + 1 < writers.length ? COMMA : LINE_FEED);
    }
    if (out.length < CHUNK) continue;
    onProgress?.(index / length);
    yield out.take();
  }
  yield out.take();
}

/** Any fault is thrown at once, before the first byte is asked for. */
export function writeCsv(result: Result, settings: DataSettings): Generator<Uint8Array<ArrayBuffer>> {
  return lines(result, flatTableOf(result), settings);
}
