import { type LookName } from '../../core/index.ts';
import { type RuleStyle, type ShadeStyle, type TextStyle } from '../pages/page.ts';
import { BUSINESS } from './business.ts';
import { GREENBAR } from './greenbar.ts';
import { LEDGER } from './ledger.ts';

/** Source Sans 3 or Source Code Pro. */
export type Family = 'sans' | 'mono';

export interface Rule {
  /** In points. */
  readonly thickness: number;
  readonly colour: string;
}

/** What marks some whole rows: a ground, rules along its edges, or both. */
export interface Shade {
  readonly fill?: string;
  readonly above?: Rule;
  readonly below?: Rule & { readonly double?: boolean };
}

/** How a report is dressed on paper and on screen. Colours are `#rrggbb`. */
export interface Look {
  readonly name: LookName;
  readonly family: Family;
  /** The usual size of type, in points, and the distance between rows as a multiple of it. */
  readonly fontSize: number;
  readonly leading: number;
  /** `size` is a multiple of the page's font size. */
  readonly texts: Readonly<Record<TextStyle, { weight: 'regular' | 'bold'; size: number; colour: string }>>;
  readonly rules: Readonly<Record<RuleStyle, Rule>>;
  readonly shades: Readonly<Record<ShadeStyle, Shade>>;
  /** For continuous stationery, whose rows are all of one height: the bars printed on it, each of so many rows. */
  readonly bars?: { readonly rows: number; readonly fill: string };
}

const LOOKS: Readonly<Record<LookName, Look>> = { business: BUSINESS, ledger: LEDGER, greenbar: GREENBAR };

export function lookNamed(name: LookName = 'business'): Look {
  return LOOKS[name];
}
