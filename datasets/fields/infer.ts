import { type Dictionary, type Format, MAX_DIGITS, parseTime, TENTHS_PER_DAY } from '../../core/index.ts';
import { isEmptyMark, plainNumber, type Spelling } from './spelling.ts';

const NUMBER = /^([+-]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d{1,3})?$/;

/** Takes values one by one for as long as they could all have one kind of format. */
interface Guess {
  accepts(trimmed: string): boolean;
  format(): Format;
}

export function numberGuess(spelling: Spelling): Guess {
  let [digits, decimals, float] = [1, 0, false];
  return {
    accepts(trimmed) {
      const plain = plainNumber(trimmed, spelling);
      const [match, sign, whole = '', fraction, exponent] = (NUMBER.exec(plain) ?? []) as (string | undefined)[];
      // A plus before many digits is a telephone number, and would lose its plus.
      if (!match || (sign === '+' && whole.length > 8 && fraction === undefined)) return false;
      [digits, decimals] = [Math.max(digits, whole.length), Math.max(decimals, fraction?.length ?? 0)];
      float ||= exponent !== undefined;
      if (exponent === undefined) return float || digits + decimals <= MAX_DIGITS;
      // Beyond a float's range, a code such as 7E400 would become infinity or zero.
      return Number.isFinite(Number(plain)) && (Number(plain) !== 0 || !/[1-9]/.test(whole + (fraction ?? '')));
    },
    format: () => (float ? { type: 'F', bytes: 8 } : { type: 'N', digits, decimals }),
  };
}

export function timeGuess({ dates }: Spelling): Guess {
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

const GUESSES = [numberGuess, timeGuess];

/** The number or time format that suits every text, if any. `refused` has the code at which each guess failed. */
export function sharedFormat(
  dictionary: Dictionary,
  guesses: readonly Guess[],
): { format?: Format; refused: number[] } {
  const refused: number[] = [];
  for (const guess of guesses) {
    let [code, values] = [1, 0];
    for (; code < dictionary.size; code++) {
      const text = dictionary.text(code).trim();
      if (isEmptyMark(text)) continue;
      if (!guess.accepts(text)) break;
      values++;
    }
    if (code === dictionary.size) return { format: values ? guess.format() : undefined, refused: [] };
    refused.push(code);
  }
  return { refused };
}

export function textFormat(dictionary: Dictionary): Format {
  return { type: 'A', length: longestText(dictionary) || undefined };
}

/** The format that suits every text of a column. `stray` is the one that kept it text, where most are not. */
export function inferFormat(dictionary: Dictionary, spelling: Spelling): { format: Format; stray?: number } {
  const { format, refused } = sharedFormat(
    dictionary,
    GUESSES.map((start) => start(spelling)),
  );
  if (format) return { format };
  const sample = Array.from({ length: Math.min(50, dictionary.size - 1) }, (_, i) => dictionary.text(i + 1).trim());
  const suitsMost = (_: number, i: number): boolean =>
    2 * sample.filter((text) => GUESSES[i](spelling).accepts(text)).length >= sample.length;
  return { format: textFormat(dictionary), stray: refused.find(suitsMost) };
}
