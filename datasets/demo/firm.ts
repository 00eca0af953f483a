// The fixed facts of Larkwater Charters. Places are real; the firm, its boats and its partners are invented.

export type Season = 'Low' | 'Middle' | 'High';

export interface Base {
  readonly name: string;
  readonly destinations: readonly string[];
  /** From January to December; a period is a month ashore. */
  readonly seasons: string;
  readonly yachts: readonly string[];
}

export interface YachtType {
  readonly code: string;
  readonly name: string;
  /** In centimetres. */
  readonly length: number;
  readonly berths: number;
  /** Euros a week in the first year's high season. */
  readonly rate: number;
}

export const YEARS = [2024, 2025];
export const SEASON_PERCENT: Readonly<Record<Season, number>> = { Low: 55, Middle: 75, High: 100 };
export const SEASONS = Object.keys(SEASON_PERCENT) as Season[];

const MEDITERRANEAN = '...LMMHHML..';

// prettier-ignore
export const BASES: readonly Base[] = [
  { name: 'Split', seasons: MEDITERRANEAN, destinations: ['Hvar', 'Vis', 'Korčula', 'Šibenik', 'Mljet'],
    yachts: ['Bura', 'Morska Vila', 'Galeb Sivi', 'Maestral', 'Žuta Lanterna', 'Second Reef'] },
  { name: 'Lefkada', seasons: MEDITERRANEAN, destinations: ['Ithaca', 'Kefalonia', 'Paxos', 'Zakynthos', 'Meganisi'],
    yachts: ['Αλκυόνη', 'Γαλήνη', 'Nausicaa', 'Olive Branch', 'Zephyros', 'Blue Amphora'] },
  { name: 'Palma', seasons: '..LLMHHHML..', destinations: ['Cabrera', 'Sóller', 'Maó', 'Formentera', 'Pollença'],
    yachts: ['Tramuntana', 'Mañana', 'Gavina', 'Sal y Sol', 'Dragonera'] },
  { name: 'Göcek', seasons: MEDITERRANEAN, destinations: ['Kaş', 'Kekova', 'Ekincik', 'Ölüdeniz'],
    yachts: ['Yakamoz', 'Mavi Rüya', 'Чайка', 'Poyraz'] },
  { name: 'Le Marin', seasons: 'HHMML.....LH', destinations: ['Saint Lucia', 'Bequia', 'Dominica', 'Tobago Cays'],
    yachts: ['Alizé', 'Colibri', 'Belle Étoile', 'Green Flash'] },
];

export const YACHT_TYPES: readonly YachtType[] = [
  { code: 'S34', name: 'Sloop 34', length: 1035, berths: 4, rate: 2350 },
  { code: 'S41', name: 'Sloop 41', length: 1248, berths: 6, rate: 3480 },
  { code: 'K52', name: 'Ketch 52', length: 1585, berths: 8, rate: 5900 },
  { code: 'C42', name: 'Catamaran 42', length: 1280, berths: 8, rate: 7250 },
  { code: 'C50', name: 'Catamaran 50', length: 1524, berths: 12, rate: 11_400 },
];

/** Name, city, country, and an agency's commission in per cent. The others own yachts that the firm manages. */
export const COMPANIES: readonly (readonly [string, string, string, string?])[] = [
  ['Mainsheet & Muddle Ltd', 'Bristol', 'United Kingdom', '12.5'],
  ['Flautenschieber Reisen GmbH', 'Kiel', 'Germany', '15.0'],
  ['Voiles Buissonnières SARL', 'Nantes', 'France', '12.0'],
  ['Ταξίδια Μπουνάτσα', 'Athens', 'Greece', '10.0'],
  ['Попътен Облак ООД', 'Varna', 'Bulgaria', '10.0'],
  ['Sjöbris & Stiltje AB', 'Göteborg', 'Sweden', '13.5'],
  ['Nudo Flojo Viajes, S.L.', 'Valencia', 'Spain', '11.0'],
  ['The "Dry Socks" Sailing Club', 'Leeds', 'United Kingdom', '0.0'],
  ['Barnacle Holdings Ltd', 'Plymouth', 'United Kingdom'],
  ['Kielwasser Boote KG', 'München', 'Germany'],
  ['Ancre Légère SAS', 'Lyon', 'France'],
];

export const YACHT_REMARKS = [
  'New mainsail and lazy bag last winter.',
  'Bow thruster, solar panels and a watermaker. The forward cabin has a low doorway, so mention it to tall guests when they book.',
  'Shallow keel; suits first-time crews.',
  'The owner keeps the right to one week in the low season, and wants a copy of every damage report within three days.',
  'No pets on board.',
];

export const CONTRACT_REMARKS = [
  'Arrives on the late flight; leave the key at the marina office.',
  'Wants safety netting for two children.',
  'Birthday on board: cake and flags.',
  'Two paddleboards, an outboard motor and extra bed linen. The invoice goes to the office address, not to the home address.',
  'Returning guest; same yacht as last time if possible.',
];
