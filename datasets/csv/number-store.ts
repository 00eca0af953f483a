import { type Column, doubles, extremes, narrowest, type Numbers, storeNumbers } from '../../core/index.ts';
import { fitted } from '../fields/growing.ts';
import { type Loops } from './simd-loops.ts';

/** Collects a column of integers, a block at a time, in the narrowest array that has held them so far. */
export class NumberStore {
  private values: Numbers;
  private length = 0;
  private least = Infinity;
  private most = -Infinity;
  /** A bit for each value, made at the first that is empty. */
  private validity?: Uint8Array;
  private empties = 0;

  constructor(capacity: number) {
    this.values = new Int8Array(capacity);
  }

  get isBlank(): boolean {
    return this.empties === this.length;
  }

  /** NaN is empty. Where there are `loops`, the block is the start of their `numbers`. */
  add(block: Float64Array, loops?: Loops): void {
    const hasEmpty = loops ? loops.narrowNumbers(block.length) : block.includes(NaN);
    const ends = loops ? { least: loops.least.value, most: loops.most.value } : extremes(doubles(block));
    const { least, most } = ends ?? { least: Infinity, most: -Infinity };
    this.makeRoom(this.length + block.length, Math.min(this.least, Number(least)), Math.max(this.most, Number(most)));
    // `set` narrows integers several times as fast as doubles.
    const source = loops && !(this.values instanceof Float64Array) ? loops.integers.subarray(0, block.length) : block;
    this.values.set(source, this.length);
    if (hasEmpty) this.noteEmpties(block);
    this.length += block.length;
  }

  /** Multiplies the values so far. */
  scale(factor: number): void {
    if (this.isBlank) return;
    this.makeRoom(this.length, this.least * factor, this.most * factor);
    for (let i = 0, { values, length } = this; i < length; i++) values[i] *= factor;
  }

  private makeRoom(length: number, least: number, most: number): void {
    const { values } = this;
    const capacity = length > values.length ? Math.ceil(1.5 * length) : values.length;
    if (least === this.least && most === this.most && capacity === values.length) return;
    [this.least, this.most] = [least, most];
    const kind = narrowest(least, most);
    if (capacity === values.length && values instanceof kind) return;
    this.values = new kind(capacity);
    this.values.set(values.subarray(0, this.length));
  }

  /** Arrow's bitmap, with room for `length` values. */
  private bitmapFor(length: number): Uint8Array {
    const { validity = new Uint8Array() } = this;
    if (8 * validity.length >= length) return validity;
    this.validity = new Uint8Array(Math.ceil(this.values.length / 64) * 8).fill(0xff);
    this.validity.set(validity);
    return this.validity;
  }

  private noteEmpties(block: Float64Array): void {
    const validity = this.bitmapFor(this.length + block.length);
    for (let i = 0, row = this.length; i < block.length; i++, row++) {
      if (block[i] === block[i]) continue;
      validity[row >> 3] &= ~(1 << (row & 7));
      this.empties++;
    }
  }

  finish(): Column {
    const { length, empties: nullCount } = this;
    const values = fitted(this.values, length);
    const nullBitmap = nullCount ? fitted(this.bitmapFor(length), Math.ceil(length / 64) * 8) : undefined;
    // An empty value that was stored among integers became 0.
    if (nullBitmap && values instanceof Float64Array)
      for (let row = 0; row < length; row++) if (!(nullBitmap[row >> 3] & (1 << (row & 7)))) values[row] = NaN;
    const ends = this.isBlank ? { least: 0, most: 0 } : { least: this.least, most: this.most };
    return storeNumbers(values, { length, nullCount, nullBitmap }, ends);
  }
}
