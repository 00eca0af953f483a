import { checkedDateText, checkedTimeText, quoted, readValue, TENTHS_PER_DAY } from '../../core/index.ts';
import { recordFault } from './complaints.ts';
import { Decimal, decimal, type Operand } from './decimal.ts';
import { Ordered } from './ordered.ts';

export type DateOrder = 'iso' | 'dmy' | 'mdy';

/**
 * A date, which counts in days, or a time, which counts in tenths of a second; or none. There is no time zone. Whatever
 * is worked out from an empty one is empty.
 */
export class Moment extends Ordered<Moment> {
  static readonly EMPTY: Moment = new Moment('D', NaN);

  /** @internal */
  readonly type: 'D' | 'T';
  /** @internal NaN if it is empty. */
  readonly value: number;

  /** @internal */
  constructor(type: 'D' | 'T', value: number) {
    super();
    this.type = type;
    this.value = value;
  }

  /** The opposite of `count`. */
  static fromCount(count: Decimal, kind: 'date' | 'time'): Moment {
    return new Moment(kind === 'date' ? 'D' : 'T', 0).plus(count);
  }

  get isEmpty(): boolean {
    return Number.isNaN(this.value);
  }

  /** Its days, or its tenths of a second, since 2 January of year 0. */
  get count(): Decimal {
    return this.isEmpty ? Decimal.LOST : decimal(this.value);
  }

  /** @internal */
  get tenths(): number {
    return this.type === 'D' ? this.value * TENTHS_PER_DAY : this.value;
  }

  private moved(count: Decimal): Moment {
    return new Moment(this.type, count.isEmpty ? NaN : count.toNumber());
  }

  /** Adds days to a date, or tenths of a second to a time. */
  plus(amount: Operand): Moment {
    return this.moved(this.count.plus(amount));
  }

  minus(amount: Operand): Moment {
    return this.moved(this.count.minus(amount));
  }

  /** The days between two dates. With a time on either side, the tenths of a second. */
  since(earlier: Moment): Decimal {
    return this.type === earlier.type ? this.count.minus(earlier.count) : this.toTime().since(earlier.toTime());
  }

  toDate(): Moment {
    return new Moment('D', Math.trunc(this.tenths / TENTHS_PER_DAY));
  }

  /** A date's midnight. */
  toTime(): Moment {
    return new Moment('T', this.tenths);
  }

  timeOfDay(): Moment {
    return new Moment('T', this.tenths % TENTHS_PER_DAY);
  }

  compareTo(other: Moment): number {
    return this.tenths - other.tenths;
  }

  /** Such as `2024-01-31` or `2024-01-31 17:29:59`; '' for an empty value. */
  override toString(order: DateOrder = 'iso'): string {
    const text = this.isEmpty ? '' : (this.type === 'D' ? checkedDateText : checkedTimeText)(this.value, order);
    if (text === undefined) throw recordFault('overflow', 'the result is not a date from year 1 to 9999.');
    return text;
  }

  toJSON(): string | null {
    return this.toString() || null;
  }
}

/** Constants stand inside loops, so each is read only once. */
function constants(type: 'D' | 'T'): (text: string) => Moment {
  const known = new Map<string, Moment>();
  return (text) => {
    const found = known.get(text);
    if (found) return found;
    const reading = readValue(text, { type });
    if ('problem' in reading) throw new TypeError(`${quoted(text)} ${reading.problem}.`);
    const moment = new Moment(type, Number(reading.value ?? NaN));
    if (known.size < 1000) known.set(text, moment);
    return moment;
  };
}

/** A date such as `2024-01-31`. */
export const date: (text: string) => Moment = constants('D');

/** A time such as `17:29:59` or `2024-01-31 17:29:59`. */
export const time: (text: string) => Moment = constants('T');
