const list = (text: string): string[] => text.split(',');

// The first few of each list start with different letters, so that a break on first characters has groups too.
const FIRST_NAMES = list('Anna,Bruno,Clara,David,Elif,Felix,Greta,Hugo,Ines,Jonas,Karin,Luca,Mara');
const SURNAMES = list('Adler,Berger,Costa,Dubois,Eriksen,Fischer,Garcia,Hansen,Ito,Jansen,Kowalski,Lindqvist');
const CITIES = list('Amsterdam,Bergen,Cork,Dresden,Edinburgh,Florence,Geneva,Helsinki,Innsbruck,Lisbon,Madrid,Nantes');
const COUNTRIES = list('Austria,Belgium,Canada,Denmark,Estonia,France,Greece,Hungary,Italy,Japan,Kenya,Mexico');
const THINGS = list('Anchor,Bracket,Cable,Drill,Easel,Filter,Gasket,Hinge,Inverter,Jack,Kettle,Lantern');
const QUALITIES = list('small,large,steel,brass,standard,heavy duty,spare');
const PLAIN = list('Alpha,Bravo,Charlie,Delta,Echo,Foxtrot,Golf,Hotel,India,Juliett,Kilo,Lima');
const SENTENCES = list(
  'Agreed by telephone,Both parts are sent together,Checked and approved,Deliver in the morning,Ends with the quarter',
);

const among =
  (words: readonly string[]) =>
  (n: number): string =>
    words[n % words.length];

/** The nth text of a field, by what its name in capitals says. The first match counts. */
export const TEXTS: readonly (readonly [RegExp, (n: number) => string])[] = [
  [/MAIL/, (n) => `${among(FIRST_NAMES)(n)}.${among(SURNAMES)(n)}@example.com`.toLowerCase()],
  [/PHONE|FAX|MOBILE/, (n) => `555-01${String(n % 100).padStart(2, '0')}`],
  [/ZIP|POST/, (n) => String(10_115 + ((n * 7919) % 80_000))],
  [/CURRENCY/, among(list('EUR,USD,GBP,CHF,JPY,SEK'))],
  [/COUNTRY|NATION/, among(COUNTRIES)],
  [/CITY|TOWN|HARBOU?R|\bPORT\b|PLACE|LOCATION/, among(CITIES)],
  [/REGION|AREA|ZONE|DISTRICT/, among(list('North,South,East,West,Central,Islands'))],
  [/STREET|ADDRESS/, (n) => `${1 + ((n * 17) % 90)} ${among(SURNAMES)(n)} Street`],
  [/STATUS/, among(list('Open,Paid,Shipped,Cancelled'))],
  [/DEPT|DEPARTMENT/, among(list('Accounts,Buying,Design,Legal,Marketing,Sales'))],
  [/COMPANY|FIRM|SUPPLIER|VENDOR/, (n) => `${among(SURNAMES)(n)} ${among(list('Ltd,& Co,Trading,Group,Works'))(n)}`],
  [/FIRST|GIVEN|FORENAME/, among(FIRST_NAMES)],
  [/LAST|SURNAME|FAMILY/, among(SURNAMES)],
  [/PRODUCT|ITEM|ARTICLE|PART\b/, (n) => `${among(THINGS)(n)}, ${among(QUALITIES)(n)}`],
  [/DESCR|NOTE|COMMENT|REMARK|TEXT|MEMO/, among(SENTENCES)],
  [
    /NAME|CUSTOMER|CLIENT|PERSON|EMPLOYEE|OWNER|CONTACT/,
    (n) => `${among(FIRST_NAMES)(n)} ${among(SURNAMES)(n * 5 + 1)}`,
  ],
  [/(?:)/, among(PLAIN)],
];

export const IDENTIFIER = /\b(ID|KEY|CODE|NO|NR|NUMBER|REF)$/;
export const SMALL_NUMBER = /\b(QUANTITY|QTY|COUNT|CNT|UNITS|DAYS|WEEKS|MONTH|PERCENT|PCT|RATE|DISCOUNT)\b/;

/** A name's words in capitals: `InvoiceDate` and `invoice_date` are `INVOICE DATE`. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .toUpperCase();
}
