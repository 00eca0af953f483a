import { civilDate, type DateOrder, dayNumber, TENTHS_PER_DAY } from './calendar.ts';

export interface ParsedTime {
  readonly time: number;
  readonly hasDate: boolean;
  /** Digits finer than a tenth of a second were dropped. */
  readonly cut: boolean;
  /** An offset from UTC was written. The time is the one on that clock. */
  readonly zoned: boolean;
}

/** An ISO date is understood whatever the order. */
export function parseDate(text: string, order: DateOrder = 'iso'): number | undefined {
  const iso = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (iso) return checkedDay(Number(iso[1]), Number(iso[3]), Number(iso[4]));
  const local = order === 'iso' ? null : /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/.exec(text);
  if (!local) return undefined;
  const [first, second, year] = [Number(local[1]), Number(local[3]), Number(local[4])];
  return order === 'dmy' ? checkedDay(year, second, first) : checkedDay(year, first, second);
}

export function checkedDay(year: number, month: number, day: number): number | undefined {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const count = dayNumber(year, month, day);
  return day <= 28 || civilDate(count).month === month ? count : undefined;
}

const TIME =
  /^(?:([\d/.-]{8,10})(?:T| +))?(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([AP])M)?(Z| ?[+-]\d\d(?::?\d\d)?)?$/i;

/** A date, a time of day, or both. */
export function parseTime(text: string, order: DateOrder = 'iso'): ParsedTime | undefined {
  const match = TIME.exec(text) as (string | undefined)[] | null;
  if (!match) {
    const day = parseDate(text, order);
    return day === undefined ? undefined : { time: day * TENTHS_PER_DAY, hasDate: true, cut: false, zoned: false };
  }
  const [, date, hours, minutes, seconds = '0', fraction = '0', half, zone] = match;
  const day = date === undefined ? 0 : parseDate(date, order);
  let hour = Number(hours);
  if (day === undefined || hour > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  // Without a date, 10:00-12:00 is a range and not a time with an offset.
  if (zone && !date) return undefined;
  if (half) hour = (hour % 12) + (half.toUpperCase() === 'P' ? 12 : 0);
  return {
    time: day * TENTHS_PER_DAY + hour * 36_000 + Number(minutes) * 600 + Number(seconds) * 10 + Number(fraction[0]),
    hasDate: date !== undefined,
    cut: /[1-9]/.test(fraction.slice(1)),
    zoned: /[1-9]/.test(zone ?? ''),
  };
}
