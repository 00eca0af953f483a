import { decimalText } from '../../core/index.ts';
import { type Cruise } from './cruises.ts';
import { BASES, YEARS } from './firm.ts';
import { type Person } from './people.ts';
import { type Random } from './random.ts';

/** They start next year, so they have no season yet. */
const RECRUITS: readonly Person[] = [
  { id: 1191, firstName: 'Dörte', surname: 'Pinnenhalter', city: 'Kiel', country: 'Germany' },
  { id: 1192, firstName: 'Raúl', surname: 'Barloventez', city: 'Gijón', country: 'Spain' },
];

/** Each country's language, and streets with # for the house number. */
const HOMES: Readonly<Record<string, readonly string[]>> = {
  'United Kingdom': ['English', '# Capstan Row'],
  Germany: ['German', 'Am Priel #'],
  France: ['French', '# rue des Haubans'],
  Spain: ['Spanish', 'Calle del Noray #'],
  Sweden: ['Swedish', 'Tampgränd #', 'Kobbstigen #'],
  Poland: ['Polish', 'ul. Bosmańska #', 'ul. Cumowa #'],
  Greece: ['Greek', 'Οδός Τρικυμίας #', 'Οδός Πηδαλίου #'],
  Bulgaria: ['Bulgarian', 'ул. Кърма #'],
};
const LEARNT = ['English', 'English', 'German', 'French', 'Italian', 'Spanish', 'Croatian'];
const LICENCES = ['COA', 'OFF', 'OFF', 'OCE'];

/** The seasons that the cruises cover have their weeks. The weekly rate rises each year, and a long season earns bonuses. */
function seasonsOf(random: Random, skipper: Person, cruises: readonly Cruise[]): object[] {
  const own = cruises.filter((cruise) => cruise.skipper === skipper);
  if (!own.length) return [];
  const [first, rate] = [YEARS[0] - random.whole(0, 3), 500 * random.whole(150, 210)];
  const years = Array.from({ length: Math.max(...YEARS) - first + 1 }, (_, i) => first + i);
  return years.flatMap((year, i) => {
    const sailed = own.reduce((sum, cruise) => sum + (cruise.year === year ? cruise.weeks : 0), 0);
    const weeks = YEARS.includes(year) ? sailed : random.whole(6, 22);
    if (!weeks) return [];
    const bonuses = Array.from({ length: random.whole(0, weeks < 10 ? 1 : 3) }, () => 2500 * random.whole(4, 24));
    const fee = decimalText(weeks * (rate + 2750 * i), 2);
    return { YEAR: year, WEEKS: weeks, FEE: fee, BONUS: bonuses.map((cents) => decimalText(cents, 2)) };
  });
}

/** The skippers' personnel file, with groups, multiple-value fields and a periodic group. */
export function skippersJson(random: Random, skippers: readonly Person[], cruises: readonly Cruise[]): string {
  const records = [...skippers, ...RECRUITS].map((skipper, i) => {
    const [native, ...streets] = HOMES[skipper.country];
    const learnt = Array.from({ length: random.whole(0, 3) }, () => random.pick(LEARNT));
    return {
      'SKIPPER-ID': skipper.id,
      NAME: { 'FIRST-NAME': skipper.firstName, SURNAME: skipper.surname },
      ADDRESS: {
        STREET: random.pick(streets).replace('#', String(random.whole(1, 60))),
        CITY: skipper.city,
        COUNTRY: skipper.country,
      },
      BASE: BASES[i % BASES.length].name,
      LICENCE: `${random.pick(LICENCES)}-${random.whole(1000, 9999)}`,
      LANGUAGES: skipper === RECRUITS.at(-1) ? [] : [...new Set([native, ...learnt])],
      SEASONS: seasonsOf(random, skipper, cruises),
    };
  });
  // Amounts are numbers with both decimals, which JSON.stringify would drop.
  const lines = records.map((record) => JSON.stringify(record).replace(/"(\d+\.\d\d)"/g, '$1'));
  return `[\n${lines.join(',\n')}\n]\n`;
}
