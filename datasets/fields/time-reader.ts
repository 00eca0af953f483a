import { type DateOrder, TENTHS_PER_DAY } from '../../core/index.ts';
import { fitted, grown } from './growing.ts';
import { type Doubt, holdsEmptyMark, type Spelling } from './spelling.ts';
import { TimeParser } from './time-parser.ts';

const ONE_PM = 13 * 36_000;

/** Reads one column's dates and times. It keeps both orders of day and month until the column has shown its own. */
export class TimeReader {
  length = 0;
  /** Each value's `CUT`, `ZONED` and `SHORT_YEAR`, and those of all values together. */
  notes: Uint8Array;
  allNotes = 0;
  /** Unset while there is no value. */
  dated?: boolean;
  /** The first value with a time of day other than midnight, or without a date. */
  clockAt = -1;
  private dayFirst: Float64Array;
  /** Made when the orders first differ. */
  private monthFirst?: Float64Array;
  private readonly parser: TimeParser;
  private readonly given?: DateOrder;
  private readonly declared: boolean;
  /** The first value that each order cannot read, and the first that they read differently. */
  private notDayFirst = -1;
  private notMonthFirst = -1;
  private differsAt = -1;
  /** The first value such as 24-01-31, for as long as all could start with their year. */
  private yearFirstAt = -1;
  private notYearFirst = false;
  private hasScore = false;
  private hasAfternoon = false;

  constructor({ dates }: Spelling, declared: boolean, capacity = 16) {
    this.given = dates;
    this.declared = declared;
    this.parser = new TimeParser(declared);
    this.dayFirst = new Float64Array(capacity);
    this.notes = new Uint8Array(capacity);
  }

  /** Takes the next value, or returns false. */
  add(bytes: Uint8Array, from: number, to: number): boolean {
    const { parser, given, length: index } = this;
    if (from === to || !parser.parse(bytes, from, to)) return holdsEmptyMark(bytes, from, to) && this.push(NaN, NaN, 0);
    if (parser.hasDate !== (this.dated ??= parser.hasDate) && !this.declared) return false;
    let { dayFirst, monthFirst } = parser;
    if (parser.needsOrder && given) {
      dayFirst = monthFirst = given === 'dmy' ? dayFirst : given === 'mdy' ? monthFirst : parser.yearFirst;
      if (Number.isNaN(dayFirst)) return false;
    } else if (parser.needsOrder) {
      if (this.notDayFirst < 0 && Number.isNaN(dayFirst)) this.notDayFirst = index;
      if (this.notMonthFirst < 0 && Number.isNaN(monthFirst)) this.notMonthFirst = index;
      if (this.differsAt < 0 && dayFirst !== monthFirst) this.differsAt = index;
      // With slashes or points, a short year hardly ever comes first.
      this.notYearFirst ||= Number.isNaN(parser.yearFirst);
      if (!this.notYearFirst && this.yearFirstAt < 0) {
        const isOnlyWay = Number.isNaN(dayFirst) && Number.isNaN(monthFirst);
        if (isOnlyWay || bytes.subarray(from, to).includes(45)) this.yearFirstAt = index;
      }
    }
    const { tenths } = parser;
    this.hasScore ||= parser.mayBeScore;
    this.hasAfternoon ||= tenths >= ONE_PM;
    if (this.clockAt < 0 && (tenths || !parser.hasDate)) this.clockAt = index;
    return this.push(dayFirst * TENTHS_PER_DAY + tenths, monthFirst * TENTHS_PER_DAY + tenths, parser.notes);
  }

  private push(dayFirst: number, monthFirst: number, notes: number): true {
    if (this.length === this.notes.length)
      [this.dayFirst, this.notes, this.monthFirst] = [
        grown(this.dayFirst, this.length + 1),
        grown(this.notes, this.length + 1),
        this.monthFirst && grown(this.monthFirst, this.length + 1),
      ];
    if (this.differsAt >= 0) (this.monthFirst ??= this.dayFirst.slice())[this.length] = monthFirst;
    this.dayFirst[this.length] = dayFirst;
    this.notes[this.length++] = notes;
    this.allNotes |= notes;
    return true;
  }

  /** Whether the values are more likely scores or lengths than times of day. */
  get areScores(): boolean {
    return this.hasScore && !this.hasAfternoon;
  }

  /** The order that the values showed, if they needed one. */
  get order(): DateOrder | undefined {
    return this.notDayFirst >= 0 ? 'mdy' : this.notMonthFirst >= 0 ? 'dmy' : undefined;
  }

  /** Set if the values do not settle their order. `shown` gives a value for the message. */
  doubt(shown: (index: number) => string): Doubt | undefined {
    const { notDayFirst, notMonthFirst, differsAt, yearFirstAt } = this;
    if (yearFirstAt >= 0 && !this.notYearFirst)
      return { at: yearFirstAt, problem: 'may start with its year. Set dates to iso if so, or else to dmy or mdy' };
    if (notDayFirst >= 0 && notDayFirst === notMonthFirst)
      return { at: notDayFirst, problem: 'is a date with neither its day nor its month first' };
    if (notDayFirst >= 0 && notMonthFirst >= 0) {
      const problem = `can only have its month first, while ${shown(notMonthFirst)} can only have its day first`;
      return { at: notDayFirst, problem };
    }
    const problem =
      'may have its day or its month first, and no value in the column shows which. Set dates to dmy or mdy';
    return differsAt >= 0 && !this.order ? { at: differsAt, problem } : undefined;
  }

  /** Each value in tenths of a second, or NaN. */
  get times(): Float64Array {
    return fitted((this.order === 'mdy' && this.monthFirst) || this.dayFirst, this.length);
  }
}
