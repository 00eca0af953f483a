import { type Dictionary, type Format } from '../../core/index.ts';
import { NumberReader } from './number-reader.ts';
import { type DecimalMark, holdsEmptyMark, type Spelling } from './spelling.ts';
import { TimeParser } from './time-parser.ts';
import { TimeReader } from './time-reader.ts';

/** A reader that has gone through a column's distinct texts, and the code of the one it stopped at, if any. */
export interface Attempt<Reader> {
  readonly reader: Reader;
  readonly refused?: number;
}

function attemptNumbers({ packed, size }: Dictionary, reader: NumberReader): Attempt<NumberReader> {
  const { bytes, offsets } = packed;
  for (let code = 1; code < size; code++) {
    const [from, to] = [offsets[code], offsets[code + 1]];
    if (!reader.read(bytes, from, to, code) && !holdsEmptyMark(bytes, from, to)) return { reader, refused: code };
  }
  return { reader };
}

/** Tries the likelier decimal mark, and then the other. */
export function readNumbers(dictionary: Dictionary, spelling: Spelling, declared = false): Attempt<NumberReader> {
  const first = attemptNumbers(dictionary, new NumberReader(spelling, declared));
  if (first.refused === undefined || spelling.decimal) return first;
  const other: DecimalMark = first.reader.mark === '.' ? ',' : '.';
  const second = attemptNumbers(dictionary, new NumberReader(spelling, declared, other));
  return (second.refused ?? Infinity) > first.refused ? second : first;
}

export function readTimes({ packed, size }: Dictionary, spelling: Spelling, declared = false): Attempt<TimeReader> {
  const reader = new TimeReader(spelling, declared);
  for (let code = 0; code < size; code++)
    if (!reader.add(packed.bytes, packed.offsets[code], packed.offsets[code + 1])) return { reader, refused: code };
  return { reader };
}

/** The most characters in any text, counted without decoding them. */
export function longestText({ packed: { bytes, offsets }, size }: Dictionary): number {
  let longest = 0;
  for (let code = 1; code < size; code++) {
    if (offsets[code + 1] - offsets[code] <= longest) continue;
    let length = 0;
    for (let at = offsets[code]; at < offsets[code + 1]; at++) if ((bytes[at] & 0xc0) !== 0x80) length++;
    longest = Math.max(longest, length);
  }
  return longest;
}

export function textFormat(dictionary: Dictionary): Format {
  return { type: 'A', length: longestText(dictionary) || undefined };
}

/** The text that kept a column from being numbers or dates. */
export interface Stray {
  readonly code: number;
  readonly kind: 'number' | 'date';
  /** So few texts are of another kind that it looks like a slip. */
  readonly isRare: boolean;
}

/** Set where most of a column's first texts are of one kind. `refused` has the code at which each kind failed. */
export function strayOf(
  { packed: { bytes, offsets }, size }: Dictionary,
  spelling: Spelling,
  refused: Readonly<Record<Stray['kind'], number | undefined>>,
): Stray | undefined {
  const sample = Array.from({ length: Math.min(50, size - 1) }, (_, i) => i + 1);
  const parser = new TimeParser(false);
  for (const kind of ['number', 'date'] as const) {
    const code = refused[kind];
    const suits = (each: number): boolean =>
      kind === 'date'
        ? parser.parse(bytes, offsets[each], offsets[each + 1])
        : new NumberReader(spelling, false).read(bytes, offsets[each], offsets[each + 1], each);
    const suited = sample.filter(suits).length;
    if (code === undefined || 2 * suited < sample.length) continue;
    // Postcodes and house numbers are text by nature.
    const text = new TextDecoder().decode(bytes.subarray(offsets[code], offsets[code + 1]));
    const isCode = kind === 'number' && /^(0\d+|[\dA-Z]*\d[\dA-Z-]*|\d+[a-z])$/.test(text);
    return { code, kind, isRare: !isCode && suited >= 3 && sample.length - suited <= 1 + sample.length / 25 };
  }
  return undefined;
}
