import { doubles, type Format, isDecimal } from '../../core/index.ts';
import { type TypedColumn } from '../fields/convert.ts';
import { isEmptyMark, LONGEST_EMPTY_MARK, type Spelling } from '../fields/spelling.ts';
import { type Scanner } from './scanner.ts';

const [MINUS, ZERO] = [45, 48];
/** Any integer of this many digits is exact in a double. */
const SAFE_DIGITS = 15;
const POWERS = Float64Array.from({ length: SAFE_DIGITS + 1 }, (_, i) => Number(`1e${i}`));

function holdsEmptyMark(bytes: Uint8Array, from: number, to: number): boolean {
  if (to < from || to - from > LONGEST_EMPTY_MARK) return false;
  let text = '';
  for (let at = from; at < to; at++) text += String.fromCharCode(bytes[at]);
  return isEmptyMark(text);
}

/**
 * The fast path for a column of plain numbers: digits go from the file's bytes straight into scaled
 * integers. It gives up at anything else, and the column is then read as text and converted.
 */
export class NumberColumn {
  private values: Float64Array;
  private length = 0;
  private digits = 0;
  private decimals = 0;
  private readonly point: number;
  private readonly pointInDoubt: boolean;

  constructor(capacity: number, { decimal = '.', pointInDoubt = false }: Spelling) {
    this.values = new Float64Array(capacity);
    this.point = decimal.charCodeAt(0);
    this.pointInDoubt = pointInDoubt;
  }

  /** Takes a block's values, or returns false. */
  add(bytes: Uint8Array, { cells, width }: Scanner, column: number, records: number): boolean {
    if (this.length + records > this.values.length) {
      const grown = new Float64Array(Math.ceil(1.5 * (this.length + records)));
      grown.set(this.values);
      this.values = grown;
    }
    const { values, point } = this;
    let { length, digits, decimals } = this;
    for (let cell = 2 * column, last = 2 * width * records; cell < last; cell += 2 * width) {
      let at = cells[cell];
      const to = cells[cell + 1];
      if (at === to) {
        values[length++] = NaN;
        continue;
      }
      const negative = bytes[at] === MINUS;
      if (negative) at++;
      const first = at;
      let value = 0;
      let digit: number;
      while (at < to && (digit = bytes[at] - ZERO) >= 0 && digit <= 9) {
        value = value * 10 + digit;
        at++;
      }
      const whole = at - first;
      if (whole === 0) {
        if (!holdsEmptyMark(bytes, cells[cell], to)) return false;
        values[length++] = NaN;
        continue;
      }
      if (whole > 1 && bytes[first] === ZERO) return false;
      const places = at < to ? to - at - 1 : 0;
      if (at < to && bytes[at++] !== point) return false;
      for (; at < to; at++) {
        if ((digit = bytes[at] - ZERO) < 0 || digit > 9) return false;
        value = value * 10 + digit;
      }
      if (whole > digits) digits = whole;
      if (digits + Math.max(places, decimals) > SAFE_DIGITS) return false;
      if (places > decimals) {
        for (let i = 0; i < length; i++) values[i] *= POWERS[places - decimals];
        decimals = places;
      }
      values[length++] = (negative ? 0 - value : value) * POWERS[decimals - places];
    }
    this.length = length;
    this.digits = digits;
    this.decimals = decimals;
    return true;
  }

  /** The column, unless it has no number at all or its point or its declared format needs a closer look. */
  finish(declared?: Format): TypedColumn | undefined {
    const { digits, decimals } = this;
    if (this.pointInDoubt && decimals === 3) return undefined;
    const values = this.values.subarray(0, this.length);
    if (!declared)
      return digits
        ? {
            field: { format: { type: 'N', digits, decimals }, origin: 'inferred' },
            vector: doubles(values),
            warnings: [],
          }
        : undefined;
    if (
      !isDecimal(declared) ||
      declared.digits < digits ||
      declared.decimals < decimals ||
      digits + declared.decimals > SAFE_DIGITS
    )
      return undefined;
    if (declared.decimals > decimals)
      for (let i = 0; i < values.length; i++) values[i] *= POWERS[declared.decimals - decimals];
    return { field: { format: declared, origin: 'declared' }, vector: doubles(values), warnings: [] };
  }
}
