import { dateText, TENTHS_PER_DAY, timeText, clockOf } from './calendar.ts';
import { sliceCharacters } from './characters.ts';
import { abs, decimalText, parseDecimal } from './decimal.ts';
import { decimalsOf, digitsOf, type Format, isDecimal, kindOf } from './format.ts';
import { type Reading, readValue, type Value } from './value.ts';

/** How many characters a value of this format has, if that is fixed. */
export function characterLength(format: Format): number | undefined {
  if (format.type === 'A') return format.length;
  if (format.type === 'D') return 8;
  if (format.type === 'T') return 15;
  if (format.type === 'B' && format.bytes > 4) return 2 * format.bytes;
  return format.type === 'F' ? undefined : digitsOf(format) + decimalsOf(format);
}

/** A value's characters: a number's digits padded with zeros, `YYYYMMDD`, or `YYYYMMDDHHIISST`. */
export function charactersOf(value: Value, format: Format): string {
  if (value === null || typeof value === 'string') return value ?? '';
  if (format.type === 'D') return dateText(Number(value)).replaceAll('-', '');
  if (format.type === 'T') {
    const time = Number(value);
    const digits = timeText(time - (time % 10)).replace(/\D/g, '') + clockOf(time).tenth;
    return time < TENTHS_PER_DAY ? digits.padStart(15, '0') : digits;
  }
  return String(abs(BigInt(value))).padStart(characterLength(format) ?? 0, '0');
}

/** Cuts a subfield out of its parent's characters, and reads it in its own format. */
export function readSubfield(characters: string, offset: number, format: Format): { text: string; reading: Reading } {
  const length = characterLength(format);
  const text = sliceCharacters(characters, offset, length === undefined ? undefined : offset + length);
  if (format.type === 'T' && /^\d{14,15}$/.test(text)) {
    const spelled = text.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d?)$/, '$1-$2-$3 $4:$5:$6.$70');
    return { text, reading: readValue(spelled.replace('0000-00-00 ', ''), format) };
  }
  // Bare digits have no point of their own: the subfield's format says where it is.
  const digits = kindOf(format) === 'exact' && /^\d+$/.test(text) ? parseDecimal(text) : undefined;
  const spelled = digits && isDecimal(format) ? decimalText(digits.units, format.decimals) : text;
  return { text, reading: readValue(spelled, format) };
}
