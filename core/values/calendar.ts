// A date is a day number and a time is tenths of a second, both counted from Natural's day zero
// (0000-01-02). A time alone is a time on day zero, so adding it to a date needs no special case.

export const TENTHS_PER_DAY = 864_000;
export const UNIX_EPOCH_DAY = 719_527;
/** 0001-01-01 and 9999-12-31. */
export const FIRST_DAY = 365;
export const LAST_DAY = 3_652_423;

const MS_PER_DAY = 86_400_000;

export type DateOrder = 'iso' | 'dmy' | 'mdy';

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface Clock {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly tenth: number;
}

export function utcDate(day: number): Date {
  return new Date((day - UNIX_EPOCH_DAY) * MS_PER_DAY);
}

export function civilDate(day: number): CivilDate {
  const date = utcDate(day);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** A day past the month's end runs on into the next. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MS_PER_DAY + UNIX_EPOCH_DAY;
}

export function dayOf(time: number): number {
  return Math.floor(time / TENTHS_PER_DAY);
}

export function clockOf(time: number): Clock {
  const tenths = time % TENTHS_PER_DAY;
  return {
    hour: Math.floor(tenths / 36_000),
    minute: Math.floor(tenths / 600) % 60,
    second: Math.floor(tenths / 10) % 60,
    tenth: tenths % 10,
  };
}

export function dayOfYear(day: number): number {
  return day - dayNumber(civilDate(day).year, 1, 1) + 1;
}

/** An ISO week belongs to the year that holds its Thursday. */
export function isoWeek(day: number): { year: number; week: number } {
  const thursday = day - ((utcDate(day).getUTCDay() + 6) % 7) + 3;
  return { year: civilDate(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

export function zeroPadded(value: number, length: number): string {
  return String(value).padStart(length, '0');
}

export function dateText(dayCount: number, order: DateOrder = 'iso'): string {
  const { year, month, day } = civilDate(dayCount);
  const [y, m, d] = [zeroPadded(year, 4), zeroPadded(month, 2), zeroPadded(day, 2)];
  return order === 'iso' ? `${y}-${m}-${d}` : order === 'dmy' ? `${d}/${m}/${y}` : `${m}/${d}/${y}`;
}

export function timeText(time: number, order: DateOrder = 'iso', separator = 'T'): string {
  const { hour, minute, second, tenth } = clockOf(time);
  const clock = `${zeroPadded(hour, 2)}:${zeroPadded(minute, 2)}:${zeroPadded(second, 2)}${tenth ? `.${tenth}` : ''}`;
  return time < TENTHS_PER_DAY ? clock : dateText(dayOf(time), order) + separator + clock;
}

/** The machine's wall clock as a time value. */
export function wallClock(date: Date): number {
  const ms = date.getTime() - date.getTimezoneOffset() * 60_000;
  return Math.floor(ms / 100) + UNIX_EPOCH_DAY * TENTHS_PER_DAY;
}
