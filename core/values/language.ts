import { dayNumber, utcDate } from './calendar.ts';

// Natural's language codes; a code is its place in this list, from 1.
const CODES = (
  'en de fr es it nl tr da no sq pt zh-Latn cs sk fi hu is ko pl ro sv hr ca eu af bg el ja-Kana ru sr ar fa he ur ' +
  '- - - - - - - - - - - - - - - - hi ms th - - - zh zh-TW ja ko'
).split(' ');

/** The language tag for a tag or one of Natural's numeric codes. */
export function languageTag(language: string): string {
  return /^\d+$/.test(language) ? (CODES[Number(language) - 1] ?? '-') : language;
}

/** `*LANGUAGE`: Natural's code for a language, or 0 if it had none. */
export function languageCode(language: string): number {
  if (/^\d+$/.test(language)) return Number(language);
  return CODES.indexOf(language) + 1 || CODES.indexOf(language.split('-')[0].toLowerCase()) + 1;
}

function names(language: string, options: Intl.DateTimeFormatOptions, days: number[]): string[] {
  const format = new Intl.DateTimeFormat(languageTag(language), { ...options, timeZone: 'UTC', calendar: 'gregory' });
  return days.map((day) => format.format(utcDate(day)));
}

/** January first. */
export function monthNames(language: string): string[] {
  const firsts = Array.from({ length: 12 }, (_, i) => dayNumber(2023, i + 1, 1));
  return names(language, { month: 'long' }, firsts);
}

/** Sunday first. */
export function dayNames(language: string): string[] {
  const week = Array.from({ length: 7 }, (_, i) => dayNumber(2023, 1, i + 1));
  return names(language, { weekday: 'long' }, week);
}
