import { dayNumber } from '../../core/index.ts';
import { isWeekday, monthNamed } from './month-names.ts';
import { LONGEST_VALUE, shortText } from './spelling.ts';

const [BLANK, PLUS, COMMA, MINUS, POINT, SLASH, ZERO, COLON] = [32, 43, 44, 45, 46, 47, 48, 58];
const WEEKDAY = -1;
/** Two-digit years below this are after 2000. */
export const CENTURY_PIVOT = 50;

/** Bits for what a value loses or leaves open. */
export const [CUT, ZONED, SHORT_YEAR] = [1, 2, 4];

let monthStarts: Int32Array | undefined;

/** NaN if there is no such day. Asking a `Date` only once for each month makes a million values fast. */
function dayOfDate(year: number, month: number, day: number): number {
  if (year < 1 || month < 1 || month > 12 || day < 1) return NaN;
  const starts = (monthStarts ??= new Int32Array(12 * 10_001));
  const at = 12 * year + month;
  const found = (starts[at] ||= dayNumber(year, month, 1)) + day - 1;
  return found < (starts[at + 1] ||= dayNumber(year, month + 1, 1)) ? found : NaN;
}

/** Takes a date, a time of day or both apart, straight from UTF-8. */
export class TimeParser {
  /** The day number with the day before the month, and the other way round; NaN where there is none. */
  dayFirst = 0;
  monthFirst = 0;
  /** For a date such as 24-01-31, the day number if it starts with its year. */
  yearFirst = NaN;
  /** The date is all digits and ends with its year. */
  needsOrder = false;
  hasDate = false;
  tenths = 0;
  notes = 0;
  private bytes: Uint8Array = new Uint8Array();
  private at = 0;
  private to = 0;
  /** The digits of the last number. */
  private length = 0;
  private readonly words = new Map<string, number>();
  private readonly declared: boolean;

  /** Under a `declared` format, 20240131 is a date and 3:45 a time. */
  constructor(declared: boolean) {
    this.declared = declared;
  }

  parse(bytes: Uint8Array, from: number, to: number): boolean {
    if (to < from || to - from > LONGEST_VALUE) return false;
    this.bytes = bytes;
    this.at = from;
    this.to = to;
    this.dayFirst = this.monthFirst = this.tenths = this.notes = 0;
    this.yearFirst = NaN;
    this.needsOrder = false;
    this.blanks();
    const start = this.at;
    this.number();
    this.hasDate = this.peek() !== COLON;
    this.at = start;
    if (this.hasDate) {
      if (!this.date()) return false;
      const end = this.at;
      if (!this.takeLetter('t') && !this.take(COLON)) this.take(COMMA);
      const isBlankAlone = this.at === end;
      this.blanks();
      if (this.at === to) return isBlankAlone;
      if (this.at === end) return false;
    }
    if (!this.clock()) return false;
    // 3:45 is as likely a score or a track's length as a time of day.
    if (!this.hasDate && !this.declared && this.at - start === 4) return false;
    // Without a date, 10:00-12:00 is a range and not a time with an offset.
    if (this.hasDate && this.at < to && !this.zone()) return false;
    this.blanks();
    return this.at === to;
  }

  private peek(ahead = 0): number {
    return this.at + ahead < this.to ? this.bytes[this.at + ahead] : 0;
  }

  private take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  private takeLetter(lowerCase: string): boolean {
    return this.take(lowerCase.charCodeAt(0)) || this.take(lowerCase.charCodeAt(0) - 32);
  }

  private takeWord(lowerCase: string): boolean {
    for (let i = 0; i < lowerCase.length; i++) if ((this.peek(i) | 32) !== lowerCase.charCodeAt(i)) return false;
    this.at += lowerCase.length;
    return true;
  }

  /** The bytes of a blank, a tab or a no-break blank, if one is next. */
  private blankLength(): number {
    const byte = this.peek();
    if (byte < 128) return byte === BLANK || byte === 9 ? 1 : 0;
    if (byte === 0xc2) return this.peek(1) === 0xa0 ? 2 : 0;
    return byte === 0xe2 && this.peek(1) === 0x80 && this.peek(2) === 0xaf ? 3 : 0;
  }

  private blanks(): void {
    for (let length; (length = this.blankLength());) this.at += length;
  }

  private number(): number {
    const { bytes, to } = this;
    let { at } = this;
    let value = 0;
    for (let digit; at < to && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = value * 10 + digit;
    this.length = at - this.at;
    this.at = at;
    return value;
  }

  /** A month from 1, `WEEKDAY`, or 0 for any other word. */
  private word(): number {
    const start = this.at;
    for (let byte; ((byte = this.peek() | 32) >= 97 && byte <= 122) || (byte > 127 && !this.blankLength());) this.at++;
    const word = shortText(this.bytes, start, this.at);
    let meaning = this.words.get(word);
    if (meaning === undefined) this.words.set(word, (meaning = monthNamed(word) || (isWeekday(word) ? WEEKDAY : 0)));
    return meaning;
  }

  /** Whatever stands between the parts of a date that names its month. */
  private gap(): void {
    if (!this.take(MINUS) && !this.take(SLASH)) this.take(POINT);
    if (!this.take(COMMA)) this.take(MINUS);
    this.blanks();
    if (this.peek(2) === BLANK && (this.takeWord('de') || this.takeWord('of'))) this.blanks();
  }

  private ordinal(): void {
    if (this.peek() > COLON)
      void (this.takeWord('st') || this.takeWord('nd') || this.takeWord('rd') || this.takeWord('th'));
  }

  /** The year that ends a date, or 0. */
  private lastYear(): number {
    const year = this.number();
    if (this.length !== 2) return this.length === 4 ? year : 0;
    this.notes |= SHORT_YEAR;
    return year + (year < CENTURY_PIVOT ? 2000 : 1900);
  }

  private settle(year: number, month: number, day: number): boolean {
    this.dayFirst = this.monthFirst = dayOfDate(year, month, day);
    return !Number.isNaN(this.dayFirst);
  }

  private date(afterWeekday = false): boolean {
    const first = this.number();
    const firstLength = this.length;
    if (firstLength === 0) {
      const month = this.word();
      this.gap();
      if (month === WEEKDAY && !afterWeekday) return this.date(true);
      const day = this.number();
      if (this.length > 2) return false;
      this.ordinal();
      this.gap();
      return this.settle(this.lastYear(), month, day);
    }
    if (firstLength === 8 && this.declared)
      return this.settle(Math.floor(first / 10_000), Math.floor(first / 100) % 100, first % 100);
    if (firstLength > 2 && firstLength !== 4) return false;
    const afterFirst = this.at;
    const separator = this.peek();
    if (separator === MINUS || separator === SLASH || separator === POINT) {
      this.at++;
      if (separator === POINT) this.take(BLANK);
      const second = this.number();
      if (this.length) return this.length <= 2 && this.digitsDate(first, firstLength, second, separator);
    }
    this.at = afterFirst;
    this.ordinal();
    this.gap();
    const month = this.word();
    this.gap();
    if (firstLength <= 2) return this.settle(this.lastYear(), month, first);
    return this.settle(first, month, this.number()) && this.length <= 2;
  }

  private digitsDate(first: number, firstLength: number, second: number, separator: number): boolean {
    const isPadded = firstLength === 2 && this.length === 2;
    if (!this.take(separator)) return false;
    if (separator === POINT) this.take(BLANK);
    if (firstLength === 4) return this.settle(first, second, this.number()) && this.length <= 2;
    const year = this.lastYear();
    if (this.notes & SHORT_YEAR) {
      // 1.2.24 is more likely a version or a section.
      if (separator === POINT && !isPadded && !this.declared) return false;
      if (isPadded) this.yearFirst = dayOfDate(first + (first < CENTURY_PIVOT ? 2000 : 1900), second, year % 100);
    }
    this.needsOrder = true;
    this.dayFirst = dayOfDate(year, second, first);
    this.monthFirst = dayOfDate(year, first, second);
    return this.dayFirst >= 0 || this.monthFirst >= 0 || this.yearFirst >= 0;
  }

  private sixtieths(): number {
    const value = this.number();
    return this.length === 2 && value < 60 ? value : NaN;
  }

  private clock(): boolean {
    let hour = this.number();
    if (this.length < 1 || this.length > 2) return false;
    const hasMinutes = this.take(COLON);
    let tenths = hasMinutes ? 600 * this.sixtieths() : 0;
    if (hasMinutes && this.take(COLON)) {
      tenths += 10 * this.sixtieths();
      if (this.take(POINT) || this.take(COMMA)) {
        const tenth = this.peek() - ZERO;
        if (tenth < 0 || tenth > 9) return false;
        this.at++;
        tenths += tenth;
        if (this.number()) this.notes |= CUT;
      }
    }
    const end = this.at;
    this.blanks();
    const afternoon = this.takeLetter('p');
    if (afternoon || this.takeLetter('a')) {
      const dotted = this.take(POINT);
      if (dotted) this.blanks();
      if (!this.takeLetter('m') || hour > 12) return false;
      if (dotted) this.take(POINT);
      hour = (hour % 12) + (afternoon ? 12 : 0);
    } else if (hasMinutes) this.at = end;
    else return false;
    this.tenths = 36_000 * hour + tenths;
    return hour < 24 && tenths >= 0;
  }

  private zone(): boolean {
    this.blanks();
    if (this.takeLetter('z')) return true;
    if (!this.takeWord('utc')) this.takeWord('gmt');
    if (!this.take(PLUS) && !this.take(MINUS)) return true;
    let offset = this.number();
    if (this.length !== 2 && this.length !== 4) return false;
    if (this.length === 2 && this.take(COLON)) offset += this.sixtieths();
    if (offset) this.notes |= ZONED;
    return offset >= 0;
  }
}
