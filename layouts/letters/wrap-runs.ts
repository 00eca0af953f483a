// A line must fit twice: in the grid's characters for plain text, and in the width of its letters on paper.
import { displayWidth } from '../cells/wrap.ts';
import { BUSINESS } from '../looks/business.ts';
import { type TextStyle } from '../pages/page.ts';
import { COLUMN } from '../pages/paper.ts';
import { type Run } from './rows.ts';

const BLANK = 32;

/** Roughly what a character takes in the font, in ems. A line that still comes out too wide is condensed. */
function advanceOf(character: string): number {
  if (character === ' ') return 0.2;
  if (/[ijlI.,:;'!|]/.test(character)) return 0.26;
  if (/[frt()/-]/.test(character)) return 0.33;
  if (/[mwMW@%]/.test(character)) return 0.8;
  return /\p{Lu}/u.test(character) ? 0.6 : /\d/.test(character) ? 0.5 : 0.52 * displayWidth(character);
}

const ASCII = Float64Array.from({ length: 128 }, (_, code) => advanceOf(String.fromCharCode(code)));
const others = new Map<number, { places: number; advance: number }>();

function other(code: number): { places: number; advance: number } {
  let found = others.get(code);
  if (!found) {
    const character = String.fromCodePoint(code);
    others.set(code, (found = { places: displayWidth(character), advance: advanceOf(character) }));
  }
  return found;
}

/** Columns of the grid to an em of a style's type. */
function scaleOf(style: TextStyle): number {
  const { size, weight } = BUSINESS.texts[style];
  return (size * (weight === 'bold' ? 1.04 : 1)) / COLUMN;
}

export function textOf(runs: readonly Run[]): string {
  return runs.length === 1 ? runs[0].text : runs.map(({ text }) => text).join('');
}

/** The columns that a text needs in order not to wrap. */
export function columnsFor(text: string, style: TextStyle): number {
  let ems = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    ems += code < 128 ? ASCII[code] : other(code).advance;
  }
  return Math.max(displayWidth(text), Math.ceil(ems * scaleOf(style) + 1e-9));
}

export function sliceRuns(runs: readonly Run[], from: number, to: number): Run[] {
  const sliced: Run[] = [];
  let start = 0;
  for (const run of runs) {
    const end = start + run.text.length;
    if (from <= start && end <= to) sliced.push(run);
    else if (start < to && end > from && !(run.page && start < from))
      sliced.push({ ...run, text: run.text.slice(Math.max(0, from - start), to - start) });
    start = end;
  }
  return sliced;
}

/** Breaks at blanks and between wide characters, and inside a word only where it must. Only the blanks at a break are lost. */
export function wrapRuns(runs: readonly Run[], width: number, style: TextStyle): (readonly Run[])[] {
  const text = textOf(runs);
  const mostEms = width / scaleOf(style);
  const lines: Run[][] = [];
  let [start, chance, places, ems] = [0, 0, 0, 0];
  for (let at = 0; at < text.length;) {
    const code = text.codePointAt(at) ?? 0;
    const own = code < 128 ? 1 : other(code).places;
    const before = text.charCodeAt(at - 1);
    if (at > start && ((code === BLANK && before !== BLANK) || (own > 1 && before !== BLANK))) chance = at;
    places += own;
    ems += code < 128 ? ASCII[code] : other(code).advance;
    // A word that fits the grid is condensed on paper rather than cut.
    if (at === start || !own || !(places > width || (ems > mostEms && chance > start))) {
      at += code > 0xffff ? 2 : 1;
      continue;
    }
    const end = chance > start ? chance : at;
    lines.push(sliceRuns(runs, start, end));
    for (start = end; text.charCodeAt(start) === BLANK;) start++;
    [at, places, ems] = [start, 0, 0];
  }
  if (!lines.length) return [runs];
  return start < text.length ? [...lines, sliceRuns(runs, start, text.length)] : lines;
}
