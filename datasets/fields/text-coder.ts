import { Dictionary } from '../../core/index.ts';
import { fitted, grown } from './growing.ts';

const BLANK = 32;
/** So many texts show how many more there will be. */
const TELLING_SIZE = 20_000;
const encoder = new TextEncoder();

const wordsOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}

// These three take four bytes at a time. The last four may overlap those before.
function hashOf(words: DataView, from: number, to: number, seed: number): number {
  let hash = mixed(seed, to - from);
  if (to - from < 4) for (let at = from; at < to; at++) hash = mixed(hash, words.getUint8(at));
  else {
    for (let at = from; at < to - 4; at += 4) hash = mixed(hash, words.getInt32(at, true));
    hash = mixed(hash, words.getInt32(to - 4, true));
  }
  return mixed(hash, seed);
}

function isSame(a: DataView, aFrom: number, b: DataView, bFrom: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(aFrom + i) !== b.getUint8(bFrom + i)) return false;
    return true;
  }
  for (let i = 0; i < length - 4; i += 4) if (a.getInt32(aFrom + i, true) !== b.getInt32(bFrom + i, true)) return false;
  return a.getInt32(aFrom + length - 4, true) === b.getInt32(bFrom + length - 4, true);
}

function copy(source: DataView, from: number, target: DataView, at: number, length: number): void {
  if (length < 4) for (let i = 0; i < length; i++) target.setUint8(at + i, source.getUint8(from + i));
  else {
    for (let i = 0; i < length - 4; i += 4) target.setInt32(at + i, source.getInt32(from + i, true), true);
    target.setInt32(at + length - 4, source.getInt32(from + length - 4, true), true);
  }
}

/** Gives each distinct run of bytes a code, without making a string of it. The empty one is 0. */
export class TextCoder {
  /** Only keeps some loads from being optimized away. */
  fetched = 0;
  private size = 1;
  private pool = new Uint8Array(64);
  private poolWords = wordsOf(this.pool);
  private offsets = new Int32Array(16);
  /** It is never full, so a code fits in the bits that number the places. The bits above are those of its hash. */
  private table = new Int32Array(16);
  private source: Uint8Array = this.pool;
  private sourceWords = this.poolWords;
  private asked = 0;
  private readonly expected: number;
  /** Not known ahead, so no file can be made whose texts all collide. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** Knowing about how many values are `expected` saves most of the growing, where nearly all are distinct. */
  constructor(expected = 0) {
    this.expected = expected;
  }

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
    return this.find(from, to, hashOf(this.wordsIn(bytes), from, to, this.seed));
  }

  /** Codes the runs whose starts and ends `spans` has, into `codes` from `first` on. Much faster in a large table. */
  ofSpans(bytes: Uint8Array, spans: Int32Array, count: number, codes: Int32Array, first: number): void {
    const [words, { table, seed }] = [this.wordsIn(bytes), this];
    for (let i = 0; i < count; i++) codes[first + i] = hashOf(words, spans[2 * i], spans[2 * i + 1], seed);
    // With nothing to wait for between these loads, the processor fetches many places of the table at once.
    let fetched = 0;
    for (let i = 0, mask = table.length - 1; i < count; i++) fetched |= table[codes[first + i] & mask];
    this.fetched = fetched;
    for (let i = 0; i < count; i++) {
      const from = spans[2 * i];
      const to = spans[2 * i + 1];
      codes[first + i] = from === to ? 0 : this.find(from, to, codes[first + i]);
    }
  }

  private wordsIn(bytes: Uint8Array): DataView {
    if (bytes !== this.source) this.sourceWords = wordsOf((this.source = bytes));
    return this.sourceWords;
  }

  private find(from: number, to: number, hash: number): number {
    const { table, offsets, sourceWords, poolWords } = this;
    const mask = table.length - 1;
    const length = to - from;
    this.asked++;
    let place = hash & mask;
    for (let entry; (entry = table[place]) !== 0; place = (place + 1) & mask) {
      if ((entry ^ hash) & ~mask) continue;
      const code = entry & mask;
      const known = offsets[code];
      if (offsets[code + 1] - known === length && isSame(poolWords, known, sourceWords, from, length)) return code;
    }
    const code = this.size++;
    const end = offsets[code] + length;
    if (end > this.pool.length || code + 2 > offsets.length) this.reserve(code + 1, end, 1.6);
    copy(sourceWords, from, this.poolWords, end - length, length);
    this.offsets[code + 1] = end;
    table[place] = (hash & ~mask) | code;
    if (3 * code > 2 * mask) this.spreadOut();
    return code;
  }

  private reserve(texts: number, bytes: number, spare: number): void {
    this.offsets = grown(this.offsets, texts + 1, spare);
    this.pool = grown(this.pool, bytes, spare);
    this.poolWords = wordsOf(this.pool);
  }

  private spreadOut(): void {
    const { size, asked, seed } = this;
    let places = 2 * this.table.length;
    if (size >= TELLING_SIZE) {
      // As with birthdays, the repeats so far tell how many values there are to draw from.
      const likely = Math.min(this.expected, (size * size) / (2 * (asked - size + 2)));
      while (places < 1.5 * likely) places *= 2;
      this.reserve(likely, (likely * this.offsets[size]) / size, 1);
    }
    const { offsets, poolWords } = this;
    // Fresh memory that is read before it is written costs the system twice.
    const table = (this.table = new Int32Array(places).fill(0));
    for (let code = 1, mask = places - 1; code < size; code++) {
      const hash = hashOf(poolWords, offsets[code], offsets[code + 1], seed);
      let place = hash & mask;
      while (table[place]) place = (place + 1) & mask;
      table[place] = (hash & ~mask) | code;
    }
  }

  finish(): Dictionary {
    const offsets = fitted(this.offsets, this.size + 1);
    return new Dictionary({ bytes: fitted(this.pool, offsets[this.size]), offsets });
  }
}
