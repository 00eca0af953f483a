import { civilDate, clockOf, dayOf, dayOfYear, isoWeek, utcDate, zeroPadded } from '../values/calendar.ts';
import { sliceCharacters } from '../values/characters.ts';
import { dayNames, monthNames } from '../values/language.ts';
import { maskCharacters, MaskProblem } from './tokens.ts';

type Part = (time: number) => string;

const ELEMENT = /YYYY|YY|Y|JJJ|ZZJ|[DZ]D|[MZ]M|[WZ]W|N+|L+|R|[HZ]H|[IZ]I|[SZ]S|AP|T|./gsu;
const CLOCK_ELEMENT = /^([HZ]H|[IZ]I|[SZ]S|AP|T)$/;
// prettier-ignore
const NUMERALS = [
  [1000, 'M'], [900, 'CM'], [500, 'D'], [400, 'CD'], [100, 'C'], [90, 'XC'], [50, 'L'],
  [40, 'XL'], [10, 'X'], [9, 'IX'], [5, 'V'], [4, 'IV'], [1, 'I'],
] as const;

function roman(year: number): string {
  let [text, rest] = ['', year];
  for (const [value, numeral] of NUMERALS) for (; rest >= value; rest -= value) text += numeral;
  return text;
}

/** The part that prints one element, or undefined if the text is no element. */
function partFor(element: string, all: readonly string[], language: string): Part | undefined {
  const number = (of: (time: number) => number): Part => {
    return (time) => String(of(time)).padStart(element.length, element[0] === 'Z' ? ' ' : '0');
  };
  const name = (names: string[], of: (day: number) => number): Part => {
    return (time) => sliceCharacters(names[of(dayOf(time))], 0, element.length);
  };
  // Beside a week, the year is that week's.
  const weekly = all.includes('WW') || all.includes('ZW');
  const year = (time: number): number => (weekly ? isoWeek : civilDate)(dayOf(time)).year;
  const parts: Record<string, (() => Part) | undefined> = {
    Y: () => (time) => zeroPadded(year(time), 4).slice(-element.length),
    R: () => (time) => roman(year(time)),
    N: () => name(dayNames(language), (day) => utcDate(day).getUTCDay()),
    L: () => name(monthNames(language), (day) => civilDate(day).month - 1),
    T: () => number((time) => clockOf(time).tenth),
  };
  // These letters mean something only in pairs or threes.
  if (element.length > 1) {
    const twelveHours = all.includes('AP');
    parts.J = () => number((time) => dayOfYear(dayOf(time)));
    parts.D = () => number((time) => civilDate(dayOf(time)).day);
    parts.M = () => number((time) => civilDate(dayOf(time)).month);
    parts.W = () => number((time) => isoWeek(dayOf(time)).week);
    parts.H = () => number((time) => (twelveHours ? clockOf(time).hour % 12 || 12 : clockOf(time).hour));
    parts.I = () => number((time) => clockOf(time).minute);
    parts.S = () => number((time) => clockOf(time).second);
    parts.P = () => (time) => (clockOf(time).hour < 12 ? 'AM' : 'PM');
  }
  return parts[element.slice(-1)]?.();
}

const UNQUOTED = /'[^']*'|[^']+/g;

/** The mask with other programs' spellings put right. Left alone, they would print as letters or as the month. */
function respelled(mask: string): string {
  return mask.replace(UNQUOTED, (part) =>
    part.startsWith("'")
      ? part
      : part
          .replace(/(?<!\p{Ll})(?:dd|mm|yy|hh|ii|ss)+m?(?!\p{Ll})/gu, (letters) => letters.toUpperCase())
          .replace(/([HZ]H:)M[MI]/g, '$1II')
          .replace(/M{3,}/g, (run) => (run.length === 3 ? 'LLL' : 'L(12)')),
  );
}

/** Compiles a mask into a function of a time value. */
export function datePrinter(mask: string, hasClock: boolean, language: string): Part {
  const characters = maskCharacters(mask, 'NL');
  const mended = respelled(mask);
  if (mended !== mask) {
    throw new MaskProblem("misspells a part: parts are in capitals, minutes are II, and a month's name is LLL", mended);
  }
  const elements =
    characters
      .map(({ text, quoted }) => (quoted ? '\0' : text))
      .join('')
      .match(ELEMENT) ?? [];
  let [at, found] = [0, false];
  const parts = elements.map((element): Part => {
    const literal = characters[at].text;
    at += [...element].length;
    if (!hasClock && CLOCK_ELEMENT.test(element)) {
      throw new MaskProblem(`shows a time of day (${element}), which a date lacks; put plain letters in apostrophes`);
    }
    const part = partFor(element, elements, language);
    found ||= part !== undefined;
    return part ?? (() => literal);
  });
  if (!found) {
    const fix = /[dmy]/.test(mask) ? mask.toUpperCase() : undefined;
    throw new MaskProblem('needs a part of a date or time, such as DD, MM or YYYY', fix);
  }
  return (time) => parts.map((part) => part(time)).join('');
}
