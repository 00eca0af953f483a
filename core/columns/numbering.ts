/** Differs from one process to the next, so that no file's keys can be made to collide. */
const FACTOR = (Math.random() * 2 ** 32) | 1;

/** Numbers distinct integers of up to 53 bits from 1, in the order that they come. NaN is 0. */
export class Numbering {
  /** Every number is less than this. */
  size = 1;
  /** Open addressing, with a key and its number in each slot. */
  private slots = new Float64Array(2 * 256);

  /** Where a key is, or else would go. */
  private placeOf(key: number): number {
    const { slots } = this;
    const mixed = Math.imul(key ^ Math.imul(key / 2 ** 32, FACTOR), FACTOR);
    let at = 2 * (Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1) >>> (Math.clz32(slots.length) + 2));
    while (slots[at + 1] && slots[at] !== key) at = (at + 2) & (slots.length - 1);
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(4 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (!old[from + 1]) continue;
      const at = this.placeOf(old[from]);
      this.slots[at] = old[from];
      this.slots[at + 1] = old[from + 1];
    }
  }

  /** The number of each key. New ones get the next. */
  add(keys: Float64Array): Int32Array {
    const numbers = new Int32Array(keys.length);
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] !== keys[i]) continue;
      if (4 * this.size > this.slots.length) this.grow();
      const at = this.placeOf(keys[i]);
      this.slots[at] = keys[i];
      numbers[i] = this.slots[at + 1] ||= this.size++;
    }
    return numbers;
  }

  /** The number of each key, or 0 if it has none. */
  find(keys: Float64Array): Int32Array {
    const numbers = new Int32Array(keys.length);
    for (let i = 0; i < keys.length; i++) if (keys[i] === keys[i]) numbers[i] = this.slots[this.placeOf(keys[i]) + 1];
    return numbers;
  }
}
