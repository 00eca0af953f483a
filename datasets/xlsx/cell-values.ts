// What a cell holds, as a kind and one number, so that a column is two typed arrays.
import { codeText, type Look } from './number-formats.ts';
import { type Strings } from './strings.ts';
import { type DateSystem } from './workbook.ts';
import { Damage } from './zip.ts';

export const Kind = {
  empty: 0,
  number: 1,
  /** A number that a formula gave. */
  computed: 2,
  /** Milliseconds since 1970. */
  date: 3,
  /** Milliseconds: a time of day, or a duration. */
  clock: 4,
  // From here on, the number is that of a text in `Strings`.
  text: 5,
  // These three are read as empty, and reported.
  error: 6,
  uncached: 7,
  noDate: 8,
} as const;

export const MS_PER_DAY = 86_400_000;
const DAY_ZERO = { 1899: Date.UTC(1899, 11, 30), 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const [FIRST_MS, END_MS] = [Date.parse('0001-01-01'), Date.UTC(10_000, 0, 1)];
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?Z?$/;
const ISO_DURATION = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;

function milliseconds(hours = '0', minutes = '0', seconds = '0'): number {
  return Math.round(1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)));
}

/** Decodes one cell after another into its own three fields. */
export class CellValue {
  kind: number = Kind.empty;
  value = 0;
  /** The decimals that a number's format shows. */
  decimals = 0;
  readonly strings: Strings;
  private readonly shared: number;
  private readonly dateSystem: DateSystem;

  constructor(strings: Strings, dateSystem: DateSystem) {
    this.strings = strings;
    this.shared = strings.size;
    this.dateSystem = dateSystem;
  }

  /** `content` is undefined where the cell has no value element at all. */
  decode(type: string, content: string | undefined, look: Look, formula: boolean): void {
    this.decimals = 0;
    const isText = type === 'str' || type === 'inlineStr';
    if (!content) {
      if (formula && (content === undefined || !isText)) this.setText('a formula', Kind.uncached);
      else this.set(Kind.empty, 0);
    } else if (type === 'n') this.decodeNumber(content, look, formula);
    else if (type === 's') {
      const index = Number(content);
      if (!Number.isInteger(index) || index < 0 || index >= this.shared) throw new Damage('its text is missing');
      this.set(this.strings.isEmpty(index) ? Kind.empty : Kind.text, index);
    } else if (isText) this.setText(content);
    else if (type === 'b' && /^\s*([01]|true|false)\s*$/i.test(content)) this.setText(String(/[1t]/i.test(content)));
    else if (type === 'e') this.setText(content, Kind.error);
    else if (type === 'd') this.decodeIso(content.trim(), look);
    else throw new Damage('its value is of no known type');
  }

  private set(kind: number, value: number): void {
    this.kind = kind;
    this.value = value;
  }

  private setText(text: string, kind: number = Kind.text): void {
    this.set(kind, this.strings.add(text));
  }

  private decodeNumber(content: string, look: Look, formula: boolean): void {
    const value = Number(content);
    if (!Number.isFinite(value)) {
      if (!/^[+-]?(nan|inf(inity)?)$/i.test(content)) throw new Damage('it should hold a number, and does not');
      this.setText(content, Kind.error);
    } else if (look.is !== 'number' && look.is !== 'code') this.decodeSerial(value, look);
    // Programs other than Excel write long keys in full, and a double would change their last digits.
    else if (Math.abs(value) >= 1e15 && /^-?\d+$/.test(content)) this.setText(content);
    else if (look.is === 'code' && Number.isSafeInteger(value) && value >= 0)
      this.setText(codeText(value, look.pattern));
    else {
      this.set(formula ? Kind.computed : Kind.number, value);
      if (look.is === 'number') this.decimals = look.decimals;
    }
  }

  private decodeSerial(days: number, { is }: Look): void {
    // A double holds today's dates to about a microsecond, so anything finer than a millisecond is noise.
    const ms = Math.round(days * MS_PER_DAY);
    const day = Math.floor(ms / MS_PER_DAY);
    // Hours that run past midnight are no date in the calendar's first year.
    const isClock = is === 'duration' || (is === 'time' && day < 366) || (is === 'date and time' && day === 0);
    if (isClock && Math.abs(ms) < END_MS) return this.set(Kind.clock, ms);
    const early = this.dateSystem === 1900 && day >= 0 && day <= 60;
    const moment = DAY_ZERO[this.dateSystem] + ms + (early ? MS_PER_DAY : 0);
    if (early && day % 60 === 0) this.setText(day ? '1900-02-29' : '1900-01-00', Kind.noDate);
    else if (moment >= FIRST_MS && moment < END_MS) this.set(Kind.date, moment);
    else this.setText(String(days), Kind.noDate);
  }

  private decodeIso(content: string, { is }: Look): void {
    const duration = ISO_DURATION.exec(content);
    if (duration) {
      const [, minus, days = '0', ...clock] = duration;
      const ms = Number(days) * MS_PER_DAY + milliseconds(...clock);
      return ms < END_MS ? this.set(Kind.clock, minus ? -ms : ms) : this.setText(content, Kind.noDate);
    }
    const [match, date, ...clock] = (ISO_MOMENT.exec(content) ?? []) as (string | undefined)[];
    if (!match) return this.setText(content);
    if (!date || ((is === 'time' || is === 'duration') && /^(1899-12-3|1904-01-01)/.test(date)))
      return this.set(Kind.clock, milliseconds(...clock));
    const midnight = Date.parse(date);
    if (new Date(midnight).getUTCDate() !== Number(date.slice(8))) this.setText(content, Kind.noDate);
    else this.set(Kind.date, midnight + milliseconds(...clock));
  }
}

/** As a CSV file would have it: ISO, or hours that may run past 23. */
export function momentText(kind: number, ms: number): string {
  const iso = new Date(kind === Kind.date ? ms : Math.abs(ms)).toISOString().replace(/(\.000)?Z$/, '');
  if (kind === Kind.date) return iso.replace('T00:00:00', (time) => (iso.endsWith(time) ? '' : time));
  const hours = String(Math.floor(Math.abs(ms) / 3_600_000)).padStart(2, '0');
  return `${ms < 0 ? '-' : ''}${hours}${iso.slice(iso.indexOf(':'))}`;
}
