// A workbook stores binary floats. These find the decimals that their author meant.
import { decimalText, floatDecimal, MAX_DIGITS, pow10 } from '../../core/index.ts';

/** Excel takes in and shows no more digits than this, and a double holds any such number. */
export const DIGITS = 15;
export const POWERS = Float64Array.from({ length: DIGITS + 1 }, (_, i) => Number(`1e${i}`));
/** Noise is only looked for around numbers of up to this many decimals. */
const SHORT_DECIMALS = 6;

/** The fewest decimals that spell a number exactly in 15 digits, or -1. */
export function decimalsIn(value: number): number {
  for (let decimals = 0; decimals <= DIGITS; decimals++) {
    const units = Math.round(value * POWERS[decimals]);
    if (Math.abs(units) >= POWERS[DIGITS]) break;
    if (units / POWERS[decimals] === value) return decimals;
  }
  return -1;
}

export function significant(value: number): number {
  return decimalsIn(value) >= 0 ? value : Number(value.toPrecision(DIGITS));
}

/** The short number that a result stands for, if any. 100.1 - 100 gives 0.0999999999999943, even in 15 digits. */
function shortResult(value: number): number | undefined {
  const short = significant(Math.round(value * POWERS[SHORT_DECIMALS]) / POWERS[SHORT_DECIMALS]);
  const noise = Math.abs(value - short);
  // What is left when two numbers cancel has only a few bits, which a truly tiny number has not.
  const isNoise = short ? noise < 1e-7 * Math.abs(short) : Number.isInteger(value * 2 ** 60);
  return (noise < 1e-9 && isNoise) || significant(value) === short ? short : undefined;
}

/**
 * Takes the float noise out of a column's numbers, in place; NaN is no number. Results are moved to a short
 * number only if each long one is next to one. Otherwise they are true fractions, and keep 15 digits.
 */
export function removeNoise(numbers: Float64Array, fromFormula: (index: number) => boolean): void {
  let shortened: Float64Array | undefined = new Float64Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    const value = numbers[i];
    if (!Number.isNaN(value)) numbers[i] = significant(value);
    if (!shortened) continue;
    const isResult = !Number.isNaN(value) && (numbers[i] !== value || fromFormula(i));
    const isLong = isResult && Number(numbers[i].toPrecision(DIGITS - 3)) !== numbers[i];
    const short = isLong ? shortResult(value) : numbers[i];
    if (short === undefined) shortened = undefined;
    else shortened[i] = short;
  }
  if (shortened) numbers.set(shortened);
}

/** Plain digits with at least `decimals` decimals, unless there would be more than a field can hold. */
export function numberText(value: number, decimals = 0): string {
  const rounded = significant(value);
  if (!Number.isFinite(rounded)) return String(value);
  const { units, scale } = floatDecimal(rounded);
  const wanted = Math.max(scale, decimals);
  const text = decimalText(units * pow10(wanted - scale), wanted);
  return text.length > MAX_DIGITS ? rounded.toExponential() : text;
}
