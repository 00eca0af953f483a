import { isTextual } from '../../columns/vector.ts';
import { type Slot } from '../../planning/plan.ts';
import { LAST_DAY, TENTHS_PER_DAY } from '../../values/calendar.ts';
import { type Format, isDecimal, kindOf, MAX_DIGITS, rangeOf } from '../../values/format.ts';
import { type Value } from '../../values/value.ts';
import { isWide } from './fractions.ts';

/** How the loop holds a value, and so what empty is: NaN, null or ''. */
export type Holding = 'double' | 'wide' | 'string';

/** A slot's value for the current record. */
export interface Variable {
  readonly code: string;
  readonly holding: Holding;
  /** For integers: no value so far is further from zero. */
  bound: bigint;
  /** For a double: it is never empty. */
  readonly isFilled?: boolean;
}

export const EMPTY: Readonly<Record<Holding, string>> = { double: 'NaN', wide: 'null', string: "''" };

export function isEmpty({ code, holding, isFilled }: Variable): string {
  if (isFilled) return 'false';
  return holding === 'double' ? `${code} !== ${code}` : `${code} === ${EMPTY[holding]}`;
}

/** The integers that a slot may be given. Inferred digits are no limit. */
export function storableRange({ format, origin }: Slot): readonly [bigint, bigint] {
  if (format.type === 'D') return [0n, BigInt(LAST_DAY)];
  if (format.type === 'T') return [0n, BigInt((LAST_DAY + 1) * TENTHS_PER_DAY - 1)];
  return rangeOf(
    origin !== 'declared' && isDecimal(format) ? { ...format, digits: MAX_DIGITS - format.decimals } : format,
  );
}

export function holdsIntegers(format: Format): boolean {
  return !isTextual(format) && format.type !== 'F';
}

export function fullBound(slot: Slot): bigint {
  const [least, most] = holdsIntegers(slot.format) ? storableRange(slot) : [0n, 0n];
  return -least > most ? -least : most;
}

export function holdingFor(format: Format, bound: bigint): Holding {
  return isTextual(format) ? 'string' : isWide(bound) ? 'wide' : 'double';
}

export function held(value: Value, holding: Holding): unknown {
  if (holding === 'string') return value ?? '';
  return value === null ? (holding === 'wide' ? null : NaN) : holding === 'wide' ? value : Number(value);
}

/** The value that the loop holds as `raw`. */
export function unheld(raw: Value, format: Format): Value {
  if (raw === null || raw === '' || Number.isNaN(raw)) return null;
  return kindOf(format) === 'exact' ? BigInt(raw) : raw;
}
