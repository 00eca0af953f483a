// Numbers, dates and times straight into bytes. Each function writes exactly its own bytes, and no others.
import { type DateOrder, TENTHS_PER_DAY } from '../../core/index.ts';

const [BLANK, COMMA, MINUS, POINT, SLASH, ZERO, COLON, LETTER_T] = [32, 44, 45, 46, 47, 48, 58, 84];
const POWERS = Float64Array.from({ length: 48 }, (_, i) => Number(`1e${i}`));
/** The digits of 0 to 99, the first in the low byte. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, i) => 0x3030 + Math.floor(i / 10) + ((i % 10) << 8));
const MOST_INT32 = 0x7fffffff;

/** The digits of a whole number. Zero has none. */
export function digitCount(size: number): number {
  if (size > MOST_INT32) {
    let count = 10;
    while (size >= POWERS[count]) count++;
    return count;
  }
  // The count of bits gives it to within one.
  const guess = ((32 - Math.clz32(size)) * 1233) >> 12;
  return guess + Number(size >= POWERS[guess]);
}

export function decimalLength(units: number, scale: number, grouped: boolean): number {
  const whole = Math.max(1, digitCount(Math.abs(units)) - scale);
  return Number(units < 0) + whole + (grouped ? ((whole - 1) / 3) | 0 : 0) + (scale ? scale + 1 : 0);
}

function putLongDigits(
  view: DataView,
  end: number,
  size: number,
  scale: number,
  grouped: boolean,
  comma: boolean,
): number {
  // Nine digits at a time fit 32 bits, where dividing by ten is a multiplication.
  const high = Math.floor(size / 1e9) | 0;
  const digits = Math.max(digitCount(size), scale + 1);
  let at = end;
  let rest = (size - high * 1e9) | 0;
  for (let place = 0, mark = scale || (grouped ? 3 : -1); place < digits; place++) {
    if (place === mark) {
      view.setUint8(--at, (place === scale) === comma ? COMMA : POINT);
      mark = grouped ? mark + 3 : -1;
    }
    if (place === 9) rest = high;
    const next = (rest / 10) | 0;
    view.setUint8(--at, ZERO + rest - 10 * next);
    rest = next;
  }
  return at;
}

function putDigits(view: DataView, end: number, size: number, scale: number, grouped: boolean, comma: boolean): number {
  let at = end;
  let rest = size | 0;
  if (scale) {
    for (let left = scale; left > 1; left -= 2) {
      const next = (rest / 100) | 0;
      view.setUint16((at -= 2), PAIRS[rest - 100 * next], true);
      rest = next;
    }
    if (scale & 1) {
      view.setUint8(--at, ZERO + (rest % 10));
      rest = (rest / 10) | 0;
    }
    view.setUint8(--at, comma ? COMMA : POINT);
  }
  while (grouped && rest >= 1000) {
    const next = (rest / 1000) | 0;
    const three = rest - 1000 * next;
    const first = (three / 100) | 0;
    view.setUint16(at - 2, PAIRS[three - 100 * first], true);
    view.setUint16((at -= 4), (comma ? POINT : COMMA) | ((ZERO + first) << 8), true);
    rest = next;
  }
  while (rest >= 100) {
    const next = (rest / 100) | 0;
    view.setUint16((at -= 2), PAIRS[rest - 100 * next], true);
    rest = next;
  }
  if (rest >= 10) view.setUint16((at -= 2), PAIRS[rest], true);
  else view.setUint8(--at, ZERO + rest);
  return at;
}

/** Writes a scaled integer below 2^53 backwards from `end`. With a decimal `comma`, points group the thousands. */
export function putDecimal(
  view: DataView,
  end: number,
  units: number,
  scale: number,
  grouped: boolean,
  comma: boolean,
): void {
  const size = Math.abs(units);
  const at =
    size > MOST_INT32
      ? putLongDigits(view, end, size, scale, grouped, comma)
      : putDigits(view, end, size | 0, scale, grouped, comma);
  const signAt = at - 1;
  if (units < 0) view.setUint8(signAt, MINUS);
}

export const DATE_LENGTH = 10;
const CLOCK_LENGTH = 8;
export const MOST_TIME_LENGTH = DATE_LENGTH + CLOCK_LENGTH + 3;
const DAYS_IN_400_YEARS = 146_097;
/** Day zero, counted from the 1 March that is 400 years before the next. A leap day is then a year's last. */
const DAY_ZERO = DAYS_IN_400_YEARS - 59;

/** As `dateText`, for the years 0 to 9999. */
export function putDate(view: DataView, at: number, dayNumber: number, order: DateOrder): void {
  const quarters = 4 * ((dayNumber | 0) + DAY_ZERO) + 3;
  const century = (quarters / 146_097) | 0;
  const inCentury = (quarters - 146_097 * century) | 3;
  const years = (inCentury / 1461) | 0;
  const inYear = (inCentury - 1461 * years) >> 2;
  const months = ((5 * inYear + 2) / 153) | 0;
  const day = inYear + 1 - (((153 * months + 2) / 5) | 0);
  const isEarly = (9 - months) >>> 31;
  const year = 100 * century + years + isEarly - 400;
  const month = months + 3 - 12 * isEarly;
  const hundreds = (year / 100) | 0;
  const isIso = order === 'iso';
  const yearAt = at + (isIso ? 0 : 6);
  const othersAt = at + (isIso ? 5 : 0);
  view.setInt32(yearAt, PAIRS[hundreds] | (PAIRS[year - 100 * hundreds] << 16), true);
  view.setUint8(at + (isIso ? 4 : 5), isIso ? MINUS : SLASH);
  view.setUint16(othersAt, PAIRS[order === 'dmy' ? day : month], true);
  view.setUint8(othersAt + 2, isIso ? MINUS : SLASH);
  view.setUint16(othersAt + 3, PAIRS[order === 'dmy' ? month : day], true);
}

export function timeLength(time: number): number {
  const hasTenth = Math.floor(time / 10) * 10 !== time;
  return (time < TENTHS_PER_DAY ? 0 : DATE_LENGTH + 1) + CLOCK_LENGTH + (hasTenth ? 2 : 0);
}

/** As `timeText`, for the time at an index: as an argument, so large a number would be put on the heap. Returns its end. */
export function putTime(
  view: DataView,
  start: number,
  times: Float64Array,
  index: number,
  order: DateOrder,
  separator: ' ' | 'T',
): number {
  const day = Math.floor(times[index] / TENTHS_PER_DAY) | 0;
  const tenths = (times[index] - day * TENTHS_PER_DAY) | 0;
  const at = day ? start + DATE_LENGTH + 1 : start;
  if (day) {
    putDate(view, start, day, order);
    view.setUint8(at - 1, separator === 'T' ? LETTER_T : BLANK);
  }
  const seconds = (tenths / 10) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  const minute = PAIRS[minutes - 60 * hours];
  view.setInt32(at, PAIRS[hours] | (COLON << 16) | (minute << 24), true);
  view.setInt32(at + 4, (minute >> 8) | (COLON << 8) | (PAIRS[seconds - 60 * minutes] << 16), true);
  const tenth = tenths - 10 * seconds;
  if (!tenth) return at + CLOCK_LENGTH;
  view.setUint16(at + CLOCK_LENGTH, POINT | ((ZERO + tenth) << 8), true);
  return at + CLOCK_LENGTH + 2;
}
