// The values of a column as a data format spells them. One class serves every kind, so a record's loop makes no calls.
import {
  decimalsOf,
  distinct,
  extremes,
  kindOf,
  type Result,
  type TextVector,
  type Value,
  valueText,
} from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { DATE_LENGTH, decimalLength, MOST_TIME_LENGTH, putDate, putDecimal, putTime } from '../cells/digits.ts';
import { mayBeUntrimmed, packedWidth } from '../cells/packed-text.ts';
import { type Printable, printedTexts } from '../cells/printer.ts';
import { isInCalendar } from '../cells/time-cell.ts';

/** How a data format spells a value. */
export interface Spelling {
  readonly empty: string;
  /** Stands on both sides of an `N` or `P` value. */
  readonly decimalQuote: string;
  /** Stands on both sides of a text that needs no other care. */
  readonly textQuote: string;
  /** The ASCII signs that may need more, anywhere in a text or at its start. */
  readonly special: string;
  readonly specialFirst: string;
  text(value: string): string;
}

const POOLED = 0;
const NUMBER = 1;
const DATE = 2;
const TIME = 3;
/** The digits below 2^53, a sign and a point. */
const MOST_NUMBER_LENGTH = 18;
const NO_VALUES = new Float64Array();
const NO_CODES = new Int32Array();

/** By their signs, of which there are few sets. A burst has thousands of small documents. */
const knownFlags = new Map<string, Uint8Array>();

function flagsOf(signs: string): Uint8Array {
  let flags = knownFlags.get(signs);
  if (flags) return flags;
  knownFlags.set(signs, (flags = new Uint8Array(256)));
  for (const sign of signs) flags[sign.charCodeAt(0)] = 1;
  // The first byte of the full-width signs, and of what stands for half a surrogate pair.
  flags[0xef] = 1;
  return flags;
}

export class SpelledColumn {
  /** No value takes more bytes, with what stands before it. */
  most = 0;
  private kind = POOLED;
  /** What stands before each value, then what stands for an empty one, then the texts. */
  private readonly pool = new ByteWriter(64);
  private beforeLength = 0;
  private emptyEnd = 0;
  private quote = 0;
  private scale = 0;
  private values: Float64Array = NO_VALUES;
  private codes: Int32Array = NO_CODES;
  /** For each code, where its bytes start and end in the pool. They have what stands before them. */
  private spans: Int32Array = NO_CODES;

  /** `before` is a delimiter or a key. */
  constructor(column: Printable, result: Result, spelling: Spelling, formatted = false, before = '') {
    const { vector, format } = column;
    const kind = kindOf(format);
    const quote = format.type === 'N' || format.type === 'P' ? spelling.decimalQuote : '';
    const spelled = (value: Value): string => {
      const text = valueText(value, format);
      return !text ? spelling.empty : kind === 'exact' || kind === 'float' ? quote + text + quote : spelling.text(text);
    };
    this.pool.text(before);
    this.beforeLength = this.pool.length;
    this.pool.text(spelling.empty);
    this.most = this.emptyEnd = this.pool.length;
    if (formatted) {
      const { texts, codes } = printedTexts(column, result);
      this.poolAll(texts, codes, (text) => (text.trim() ? spelling.text(text) : spelling.empty));
    } else if (vector.kind === 'text') this.poolTexts(vector, spelling);
    else if (vector.kind === 'double' && kind === 'exact') {
      this.scale = decimalsOf(format);
      this.direct(NUMBER, vector.values, quote, MOST_NUMBER_LENGTH + this.scale);
    } else if (
      vector.kind === 'double' &&
      (kind === 'date' || (kind === 'time' && !spelling.special.includes(':'))) &&
      isInCalendar(extremes(vector), kind === 'date')
    )
      this.direct(kind === 'date' ? DATE : TIME, vector.values, spelling.textQuote, MOST_TIME_LENGTH);
    else {
      const { values, codes } = distinct(vector, format);
      this.poolAll(values, codes, spelled);
    }
  }

  private direct(kind: number, values: Float64Array, quote: string, longest: number): void {
    this.kind = kind;
    this.values = values;
    this.quote = quote ? quote.charCodeAt(0) : 0;
    this.most += longest + 2;
  }

  private startText(code: number): void {
    const { pool } = this;
    this.spans[2 * code] = pool.length;
    pool.copy(pool.bytes, 0, this.beforeLength);
  }

  private endText(code: number): void {
    this.spans[2 * code + 1] = this.pool.length;
    this.most = Math.max(this.most, this.pool.length - this.spans[2 * code]);
  }

  private poolAll<T>(values: readonly T[], codes: Int32Array, spelled: (value: T) => string): void {
    this.codes = codes;
    this.spans = new Int32Array(2 * values.length);
    values.forEach((value, code) => {
      this.startText(code);
      this.pool.text(spelled(value));
      this.endText(code);
    });
  }

  /** Most texts need no care, and never become strings. */
  private poolTexts({ values: codes, dictionary }: TextVector, spelling: Spelling): void {
    const { pool } = this;
    const { bytes, offsets } = dictionary.packed;
    const [special, specialFirst] = [flagsOf(spelling.special), flagsOf(spelling.specialFirst)];
    const spans = (this.spans = new Int32Array(2 * dictionary.size));
    spans[1] = this.emptyEnd;
    this.codes = codes;
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i];
      if (!code || spans[2 * code + 1]) continue;
      const from = offsets[code];
      const to = offsets[code + 1];
      let isSpecial = mayBeUntrimmed(bytes, from, to) ? 1 : specialFirst[bytes[from]];
      for (let at = from; at < to; at++) isSpecial |= special[bytes[at]];
      this.startText(code);
      if (isSpecial || packedWidth(bytes, from, to) < 0)
        pool.text(from < to ? spelling.text(dictionary.text(code)) : spelling.empty);
      else {
        pool.text(spelling.textQuote);
        pool.copy(bytes, from, to);
        pool.text(spelling.textQuote);
      }
      this.endText(code);
    }
  }

  /** Writes a value, and returns its end. It needs room for `most` bytes, and may spoil three more. */
  put(view: DataView, start: number, index: number): number {
    const { kind, quote } = this;
    const source = this.pool.view;
    let from = 0;
    let length = this.beforeLength;
    let isWhole = true;
    if (kind === POOLED) {
      const code = this.codes[index];
      from = this.spans[2 * code];
      length = this.spans[2 * code + 1] - from;
    } else if (Number.isNaN(this.values[index])) length = this.emptyEnd;
    else isWhole = false;
    for (let i = 0; i < length; i += 4) view.setInt32(start + i, source.getInt32(from + i, true), true);
    let at = start + length;
    if (isWhole) return at;
    if (quote) view.setUint8(at++, quote);
    if (kind === NUMBER) {
      const value = this.values[index];
      at += decimalLength(value, this.scale, false);
      putDecimal(view, at, value, this.scale, false, false);
    } else if (kind === DATE) {
      putDate(view, at, this.values[index], 'iso');
      at += DATE_LENGTH;
    } else at = putTime(view, at, this.values, index, 'iso', 'T');
    if (quote) view.setUint8(at++, quote);
    return at;
  }
}
