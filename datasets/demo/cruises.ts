import { type Base, BASES, type Season, SEASON_PERCENT, SEASONS, YACHT_TYPES, type YachtType, YEARS } from './firm.ts';
import { type Person } from './people.ts';
import { type Random } from './random.ts';

export interface Yacht {
  readonly id: number;
  readonly name: string;
  readonly base: Base;
  readonly type: YachtType;
}

export interface Cruise {
  readonly yacht: Yacht;
  /** In days from 1970. */
  readonly start: number;
  readonly weeks: number;
  readonly year: number;
  readonly season: Season;
  readonly skipper?: Person;
}

const DAY = 86_400_000;
/** How likely a free week is to be booked. */
const DEMAND: Readonly<Record<Season, number>> = { Low: 25, Middle: 50, High: 85 };

export function isoDate(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

export function priceCode(type: YachtType, year: number, season: Season): string {
  return `${type.code}-${year % 100}${season[0]}`;
}

/** In cents. Rates rise by 4% a year, and end in a round ten euros. */
export function weeklyRate(type: YachtType, year: number, season: Season): number {
  return 1000 * Math.round((type.rate * SEASON_PERCENT[season] * (100 + 4 * (year - YEARS[0]))) / 100_000);
}

export function drawYachts(random: Random): Yacht[] {
  return BASES.flatMap((base, i) =>
    base.yachts.map((name, j) => ({ id: 100 * (i + 1) + j + 1, name, base, type: random.pick(YACHT_TYPES) })),
  );
}

/** Cruises from Saturday to Saturday, by date. No yacht and no skipper is on two at once. */
export function drawCruises(random: Random, yachts: readonly Yacht[], skippers: readonly Person[]): Cruise[] {
  const cruises: Cruise[] = [];
  const busyUntil = new Map<Yacht | Person, number>();
  for (let start = Date.UTC(YEARS[0], 0, 6) / DAY; ; start += 7) {
    const [year, month] = isoDate(start).split('-').map(Number);
    if (!YEARS.includes(year)) return cruises;
    const isFree = (who: Yacht | Person): boolean => (busyUntil.get(who) ?? 0) <= start;
    for (const yacht of yachts.filter(isFree)) {
      const season = SEASONS.find((name) => name[0] === yacht.base.seasons[month - 1]);
      if (!season || !random.chance(DEMAND[season])) continue;
      const weeks = random.pick([1, 1, 1, 1, 1, 2, 2, 2, 3]);
      const local = skippers.filter((each, i) => BASES[i % BASES.length] === yacht.base && isFree(each));
      const skipper = random.chance(5 * yacht.type.berths) ? local.at(0) : undefined;
      for (const who of skipper ? [yacht, skipper] : [yacht]) busyUntil.set(who, start + 7 * weeks);
      cruises.push({ yacht, start, weeks, year, season, skipper });
    }
  }
}
