import { type DoubleVector, extremes } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place, startIn } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Content } from './cell.ts';
import { decimalLength, putDecimal } from './digits.ts';

class NumberCell implements BatchCell {
  readonly mostLines = 1;
  readonly surplus = 0;
  readonly widest: number;
  private readonly values: Float64Array;
  private readonly scale: number;
  private readonly grouped: boolean;
  private readonly comma: boolean;

  constructor(values: Float64Array, widest: number, scale: number, grouped: boolean, comma: boolean) {
    this.widest = widest;
    this.values = values;
    this.scale = scale;
    this.grouped = grouped;
    this.comma = comma;
  }

  lines(index: number): number {
    return Number.isNaN(this.values[index]) ? 0 : 1;
  }

  write(index: number, line: number, out: ByteWriter): number {
    const value = this.values[index];
    return line || value !== value ? 0 : out.decimal(value, this.scale, this.grouped, this.comma);
  }

  fill({ text: { view }, starts }: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { values, scale, grouped, comma } = this;
    for (let i = 0; i < count; i++) {
      const value = values[indexes[i]];
      if (value !== value) continue;
      // On the right, a number ends at the same column whatever its length.
      const length = place.lean === 2 ? 0 : decimalLength(value, scale, grouped);
      putDecimal(view, starts[rows[i]] + startIn(place, length) + length, value, scale, grouped, comma);
    }
  }
}

/** Exact numbers without a mask, whose digits go straight into the page. */
export function numberContent(vector: DoubleVector, scale: number, grouped: boolean, comma: boolean): Content {
  const widths = Object.values(extremes(vector) ?? {}).map((value) => decimalLength(Number(value), scale, grouped));
  const width = Math.max(0, ...widths);
  return { width, wraps: false, fit: () => new NumberCell(vector.values, width, scale, grouped, comma) };
}
