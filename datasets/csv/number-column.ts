import { doubles, type Format, isDecimal } from '../../core/index.ts';
import { type TypedColumn } from '../fields/convert.ts';
import { NumberReader } from '../fields/number-reader.ts';
import { holdsEmptyMark, type Spelling } from '../fields/spelling.ts';
import { type Scanner } from './scanner.ts';

const [MINUS, ZERO] = [45, 48];
/** Any integer of this many digits is exact in a double. */
const SAFE_DIGITS = 15;
const POWERS = Float64Array.from({ length: SAFE_DIGITS + 1 }, (_, i) => Number(`1e${i}`));

/**
 * The fast path for a column of numbers: digits go from the file's bytes straight into scaled integers.
 * It gives up at anything that needs a message, and the column is then read as text and converted.
 */
export class NumberColumn {
  private values: Float64Array;
  private length = 0;
  private digits = 0;
  private decimals = 0;
  private readonly reader: NumberReader;
  private readonly declared?: Format;
  private allPlain = true;

  constructor(capacity: number, spelling: Spelling, declared?: Format) {
    this.values = new Float64Array(capacity);
    this.reader = new NumberReader(spelling, declared !== undefined);
    this.declared = declared;
  }

  /** Takes a block's values, or returns false. */
  add(bytes: Uint8Array, scanner: Scanner, column: number, records: number): boolean {
    if (this.length + records > this.values.length) {
      const grown = new Float64Array(Math.ceil(1.5 * (this.length + records)));
      grown.set(this.values);
      this.values = grown;
    }
    const { cells, width } = scanner;
    const last = 2 * width * records;
    let cell = 2 * column;
    if (this.allPlain) {
      cell = this.addPlain(bytes, scanner, cell, last);
      if (cell >= last) return true;
      this.endPlain();
    }
    const { values, reader } = this;
    for (; cell < last; cell += 2 * width) {
      const [from, to] = [cells[cell], cells[cell + 1]];
      if (from === to || !reader.read(bytes, from, to, this.length)) {
        if (!holdsEmptyMark(bytes, from, to)) return false;
        values[this.length++] = NaN;
        continue;
      }
      if (reader.digits + reader.decimals > SAFE_DIGITS) return false;
      if (reader.decimals > this.decimals) this.rescale(reader.decimals);
      values[this.length++] = reader.units * POWERS[this.decimals - reader.places];
    }
    return true;
  }

  private endPlain(): void {
    this.allPlain = false;
    this.reader.includePlain(this.digits, this.decimals);
  }

  private rescale(decimals: number): void {
    const { values, length } = this;
    for (let i = 0; i < length; i++) values[i] *= POWERS[decimals - this.decimals];
    this.decimals = decimals;
  }

  /** The tightest loop, for numbers such as -12.5. It returns the cell at which it stopped. */
  private addPlain(bytes: Uint8Array, { cells, width }: Scanner, firstCell: number, last: number): number {
    const { values } = this;
    const point = this.reader.mark.charCodeAt(0);
    let { length, digits, decimals } = this;
    let cell = firstCell;
    for (; cell < last; cell += 2 * width) {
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
        if (!holdsEmptyMark(bytes, cells[cell], to)) break;
        values[length++] = NaN;
        continue;
      }
      if (whole > 1 && bytes[first] === ZERO) break;
      const places = at < to ? to - at - 1 : 0;
      if (at < to && (bytes[at++] !== point || places === 0)) break;
      for (; at < to && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = value * 10 + digit;
      if (at < to || Math.max(whole, digits) + Math.max(places, decimals) > SAFE_DIGITS) break;
      if (whole > digits) digits = whole;
      if (places > decimals) {
        this.length = length;
        this.rescale((decimals = places));
      }
      values[length++] = (negative ? 0 - value : value) * POWERS[decimals - places];
    }
    this.length = length;
    this.digits = digits;
    return cell;
  }

  /** The column, unless it has no number at all or its spelling or its declared format needs a closer look. */
  finish(): TypedColumn | undefined {
    if (this.allPlain) this.endPlain();
    const { reader, declared } = this;
    const { digits, decimals, format } = reader;
    const needsLook = reader.markDoubt() ?? reader.unitDoubt() ?? reader.surprise();
    if (needsLook !== undefined || reader.areCodes || format.type === 'F' || !(digits || declared)) return undefined;
    if (declared) {
      const fits = isDecimal(declared) && declared.digits >= digits && declared.decimals >= decimals;
      if (!fits || digits + declared.decimals > SAFE_DIGITS) return undefined;
      if (declared.decimals > decimals) this.rescale(declared.decimals);
    }
    return {
      field: { format: declared ?? format, origin: declared ? 'declared' : 'inferred' },
      vector: doubles(this.values.subarray(0, this.length)),
      warnings: [],
      detected: { decimal: reader.settledMark },
    };
  }
}
