import { compileMask } from '../masks/mask.ts';
import { dayOf } from '../values/calendar.ts';
import { type Format } from '../values/format.ts';
import { languageCode } from '../values/language.ts';
import { type Value } from '../values/value.ts';
import { type Plan } from './plan.ts';

/** Who runs a transaction, where and when. */
export interface Environment {
  /** A time value: tenths of a second on the wall clock. */
  readonly now: number;
  readonly user?: string;
  readonly userName?: string;
  readonly group?: string;
  readonly library?: string;
  readonly device?: 'BATCH' | 'TTY' | 'PC';
  /** What runs the engine: the command line, the server, the notebook or another program. */
  readonly host?: string;
  readonly operatingSystem?: string;
}

interface SystemVariable {
  readonly format: Format;
  /** Missing for those that only the layout knows. */
  readonly value?: (environment: Environment, plan: Plan) => Value;
}

function clock(mask: string): (environment: Environment, plan: Plan) => string {
  return ({ now }, { options }) => compileMask(mask, { type: 'T' }, options).print(now);
}

function clockText(mask: string, length = mask.length): SystemVariable {
  return { format: { type: 'A', length }, value: clock(mask) };
}

function clockNumber(mask: string): SystemVariable {
  return {
    format: { type: 'N', digits: mask.length, decimals: 0 },
    value: (...context) => BigInt(clock(mask)(...context)),
  };
}

function text(value: (environment: Environment, plan: Plan) => string | undefined): SystemVariable {
  return { format: { type: 'A' }, value: (...context) => value(...context) || null };
}

const PAGE: SystemVariable = { format: { type: 'P', digits: 9, decimals: 0 } };

export const SYSTEM_VARIABLES: Readonly<Record<string, SystemVariable>> = {
  '*APPLIC-ID': text(({ library }) => library),
  '*APPLIC-NAME': text(({ library }) => library ?? 'SYSTEM'),
  '*DATD': clockText('DD.MM.YY'),
  '*DAT4D': clockText('DD.MM.YYYY'),
  '*DATE': clockText('DD/MM/YY'),
  '*DAT4E': clockText('DD/MM/YYYY'),
  '*DATG': clockText('DDL(9)YYYY', 15),
  '*DATI': clockText('YY-MM-DD'),
  '*DAT4I': clockText('YYYY-MM-DD'),
  '*DATJ': clockText('YYJJJ'),
  '*DAT4J': clockText('YYYYJJJ'),
  '*DATN': clockNumber('YYYYMMDD'),
  '*DATU': clockText('MM/DD/YY'),
  '*DAT4U': clockText('MM/DD/YYYY'),
  '*DATX': { format: { type: 'D' }, value: ({ now }) => dayOf(now) },
  '*DEVICE': text(({ device }) => device ?? 'BATCH'),
  '*GROUP': text(({ group }) => group),
  '*HARDCOPY': text(() => undefined),
  '*INIT-ID': text(({ host }) => host),
  '*INIT-USER': text(({ user }) => user),
  '*LANGUAGE': {
    format: { type: 'I', bytes: 1 },
    value: (_, { options }) => BigInt(languageCode(options.language ?? 'en')),
  },
  '*LIBRARY-ID': text(({ library }) => library),
  '*OPSYS': text(({ operatingSystem }) => operatingSystem),
  '*PAGE-COUNT': PAGE,
  '*PAGE-NUMBER': PAGE,
  '*PROGRAM': text((_, { transaction }) => transaction),
  '*SELECTION': text((_, { selection }) => selection || 'ALL'),
  '*TIME': clockText('HH:II:SS.T'),
  '*TIMN': clockNumber('HHIISST'),
  '*TIMX': { format: { type: 'T' }, value: ({ now }) => now },
  '*TPSYS': text(({ device = 'BATCH', host }) => (device === 'BATCH' ? undefined : host)),
  '*USER': text(({ user }) => user),
  '*USER-NAME': text(({ userName, user }) => userName ?? user ?? 'SYSTEM'),
};

export function isPageVariable({ source, name }: { source: string; name: string }): boolean {
  return source === 'system' && !SYSTEM_VARIABLES[name].value;
}
