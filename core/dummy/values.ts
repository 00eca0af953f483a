import { type BreakOn } from '../document/worksheet-codes.ts';
import { dayNumber, TENTHS_PER_DAY } from '../values/calendar.ts';
import { sliceCharacters, withoutTrailingBlanks } from '../values/characters.ts';
import { pow10 } from '../values/decimal.ts';
import { decimalsOf, digitsOf, type Format, kindOf } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { IDENTIFIER, SMALL_NUMBER, TEXTS, wordsOf } from './words.ts';

export interface Wish {
  readonly name: string;
  readonly format: Format;
  /** Its first values must all differ, as those of keys and control fields do. */
  readonly distinct?: boolean;
  readonly breakOn?: BreakOn;
  /** A text that a number or a date is cut out of. */
  readonly digitsOnly?: boolean;
  /** The most digits before the point of an amount. */
  readonly digits: number;
}

const FIRST_YEAR = 2024;

/** The same number below 2^32 for the same text, on any machine (FNV-1a, with its last bits stirred). */
export function drawn(seed: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < seed.length; at++) hash = Math.imul(hash ^ seed.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

function text({ name, distinct, digitsOnly }: Wish, length: number, n: number): string {
  const words = wordsOf(name);
  if (digitsOnly) return `${FIRST_YEAR - (n % 3)}0${1 + (n % 9)}1${n % 10}`.padEnd(Math.min(length, 40), '1');
  if (IDENTIFIER.test(words) && !/ZIP|POST|PHONE/.test(words))
    return [...`${[...words][0]}${1001 + n}`].slice(-length).join('');
  const nth = TEXTS.find(([pattern]) => pattern.test(words))?.[1] ?? String;
  const repeats = distinct && Array.from({ length: n }, (_, i) => nth(i)).includes(nth(n));
  return repeats ? `${n} ${nth(n)}` : length < 4 ? nth(n).toUpperCase() : nth(n);
}

/** In units of the format's last decimal. */
function units({ name, format, distinct, digits: most }: Wish, n: number): bigint {
  const [words, decimals] = [wordsOf(name), format.type === 'F' ? 2 : decimalsOf(format)];
  // The last digit of an integer format is not a full one.
  const room = format.type === 'F' ? 9 : digitsOf(format) - Number(format.type === 'I' || format.type === 'B');
  const whole = (value: number): bigint => (BigInt(value) * pow10(decimals)) % pow10(room + decimals);
  if (!room) return BigInt(1 + (n % 9)) * pow10(decimals - 1);
  if (/\b(YEAR|BUILT)$/.test(words) && room >= 4) return whole(FIRST_YEAR - (distinct ? n : n % 5));
  if (distinct || IDENTIFIER.test(words)) return whole(n + (room >= 4 && IDENTIFIER.test(words) ? 1001 : 1));
  const chance = drawn(`${name} ${n}`);
  const top = SMALL_NUMBER.test(words) ? 9 : 10 ** Math.min(room, most) - 1;
  const cents = decimals >= 2 && top > 9 ? BigInt((chance >>> 16) % 20) * 5n * pow10(decimals - 2) : 0n;
  return whole(1 + (chance % top)) + cents;
}

function day({ name, distinct, breakOn }: Wish, n: number): number {
  const [year, chance] = [/BIRTH|BORN/i.test(name) ? 1980 : FIRST_YEAR, drawn(`${name} ${n}`)];
  if (!distinct) return dayNumber(year, 1, 1) + (chance % 365);
  // A break on the first characters of a date cuts YYYYMMDD.
  const period = typeof breakOn === 'number' ? (breakOn <= 4 ? 'year' : 'month') : breakOn;
  const months = n * (period === 'year' ? 12 : period === 'quarter' ? 3 : period === 'month' ? 1 : 0);
  return dayNumber(year + Math.floor(months / 12), 1 + (months % 12), 8) + (months ? chance % 20 : 7 * n);
}

/** A field's nth made-up value. It fits the format. */
export function dummyValue(wish: Wish, n: number): Value {
  const { name, format } = wish;
  switch (kindOf(format)) {
    case 'text': {
      const length = (format.type === 'A' && format.length) || Infinity;
      return withoutTrailingBlanks(sliceCharacters(text(wish, length, n), 0, Math.min(length, 100)));
    }
    case 'binary':
      return (n + 1)
        .toString(16)
        .toUpperCase()
        .padStart(format.type === 'B' ? 2 * format.bytes : 0, '0');
    case 'exact':
      return units(wish, n);
    case 'float':
      // Quarters are exact in single precision too.
      return Math.round(Number(units(wish, n)) / 25) / 4;
    case 'date':
      return day(wish, n);
    case 'time':
      return day(wish, n) * TENTHS_PER_DAY + (32 + (drawn(`${n} ${name}`) % 40)) * 9000;
  }
}
