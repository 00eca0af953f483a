// The types that Arrow and Parquet share. A decoder turns each value into one double, its cell, so that
// nulls, dictionaries and lists need only one kind of array. NaN is empty.
import {
  counted,
  decimalText,
  decimalsOf,
  type Diagnostic,
  DictionaryBuilder,
  Dictionary,
  doubles,
  extremes,
  fault,
  FIRST_DAY,
  type Format,
  formatName,
  grouped,
  hexText,
  integers,
  isDecimal,
  LAST_DAY,
  MAX_DIGITS,
  pow10,
  singlePrecision,
  TENTHS_PER_DAY,
  type TextVector,
  UNIX_EPOCH_DAY,
  warning,
  withoutTrailingBlanks,
} from '../../core/index.ts';
import { recordOf } from './nesting.ts';
import { type LeafColumn } from './open-leaves.ts';
import { TextCoder } from './text-coder.ts';

/** A column's cells, and what a message calls them. */
export interface Cells {
  readonly cells: Float64Array;
  readonly offsets?: readonly Int32Array[];
  readonly name: string;
  readonly file: string;
}

export interface Decoder {
  readonly ofNumber?: (value: number | bigint) => number;
  readonly ofBytes?: (bytes: Uint8Array, from: number, to: number) => number;
  readonly finish: (cells: Cells) => Omit<LeafColumn, 'offsets'>;
}

export type NumberDecoder = Decoder & Required<Pick<Decoder, 'ofNumber'>>;

const recordText = (item: number, { offsets }: Cells): string => `record ${grouped(recordOf(item, offsets) + 1)}`;

/** Mends the cells that `mended` changes, with one warning for them all. */
function mend(column: Cells, mended: (cell: number) => number, code: string, noun: string, what: string): Diagnostic[] {
  const { cells, name, file } = column;
  let [count, first] = [0, 0];
  for (let i = 0; i < cells.length; i++) {
    const cell = mended(cells[i]);
    if (cell === cells[i] || cells[i] !== cells[i]) continue;
    if (!count++) first = i;
    cells[i] = cell;
  }
  if (!count) return [];
  const where = `${count > 1 ? 'The first' : 'It'} is in ${recordText(first, column)}.`;
  return [warning(code, `${name} has ${counted(count, noun)} ${what}. ${where}`, { file })];
}

/** An integer that no double holds is kept in a list, and its cell is this times its place there, from 1. */
const WIDE = 2 ** 54;

function exactDecoder(format: Format, factor = 1n): NumberDecoder {
  const wide: bigint[] = [];
  const ofNumber = (given: number | bigint): number => {
    const value = factor === 1n ? given : BigInt(given) * factor;
    const cell = Number(value);
    return Math.abs(cell) <= Number.MAX_SAFE_INTEGER ? cell : WIDE * wide.push(BigInt(value));
  };
  const exact = (cell: number): bigint | null =>
    cell !== cell ? null : cell < WIDE ? BigInt(cell) : wide[cell / WIDE - 1];
  const finish: Decoder['finish'] = (column) => {
    const vector = wide.length ? integers(Array.from(column.cells, exact)) : doubles(column.cells);
    const bound = isDecimal(format)
      ? pow10(format.digits + format.decimals)
      : 2n ** BigInt(8 * ('bytes' in format ? format.bytes : 0) - 1);
    const { least = 0, most = 0 } = extremes(vector) ?? {};
    if (most < bound && (isDecimal(format) ? least > -bound : least >= -bound)) return { format, vector };
    const value = most < bound ? least : most;
    const where = recordText((vector.values as readonly unknown[]).indexOf(value), column);
    const message = `In ${where}, ${column.name} is ${decimalText(value, decimalsOf(format))}, which does not fit ${formatName(format)}.`;
    throw fault('bad-data', message, { file: column.file });
  };
  return { ofNumber, finish };
}

export function integerDecoder(bits: number, signed: boolean): NumberDecoder {
  const bytes = (bits / 8) * (signed ? 1 : 2);
  return exactDecoder(bytes <= 4 ? { type: 'I', bytes } : { type: 'N', digits: bits === 32 ? 10 : 20, decimals: 0 });
}

/** Takes unscaled integers. */
export function decimalDecoder(precision: number, scale: number): NumberDecoder | undefined {
  if (!(Math.abs(scale) <= MAX_DIGITS && precision >= 1)) return undefined;
  const [decimals, zeros] = [Math.max(0, scale), Math.max(0, -scale)];
  const digits = Math.max(0, Math.min(MAX_DIGITS, precision + zeros) - decimals);
  return exactDecoder({ type: 'N', digits, decimals }, pow10(zeros));
}

export function floatDecoder(bytes: 4 | 8): NumberDecoder {
  // Finding a single's shortest digits is slow, and measured values tend to repeat.
  const known = new Map<number, number>();
  const single = (value: number): number => {
    let cell = known.get(value);
    if (cell !== undefined) return cell;
    cell = singlePrecision(value);
    if (known.size < 65_536) known.set(value, cell);
    return cell;
  };
  const finite = (cell: number): number => (Number.isFinite(cell) ? cell : NaN);
  return {
    ofNumber: (value) => (bytes === 4 ? single(Number(value)) : Number(value)) + 0,
    finish: (column) => ({
      format: { type: 'F', bytes },
      warnings: mend(column, finite, 'out-of-range', 'infinite value', 'read as empty'),
      vector: doubles(column.cells),
    }),
  };
}

function areWholeWithin(cells: Float64Array, from: number, to: number): boolean {
  for (let i = 0; i < cells.length; i++)
    if (cells[i] < from || cells[i] >= to || cells[i] > Math.floor(cells[i])) return false;
  return true;
}

/** Empties the cells outside a range, and cuts those with a half. */
function within(column: Cells, from: number, to: number, noun: string, range: string): Diagnostic[] {
  if (areWholeWithin(column.cells, from, to)) return [];
  const kept = (cell: number): number => (cell >= from && cell < to ? cell : NaN);
  return [
    ...mend(column, kept, 'out-of-range', noun, `outside ${range}, read as empty`),
    ...mend(column, Math.floor, 'time-cut', noun, 'finer than a tenth of a second, which is cut'),
  ];
}

const YEARS = 'the years 1 to 9999';

/** Takes a count since 1970 of which `perDay` make a day. */
export function dateDecoder(perDay = 1): NumberDecoder {
  return {
    ofNumber: (count) => Math.floor(Number(count) / perDay) + UNIX_EPOCH_DAY,
    finish: (column) => ({
      format: { type: 'D' },
      warnings: within(column, FIRST_DAY, LAST_DAY + 1, 'date', YEARS),
      vector: doubles(column.cells),
    }),
  };
}

/** Takes a count of 10^-places seconds, since 1970 or since midnight. A cell ends in a half if finer digits were cut. */
export function timeDecoder(places: number, dated: boolean): NumberDecoder {
  const epoch = dated ? UNIX_EPOCH_DAY * TENTHS_PER_DAY : 0;
  const [perTenth, widePerTenth] = [10 ** (places - 1), pow10(Math.max(0, places - 1))];
  const ofNumber = (count: number | bigint): number => {
    const near = Number(count);
    if (!places) return epoch + 10 * near;
    const fits = Math.abs(near) <= Number.MAX_SAFE_INTEGER;
    const rest = fits ? near % perTenth : Number(BigInt(count) % widePerTenth);
    const tenths = fits ? (near - rest) / perTenth : Number(BigInt(count) / widePerTenth);
    return epoch + tenths + Math.sign(rest) / 2;
  };
  const finish: Decoder['finish'] = (column) => ({
    format: { type: 'T' },
    warnings: dated
      ? within(column, FIRST_DAY * TENTHS_PER_DAY, (LAST_DAY + 1) * TENTHS_PER_DAY, 'time', YEARS)
      : within(column, 0, TENTHS_PER_DAY, 'time', 'a day'),
    vector: doubles(column.cells),
  });
  return { ofNumber, finish };
}

const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function utf8(bytes: Uint8Array): string | undefined {
  try {
    return strict.decode(bytes);
  } catch {
    return undefined;
  }
}

function textColumn(values: Int32Array, dictionary: Dictionary): { format?: Format; vector: TextVector } {
  return { format: { type: 'A' }, vector: { kind: 'text', values, dictionary } };
}

export function textDecoder(): Decoder {
  const coder = new TextCoder();
  const finish: Decoder['finish'] = (column) => {
    const dictionary = coder.finish();
    const { bytes, offsets } = dictionary.packed;
    for (let code = 1, at = 0; code < dictionary.size; code++) {
      let bits = 0;
      for (; at < offsets[code + 1]; at++) bits |= bytes[at];
      if (bits < 128 || utf8(bytes.subarray(offsets[code], at)) !== undefined) continue;
      const message = `In ${recordText(column.cells.indexOf(code), column)}, ${column.name} is not valid UTF-8. The file is damaged.`;
      throw fault('bad-encoding', message, { file: column.file });
    }
    return textColumn(new Int32Array(column.cells), dictionary);
  };
  return { ofBytes: (bytes, from, to) => coder.ofText(bytes, from, to), finish };
}

/** Bytes that `spell` makes texts of, given all the distinct ones. */
function spelledDecoder(spell: (values: Uint8Array[]) => { texts: string[]; format?: Format }): Decoder {
  const coder = new TextCoder();
  const finish: Decoder['finish'] = ({ cells }) => {
    const { size, packed } = coder.finish();
    const { bytes, offsets } = packed;
    const { texts, format = { type: 'A' } } = spell(
      Array.from({ length: size - 1 }, (_, i) => bytes.subarray(offsets[i + 1], offsets[i + 2])),
    );
    const builder = new DictionaryBuilder();
    const codes = ['', ...texts].map((text) => builder.code(withoutTrailingBlanks(text)));
    return {
      ...textColumn(
        new Int32Array(cells).map((code) => codes[code]),
        builder.finish(),
      ),
      format,
    };
  };
  return { ofBytes: (bytes, from, to) => coder.ofBytes(bytes, from, to), finish };
}

/** Older writers do not mark their text, so bytes of any length are text if they all look it. */
export function binaryDecoder(fixedLength?: number): Decoder {
  return spelledDecoder((values) => {
    if (fixedLength && fixedLength > 4 && fixedLength <= 126)
      return { texts: values.map(hexText), format: { type: 'B', bytes: fixedLength } };
    const texts = values.map(utf8);
    const isText = (text?: string): text is string => text !== undefined && !/[^\P{Cc}\t\r\n]/u.test(text);
    return { texts: !fixedLength && texts.every(isText) ? texts : values.map(hexText) };
  });
}

export function uuidDecoder(): Decoder {
  const spell = (bytes: Uint8Array): string =>
    hexText(bytes)
      .toLowerCase()
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return spelledDecoder((values) => ({ texts: values.map(spell) }));
}

export function booleanDecoder(): NumberDecoder {
  const builder = new DictionaryBuilder();
  const codes = [0, 0];
  return {
    ofNumber: (value) => (codes[value ? 1 : 0] ||= builder.code(String(Boolean(value)))),
    finish: ({ cells }) => textColumn(new Int32Array(cells), builder.finish()),
  };
}

/** For a column without values, or one of a type that is not read. A warning names that, so a plain list still prints. */
export function emptyDecoder(unreadType?: string): Decoder {
  const finish: Decoder['finish'] = ({ cells, name, file }) => {
    const message = `${name} has ${unreadType}, which this release does not read, so it is left empty. Save it as text or as a number.`;
    return {
      vector: textColumn(new Int32Array(cells.length), new Dictionary([''])).vector,
      warnings: unreadType ? [warning('unread-field', message, { file })] : [],
    };
  };
  return { finish };
}
