/** Integers by position, for a column whose length is not known ahead. What was never set is 0. */
export class Growing {
  values = new Int32Array(16);

  private reach(length: number): void {
    const larger = new Int32Array(Math.ceil(1.6 * length));
    larger.set(this.values);
    this.values = larger;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) this.reach(index + 1);
    this.values[index] = value;
  }

  increment(index: number): void {
    this.set(index, index < this.values.length ? this.values[index] + 1 : 1);
  }

  first(length: number): Int32Array {
    if (length > this.values.length) this.reach(length);
    return this.values.subarray(0, length);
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
