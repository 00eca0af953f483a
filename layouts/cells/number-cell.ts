import { type DoubleVector, type Extremes, extremes } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place, startIn } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Content } from './cell.ts';
import { decimalLength, putDecimal } from './digits.ts';
import { type Direct } from './placed-cell.ts';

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

/** Exact numbers between two ends. */
export function directNumbers(
  ends: Extremes | undefined,
  scale: number,
  grouped: boolean,
  comma: boolean,
): Direct<Float64Array> {
  const lengthOf = (value: number | bigint): number => decimalLength(Number(value), scale, grouped);
  return {
    bound: ends && ends.least <= ends.most ? Math.max(lengthOf(ends.least), lengthOf(ends.most)) : 0,
    window: (length) => new Float64Array(length),
    widest: (values) => widestNumber(values, scale, grouped),
    cell: (values, widest) => new NumberCell(values, widest, scale, grouped, comma),
  };
}

function widestNumber(values: Float64Array, scale: number, grouped: boolean): number {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return least > most ? 0 : Math.max(decimalLength(least, scale, grouped), decimalLength(most, scale, grouped));
}

/** Exact numbers without a mask, whose digits go straight into the page. */
export function numberContent(vector: DoubleVector, scale: number, grouped: boolean, comma: boolean): Content {
  const direct = directNumbers(extremes(vector), scale, grouped, comma);
  return { width: direct.bound, wraps: false, fit: () => direct.cell(vector.values, direct.bound) };
}
