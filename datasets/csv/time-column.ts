import { type TextColumn, type TypedColumn } from '../fields/convert.ts';
import { type Spelling } from '../fields/spelling.ts';
import { type Row } from '../fields/table-edges.ts';
import { TimeReader } from '../fields/time-reader.ts';
import { typedTimes } from '../fields/typed-times.ts';
import { type Scanner } from './scanner.ts';

/** Whether a column starts with dates that have a time of day. Dates alone repeat, so coding them as text is faster. */
export function hasTimestamps(sample: readonly Row[], column: number): boolean {
  return sample.some((record) => /\d[T, ]+\d\d?:\d\d/.test(record.at(column) ?? ''));
}

/** For timestamps in any spelling, which are nearly all distinct. Like `NumberColumn`, it gives up in any doubt. */
export class TimeColumn {
  private readonly reader: TimeReader;

  constructor(capacity: number, spelling: Spelling, declared: boolean) {
    this.reader = new TimeReader(spelling, declared, capacity);
  }

  add(bytes: Uint8Array, { cells, width }: Scanner, column: number, records: number): boolean {
    for (let cell = 2 * column, last = 2 * width * records; cell < last; cell += 2 * width)
      if (!this.reader.add(bytes, cells[cell], cells[cell + 1])) return false;
    return true;
  }

  finish(column: Omit<TextColumn, 'texts'>): TypedColumn | undefined {
    const { reader } = this;
    return reader.dated === undefined || reader.doubt(String) ? undefined : typedTimes(column, reader);
  }
}
