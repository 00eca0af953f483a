import { type Numbers } from '../../core/index.ts';

/** The array if it has the `needed` length, or else a copy with some to spare. */
export function grown<T extends Numbers | Uint8Array>(array: T, needed: number, spare = 1.6): T {
  if (needed <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.min(2 ** 31 - 1, Math.ceil(spare * needed)));
  larger.set(array);
  return larger;
}

/** An array's first values, which do not keep much more memory from being freed. */
export function fitted<T extends Numbers | Uint8Array>(array: T, length: number): T {
  return (array.length > 1.25 * length ? array.slice(0, length) : array.subarray(0, length)) as T;
}

/** Integers by position, for a column whose length is not known ahead. What was never set is 0. */
export class Growing {
  values = new Int32Array(16);

  set(index: number, value: number): void {
    if (index >= this.values.length) this.values = grown(this.values, index + 1);
    this.values[index] = value;
  }

  increment(index: number): void {
    this.set(index, index < this.values.length ? this.values[index] + 1 : 1);
  }

  first(length: number): Int32Array {
    return fitted((this.values = grown(this.values, length, 1)), length);
  }
}

/** Counts the items of nested lists as they are met, and gives their offsets. */
export class ListCounter {
  /** The items so far, by dimension. */
  readonly totals: number[];
  private readonly counts: Growing[];

  constructor(dimensions: number) {
    this.totals = new Array<number>(dimensions).fill(0);
    this.counts = this.totals.map(() => new Growing());
  }

  /** Adds an item to a list, which must be the last one so far. Returns the item's position. */
  add(dimension: number, list: number): number {
    this.counts[dimension].increment(list);
    return this.totals[dimension]++;
  }

  /** `lists` is how many there are in the outermost dimension. */
  offsets(lists: number): Int32Array[] {
    return this.counts.map((own, dimension) => {
      const counts = own.first(dimension ? this.totals[dimension - 1] : lists);
      const offsets = new Int32Array(counts.length + 1);
      for (let i = 0; i < counts.length; i++) offsets[i + 1] = offsets[i] + counts[i];
      return offsets;
    });
  }
}
