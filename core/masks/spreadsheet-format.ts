// Edit masks as the number formats of a spreadsheet (ECMA-376, 18.8.31).
import { type Format, isNumeric, kindOf } from '../values/format.ts';
import { languageTag } from '../values/language.ts';
import { type NumberPicture, numberPicture } from './number-mask.ts';
import { isOneOf, type MaskCharacter, maskCharacters } from './tokens.ts';

function literal(text: string): string {
  return text.replace(/[";]|[^";]+/g, (part) => (/^[ -~]$/.test(part) ? `\\${part}` : `"${part}"`));
}

const isPlace = (character: MaskCharacter): boolean => isOneOf(character, '9Z');

function places(characters: readonly MaskCharacter[]): string {
  return characters.map((each) => (isPlace(each) ? (each.text === '9' ? '0' : '#') : literal(each.text))).join('');
}

/** A spreadsheet shows an inserted character even before the first digit, unless it is its own thousands mark. */
function wholePlaces({ whole }: NumberPicture): string {
  const first = whole.findIndex((each) => isOneOf(each, '9'));
  const zeros = '0'.repeat(first < 0 ? 0 : whole.slice(first).filter(isPlace).length);
  const marks = whole.filter((each) => !isPlace(each));
  if (!marks.length) return zeros || (whole.length ? '#' : '');
  const inThrees = whole.toReversed().every((each, i) => isPlace(each) === (i % 4 !== 3));
  const isGrouping = marks.every(({ text }) => text === ',') || (inThrees && first !== 0);
  return isGrouping ? zeros.padStart(4, '#').replace(/.{3}$/, ',$&') : places(whole);
}

function numberSections(picture: NumberPicture): string[] {
  const { fill, fixedSign, prefix, floatingSign, fraction, suffix, trailingSign } = picture;
  const filler = fill === ' ' ? '' : /\p{Sc}/u.test(fill) || fill.length > 1 ? literal(fill) : `*${fill}`;
  const digits = wholePlaces(picture) + (fraction.length ? `.${places(fraction.slice(1))}` : '');
  const section = (sign: (kind: string) => string): string =>
    sign(fixedSign) + literal(prefix) + filler + sign(floatingSign) + digits + literal(suffix) + sign(trailingSign);
  const positive = section((kind) => (!kind ? '' : '+S'.includes(kind) ? '\\+' : kind === trailingSign ? '_-' : ''));
  const negative = section((kind) => kind && '\\-');
  // With one section, a spreadsheet adds the minus that the mask has no place for.
  return negative === positive ? [positive] : [positive, negative];
}

const DATE_PART = /YYYY|YY|Y|JJJ|ZZJ|[DZ]D|[MZ]M|[WZ]W|N+|L+|R|[HZ]H|[IZ]I|[SZ]S(?:[.,]T)?|AP|T|./gsu;

// prettier-ignore
const DATE_CODES = new Map(Object.entries({
  YYYY: 'yyyy', YY: 'yy', MM: 'mm', ZM: 'm', DD: 'dd', ZD: 'd', HH: 'hh', ZH: 'h', II: 'mm', ZI: 'm', SS: 'ss', ZS: 's',
  'SS.T': 'ss.0', 'SS,T': 'ss.0', 'ZS.T': 's.0', 'ZS,T': 's.0', AP: 'AM/PM', L: 'mmmmm',
}));

/** Windows' numbers for languages, in hexadecimal. */
// prettier-ignore
const LOCALES = new Map(Object.entries({
  ar: 401, bg: 402, ca: 403, cs: 405, da: 406, de: 407, el: 408, en: 409, es: 'C0A', fi: '40B', fr: '40C', he: '40D',
  hu: '40E', is: '40F', it: 410, ja: 411, ko: 412, nl: 413, nb: 414, no: 414, pl: 415, pt: 816, ro: 418, ru: 419,
  hr: '41A', sk: '41B', sv: '41D', tr: '41F', uk: 422, zh: 804,
}));

function dateCode(part: string): string | undefined {
  const isName = /^[NL]/.test(part) && part !== 'L';
  return isName ? (part[0] === 'N' ? 'd' : 'm').repeat(part.length > 4 ? 4 : 3) : DATE_CODES.get(part);
}

function dateSection(mask: string, language: string): string | undefined {
  const characters = maskCharacters(mask, 'NL');
  // A quoted point may still stand before the tenths.
  const letters = characters.map(({ text, quoted }) => (quoted && /[A-Z]/.test(text) ? '\0' : text)).join('');
  const parts: string[] = letters.match(DATE_PART) ?? [];
  const meant = parts.filter((part) => /^([A-Z]{2}|[YNLRT])/.test(part));
  // The same letter is a minute beside an hour or a second, and a month elsewhere.
  const isMisread = (part: string, i: number): boolean =>
    /^[MIZ][MI]$/.test(part) &&
    part.endsWith('I') !== (/^.H$/.test(meant[i - 1] ?? '') || /^.S/.test(meant[i + 1] ?? ''));
  if (meant.some((part, i) => !dateCode(part) || isMisread(part, i))) return undefined;
  let at = 0;
  const codes = parts.map((part) => {
    const { text } = characters[at];
    at += [...part].length;
    return dateCode(part) ?? literal(text);
  });
  const locale = meant.some((part) => /^[NL]/.test(part)) && LOCALES.get(languageTag(language).split('-')[0]);
  return (locale ? `[$-${locale}]` : '') + codes.join('');
}

/**
 * The sections of the format that shows a value as a mask does: one for all values, or those for positive and for
 * negative numbers. Undefined if a spreadsheet has no such format, as for a week or for bytes.
 */
export function spreadsheetFormat(mask: string, format: Format, language = 'en'): string[] | undefined {
  if (kindOf(format) === 'date' || kindOf(format) === 'time') {
    const section = dateSection(mask, language);
    return section === undefined ? undefined : [section];
  }
  if (!isNumeric(format) || isOneOf(maskCharacters(mask, 'H')[0], 'H')) return undefined;
  return numberSections(numberPicture(mask));
}
