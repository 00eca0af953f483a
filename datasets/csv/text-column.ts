import { Dictionary, type TextVector } from '../../core/index.ts';
import { type Scanner } from './scanner.ts';

const [BLANK, QUOTE] = [32, 34];
/** A key is three 32-bit words. A text of up to this many bytes is its own key, with its length in the last byte. */
const SHORT = 11;
/** The last word of a longer text's key, whose other two are its hash and its length. */
const LONG = -1;
/** For each length of a short text, the bits of each word that belong to it. */
const KEPT = Int32Array.from({ length: 3 * (SHORT + 1) }, (_, i) => {
  const bytes = Math.min(4, Math.max(0, Math.floor(i / 3) - 4 * (i % 3)));
  return 2 ** (8 * bytes) - 1;
});

function grown<T extends Int32Array | Uint8Array>(array: T, needed: number): T {
  if (needed <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.min(2 ** 31 - 1, Math.ceil(1.6 * needed)));
  larger.set(array);
  return larger;
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}

function firstPlace(a: number, b: number, c: number, mask: number): number {
  return (mixed(mixed(mixed(0, c), b), a) << 2) & mask;
}

/**
 * Codes a column's texts straight from the file's bytes, without making a string. Most texts are short,
 * so finding one takes three loads and one look into the hash table, with no loop over its bytes.
 */
export class TextColumn {
  private codes: Int32Array;
  private length = 0;
  private pool = new Uint8Array(1024);
  private offsets = new Int32Array(256);
  private size = 1;
  /** A key and its code in each four words; code 0 marks a free place. */
  private table = new Int32Array(4 * 64);
  private copy = new Uint8Array(64);
  private copyWords = new DataView(this.copy.buffer);
  private readonly padded: boolean;

  /** In a `padded` file, blanks after a delimiter are no part of the text. */
  constructor(capacity: number, padded: boolean) {
    this.padded = padded;
    this.codes = new Int32Array(capacity);
  }

  add(bytes: Uint8Array, { cells, width, words }: Scanner, column: number, records: number): boolean {
    const codes = (this.codes = grown(this.codes, this.length + records));
    const lastStart = bytes.length - (SHORT + 1);
    const { padded } = this;
    let { length } = this;
    for (let cell = 2 * column, last = 2 * width * records; cell < last; cell += 2 * width) {
      let from = cells[cell];
      const to = cells[cell + 1];
      if (padded && bytes[from - 1] !== QUOTE) while (from < to && bytes[from] === BLANK) from++;
      codes[length++] =
        to < 0 || from > lastStart ? this.codeOfCopy(bytes, from, to) : this.code(bytes, words, from, to);
    }
    this.length = length;
    return true;
  }

  /** For a field with doubled quotes, or too near the file's end to load a whole key. */
  private codeOfCopy(bytes: Uint8Array, from: number, end: number): number {
    const to = end < 0 ? ~end : end;
    const copy = grown(this.copy, to - from);
    if (copy !== this.copy) [this.copy, this.copyWords] = [copy, new DataView(copy.buffer)];
    let length = 0;
    for (let at = from; at < to; at += end < 0 && bytes[at] === QUOTE ? 2 : 1) copy[length++] = bytes[at];
    return this.code(copy, this.copyWords, 0, length);
  }

  private code(bytes: Uint8Array, words: DataView, from: number, end: number): number {
    let to = end;
    while (to > from && bytes[to - 1] === BLANK) to--;
    const length = to - from;
    if (length === 0) return 0;
    let a = 0;
    let b = length;
    let c = LONG;
    if (length <= SHORT) {
      a = words.getInt32(from, true) & KEPT[3 * length];
      b = words.getInt32(from + 4, true) & KEPT[3 * length + 1];
      c = (words.getInt32(from + 8, true) & KEPT[3 * length + 2]) | (length << 24);
    } else {
      for (let at = from; at < to - 4; at += 4) a = mixed(a, words.getInt32(at, true));
      a = mixed(a, words.getInt32(to - 4, true));
    }
    const { table } = this;
    const mask = table.length - 4;
    for (let place = firstPlace(a, b, c, mask); ; place = (place + 4) & mask) {
      const code = table[place + 3];
      if (code === 0) {
        table[place] = a;
        table[place + 1] = b;
        table[place + 2] = c;
        return this.insert(bytes, from, to, place);
      }
      if (table[place] !== a || table[place + 1] !== b || table[place + 2] !== c) continue;
      if (c !== LONG || this.holds(code, bytes, from, to)) return code;
    }
  }

  private holds(code: number, bytes: Uint8Array, from: number, to: number): boolean {
    const { pool } = this;
    let at = from;
    for (let known = this.offsets[code]; at < to && pool[known] === bytes[at]; known++) at++;
    return at === to;
  }

  private insert(bytes: Uint8Array, from: number, to: number, place: number): number {
    const code = this.size++;
    const offsets = (this.offsets = grown(this.offsets, code + 2));
    const pool = (this.pool = grown(this.pool, offsets[code] + to - from));
    let end = offsets[code];
    for (let at = from; at < to; at++) pool[end++] = bytes[at];
    offsets[code + 1] = end;
    this.table[place + 3] = code;
    if (8 * this.size > this.table.length) this.rehash();
    return code;
  }

  private rehash(): void {
    const [old, table] = [this.table, new Int32Array(2 * this.table.length)];
    const mask = table.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      let place = firstPlace(old[from], old[from + 1], old[from + 2], mask);
      while (table[place + 3] !== 0) place = (place + 4) & mask;
      for (let word = 0; word < 4; word++) table[place + word] = old[from + word];
    }
    this.table = table;
  }

  finish(): TextVector {
    const offsets = this.offsets.subarray(0, this.size + 1);
    const dictionary = new Dictionary({ bytes: this.pool.subarray(0, offsets[this.size]), offsets });
    return { kind: 'text', values: this.codes.subarray(0, this.length), dictionary };
  }
}
