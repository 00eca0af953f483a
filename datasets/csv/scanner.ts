import { counted, type Details, type FanfoldError, fault } from '../../core/index.ts';

const [LF, CR, BLANK, QUOTE] = [10, 13, 32, 34];
const MAX_LINE_MIB = 64;
const MAX_LINE = MAX_LINE_MIB * 2 ** 20;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A CSV file as UTF-8, and how its fields are separated. */
export interface CsvText {
  readonly bytes: Uint8Array;
  readonly file: string;
  readonly delimiter: number;
}

/** Lines of one kind that were met, and where the first starts. */
export interface Oddity {
  count: number;
  first: number;
}

export function lineEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export function nextLine(bytes: Uint8Array, from: number): number {
  const at = lineEnd(bytes, from);
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}

/** The line and column of a stretch of bytes. Only a message needs them, so no scan keeps count. */
export function placeAt({ bytes, file }: Omit<CsvText, 'delimiter'>, from: number, to = from + 1): Details {
  let [line, start] = [1, 0];
  for (let at = 0; at < from; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) [line, start] = [line + 1, at + 1];
  }
  const end = lineEnd(bytes, from);
  const text = (a: number, b: number): string => decoder.decode(bytes.subarray(a, b));
  const before = text(Math.max(start, from - 100_000), from);
  const shown = before.slice(-60);
  const excerptColumn = before.length > shown.length ? before.length - shown.length + 1 : undefined;
  const length = Math.max(1, text(from, Math.min(to, end, from + 400)).length);
  return {
    file,
    line,
    column: before.length + 1,
    length,
    excerpt: (shown + text(from, Math.min(end, from + 400))).slice(0, 120),
    excerptColumn,
  };
}

/** Finds the fields of a block of records at a time, so that each column can then be read in a loop of its own. */
export class Scanner {
  /** For each record and column, the field's start and end. A field with doubled quotes has its end inverted. */
  readonly cells: Int32Array;
  readonly width: number;
  /** Each record's number of fields, less any empty ones at its end. Kept only while `strict` is off. */
  readonly filled: Int32Array;
  readonly short: Oddity = { count: 0, first: 0 };
  /** Lines with empty fields beyond the last column. */
  readonly long: Oddity = { count: 0, first: 0 };
  /** Lines with nothing in any field, apart from those at the file's end. */
  readonly blank: Oddity = { count: 0, first: 0 };
  /** The fields of the last record, empty ones too. Kept only while `strict` is off. */
  written = 0;
  /** Where the last line starts, even if it had a fault. Kept only while `strict` is off. */
  lineStart = 0;
  at: number;
  protected readonly text: CsvText;
  private readonly strict: boolean;
  private readonly stops = new Uint8Array(256);
  protected blanksPending = 0;

  /** Unless `strict` is off, a record with more than `width` values is a fault. */
  constructor(text: CsvText, start: number, width: number, records: number, strict: boolean, cells?: Int32Array) {
    this.text = text;
    this.at = start;
    this.width = width;
    this.strict = strict;
    this.cells = cells ?? new Int32Array(2 * width * records);
    this.filled = new Int32Array(records);
    for (const byte of [LF, CR, text.delimiter]) this.stops[byte] = 1;
  }

  /** Scans the next block, and returns its number of records: 0 at the end. */
  next(): number {
    return this.anyLines(0, this.filled.length, this.text.bytes.length);
  }

  /** Scans lines of any kind that start before `last`, until the block has `limit` records. */
  protected anyLines(first: number, limit: number, last: number): number {
    const { cells, width, filled, stops } = this;
    const { bytes, delimiter } = this.text;
    const end = bytes.length;
    let at = this.at;
    let records = first;
    while (at < last && records < limit) {
      const lineStart = (this.lineStart = at);
      const base = 2 * width * records;
      let column = 0;
      let used = 0;
      for (;;) {
        let from = at;
        let to: number;
        while (at < end && bytes[at] === BLANK && delimiter !== BLANK) at++;
        if (at < end && bytes[at] === QUOTE) {
          from = at + 1;
          to = this.closingQuote(at);
          at = this.afterQuoted(to < 0 ? ~to : to);
          // A lone column has no other way to write an empty value.
          if (width === 1) used = 1;
        } else {
          const firstVisible = at;
          while (at < end && stops[bytes[at]] === 0) at++;
          to = at === firstVisible ? from : at;
        }
        if (column < width) {
          cells[base + 2 * column] = from;
          cells[base + 2 * column + 1] = to;
        } else if (to !== from && this.strict) throw this.tooMany(from, at);
        column++;
        if (to !== from) used = column;
        if (at >= end || bytes[at] !== delimiter) break;
        at++;
      }
      if (at - lineStart > MAX_LINE)
        throw fault(
          'limit',
          `This line is longer than the limit of ${MAX_LINE_MIB} MiB.`,
          placeAt(this.text, lineStart),
        );
      if (at < end) at += bytes[at] === CR && at + 1 < end && bytes[at + 1] === LF ? 2 : 1;
      if (used === 0) {
        if (this.blanksPending++ === 0 && this.blank.count === 0) this.blank.first = lineStart;
        continue;
      }
      if (column < width) {
        cells.fill(lineStart, base + 2 * column, base + 2 * width);
        if (this.short.count++ === 0) this.short.first = lineStart;
      } else if (column > width && this.long.count++ === 0) this.long.first = lineStart;
      this.blank.count += this.blanksPending;
      this.blanksPending = 0;
      this.written = column;
      filled[records++] = used;
    }
    this.at = at;
    return records;
  }

  private closingQuote(opening: number): number {
    const { bytes } = this.text;
    let doubled = false;
    for (let at = opening + 1; at < bytes.length; at++) {
      if (bytes[at] !== QUOTE) continue;
      if (at + 1 === bytes.length || bytes[at + 1] !== QUOTE) return doubled ? ~at : at;
      doubled = true;
      at++;
    }
    throw fault(
      'open-quote',
      'This quote is never closed, so the rest of the file would be one value.',
      placeAt(this.text, opening),
    );
  }

  private afterQuoted(closing: number): number {
    const { bytes, delimiter } = this.text;
    let at = closing + 1;
    while (at < bytes.length && bytes[at] === BLANK && delimiter !== BLANK) at++;
    if (at === bytes.length || this.stops[bytes[at]]) return at;
    const message =
      'Text follows this closing quote. A quote inside a quoted value must be doubled; or an earlier one was never closed.';
    throw fault('stray-quote', message, placeAt(this.text, closing));
  }

  private tooMany(from: number, to: number): FanfoldError {
    const hint =
      'A value that holds the delimiter needs quotes; a title above the header needs skip, and a footnote footer.';
    return fault(
      'extra-field',
      `This line has more than the ${counted(this.width, 'field')} of the first. ${hint}`,
      placeAt(this.text, from, to),
    );
  }

  /** A field of the current block. */
  value(record: number, column: number): string {
    const at = 2 * (this.width * record + column);
    const [from, to] = [this.cells[at], this.cells[at + 1]];
    const text = decoder.decode(this.text.bytes.subarray(from, to < 0 ? ~to : to));
    return to < 0 ? text.replaceAll('""', '"') : text;
  }
}
