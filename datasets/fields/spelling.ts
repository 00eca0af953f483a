import { type DateOrder } from '../../core/index.ts';

export type DecimalMark = '.' | ',';

/** How a file writes its numbers and dates. */
export interface Spelling {
  readonly decimal?: DecimalMark;
  readonly dates?: DateOrder;
  /** People wrote the values, so those of a declared format too may be spelt like `($1,234.50)` or `5 Mar 24`. */
  readonly informal?: boolean;
  /** The decimal mark of the file's other columns, for a column that does not show its own. */
  readonly usual?: DecimalMark;
  /** The file may come from a country where 1.200 is twelve hundred. */
  readonly pointInDoubt?: boolean;
  /** A decimal comma would be no surprise in this file. */
  readonly commaExpected?: boolean;
}

/** Why a column cannot be read without a word from the notebook. */
export interface Doubt {
  /** The place of a value that shows it. */
  readonly at: number;
  /** Worded to follow that value and "which". */
  readonly problem: string;
}

const EMPTY_MARKS = new Set(['NULL', 'NA', 'N/A', '#N/A', '-', '']);
export const LONGEST_EMPTY_MARK = 4;

/** Among numbers or dates, these mean that there is no value. */
export function isEmptyMark(trimmed: string): boolean {
  return trimmed.length <= LONGEST_EMPTY_MARK && EMPTY_MARKS.has(trimmed.toUpperCase());
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A few bytes as text. A decoder takes long to start, so ASCII goes around it. */
export function shortText(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  for (let at = from; at < to; at++) {
    if (bytes[at] > 127) return decoder.decode(bytes.subarray(from, to));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** With its padding, no number, date or empty mark has more bytes. */
export const LONGEST_VALUE = 400;

export function holdsEmptyMark(bytes: Uint8Array, from: number, to: number): boolean {
  return to >= from && to - from <= LONGEST_VALUE && isEmptyMark(shortText(bytes, from, to).trim());
}

export function mayGroupThousands(trimmed: string): boolean {
  return /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(trimmed);
}

/** A number as we would write it. With decimal commas, a point can only group thousands. */
export function plainNumber(trimmed: string, { decimal }: Spelling): string {
  if (decimal !== ',') return trimmed;
  return trimmed.replaceAll('.', mayGroupThousands(trimmed) ? '' : '?').replace(',', '.');
}
