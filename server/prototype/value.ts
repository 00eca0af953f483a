import * as core from '../../core/index.ts';
import { Decimal } from './decimal.ts';
import { Moment } from './moment.ts';

/** One value of a field. Empty text is ''. */
export type Value = string | Decimal | Moment;

/** A value, or the occurrences of a repeating field. */
export type Values<T = Value> = T | readonly Values<T>[];

export function isEmpty(value: Value): boolean {
  return typeof value === 'string' ? value === '' : value.isEmpty;
}

/** @internal A value as the readers hold it, as a program sees it. */
export function fromStored(stored: core.Value, format: core.Format): Value {
  if (format.type === 'D' || format.type === 'T') return new Moment(format.type, Number(stored ?? NaN));
  if (core.isTextual(format)) return String(stored ?? '');
  if (format.type === 'F') return Decimal.float(stored === null ? null : Number(stored));
  return Decimal.scaled(stored === null ? null : BigInt(stored), core.decimalsOf(format));
}

/** @internal */
export function toStored(value: Value, format: core.Format): core.Value {
  if (isEmpty(value)) return null;
  if (typeof value === 'string') return value;
  if (value instanceof Moment) return format.type === 'T' ? value.tenths : value.toDate().value;
  return format.type === 'F' ? value.toNumber() : value.units(core.decimalsOf(format), true);
}

export type Comparer = <T extends Value>(a: T, b: T) => number;

/**
 * The order for a sort, in which an empty value is the lowest. Text follows the collation: a language tag, `codepoint`,
 * or `ebcdic` in a code page.
 */
export function ordering(collation = 'en', codepage = 'cp037'): Comparer {
  const texts = core.collation(collation, codepage).compare;
  return (a, b) => {
    if (isEmpty(a) || isEmpty(b)) return Number(isEmpty(b)) - Number(isEmpty(a));
    if (typeof a === 'string') return a === b ? 0 : texts(a, b as string);
    return a instanceof Moment ? a.compareTo(b as Moment) : a.compareTo(b as Decimal);
  };
}

/** Without the blanks at its end, which never count in a field. */
export function trimmed(text: string): string {
  return core.withoutTrailingBlanks(text);
}

/** Whether a text starts with a pattern, in which a period is any one character. */
export function matches(text: string, pattern: string): boolean {
  return core.matchesMask(text, pattern);
}

/** Whether two texts sound the same, as a phonetic descriptor compares them. */
export function soundsAlike(text: string, sought: string): boolean {
  return core.soundsAlike(text, sought);
}

/** 0, 1, 2 and so on: as many as the greatest of the counts. */
export function indexes(...counts: number[]): number[] {
  return Array.from({ length: Math.max(0, ...counts) }, (_, i) => i);
}
