import { gather } from '../columns/store.ts';
import { magnitude, mapDistinct, type TextVector, type Vector, withZeros } from '../columns/vector.ts';
import { type Join } from '../planning/plan.ts';
import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { decimalText, MAX_SAFE, pow10 } from '../values/decimal.ts';
import { decimalsOf, type Format } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { type Frame } from './frame.ts';

/** Numbers that are equal exactly where the keys match. NaN, for an empty key, matches nothing. */
export interface JoinKeys {
  readonly left: Float64Array;
  readonly right: Float64Array;
}

function recoded(
  { values, dictionary }: TextVector,
  codeOf: (text: string, code: number) => number | undefined,
): Float64Array {
  const codes = Float64Array.from(dictionary.texts, (text, code) => (code ? (codeOf(text, code) ?? NaN) : NaN));
  const keys = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) keys[i] = codes[values[i]];
  return keys;
}

function textKeys(left: TextVector, right: TextVector): JoinKeys {
  const codes = new Map(right.dictionary.texts.map((text, code) => [text, code]));
  return { left: recoded(left, (text) => codes.get(text)), right: recoded(right, (_, code) => code) };
}

/** Brings a key to the other's unit: its decimals, or tenths of a second. */
function factor(format: Format, other: Format): bigint {
  if (format.type === 'D' && other.type === 'T') return BigInt(TENTHS_PER_DAY);
  return pow10(Math.max(0, decimalsOf(other) - decimalsOf(format)));
}

/** Whether equal keys are the same text, or the same integer. */
export function haveOneUnit({ from: { format: a }, to: { format: b } }: Join): boolean {
  return [a, b].every(({ type }) => type !== 'F' && type !== 'B') && factor(a, b) === 1n && factor(b, a) === 1n;
}

/** A key as a text that is the same for the same value in the other format. */
export function keyText(value: Value, format: Format, other: Format): string | null {
  if (value === null || typeof value === 'string')
    return format.type === 'B' ? (value?.replace(/^0+(?=.)/, '') ?? null) : value;
  if (format.type === 'F') return String(value);
  return other.type === 'F'
    ? String(Number(decimalText(value, decimalsOf(format))))
    : String(BigInt(value) * factor(format, other));
}

/** The slow, general way. */
function spelledOut(vector: Vector, format: Format, other: Format): Vector {
  return mapDistinct(vector, format, { type: 'A' }, (value) => keyText(value, format, other));
}

function scaled(vector: Vector, format: Format, other: Format): Float64Array | undefined {
  if (vector.kind !== 'double' || format.type === 'F' || other.type === 'F') return undefined;
  const by = Number(factor(format, other));
  return by === 1
    ? vector.values
    : magnitude(vector) * factor(format, other) <= MAX_SAFE
      ? vector.values.map((value) => value * by)
      : undefined;
}

export function joinKeys(frame: Frame, { from, to }: Join): JoinKeys {
  const vectors = [frame.vector(from), to.emptyIsZero ? withZeros(gather(to.column)) : gather(to.column)];
  const [left, right] = [scaled(vectors[0], from.format, to.format), scaled(vectors[1], to.format, from.format)];
  if (left && right) return { left, right };
  return textKeys(
    spelledOut(vectors[0], from.format, to.format) as TextVector,
    spelledOut(vectors[1], to.format, from.format) as TextVector,
  );
}
