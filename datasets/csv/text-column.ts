import { type TextVector } from '../../core/index.ts';
import { fitted, grown } from '../fields/growing.ts';
import { TextCoder } from '../fields/text-coder.ts';
import { type BlockScanner } from './block-scanner.ts';
import { type Loops } from './simd-loops.ts';

const [BLANK, QUOTE] = [32, 34];
/** After a block in which the cache missed most texts, this many go without it. */
const UNCACHED_BLOCKS = 20;

/** The starts and ends of some texts that are coded together. */
const spans = new Int32Array(2 * 256);
let columnsSoFar = 0;

/** Codes a column's texts straight from the file's bytes, without making a string. */
export class TextColumn {
  private codes: Int32Array;
  private length = 0;
  private readonly coder: TextCoder;
  /** Tells its texts from those of other columns in the cache of the SIMD loops. */
  private readonly id = ++columnsSoFar;
  private uncached: number;
  private copy = new Uint8Array(64);
  private readonly padded: boolean;

  /** In a `padded` file, blanks after a delimiter are no part of the text. */
  constructor(capacity: number, padded: boolean) {
    this.padded = padded;
    this.codes = new Int32Array(capacity);
    this.coder = new TextCoder(capacity);
    // There, the same bytes are another text inside quotes.
    this.uncached = padded ? Infinity : 0;
  }

  add(bytes: Uint8Array, scanner: BlockScanner, column: number, records: number): boolean {
    this.codes = grown(this.codes, this.length + records);
    if (scanner.loops && --this.uncached < 0) this.addCached(bytes, scanner, scanner.loops, column, records);
    else this.addEach(bytes, scanner, column, records);
    this.length += records;
    return true;
  }

  private addCached(bytes: Uint8Array, scanner: BlockScanner, loops: Loops, column: number, records: number): void {
    const { cells, width } = scanner;
    let misses = 0;
    for (let record = 0; (record = loops.codeTexts(column, record, records, this.id)) < records; record++, misses++) {
      const cell = 2 * (width * record + column);
      loops.rememberText(record, this.code(bytes, cells[cell], cells[cell + 1]));
    }
    this.codes.set(loops.integers.subarray(0, records), this.length);
    if (this.length && 3 * misses > records) this.uncached = UNCACHED_BLOCKS;
  }

  private addEach(bytes: Uint8Array, { cells, width }: BlockScanner, column: number, records: number): void {
    const { codes, coder, padded } = this;
    let [done, count] = [this.length, 0];
    for (let record = 0, cell = 2 * column; record < records; record++, cell += 2 * width) {
      const from = cells[cell];
      const to = cells[cell + 1];
      const isAsWritten = to >= 0 && bytes[to - 1] !== BLANK && !(padded && bytes[from] === BLANK);
      if (isAsWritten) {
        spans[2 * count] = from;
        spans[2 * count + 1] = to;
        if (2 * ++count < spans.length && record + 1 < records) continue;
      }
      coder.ofSpans(bytes, spans, count, codes, done);
      done += count;
      count = 0;
      if (!isAsWritten) codes[done++] = this.code(bytes, from, to);
    }
  }

  private code(bytes: Uint8Array, start: number, to: number): number {
    if (to < 0) return this.codeOfDoubled(bytes, start, ~to);
    let from = start;
    if (this.padded && bytes[from - 1] !== QUOTE) while (from < to && bytes[from] === BLANK) from++;
    return this.coder.ofText(bytes, from, to);
  }

  private codeOfDoubled(bytes: Uint8Array, from: number, to: number): number {
    const copy = (this.copy = grown(this.copy, to - from));
    let length = 0;
    for (let at = from; at < to; at += bytes[at] === QUOTE ? 2 : 1) copy[length++] = bytes[at];
    return this.coder.ofText(copy, 0, length);
  }

  finish(): TextVector {
    return { kind: 'text', values: fitted(this.codes, this.length), dictionary: this.coder.finish() };
  }
}
