/** The number `units / 10^scale`. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

export const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const powers: bigint[] = [];

export function pow10(exponent: number): bigint {
  return (powers[exponent] ??= 10n ** BigInt(exponent));
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Reads `-12.50` or `1.2E-3` without loss. */
export function parseDecimal(text: string): Decimal | undefined {
  const match = text.length <= 400 ? /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/.exec(text) : null;
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  if (!whole && !fraction) return undefined;
  const units = BigInt(whole + fraction) * (sign === '-' ? -1n : 1n);
  const scale = fraction.length - Number(exponent);
  return scale < 0 ? { units: units * pow10(-scale), scale: 0 } : { units, scale };
}

/** A float as the shortest decimal that names it, so that 0.29 is not 0.28999… */
export function floatDecimal(value: number): Decimal {
  const decimal = parseDecimal(String(value));
  if (!decimal) throw new RangeError(`${value} is not finite`);
  return decimal;
}

/** Divides by a positive number, cutting toward zero or rounding half away from it. */
export function divide(dividend: bigint, divisor: bigint, rounded: boolean): bigint {
  const quotient = dividend / divisor;
  if (!rounded || 2n * abs(dividend % divisor) < divisor) return quotient;
  return dividend < 0n ? quotient - 1n : quotient + 1n;
}

export function rescale({ units, scale }: Decimal, target: number, rounded: boolean): bigint {
  return target >= scale ? units * pow10(target - scale) : divide(units, pow10(scale - target), rounded);
}

/** Every decimal, a leading zero and no grouping: `-0.50`. */
export function decimalText(units: bigint | number, scale: number): string {
  if (scale === 0) return String(units);
  const digits = String(units < 0 ? -units : units).padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The float nearest to a fraction with a positive denominator. */
export function fractionFloat(numerator: bigint, denominator: bigint): number {
  if (abs(numerator) <= MAX_SAFE && denominator <= MAX_SAFE) return Number(numerator) / Number(denominator);
  const places = Math.max(0, String(denominator).length - String(abs(numerator)).length + 40);
  return Number(`${(numerator * pow10(places)) / denominator}e-${places}`);
}

/** Rounds to `F4`, and keeps the double with that float's shortest digits, so 0.1 prints as 0.1. */
export function singlePrecision(value: number): number {
  const single = Math.fround(value);
  if (!Number.isFinite(single)) return single;
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
  return Number(single.toPrecision(9));
}
