import { type DateOrder, type DoubleVector, extremes, LAST_DAY, TENTHS_PER_DAY } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place, startIn } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Content } from './cell.ts';
import { DATE_LENGTH, MOST_TIME_LENGTH, putDate, putTime, timeLength } from './digits.ts';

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
export function isInCalendar(vector: DoubleVector, isDate: boolean): boolean {
  const { least = 0, most = 0 } = extremes(vector) ?? {};
  return least >= 0 && most < (LAST_DAY + 1) * (isDate ? 1 : TENTHS_PER_DAY);
}

/** Dates or times without a mask, whose digits go straight into the page. `wrapping` is for a place that is too narrow. */
export function timeContent(vector: DoubleVector, isDate: boolean, order: DateOrder, wrapping: () => Content): Content {
  if (!isInCalendar(vector, isDate)) return wrapping();
  const width = !extremes(vector) ? 0 : isDate ? DATE_LENGTH : longestTime(vector.values);
  const fit: Content['fit'] = (room, characters) =>
    room < width ? wrapping().fit(room, characters) : new TimeCell(vector.values, width, isDate, order);
  return { width, wraps: false, fit };
}
