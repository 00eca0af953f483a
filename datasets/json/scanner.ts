// JSON.parse would round long numbers and make an object of each record, so the bytes are read here.
import { type Details, type FanfoldError, fault } from '../../core/index.ts';
import { placeAt } from '../csv/scanner.ts';
import { MAX_NESTING, tooDeep } from '../fields/nesting.ts';

/** The first bytes of values. */
export const [OBJECT, ARRAY, QUOTE, NULL_START] = [0x7b, 0x5b, 0x22, 0x6e];
export const ARRAY_END = 0x5d;
/** The kinds of scalar, as bits. Null has none. */
export const [STRING, NUMBER, BOOLEAN] = [1, 2, 4];
export const [MINUS, POINT, ZERO] = [45, 46, 48];

const [BACKSLASH, COMMA, COLON, PLUS] = [92, 44, 58, 43];
const [decoder, encoder] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextEncoder()];
/** Python writes NaN for a missing number. */
const WORDS = Object.entries({ true: BOOLEAN, false: BOOLEAN, null: 0, NaN: 0 }).map(([word, kind]) => ({
  letters: encoder.encode(word),
  kind,
}));

/** Steps through JSON in UTF-8, and checks it on the way. */
export class Scanner {
  at = 0;
  /** The last scalar or key is `text` from `from` to `to`, with any escapes undone. */
  text: Uint8Array;
  from = 0;
  to = 0;
  readonly bytes: Uint8Array;
  readonly file: string;
  private depth = 0;

  constructor(bytes: Uint8Array, file: string) {
    this.text = this.bytes = bytes;
    this.file = file;
  }

  place(at = this.at): Details {
    return placeAt(this, at);
  }

  /** What people and programs most often write that JSON lacks. */
  private habit(): string {
    const { bytes, at } = this;
    const next = decoder.decode(bytes.subarray(at, at + 8));
    if (/^(\/[/*]|#)/.test(next)) return ' JSON has no comments.';
    if (next === 'Infinity') return ' JSON has no Infinity: write null.';
    const before = bytes.subarray(0, at).findLast((byte) => byte > 32);
    return before === COMMA && /^[\]}]/.test(next) ? ' Remove the comma before this bracket.' : '';
  }

  refusal(expected: string): FanfoldError {
    const { bytes, at } = this;
    if (at < bytes.length)
      return fault('bad-data', `This is not valid JSON. Expected ${expected}.${this.habit()}`, this.place());
    const place = this.place(bytes.findLastIndex((byte) => byte > 32));
    return fault(
      'bad-data',
      `The JSON stops in line ${place.line}, before it is complete. The file is cut off.`,
      place,
    );
  }

  /** The next byte that is not blank, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte > 32 || (byte !== 32 && byte !== 10 && byte !== 13 && byte !== 9)) return byte;
    }
    return -1;
  }

  /** Whether another value follows at the top level. Joining files leaves byte-order and end marks between them. */
  hasValue(): boolean {
    for (let byte; (byte = this.peek()) >= 0;) {
      if (byte === 0xef && this.bytes[this.at + 1] === 0xbb && this.bytes[this.at + 2] === 0xbf) this.at += 3;
      else if (byte === 0x1a || byte === 0x1e) this.at++;
      else return true;
    }
    return false;
  }

  /** Steps into the array or object that `peek` found. False, and out again, if it is empty. */
  enter(): boolean {
    if (this.depth >= MAX_NESTING) throw tooDeep(this.place());
    // In ASCII, each closing bracket is two after its opening one.
    const closing = this.bytes[this.at++] + 2;
    const isEmpty = this.peek() === closing;
    if (isEmpty) this.at++;
    else this.depth++;
    return !isEmpty;
  }

  /** After an item or member: true past a comma, and false past the closing bracket. */
  more(opening: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== opening + 2) throw this.refusal(`a comma or ${opening === ARRAY ? ']' : '}'}`);
    this.at++;
    if (byte !== COMMA) this.depth--;
    return byte === COMMA;
  }

  key(): void {
    if (this.peek() !== QUOTE) throw this.refusal('a key in double quotes');
    this.string();
    if (this.peek() !== COLON) throw this.refusal('a colon after the key');
    this.at++;
  }

  private string(): void {
    const { bytes } = this;
    const from = this.at + 1;
    let at = from;
    let plain = true;
    for (let byte; (byte = bytes[at]) !== QUOTE; at++) {
      if (byte === BACKSLASH) [plain, at] = [false, at + 1];
      else if (!(byte >= 32) && byte !== 9) {
        this.at = at;
        throw this.refusal('a closing quote');
      }
    }
    this.text = plain ? bytes : this.unescaped(bytes.subarray(from - 1, at + 1));
    this.from = plain ? from : 0;
    this.to = plain ? at : this.text.length;
    this.at = at + 1;
  }

  private unescaped(literal: Uint8Array): Uint8Array {
    try {
      return encoder.encode(JSON.parse(decoder.decode(literal).replaceAll('\t', '\\u0009')) as string);
    } catch {
      throw this.refusal('a text in which each backslash starts an escape, such as \\\\ or \\n');
    }
  }

  private digits(): void {
    const { bytes, at: from } = this;
    let at = from;
    while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
    if (at === from) throw this.refusal('a digit');
    this.at = at;
  }

  /** Reads a value that is neither an array nor an object, and returns its kind. */
  scalar(): number {
    const { bytes } = this;
    const first = this.peek();
    if (first === QUOTE) return (this.string(), STRING);
    const from = this.at;
    let kind = NUMBER;
    if (first === MINUS || (first >= ZERO && first <= ZERO + 9)) {
      if (first === MINUS) this.at++;
      this.digits();
      if (bytes[this.at] === POINT) {
        this.at++;
        this.digits();
      }
      if ((bytes[this.at] | 32) === 101) {
        this.at += bytes[this.at + 1] === MINUS || bytes[this.at + 1] === PLUS ? 2 : 1;
        this.digits();
      }
    } else kind = this.word();
    this.text = bytes;
    this.from = from;
    this.to = kind ? this.at : from;
    return kind;
  }

  private word(): number {
    const { bytes, at } = this;
    for (const { letters, kind } of WORDS) {
      let same = 0;
      while (same < letters.length && bytes[at + same] === letters[same]) same++;
      if (same === letters.length || at + same === bytes.length) this.at += same;
      if (same === letters.length) return kind;
    }
    throw this.refusal('a value');
  }

  skip(): void {
    const opening = this.peek();
    if (opening !== ARRAY && opening !== OBJECT) return void this.scalar();
    for (let more = this.enter(); more; more = this.more(opening)) {
      if (opening === OBJECT) this.key();
      this.skip();
    }
  }

  /** The first byte inside the array that `peek` found. */
  firstInside(): number {
    const start = this.at++;
    const byte = this.peek();
    this.at = start;
    return byte;
  }

  /** The last scalar or key. */
  decoded(): string {
    return decoder.decode(this.text.subarray(this.from, this.to));
  }
}
