// English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
const MONTHS = [
  'january januar janner janvier enero gennaio janeiro januari',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz maerz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

const WEEKDAYS = `monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag
  samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche`.split(/\s+/);

const bare = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The month from 1 that a name or its first three or more letters stand for, or else 0. */
export function monthNamed(word: string): number {
  const start = bare(word);
  const found = MONTHS.filter((names) => start.length > 2 && names.some((name) => name.startsWith(start)));
  return found.length === 1 ? MONTHS.indexOf(found[0]) + 1 : 0;
}

export function isWeekday(word: string): boolean {
  const start = bare(word);
  return start.length > 1 && WEEKDAYS.some((name) => name.startsWith(start));
}
