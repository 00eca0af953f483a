import {
  type DateOrder,
  type Dictionary,
  type Format,
  MAX_DIGITS,
  parseTime,
  TENTHS_PER_DAY,
} from '../../core/index.ts';

/** How a file writes its numbers and dates. */
export interface Spelling {
  readonly decimal?: '.' | ',';
  readonly dates?: DateOrder;
}

const EMPTY_MARKS = new Set(['NULL', 'NA', 'N/A', '#N/A', '-', '']);
const NUMBER = /^([+-]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d{1,3})?$/;

/** Among numbers or dates, these mean that there is no value. */
export function isEmptyMark(trimmed: string): boolean {
  return trimmed.length <= 4 && EMPTY_MARKS.has(trimmed.toUpperCase());
}

/** A number as we would write it. With decimal commas, a point can only group thousands. */
export function plainNumber(trimmed: string, { decimal }: Spelling): string {
  if (decimal !== ',') return trimmed;
  const grouped = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(trimmed);
  return trimmed.replaceAll('.', grouped ? '' : '?').replace(',', '.');
}

/** Takes values one by one for as long as they could all have one kind of format. */
interface Guess {
  accepts(trimmed: string): boolean;
  format(): Format | undefined;
}

function numberGuess(spelling: Spelling): Guess {
  let [digits, decimals, float] = [1, 0, false];
  return {
    accepts(trimmed) {
      const plain = plainNumber(trimmed, spelling);
      const [match, sign, whole = '', fraction, exponent] = (NUMBER.exec(plain) ?? []) as (string | undefined)[];
      // A plus before many digits is a telephone number, and would lose its plus.
      if (!match || (sign === '+' && whole.length > 8 && fraction === undefined)) return false;
      [digits, decimals] = [Math.max(digits, whole.length), Math.max(decimals, fraction?.length ?? 0)];
      float ||= exponent !== undefined;
      return exponent === undefined || Number.isFinite(Number(plain));
    },
    format: () =>
      float ? { type: 'F', bytes: 8 } : digits + decimals <= MAX_DIGITS ? { type: 'N', digits, decimals } : undefined,
  };
}

function timeGuess({ dates }: Spelling): Guess {
  let [dated, clock]: (boolean | undefined)[] = [];
  return {
    accepts(trimmed) {
      // 3:45 is as likely a score or a track's length as a time of day.
      const parsed = /^\d:\d\d$/.test(trimmed) ? undefined : parseTime(trimmed, dates);
      if (!parsed || parsed.hasDate !== (dated ??= parsed.hasDate)) return false;
      clock ||= !parsed.hasDate || parsed.time % TENTHS_PER_DAY !== 0;
      return true;
    },
    format: () => ({ type: clock ? 'T' : 'D' }),
  };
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

/** The format that suits every text of a column. `stray` is the one that kept it text, where most are not. */
export function inferFormat(dictionary: Dictionary, spelling: Spelling): { format: Format; stray?: number } {
  const trimmed = (code: number): string => dictionary.text(code).trim();
  let stray: number | undefined;
  for (const guess of [numberGuess(spelling), timeGuess(spelling)]) {
    let [code, values] = [1, 0];
    for (; code < dictionary.size; code++) {
      const text = trimmed(code);
      if (isEmptyMark(text)) continue;
      if (!guess.accepts(text)) break;
      values++;
    }
    const format = code === dictionary.size && values ? guess.format() : undefined;
    if (format) return { format };
    const sample = Array.from({ length: Math.min(50, dictionary.size - 1) }, (_, i) => trimmed(i + 1));
    if (code < dictionary.size && 2 * sample.filter((text) => guess.accepts(text)).length >= sample.length)
      stray ??= code;
  }
  return { format: { type: 'A', length: longestText(dictionary) || undefined }, stray };
}
