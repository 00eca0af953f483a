import {
  abs,
  decimalText,
  divide,
  floatDecimal,
  fractionFloat,
  fractionText,
  parseDecimal,
  pow10,
  quoted,
  rescale,
} from '../../core/index.ts';
import { recordFault, warnOnce } from './complaints.ts';
import { Ordered } from './ordered.ts';

/** A literal such as `12.5` or `'12.50'` stands for exactly its digits. */
export type Operand = Decimal | number | string;

/** `empty` counts as zero in arithmetic. `lost` comes from an empty date, and empties whatever is made of it. */
type Presence = 'present' | 'empty' | 'lost';

function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return a;
}

/**
 * An exact number, or none. A quotient stays a fraction until a field stores it. Only the value of an `F` field, a
 * function such as `sqrt`, and what is made of those, is a float.
 */
export class Decimal extends Ordered<Operand> {
  static readonly ZERO: Decimal = new Decimal(0n, 0);
  static readonly EMPTY: Decimal = Decimal.scaled(null, 0);
  /** @internal */
  static readonly LOST = new Decimal(0n, 0, undefined, undefined, 'lost');

  /** The number is `top / (bottom * 10^scale)`, unless it is a float. */
  private readonly top: bigint;
  private readonly bottom?: bigint;
  private readonly float?: number;
  private readonly presence: Presence;
  /** @internal */
  readonly scale: number;

  private constructor(top: bigint, scale: number, bottom?: bigint, float?: number, presence: Presence = 'present') {
    super();
    this.top = top;
    this.scale = scale;
    this.bottom = bottom;
    this.float = float;
    this.presence = presence;
  }

  /** @internal */
  static scaled(units: bigint | null, scale: number): Decimal {
    return new Decimal(units ?? 0n, scale, undefined, undefined, units === null ? 'empty' : 'present');
  }

  /** Null is an empty float. */
  static float(value: number | null): Decimal {
    if (!Number.isFinite(value ?? 0)) throw recordFault('out-of-range', 'the result is too large for a float.');
    return new Decimal(0n, 0, undefined, (value ?? 0) + 0, value === null ? 'empty' : 'present');
  }

  /** The number written in a text, as `VAL` reads it. Blank text is zero. */
  static parse(text: string): Decimal {
    const read = parseDecimal(text.trim() || '0');
    if (!read) throw recordFault('not-a-number', `${quoted(text)} is not a number.`);
    return new Decimal(read.units, 0, pow10(read.scale));
  }

  /** The value of a long binary field, as a number. */
  static fromHex(digits: string): Decimal {
    return Decimal.scaled(digits ? BigInt(`0x${digits}`) : null, 0);
  }

  get isEmpty(): boolean {
    return this.presence !== 'present';
  }

  /** @internal */
  get isFloat(): boolean {
    return this.float !== undefined;
  }

  private get denominator(): bigint {
    return (this.bottom ?? 1n) * pow10(this.scale);
  }

  /** Both tops over one bottom, at the greater scale. */
  private aligned(other: Decimal): [bigint, bigint, bigint | undefined] {
    const scale = Math.max(this.scale, other.scale);
    const [a, b] = [this.top * pow10(scale - this.scale), other.top * pow10(scale - other.scale)];
    if (this.bottom === other.bottom) return [a, b, this.bottom];
    const [own, others] = [this.bottom ?? 1n, other.bottom ?? 1n];
    const shared = gcd(own, others);
    return [a * (others / shared), b * (own / shared), own * (others / shared)];
  }

  private combined(
    operand: Operand,
    float: (a: number, b: number) => number,
    exact: (other: Decimal) => Decimal,
  ): Decimal {
    const other = decimal(operand);
    if (this.presence === 'lost' || other.presence === 'lost') return Decimal.LOST;
    return this.isFloat || other.isFloat ? Decimal.float(float(this.toNumber(), other.toNumber())) : exact(other);
  }

  private mapped(float: (value: number) => number, exact?: () => Decimal): Decimal {
    if (this.presence === 'lost') return this;
    return exact && !this.isFloat ? exact() : Decimal.float(float(this.toNumber()));
  }

  private added(other: Decimal, sign: bigint): Decimal {
    const [a, b, bottom] = this.aligned(other);
    return new Decimal(a + sign * b, Math.max(this.scale, other.scale), bottom);
  }

  plus(operand: Operand): Decimal {
    return this.combined(
      operand,
      (a, b) => a + b,
      (other) => this.added(other, 1n),
    );
  }

  minus(operand: Operand): Decimal {
    return this.combined(
      operand,
      (a, b) => a - b,
      (other) => this.added(other, -1n),
    );
  }

  times(operand: Operand): Decimal {
    return this.combined(
      operand,
      (a, b) => a * b,
      ({ top, scale, bottom }) =>
        new Decimal(
          this.top * top,
          this.scale + scale,
          this.bottom && bottom ? this.bottom * bottom : (this.bottom ?? bottom),
        ),
    );
  }

  /** A zero divisor gives 0, and a warning. */
  dividedBy(operand: Operand): Decimal {
    const zero = (): number => (warnOnce('division-by-zero', 'A division by zero gave 0'), 0);
    return this.combined(
      operand,
      (a, b) => (b ? a / b : zero()),
      ({ top, denominator }) =>
        top
          ? new Decimal(this.top * (top < 0n ? -denominator : denominator), this.scale, abs(top) * (this.bottom ?? 1n))
          : new Decimal(BigInt(zero()), 0, 1n),
    );
  }

  percentOf(total: Operand): Decimal {
    return this.times(100).dividedBy(total);
  }

  negated(): Decimal {
    return Decimal.ZERO.minus(this);
  }

  abs(): Decimal {
    return this.mapped(Math.abs, () => new Decimal(abs(this.top), this.scale, this.bottom));
  }

  /** -1, 0 or 1. */
  sign(): Decimal {
    return this.mapped(Math.sign, () => new Decimal(BigInt(Math.sign(Number(this.top))), 0));
  }

  wholePart(): Decimal {
    return this.mapped(Math.trunc, () => new Decimal(this.units(0, false), 0));
  }

  fractionPart(): Decimal {
    return this.minus(this.wholePart());
  }

  /** Of the absolute value. */
  sqrt(): Decimal {
    return this.mapped((value) => Math.sqrt(Math.abs(value)));
  }

  /** The natural logarithm, of a number above zero. */
  log(): Decimal {
    return this.mapped((value) => {
      if (value > 0) return Math.log(value);
      throw recordFault('out-of-range', `LOG was given ${value}, but it needs a number above zero.`);
    });
  }

  exp(): Decimal {
    return this.mapped(Math.exp);
  }

  sin(): Decimal {
    return this.mapped(Math.sin);
  }

  cos(): Decimal {
    return this.mapped(Math.cos);
  }

  tan(): Decimal {
    return this.mapped(Math.tan);
  }

  atan(): Decimal {
    return this.mapped(Math.atan);
  }

  /** Zero in place of an empty value. */
  orZero(): Decimal {
    return this.isEmpty ? new Decimal(0n, this.scale, undefined, this.float) : this;
  }

  compareTo(operand: Operand): number {
    const other = decimal(operand);
    if (this.isEmpty || other.isEmpty) return NaN;
    const [a, b] = this.isFloat || other.isFloat ? [this.toNumber(), other.toNumber()] : this.aligned(other);
    return a < b ? -1 : a > b ? 1 : 0;
  }

  /** @internal In units of `10^-scale`, cut toward zero or rounded half away from it. */
  units(scale: number, rounded: boolean): bigint {
    if (this.float !== undefined) return rescale(floatDecimal(this.float), scale, rounded);
    if (!this.bottom && scale === this.scale) return this.top;
    return divide(this.top * pow10(scale), this.denominator, rounded);
  }

  /** The nearest float; 0 for an empty value. */
  toNumber(): number {
    return this.float ?? fractionFloat(this.top, this.denominator);
  }

  /** With every decimal, as in `-0.50`; '' for an empty value. */
  override toString(): string {
    if (this.isEmpty) return '';
    if (this.float !== undefined) return String(this.float);
    return this.bottom ? fractionText(this.top, this.denominator) : decimalText(this.top, this.scale);
  }

  /** @internal Without an exponent, or zeros at the end of its decimals. */
  plainText(): string {
    const { units, scale } =
      this.float === undefined ? { units: this.top, scale: this.scale } : floatDecimal(this.float);
    if (this.bottom) return this.toString();
    return scale ? decimalText(units, scale).replace(/\.?0+$/, '') : String(units);
  }

  toJSON(): string | null {
    return this.toString() || null;
  }
}

export function decimal(value: Operand): Decimal {
  if (value instanceof Decimal) return value;
  if (Number.isSafeInteger(value)) return Decimal.scaled(BigInt(value), 0);
  const read = parseDecimal(String(value));
  if (!read) throw new TypeError(`Expected a number, but got ${quoted(String(value))}.`);
  return Decimal.scaled(read.units, read.scale);
}
