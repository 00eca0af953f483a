// Emits exact arithmetic. Every integer has a bound that is known before the loop runs: up to 2^53
// it is a double, and above that a BigInt, so no operation can lose a digit.
import { abs, fractionFloat, MAX_SAFE, pow10 } from '../../values/decimal.ts';
import { type Kernel } from './kernel.ts';

export interface Integer {
  readonly code: string;
  /** No value is further from zero. */
  readonly bound: bigint;
}

/** The number `top / (bottom * 10^scale)`. `bottom` is positive, and 1 if missing. */
export interface Fraction {
  readonly top: Integer;
  readonly bottom?: Integer;
  readonly scale: number;
}

/** Far above any field, and low enough that a record is never slow. */
export const MAX_WORKING_DIGITS = 20_000;

export function isWide(bound: bigint): boolean {
  return bound > MAX_SAFE;
}

/** An integer's code as a BigInt or as a double. */
export function spelled({ code, bound }: Integer, wide: boolean): string {
  return wide === isWide(bound) ? code : wide ? `BigInt(${code})` : `Number(${code})`;
}

export class Fractions {
  private readonly kernel: Kernel;
  private readonly refusal: () => string;

  /** `refusal` gives the code that stops the run when an integer has too many digits. */
  constructor(kernel: Kernel, refusal: () => string) {
    this.kernel = kernel;
    this.refusal = refusal;
  }

  constant(value: bigint): Integer {
    return { code: this.kernel.parameter(isWide(abs(value)) ? value : Number(value)), bound: abs(value) };
  }

  /** It comes from a format's decimals. As a literal, it folds into the arithmetic around it. */
  private power(places: number): Integer {
    const bound = pow10(places);
    return isWide(bound) ? this.constant(bound) : { code: String(bound), bound };
  }

  /** Works in BigInt if an operand or the result needs it. `n` is the suffix for literals. */
  private compute(
    bound: bigint,
    operands: readonly Integer[],
    code: (operands: string[], n: string) => string,
  ): Integer {
    const wide = isWide(bound) || operands.some((operand) => isWide(operand.bound));
    const result = code(
      operands.map((operand) => this.kernel.hold(spelled(operand, wide))),
      wide ? 'n' : '',
    );
    return this.limited({ code: this.kernel.hold(wide && !isWide(bound) ? `Number(${result})` : result), bound });
  }

  /** A bound may be far too cautious, so it is the value that is held to the limit. */
  private limited({ code, bound }: Integer): Integer {
    if (!isWide(bound) || bound <= pow10(MAX_WORKING_DIGITS)) return { code, bound };
    const most = this.constant(pow10(MAX_WORKING_DIGITS));
    this.kernel.emit(`if ((${code} < 0n ? -${code} : ${code}) > ${most.code}) ${this.refusal()};`);
    return { code, bound: most.bound };
  }

  private times(a: Integer, b?: Integer): Integer {
    return b ? this.compute(a.bound * b.bound, [a, b], ([x, y]) => `${x} * ${y}`) : a;
  }

  private shifted(value: Integer, places: number): Integer {
    return places > 0 ? this.times(value, this.power(places)) : value;
  }

  private product(a?: Integer, b?: Integer): Integer | undefined {
    return a ? this.times(a, b) : b;
  }

  /** The tops of two fractions over one denominator. */
  aligned(a: Fraction, b: Fraction): [Integer, Integer] {
    return [
      this.shifted(this.times(a.top, b.bottom), b.scale - a.scale),
      this.shifted(this.times(b.top, a.bottom), a.scale - b.scale),
    ];
  }

  sum(operator: '+' | '-', a: Fraction, b: Fraction): Fraction {
    const tops = this.aligned(a, b);
    const top = this.compute(tops[0].bound + tops[1].bound, tops, ([x, y]) => `${x} ${operator} ${y}`);
    return { top, bottom: this.product(a.bottom, b.bottom), scale: Math.max(a.scale, b.scale) };
  }

  multiply(a: Fraction, b: Fraction): Fraction {
    const [top, bottom, scale] = [this.times(a.top, b.top), this.product(a.bottom, b.bottom), a.scale + b.scale];
    // A great scale moves into the denominator, where the limit on digits sees it.
    return scale > 1000 ? { top, bottom: this.denominator({ top, bottom, scale }), scale: 0 } : { top, bottom, scale };
  }

  /** Dividing by zero gives 0, after the statement `onZero`. */
  divide(a: Fraction, b: Fraction, onZero: string): Fraction {
    const sign = this.sign(b);
    this.kernel.emit(`if (${sign.code} === 0) ${onZero};`);
    const divisor = this.compute(b.top.bound || 1n, [b.top], ([x], n) => `(${x} < 0 ? -${x} : ${x} || 1${n})`);
    const top = this.shifted(this.times(this.times(a.top, sign), b.bottom), b.scale - a.scale);
    return { top, bottom: this.times(divisor, a.bottom), scale: Math.max(0, a.scale - b.scale) };
  }

  sign({ top }: Fraction): Integer {
    return this.compute(1n, [top], ([x], n) => `(${x} > 0 ? 1${n} : ${x} < 0 ? -1${n} : 0${n})`);
  }

  absolute(value: Fraction): Fraction {
    return { ...value, top: this.compute(value.top.bound, [value.top], ([x]) => `(${x} < 0 ? -${x} : ${x})`) };
  }

  /** The value in units of `10^-scale`, cut toward zero or rounded half away from it. */
  units(value: Fraction, scale: number, rounded: boolean): Integer {
    const top = this.shifted(value.top, scale - value.scale);
    const surplus = Math.max(0, value.scale - scale);
    const bottom = this.product(value.bottom, surplus ? this.power(surplus) : undefined);
    if (!bottom) return top;
    const bound = top.bound / pow10(surplus);
    // Adding half the divisor takes no branch on the remainder, which a processor cannot foresee.
    if (rounded && !isWide(2n * (top.bound + bottom.bound)))
      return this.compute(
        bound + 1n,
        [top, bottom],
        ([x, y]) => `Math.trunc((2 * ${x} + (${x} < 0 ? -${y} : ${y})) / (2 * ${y}))`,
      );
    // Below 2^53 the rounded quotient of two doubles never reaches the next integer, so cutting it is exact.
    const quotient = this.compute(bound, [top, bottom], ([x, y], n) => (n ? `${x} / ${y}` : `Math.trunc(${x} / ${y})`));
    if (!rounded) return quotient;
    return this.compute(bound + 1n, [top, bottom, quotient], ([x, y, q], n) => {
      const rest = this.kernel.hold(`2${n} * (${x} - ${q} * ${y})`);
      return `(${rest} >= ${y} ? ${q} + 1${n} : -${rest} >= ${y} ? ${q} - 1${n} : ${q})`;
    });
  }

  /** The whole denominator, scale included. */
  denominator({ bottom, scale }: Fraction): Integer {
    return this.times(this.constant(pow10(scale)), bottom);
  }

  float(value: Fraction): string {
    const parts = [value.top, this.denominator(value)];
    if (!parts.some(({ bound }) => isWide(bound))) return this.kernel.hold(`${parts[0].code} / ${parts[1].code}`);
    return this.kernel.hold(
      `${this.kernel.parameter(fractionFloat)}(${parts.map((part) => spelled(part, true)).join(', ')})`,
    );
  }
}
