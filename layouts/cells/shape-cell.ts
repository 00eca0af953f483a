// Under a mask or an output definition, numbers of one sign and one count of digits differ only in those digits. So each
// such shape is printed once, the slow way, and a value is its shape's bytes with its own digits put in.
import { type DoubleVector, magnitude, pow10, sequence } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, isBatchCell, type Place, startIn } from './batch.ts';
import { ByteWriter, putBytes } from './byte-writer.ts';
import { type Cell, type Content, listContent } from './cell.ts';
import { digitCount } from './digits.ts';

const ZERO = 48;
/** Rounding in doubles is exact below this. */
const MOST_DIGITS = 15;
/** The shapes of an empty value and of zero. The others follow by their digits, each positive and then negative. */
const [EMPTY, NOUGHT, OTHERS] = [0, 1, 2];
const SHAPES = OTHERS + 2 * (MOST_DIGITS + 1);

/** A size without the decimals that do not print. `step` is the units of the last one that does. */
function shown(value: number, step: number): number {
  return step === 1 ? Math.abs(value) : Math.floor((Math.abs(value) + step / 2) / step);
}

function shapeOf(value: number, size: number): number {
  return value !== value ? EMPTY : value === 0 ? NOUGHT : OTHERS + 2 * digitCount(size) + Number(value < 0);
}

function usedShapes(values: Float64Array, step: number): Uint8Array {
  const used = new Uint8Array(SHAPES);
  for (let i = 0; i < values.length; i++) used[shapeOf(values[i], shown(values[i], step))] = 1;
  return used;
}

/** A number of a shape, with one digit throughout. */
function sample(shape: number, digit: string, dropped: number): bigint {
  if (shape === NOUGHT) return 0n;
  const size = BigInt(digit.repeat((shape - OTHERS) >> 1)) * pow10(dropped) || 1n;
  return shape & 1 ? -size : size;
}

interface Shape {
  readonly from: number;
  readonly length: number;
  readonly width: number;
  /** Where its digits lie among its bytes, the last first. Stars have none. */
  readonly places: readonly number[];
}

class ShapeCell implements BatchCell {
  readonly mostLines: number;
  readonly widest: number;
  readonly surplus: number;
  readonly shapes: Shape[] = [];
  private readonly pool = new ByteWriter(256);
  private readonly values: Float64Array;
  private readonly step: number;

  /** `samples` has each shape with ones, and then each with twos. */
  constructor(values: Float64Array, step: number, samples: BatchCell) {
    const { pool } = this;
    this.mostLines = samples.mostLines;
    this.widest = samples.widest;
    this.surplus = samples.surplus;
    this.values = values;
    this.step = step;
    for (let shape = 0; shape < SHAPES; shape++) {
      const from = pool.length;
      const width = samples.write(shape, 0, pool);
      const length = pool.length - from;
      samples.write(SHAPES + shape, 0, pool);
      const places: number[] = [];
      for (let at = length - 1; at >= 0; at--)
        if (pool.bytes[from + at] !== pool.bytes[from + length + at]) places.push(at);
      this.shapes.push({ from, length, width, places });
    }
  }

  private shapeAt(index: number): Shape {
    return this.shapes[shapeOf(this.values[index], shown(this.values[index], this.step))];
  }

  private put(view: DataView, at: number, index: number, { from, length, places }: Shape): void {
    putBytes(view, at, this.pool.view, from, length);
    if (!places.length) return;
    const size = shown(this.values[index], this.step);
    const high = size < 1e9 ? 0 : Math.floor(size / 1e9) | 0;
    for (let place = 0, rest = (size - high * 1e9) | 0; place < places.length; place++) {
      if (place === 9) rest = high;
      const next = (rest / 10) | 0;
      view.setUint8(at + places[place], ZERO + rest - 10 * next);
      rest = next;
    }
  }

  lines(index: number): number {
    return Math.sign(this.shapeAt(index).length);
  }

  write(index: number, line: number, out: ByteWriter): number {
    if (line) return 0;
    const shape = this.shapeAt(index);
    out.reserve(shape.length);
    this.put(out.view, out.length, index, shape);
    out.length += shape.length;
    return shape.width;
  }

  fill({ text: { view }, starts }: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    for (let i = 0; i < count; i++) {
      const shape = this.shapeAt(indexes[i]);
      this.put(view, starts[rows[i]] + startIn(place, shape.width), indexes[i], shape);
      starts[rows[i]] += shape.length - shape.width;
    }
  }
}

/** Whether every shape shows all its digits or, as stars, none. */
function showsDigits({ shapes }: ShapeCell): boolean {
  return shapes.every(({ places: { length } }, shape) => !length || length === (shape - OTHERS) >> 1);
}

/** Exact numbers, of which `print` rounds away `dropped` decimals. `printed` is the slow way, for what has no shapes. */
export function shapeContent(
  vector: DoubleVector,
  dropped: number,
  print: (value: bigint) => string,
  printed: () => Content,
): Content {
  if (dropped > MOST_DIGITS || magnitude(vector) >= pow10(MOST_DIGITS)) return printed();
  const step = Number(pow10(dropped));
  const used = usedShapes(vector.values, step);
  const texts = ['1', '2'].flatMap((digit) =>
    Array.from(used, (isUsed, shape) => (isUsed && shape !== EMPTY ? print(sample(shape, digit, dropped)) : '')),
  );
  const samples = listContent(texts, sequence(texts.length), false);
  const fit = (room: number, characters: Set<string>): Cell => {
    const own = room < samples.width ? undefined : samples.fit(room, characters);
    const cell = own && isBatchCell(own) && own.mostLines < 2 && new ShapeCell(vector.values, step, own);
    return cell && showsDigits(cell) ? cell : printed().fit(room, characters);
  };
  return { width: samples.width, wraps: false, fit };
}
