import { decimalText } from '../../core/index.ts';
import { type Cruise, drawCruises, drawYachts, isoDate, priceCode, weeklyRate, type Yacht } from './cruises.ts';
import { COMPANIES, CONTRACT_REMARKS, SEASONS, YACHT_REMARKS, YACHT_TYPES, YEARS } from './firm.ts';
import { drawPeople, type Person } from './people.ts';
import { Random } from './random.ts';
import { skippersJson } from './skippers.ts';

type Row = Readonly<Record<string, string | number | undefined>>;

const SEED = 20_240_106;
const [FIRST_COMPANY, FIRST_CRUISE, FIRST_CONTRACT] = [11, 5001, 70_001];
/** Cruises that start from this day on have had only their deposit paid. */
const LAST_SETTLED = '2025-11-01';

const companyIds = (agencies: boolean): number[] =>
  COMPANIES.flatMap(([, , , commission], i) => (Boolean(commission) === agencies ? FIRST_COMPANY + i : []));
const hundredths = (units: number): string => decimalText(units, 2);

function csv(rows: readonly Row[]): string {
  const field = (value: Row[string] = ''): string =>
    String(value).replace(/.*[",].*/, (all) => `"${all.replaceAll('"', '""')}"`);
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]
    .map((row) => `${row.map(field).join(',')}\n`)
    .join('');
}

function yachtRow(random: Random, { id, name, type, base }: Yacht): Row {
  return {
    'YACHT-ID': id,
    YACHT: name,
    TYPE: type.name,
    BASE: base.name,
    LENGTH: hundredths(type.length),
    BERTHS: type.berths,
    BUILT: random.whole(2012, 2023),
    'OWNER-ID': random.chance(35) ? random.pick(companyIds(false)) : undefined,
    REMARKS: random.chance(40) ? random.pick(YACHT_REMARKS) : undefined,
  };
}

function priceRows(): Row[] {
  return YEARS.flatMap((year) =>
    YACHT_TYPES.flatMap((type) =>
      SEASONS.map((season) => ({
        'PRICE-CODE': priceCode(type, year, season),
        TYPE: type.name,
        YEAR: year,
        SEASON: season,
        'WEEKLY-RATE': hundredths(weeklyRate(type, year, season)),
        CLEANING: hundredths(6000 + 1750 * type.berths),
      })),
    ),
  );
}

function cruiseRow(random: Random, { yacht, start, weeks, year, season, skipper }: Cruise, index: number): Row {
  return {
    'CRUISE-ID': FIRST_CRUISE + index,
    'YACHT-ID': yacht.id,
    'START-DATE': isoDate(start),
    'END-DATE': isoDate(start + 7 * weeks),
    WEEKS: weeks,
    DESTINATION: random.pick(yacht.base.destinations),
    'PRICE-CODE': priceCode(yacht.type, year, season),
    'SKIPPER-ID': skipper?.id,
  };
}

/** A contract for each cruise, numbered in the order of booking. */
function contractRows(random: Random, cruises: readonly Cruise[], customers: readonly Person[]): Row[] {
  const rows = cruises.map(({ yacht: { type }, start, weeks, year, season }, index) => {
    const notice = random.whole(5, 240);
    const price = weeks * weeklyRate(type, year, season);
    const discount = (price * ((notice > 180 ? 7.5 : notice < 15 ? 15 : 0) + 2.5 * (weeks - 1))) / 100;
    const paidPercent = isoDate(start) >= LAST_SETTLED ? 30 : random.chance(4) ? random.pick([0, 30, 50]) : 100;
    return {
      'CRUISE-ID': FIRST_CRUISE + index,
      'CUSTOMER-ID': random.pick(customers).id,
      'AGENCY-ID': random.chance(45) ? random.pick(companyIds(true)) : undefined,
      BOOKED: isoDate(start - notice),
      GUESTS: random.whole(type.berths / 2, type.berths),
      PRICE: hundredths(price),
      DISCOUNT: hundredths(discount),
      PAID: hundredths(Math.round(((price - discount) * paidPercent) / 100)),
      REQUESTS: random.chance(7) ? random.pick(CONTRACT_REMARKS) : undefined,
    };
  });
  rows.sort((a, b) => Date.parse(a.BOOKED) - Date.parse(b.BOOKED));
  return rows.map((row, i) => ({ 'CONTRACT-ID': FIRST_CONTRACT + i, ...row }));
}

function personRow(random: Random, { id, surname, firstName, city, country }: Person, role: string): Row {
  return {
    'PERSON-ID': id,
    SURNAME: surname,
    'FIRST-NAME': firstName,
    ROLE: role,
    BORN: random.chance(90) ? isoDate(random.whole(-6000, 10_500)) : undefined,
    CITY: city,
    COUNTRY: country,
    EMAIL: random.chance(85) ? `${role.toLowerCase()}${id}@example.com` : undefined,
  };
}

/** The demo files as texts, by file name. They are the same on every call. */
export function generateDemo(): Record<string, string> {
  const random = new Random(SEED);
  const people = drawPeople(random, 1001, 190);
  const [skippers, customers] = [people.slice(0, 10), people.slice(10)];
  const yachts = drawYachts(random);
  const cruises = drawCruises(random, yachts, skippers);
  return {
    'yachts.csv': csv(yachts.map((yacht) => yachtRow(random, yacht))),
    'prices.csv': csv(priceRows()),
    'cruises.csv': csv(cruises.map((cruise, i) => cruiseRow(random, cruise, i))),
    'contracts.csv': csv(contractRows(random, cruises, customers)),
    'people.csv': csv(people.map((each) => personRow(random, each, skippers.includes(each) ? 'Skipper' : 'Customer'))),
    'companies.csv': csv(
      COMPANIES.map(([name, city, country, commission], i) => ({
        'COMPANY-ID': FIRST_COMPANY + i,
        COMPANY: name,
        KIND: commission ? 'Agency' : 'Owner',
        CITY: city,
        COUNTRY: country,
        COMMISSION: commission,
      })),
    ),
    'skippers.json': skippersJson(random, skippers, cruises),
  };
}
