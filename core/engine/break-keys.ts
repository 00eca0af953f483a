import { type Values } from '../columns/occurrences.ts';
import { mapDistinct, type Vector } from '../columns/vector.ts';
import { type BreakOn } from '../document/worksheet-codes.ts';
import { type SortKey } from '../planning/plan.ts';
import { civilDate, dateText, dayOf, isoWeek, TENTHS_PER_DAY, zeroPadded } from '../values/calendar.ts';
import { sliceCharacters, withoutTrailingBlanks } from '../values/characters.ts';
import { pow10 } from '../values/decimal.ts';
import { digitsOf, type Format, kindOf } from '../values/format.ts';
import { characterLength, charactersOf } from '../values/subfield.ts';
import { type Value } from '../values/value.ts';

function periodName(day: number, period: Exclude<BreakOn, number | 'day'>): string {
  if (period === 'week') return `${zeroPadded(isoWeek(day).year, 4)}-W${zeroPadded(isoWeek(day).week, 2)}`;
  if (period === 'quarter') return `${dateText(day).slice(0, 4)}-Q${Math.ceil(civilDate(day).month / 3)}`;
  return dateText(day).slice(0, period === 'year' ? 4 : 7);
}

/** The format of the part of a value that a break looks at, and the function that cuts it out. */
export function cutter(format: Format, breakOn: BreakOn): [Format, (value: NonNullable<Value>) => Value] {
  if (typeof breakOn !== 'number') {
    const day = (value: NonNullable<Value>): number | null =>
      format.type === 'D' ? Number(value) : Number(value) < TENTHS_PER_DAY ? null : dayOf(Number(value));
    if (breakOn === 'day') return [{ type: 'D' }, day];
    return [{ type: 'A' }, (value) => (day(value) === null ? null : periodName(Number(day(value)), breakOn))];
  }
  if (kindOf(format) !== 'exact') {
    return [
      { type: 'A', length: breakOn },
      (value) => withoutTrailingBlanks(sliceCharacters(charactersOf(value, format), 0, breakOn)),
    ];
  }
  const length = characterLength(format) ?? 0;
  const kept = Math.min(breakOn, length);
  const digits = Math.min(kept, digitsOf(format));
  return [{ type: 'N', digits, decimals: kept - digits }, (value) => BigInt(value) / pow10(length - kept)];
}

/** What a key groups by: its field, or the part of it that `breakOn` names. */
export function breakKey({ slot: { format }, breakOn }: SortKey, vector: Vector): Values {
  if (breakOn === undefined) return { format, vector };
  const [part, cut] = cutter(format, breakOn);
  return { format: part, vector: mapDistinct(vector, format, part, (value) => (value === null ? null : cut(value))) };
}
