import {
  type DateOrder,
  type DoubleVector,
  type Extremes,
  extremes,
  LAST_DAY,
  TENTHS_PER_DAY,
} from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place, startIn } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Content } from './cell.ts';
import { DATE_LENGTH, MOST_TIME_LENGTH, putDate, putTime, timeLength } from './digits.ts';
import { type Direct } from './placed-cell.ts';

class TimeCell implements BatchCell {
  readonly mostLines: number;
  readonly surplus = 0;
  readonly widest: number;
  private readonly values: Float64Array;
  private readonly isDate: boolean;
  private readonly order: DateOrder;

  constructor(values: Float64Array, widest: number, isDate: boolean, order: DateOrder) {
    this.mostLines = Math.sign(widest);
    this.widest = widest;
    this.values = values;
    this.isDate = isDate;
    this.order = order;
  }

  lines(index: number): number {
    return Number.isNaN(this.values[index]) ? 0 : 1;
  }

  write(index: number, line: number, out: ByteWriter): number {
    if (line || !this.lines(index)) return 0;
    const start = out.length;
    out.reserve(MOST_TIME_LENGTH);
    if (this.isDate) putDate(out.view, start, this.values[index], this.order);
    out.length = this.isDate ? start + DATE_LENGTH : putTime(out.view, start, this.values, index, this.order, ' ');
    return out.length - start;
  }

  fill({ text: { view }, starts }: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { values, isDate, order } = this;
    for (let i = 0; i < count; i++) {
      const value = values[indexes[i]];
      if (value !== value) continue;
      if (isDate) putDate(view, starts[rows[i]] + startIn(place, DATE_LENGTH), value, order);
      else
        putTime(
          view,
          starts[rows[i]] + startIn(place, place.lean && timeLength(value)),
          values,
          indexes[i],
          order,
          ' ',
        );
    }
  }
}

function longestTime(times: Float64Array): number {
  let longest = 0;
  for (let i = 0; i < times.length; i++) if (times[i] === times[i]) longest = Math.max(longest, timeLength(times[i]));
  return longest;
}

/** Whether dates or times all lie in the years that have four digits. */
export function isInCalendar(ends: Extremes | undefined, isDate: boolean): boolean {
  const { least = 0, most = 0 } = ends ?? {};
  return least >= 0 && most < (LAST_DAY + 1) * (isDate ? 1 : TENTHS_PER_DAY);
}

export function directTimes(isDate: boolean, order: DateOrder = 'iso'): Direct<Float64Array> {
  return {
    bound: isDate ? DATE_LENGTH : MOST_TIME_LENGTH,
    window: (length) => new Float64Array(length),
    widest: isDate ? (days) => (days.every(Number.isNaN) ? 0 : DATE_LENGTH) : longestTime,
    cell: (values, widest) => new TimeCell(values, widest, isDate, order),
  };
}

/** Dates or times without a mask, whose digits go straight into the page. `wrapping` is for a place that is too narrow. */
export function timeContent(vector: DoubleVector, isDate: boolean, order: DateOrder, wrapping: () => Content): Content {
  if (!isInCalendar(extremes(vector), isDate)) return wrapping();
  const direct = directTimes(isDate, order);
  const width = direct.widest(vector.values);
  const fit: Content['fit'] = (room, characters) =>
    room < width ? wrapping().fit(room, characters) : direct.cell(vector.values, width);
  return { width, wraps: false, fit };
}
