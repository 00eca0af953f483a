import { Dictionary, type TextVector } from '../../core/index.ts';
import { type Scanner } from './scanner.ts';

const [BLANK, QUOTE] = [32, 34];

function grown<T extends Int32Array | Uint8Array>(array: T, needed: number): T {
  if (needed <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.min(2 ** 31 - 1, Math.ceil(1.6 * needed)));
  larger.set(array);
  return larger;
}

/** Codes a column's texts straight from the file's bytes, through a hash table, without making a string. */
export class TextColumn {
  private codes: Int32Array;
  private length = 0;
  private pool = new Uint8Array(1024);
  private offsets = new Int32Array(256);
  private size = 1;
  /** Pairs of hash and code; code 0 marks a free place. */
  private table = new Int32Array(2 * 256);
  private unquoted = new Uint8Array(256);

  constructor(capacity: number) {
    this.codes = new Int32Array(capacity);
  }

  add(bytes: Uint8Array, { cells, width }: Scanner, column: number, records: number): boolean {
    const codes = (this.codes = grown(this.codes, this.length + records));
    let { length } = this;
    for (let cell = 2 * column, last = 2 * width * records; cell < last; cell += 2 * width) {
      const to = cells[cell + 1];
      codes[length++] = to < 0 ? this.codeOfQuoted(bytes, cells[cell], ~to) : this.code(bytes, cells[cell], to);
    }
    this.length = length;
    return true;
  }

  private codeOfQuoted(bytes: Uint8Array, from: number, to: number): number {
    const unquoted = (this.unquoted = grown(this.unquoted, to - from));
    let length = 0;
    for (let at = from; at < to; at += bytes[at] === QUOTE ? 2 : 1) unquoted[length++] = bytes[at];
    return this.code(unquoted, 0, length);
  }

  private code(bytes: Uint8Array, from: number, end: number): number {
    let to = end;
    while (to > from && bytes[to - 1] === BLANK) to--;
    if (to === from) return 0;
    let hash = 0x1505;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    const { table, offsets, pool } = this;
    const mask = table.length - 2;
    for (let place = ((hash ^ (hash >>> 15)) << 1) & mask; ; place = (place + 2) & mask) {
      const code = table[place + 1];
      if (code === 0) return this.insert(bytes, from, to, hash, place);
      if (table[place] !== hash || offsets[code + 1] - offsets[code] !== to - from) continue;
      let at = from;
      for (let known = offsets[code]; at < to && pool[known] === bytes[at]; known++) at++;
      if (at === to) return code;
    }
  }

  private insert(bytes: Uint8Array, from: number, to: number, hash: number, place: number): number {
    const code = this.size++;
    const offsets = (this.offsets = grown(this.offsets, code + 2));
    const pool = (this.pool = grown(this.pool, offsets[code] + to - from));
    let end = offsets[code];
    for (let at = from; at < to; at++) pool[end++] = bytes[at];
    offsets[code + 1] = end;
    this.table[place] = hash;
    this.table[place + 1] = code;
    if (4 * this.size > this.table.length) this.rehash();
    return code;
  }

  private rehash(): void {
    const [old, table] = [this.table, new Int32Array(2 * this.table.length)];
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let place = ((old[from] ^ (old[from] >>> 15)) << 1) & mask;
      while (table[place + 1] !== 0) place = (place + 2) & mask;
      table[place] = old[from];
      table[place + 1] = old[from + 1];
    }
    this.table = table;
  }

  finish(): TextVector {
    const offsets = this.offsets.subarray(0, this.size + 1);
    const dictionary = new Dictionary({ bytes: this.pool.subarray(0, offsets[this.size]), offsets });
    return { kind: 'text', values: this.codes.subarray(0, this.length), dictionary };
  }
}
