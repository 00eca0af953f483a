// JSON tells numbers from texts, so less is guessed here than for CSV.
import {
  abs,
  decimalText,
  type Dictionary,
  doubles,
  floatDecimal,
  type Format,
  grouped,
  mapDistinct,
  MAX_DIGITS,
  parseDecimal,
  parseTime,
  quoted,
  rescale,
  take,
  type TextVector,
} from '../../core/index.ts';
import { recordOf } from '../fields/nesting.ts';
import { type LeafColumn } from '../fields/open-leaves.ts';
import { isEmptyMark } from '../fields/spelling.ts';
import { type JsonShape } from './records.ts';
import { MINUS, NUMBER, POINT, STRING, ZERO } from './scanner.ts';

const TEXT: Format = { type: 'A' };
const ISO = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?|\d\d:\d\d(:\d\d(\.\d+)?)?)$/;
const JSON_NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** The code of the first text that is no empty mark and fails a test, or 0. */
function firstFailing(dictionary: Dictionary, test: (text: string) => boolean): number {
  for (let code = 1; code < dictionary.size; code++) {
    const text = dictionary.text(code);
    if (!isEmptyMark(text) && !test(text)) return code;
  }
  return 0;
}

/** Whether a float holds a number: one of up to 17 digits that is not a whole one beyond a float's reach. */
function suitsFloat(text: string): boolean {
  const [decimal, float] = [parseDecimal(text), Number(text)];
  if (!decimal || !Number.isFinite(float)) return false;
  const nearest = floatDecimal(float);
  const scale = Math.max(decimal.scale, nearest.scale);
  if (rescale(decimal, scale, false) === rescale(nearest, scale, false)) return true;
  return float !== 0 && decimal.scale > 0 && String(abs(decimal.units)).replace(/0+$/, '').length <= 17;
}

function writtenOut(text: string): string {
  const decimal = /e/i.test(text) ? parseDecimal(text) : undefined;
  return decimal ? decimalText(decimal.units, decimal.scale) : text;
}

/** Most numbers are plain and have at most 15 digits, so a double holds them scaled and no string need be made. */
function shortNumbers({ dictionary, values: codes }: TextVector): Pick<LeafColumn, 'format' | 'vector'> | undefined {
  const { bytes, offsets } = dictionary.packed;
  const [units, scales] = [new Float64Array(dictionary.size).fill(NaN), new Uint8Array(dictionary.size)];
  let [digits, decimals] = [1, 0];
  for (let code = 1; code < dictionary.size; code++) {
    const to = offsets[code + 1];
    const from = offsets[code] + (bytes[offsets[code]] === MINUS ? 1 : 0);
    let point = to;
    let value = 0;
    for (let at = from; at < to; at++) {
      if (bytes[at] === POINT) point = at;
      else if (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) value = 10 * value + bytes[at] - ZERO;
      else return undefined;
    }
    digits = Math.max(digits, point - from);
    decimals = Math.max(decimals, to - point - 1);
    if (from === to || digits + decimals > 15 || (bytes[from] === ZERO && point > from + 1)) return undefined;
    units[code] = from > offsets[code] ? 0 - value : value;
    scales[code] = Math.max(0, to - point - 1);
  }
  const scaled = units.map((value, code) => value * 10 ** (decimals - scales[code]));
  return { format: { type: 'N', digits, decimals }, vector: take(doubles(scaled), codes) };
}

/** Numbers are exact where 38 digits hold them all, unless some have exponents and floats lose nothing. */
function numbers(vector: TextVector): Pick<LeafColumn, 'vector' | 'preferred'> {
  const { bytes, offsets } = vector.dictionary.packed;
  const hasExponents = bytes.includes(69) || bytes.includes(101);
  const mayOverflow = offsets.some((end, i) => i > 0 && end - offsets[i - 1] > MAX_DIGITS / 2);
  if (!hasExponents && !mayOverflow) return { vector };
  const parts = vector.dictionary.texts.map((text) => text.replace('-', '').split('.'));
  const most = (part: number): number =>
    parts.reduce((longest, each) => Math.max(longest, each.at(part)?.length ?? 0), 0);
  if (!hasExponents && most(0) + most(1) <= MAX_DIGITS) return { vector };
  if (!firstFailing(vector.dictionary, suitsFloat)) return { vector, preferred: { type: 'F', bytes: 8 } };
  return { vector: mapDistinct(vector, TEXT, TEXT, (text) => writtenOut(String(text ?? ''))) };
}

/** What a leaf's texts are, given the kinds of value they were. */
export function leafColumn(
  column: { vector: TextVector; offsets?: Int32Array[] },
  { kinds, hasWords }: JsonShape,
  isDeclared: boolean,
): LeafColumn {
  const { vector, offsets } = column;
  const { dictionary } = vector;
  if (dictionary.size === 1) return column;
  if (kinds & NUMBER && !hasWords)
    return { ...column, ...(isDeclared ? {} : (shortNumbers(vector) ?? numbers(vector))) };
  const isTime = (text: string): boolean => ISO.test(text) && parseTime(text) !== undefined;
  if (kinds === STRING && hasWords && !firstFailing(dictionary, isTime)) return column;
  const stray = kinds & NUMBER && firstFailing(dictionary, (text) => JSON_NUMBER.test(text));
  const record = (): string => grouped(recordOf(vector.values.indexOf(stray), offsets) + 1);
  const because = stray ? `${quoted(dictionary.text(stray))} in record ${record()}` : 'a number in quotes';
  return { ...column, format: TEXT, textBecause: kinds & NUMBER ? because : undefined };
}
