import { type Field } from '../columns/catalog.ts';
import { nestedAt, type Values } from '../columns/occurrences.ts';
import { valueAt } from '../columns/vector.ts';
import { quoted } from '../diagnostics/wording.ts';
import { type Format, formatName, isDecimal, isNumeric, kindOf, MAX_DIGITS } from '../values/format.ts';
import { readValue, type Value, valueText } from '../values/value.ts';
import { type SentValue } from './host.ts';

export function sent(value: Value, format: Format): string | number | null {
  if (value === null) return null;
  return isNumeric(format) && !isDecimal(format) ? Number(value) : valueText(value, format);
}

export function sentAt({ vector, format, offsets }: Values, index: number): SentValue {
  const item = (position: number): string | number | null => sent(valueAt(vector, position, format), format);
  return offsets ? nestedAt(offsets, index, item) : item(index);
}

/** As in a calculation, an inferred length or number of digits is no limit. */
export function storableFormat({ format, origin }: Pick<Field, 'format' | 'origin'>): Format {
  if (origin === 'declared') return format;
  if (isDecimal(format)) return { ...format, digits: MAX_DIGITS - format.decimals };
  return format.type === 'A' ? { type: 'A' } : format;
}

function problemOf(given: string | number, format: Format): { value: Value } | { problem: string } {
  if (typeof given === 'number' && kindOf(format) === 'exact' && Math.abs(given) > Number.MAX_SAFE_INTEGER)
    return { problem: 'is too large to be exact. Give it as a string or a bigint' };
  const reading = readValue(String(given), format);
  if ('problem' in reading) return reading;
  if (reading.zoned) return { problem: 'has an offset from UTC, and a field has no time zone' };
  return reading.cut ? { problem: 'is finer than a tenth of a second' } : reading;
}

/** What an exit gave, as a value of a format; or the words that refuse it. Nothing is rounded or cut. */
export function received(given: SentValue, format: Format, shownAs = format): { value: Value } | { refusal: string } {
  if (given === null) return { value: null };
  if (Array.isArray(given)) return { refusal: 'a list, but it holds one value' };
  const reading = problemOf(given, format);
  if ('value' in reading) return reading;
  const problem = reading.problem.startsWith('has more decimals')
    ? `has more decimals than ${formatName(shownAs)}`
    : reading.problem;
  return { refusal: `${typeof given === 'string' ? quoted(given) : given}, which ${problem}` };
}
