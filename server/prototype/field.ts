import * as core from '../../core/index.ts';
import { recordFault, warnOnce } from './complaints.ts';
import { type Decimal, decimal, type Operand } from './decimal.ts';
import { type DateOrder, Moment } from './moment.ts';
import { fromStored, isEmpty, toStored, type Value, type Values } from './value.ts';

/** What a format such as `N7.2` holds. Long binary values are text, in hexadecimal. */
export type ValueOf<Format extends string> = Format extends 'D' | 'T'
  ? Moment
  : Format extends 'B1' | 'B2' | 'B3' | 'B4'
    ? Decimal
    : Format extends `${'A' | 'B'}${string}`
      ? string
      : Decimal;

/** What a field can be given. A number is a length of time for a `T` field. */
type Given<T> = T extends string ? string : T extends Moment ? Moment | Operand : Operand;

/** The first characters of a value, or the period that a date lies in. */
export type BreakOn = number | 'year' | 'quarter' | 'month' | 'week' | 'day';

type Part<T, By> = By extends 'day' ? Moment : By extends number ? (T extends Decimal ? Decimal : string) : string;

export interface FieldOptions {
  /** 1 for a repeating field, and 2 for one that repeats inside a periodic group. */
  readonly dimensions?: number;
  /** For a repeating user field: how many it has, in each dimension. */
  readonly occurrences?: readonly number[];
  /** Its length, or its digits before the point, are no limit. */
  readonly grows?: boolean;
  /** For an input: its value, as it would be typed, unless the arguments give another. */
  readonly default?: string;
  /** For an input: how a date is typed. */
  readonly dates?: DateOrder;
}

export interface MaskOptions {
  /** Of the names of days and months. */
  readonly language?: string;
  readonly decimal?: '.' | ',';
  readonly codepage?: string;
}

const FIRST_TIME = core.FIRST_DAY * core.TENTHS_PER_DAY;

/** A name with a format: of a file's field, a user field, an input or a system variable. */
export class Field<T extends Value = Value> {
  readonly name: string;
  /** @internal */
  readonly options: FieldOptions;
  /** @internal A file's field takes these two from its data, when that is read. */
  format: core.Format;
  /** @internal An inferred length, or number of digits, is no limit. */
  origin: core.Field['origin'];
  private readonly masks = new Map<string, core.Mask>();

  /** @internal */
  constructor(name: string, format: core.Format, options: FieldOptions) {
    this.name = name;
    this.format = format;
    this.options = options;
    this.origin = options.grows ? 'inferred' : 'declared';
  }

  get empty(): T {
    return this.holding(null);
  }

  get zero(): T {
    return this.holding(core.isNumeric(this.format) ? 0 : null);
  }

  /** @internal */
  holding(stored: core.Value): T {
    return fromStored(stored, this.format) as T;
  }

  /** A value as this field holds it. Surplus decimals are cut, and so is text, with a warning. Too large a number throws. */
  fit(value: Given<T>): T {
    return this.holding(this.stored(value, false));
  }

  /** As `fit`, but surplus decimals are rounded, half away from zero. */
  round(value: Given<T>): T {
    return this.holding(this.stored(value, true));
  }

  /** A copy of a repeating field's list, with a value at some places from 0. Occurrences that it skips are empty. */
  put<List extends readonly Values<T>[]>(list: List, places: readonly number[], value: T): List {
    const size = this.options.occurrences?.find((most, i) => places[i] >= most);
    if (size)
      throw recordFault('overflow', `${this.name} would need more than its ${core.counted(size, 'occurrence')}.`);
    const into = (own: readonly Values<T>[], [at, ...inner]: readonly number[]): Values<T>[] => {
      const copy = [...own];
      while (copy.length <= at) copy.push(inner.length ? [] : this.empty);
      return copy.with(at, inner.length ? into(copy[at] as Values<T>[], inner) : value);
    };
    return into(list, places) as unknown as List;
  }

  /** What a control break on a part of the value groups by, such as `2024-Q1`. */
  part<By extends BreakOn>(value: T, by: By): Part<T, By> {
    const [format, cut] = core.cutter(this.format, by);
    const stored = toStored(value, this.format);
    return fromStored(stored === null ? null : cut(stored), format) as Part<T, By>;
  }

  /** A value's characters: a number's digits padded with zeros, `YYYYMMDD`, or `YYYYMMDDHHIISST`. */
  characters(value: T): string {
    return core.charactersOf(toStored(value, this.format), this.format);
  }

  /** This field as a subfield: the value that starts at an offset in some characters. */
  cutFrom(characters: string, offset = 0): T {
    const { text, reading } = core.readSubfield(characters, offset, this.format);
    if ('value' in reading) return this.holding(reading.value);
    throw recordFault('bad-subfield', `the subfield ${this.name} is ${core.quoted(text)}, which ${reading.problem}.`);
  }

  /** A value as an edit mask such as `ZZ,ZZ9.99` prints it; '' for an empty one. */
  print(value: T, mask: string, options: MaskOptions = {}): string {
    const key = JSON.stringify([mask, options, this.format]);
    const compiled = this.masks.get(key) ?? core.compileMask(mask, this.format, options);
    this.masks.set(key, compiled);
    const stored = toStored(value, this.format);
    if (stored === null) return '';
    if (compiled.loss?.(stored)) warnOnce('mask-loss', `The mask ${core.quoted(mask)} cannot show all of ${this.name}`);
    return compiled.print(stored);
  }

  private overflow(value: string, why = `does not fit ${core.formatName(this.format)}`): Error {
    return recordFault('overflow', `${this.name} would be ${value}, which ${why}.`);
  }

  private stored(given: Moment | Operand, rounded: boolean): core.Value {
    const { format } = this;
    if (core.isTextual(format)) return this.storedText(String(given));
    const value = given instanceof Moment ? given : decimal(given);
    if (isEmpty(value)) return null;
    if (value instanceof Moment || format.type === 'D' || format.type === 'T') return this.storedMoment(value);
    if (format.type === 'F') {
      const float = format.bytes === 4 ? core.singlePrecision(value.toNumber()) : value.toNumber();
      if (Number.isFinite(float)) return float;
      throw this.overflow(String(value.toNumber()));
    }
    const units = value.units(core.decimalsOf(format), rounded);
    const grows = this.origin !== 'declared' && core.isDecimal(format);
    const [least, most] = core.rangeOf(grows ? { ...format, digits: core.MAX_DIGITS - format.decimals } : format);
    if (units >= least && units <= most) return units;
    throw this.overflow(
      core.decimalText(units, core.decimalsOf(format)),
      grows ? 'has more than 38 digits' : undefined,
    );
  }

  private storedText(given: string): string {
    const { format } = this;
    if (format.type === 'B') {
      const hex = given && given.replace(/^0+/, '').padStart(2 * format.bytes, '0');
      if (hex.length > 2 * format.bytes) throw this.overflow(core.quoted(given));
      return hex;
    }
    const text = core.withoutTrailingBlanks(given);
    const length = format.type === 'A' && this.origin === 'declared' ? format.length : undefined;
    if (length === undefined || core.characterCount(text) <= length) return text;
    warnOnce('text-cut', `Text too long for ${this.name} (${core.formatName(format)}) was cut`);
    return core.withoutTrailingBlanks(core.sliceCharacters(text, 0, length));
  }

  private storedMoment(value: Moment | Decimal): number {
    if (this.format.type === 'D') {
      const day = value instanceof Moment ? value.toDate().value : value.toNumber();
      if (day >= core.FIRST_DAY && day <= core.LAST_DAY) return day;
      throw this.overflow(`day ${day}`, 'is not a date from year 1 to 9999');
    }
    const tenths = value instanceof Moment ? value.tenths : value.toNumber();
    // A length of time is held as a time of day, so it must be less than a day.
    const tooLong = !(value instanceof Moment) && tenths >= core.TENTHS_PER_DAY && tenths < FIRST_TIME;
    if (tooLong || tenths < 0 || core.dayOf(tenths) > core.LAST_DAY)
      throw this.overflow(`${tenths} tenths of a second`, 'is not a time');
    return tenths < FIRST_TIME ? tenths % core.TENTHS_PER_DAY : tenths;
  }
}

export function field<Format extends string>(
  name: string,
  format: Format,
  options: FieldOptions = {},
): Field<ValueOf<Format>> {
  const parsed = core.parseFormat(format);
  if (!parsed) throw new TypeError(`Expected the format of ${name} to be such as A20, N7.2 or D, but got ${format}.`);
  return new Field(name, parsed, options);
}
