// A fraction is [numerator, denominator] in BigInt, with a positive denominator.

export const ZERO = [0n, 1n];

export const whole = (value) => [BigInt(value), 1n];
export const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
export const minus = (left, [c, d]) => plus(left, [-c, d]);
export const times = ([a, b], [c, d]) => [a * c, b * d];
export const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
export const sign = ([a]) => (a < 0n ? -1 : a > 0n ? 1 : 0);
export const absolute = ([a, b]) => [a < 0n ? -a : a, b];

export function fraction(text) {
  const [integer, decimals = ''] = text.split('.');
  return [BigInt(integer + decimals), 10n ** BigInt(decimals.length)];
}

/** Cuts toward zero, or rounds half away from it. The denominator is then 10^decimals. */
export function toDecimals(value, decimals, rounded = false) {
  const unit = 10n ** BigInt(decimals);
  const [a, b] = plus(times(absolute(value), whole(unit)), rounded ? [1n, 2n] : ZERO);
  return [BigInt(sign(value)) * (a / b), unit];
}

export function spelled(value, decimals) {
  const [units, unit] = toDecimals(absolute(value), decimals);
  const tail = decimals ? `.${String(units % unit).padStart(decimals, '0')}` : '';
  return `${sign(value) < 0 && units ? '-' : ''}${units / unit}${tail}`;
}
