// Measures texts in their UTF-8, so that most never become strings.
import { type Dictionary } from '../../core/index.ts';
import { viewOf } from './byte-writer.ts';
import { steadyWidth } from './wrap.ts';

const BLANK = 32;

/** For each character of the basic plane that has been met: one more than its `steadyWidth`. */
let knownWidths: Uint8Array | undefined;

/**
 * The places that a text takes if it is one line of characters that print as they are; otherwise -1. `met` is given those
 * beyond ASCII, even of a text that then turns out otherwise.
 */
export function packedWidth(bytes: Uint8Array, from: number, to: number, met?: Set<number>): number {
  let width = 0;
  for (let at = from; at < to; at++) {
    const lead = bytes[at];
    if (lead >= BLANK && lead < 127) {
      width++;
      continue;
    }
    const end = at + (lead < 0xe0 ? 1 : 2);
    if (lead < 0xc2 || lead > 0xef || end >= to) return -1;
    let code = lead & (lead < 0xe0 ? 0x1f : 0x0f);
    while (at < end) {
      if ((bytes[++at] & 0xc0) !== 0x80) return -1;
      code = (code << 6) | (bytes[at] & 0x3f);
    }
    if ((lead >= 0xe0 && code < 0x800) || (code >= 0xd800 && code < 0xe000)) return -1;
    knownWidths ??= new Uint8Array(0x10000);
    const own = (knownWidths[code] ||= 1 + steadyWidth(String.fromCharCode(code))) - 1;
    if (!own) return -1;
    met?.add(code);
    width += own;
  }
  return width;
}

/** Whether a character with this first byte may be white space. */
function mayBeSpace(lead: number): boolean {
  return lead <= BLANK || lead === 0xc2 || (lead >= 0xe1 && lead <= 0xe3) || lead === 0xef;
}

/** False only for a text that is not empty, and has no white space at either end. */
export function mayBeUntrimmed(bytes: Uint8Array, from: number, to: number): boolean {
  let last = to - 1;
  while (last > from && (bytes[last] & 0xc0) === 0x80) last--;
  return from === to || mayBeSpace(bytes[from]) || mayBeSpace(bytes[last]);
}

/** For each code of a dictionary, 1 if `mayBeUntrimmed`. */
export function untrimmedCodes({ packed: { bytes, offsets }, size }: Dictionary): Uint8Array {
  const flags = new Uint8Array(size);
  for (let code = 0; code < size; code++) if (mayBeUntrimmed(bytes, offsets[code], offsets[code + 1])) flags[code] = 1;
  return flags;
}

/** Whether all the bytes are printable ASCII. It looks at four at a time. */
function arePlain(bytes: Uint8Array, from: number, to: number): boolean {
  const view = viewOf(bytes);
  const wordsEnd = to - ((to - from) & 3);
  if (packedWidth(bytes, wordsEnd, to) !== to - wordsEnd) return false;
  for (let at = from; at < wordsEnd; at += 4) {
    const word = view.getInt32(at, true);
    if ((word | (word + 0x01010101) | (word - 0x20202020)) & 0x80808080) return false;
  }
  return true;
}

export interface Survey {
  /** All its texts are printable ASCII. */
  readonly isPlain: boolean;
  /** In bytes. */
  readonly longest: number;
}

const surveys = new WeakMap<Dictionary, Survey>();

function longestOf(offsets: Int32Array): number {
  let longest = 0;
  for (let code = 1; code < offsets.length; code++) longest = Math.max(longest, offsets[code] - offsets[code - 1]);
  return longest;
}

/** What holds for a whole dictionary. It is found once, however many reports print from it. */
export function surveyOf(dictionary: Dictionary): Survey {
  let survey = surveys.get(dictionary);
  if (!survey) {
    const { bytes, offsets } = dictionary.packed;
    const isPlain = arePlain(bytes, offsets[0], offsets[dictionary.size]);
    surveys.set(dictionary, (survey = { isPlain, longest: longestOf(offsets) }));
  }
  return survey;
}
