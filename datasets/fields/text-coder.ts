import { Dictionary } from '../../core/index.ts';
import { Growing } from './growing.ts';

const BLANK = 32;
const encoder = new TextEncoder();

/** Gives each distinct run of bytes a code, without making a string of it. The empty one is 0. */
export class TextCoder {
  private size = 1;
  private pool = new Uint8Array(64);
  private readonly ends = new Growing();
  /** A hash and its code in each two words. */
  private table = new Int32Array(32);
  /** Not known ahead, so no file can be made whose texts all collide. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  ofString(text: string): number {
    const bytes = encoder.encode(text);
    return this.ofText(bytes, 0, bytes.length);
  }

  /** Trailing blanks do not count. */
  ofText(bytes: Uint8Array, from: number, end: number): number {
    let to = end;
    while (to > from && bytes[to - 1] === BLANK) to--;
    return this.ofBytes(bytes, from, to);
  }

  ofBytes(bytes: Uint8Array, from: number, to: number): number {
    if (from === to) return 0;
    let hash = this.seed;
    for (let at = from; at < to; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    const { table, pool } = this;
    const ends = this.ends.values;
    const mask = table.length - 2;
    let place = hash & mask;
    for (; table[place + 1]; place = (place + 2) & mask) {
      const code = table[place + 1];
      if (table[place] !== hash || ends[code + 1] - ends[code] !== to - from) continue;
      let at = from;
      for (let known = ends[code]; at < to && pool[known] === bytes[at]; known++) at++;
      if (at === to) return code;
    }
    table[place] = hash;
    table[place + 1] = this.size;
    return this.append(bytes, from, to);
  }

  private append(bytes: Uint8Array, from: number, to: number): number {
    let end = this.ends.values[this.size];
    if (end + to - from > this.pool.length) {
      const pool = new Uint8Array(Math.min(2 ** 31 - 1, 2 * (end + to - from)));
      pool.set(this.pool);
      this.pool = pool;
    }
    for (let at = from, { pool } = this; at < to; at++) pool[end++] = bytes[at];
    this.ends.set(++this.size, end);
    if (4 * this.size > this.table.length) this.spreadOut();
    return this.size - 1;
  }

  private spreadOut(): void {
    const full = this.table;
    const table = (this.table = new Int32Array(2 * full.length));
    for (let i = 0, mask = table.length - 2; i < full.length; i += 2) {
      if (!full[i + 1]) continue;
      let place = full[i] & mask;
      while (table[place + 1]) place = (place + 2) & mask;
      table[place] = full[i];
      table[place + 1] = full[i + 1];
    }
  }

  finish(): Dictionary {
    const offsets = this.ends.first(this.size + 1);
    return new Dictionary({ bytes: this.pool.subarray(0, offsets[this.size]), offsets });
  }
}
