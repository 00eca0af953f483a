// Settings and grants as text, on the command line and in a table's cells.
import {
  ACCESSES,
  advice,
  DESTINATIONS,
  JOB_TERMS,
  LIMITS,
  MODES,
  nearest,
  PROFILE_OPTIONS,
  profileSchema,
  type ProfileSettings,
  quoted,
  readYaml,
  RUN_MODES,
  USER_FILE_LIMITS,
} from '../../core/index.ts';
import { type Refused, refused } from '../rights/refused.ts';
import { MEMBER_RIGHT, SQL_RIGHT, USE_RIGHT } from '../rights/rights.ts';
import { type Held } from './shapes.ts';

const under = (group: string, keys: readonly string[]): string[] => keys.map((key) => `${group}.${key}`);

/** Each setting of a profile. */
export const SETTING_NAMES: readonly string[] = [
  ...under('modes', Object.keys(MODES)),
  ...under('destinations', Object.keys(DESTINATIONS)),
  ...RUN_MODES.flatMap((mode) => under(mode, Object.keys({ ...LIMITS, ...ACCESSES }))),
  ...under('userFiles', Object.keys(USER_FILE_LIMITS)),
  ...under('jobs', Object.keys(JOB_TERMS)),
  'maintenance.log',
  ...under('options', PROFILE_OPTIONS),
  'fixed',
];

const LEAST_RIGHTS = { library: MEMBER_RIGHT, file: 'R', connection: SQL_RIGHT, destination: USE_RIGHT };

function bad(message: string): Refused {
  return refused('malformed', 'bad-value', message);
}

export function yesOrNo(flag: boolean): string {
  return flag ? 'yes' : 'no';
}

export function readFlag(what: string, text: string): boolean {
  if (/^(y|yes|true|1|x)$/i.test(text)) return true;
  if (/^(n|no|false|0)$/i.test(text)) return false;
  throw bad(`${what} must be yes or no, not ${quoted(text)}.`);
}

export function readList(text: string): string[] {
  return text
    .split(/[\n,;|]/)
    .map((each) => each.trim())
    .filter(Boolean);
}

function readLimit(what: string, text: string): number | null {
  if (/^unlimited$/i.test(text)) return null;
  // A limit is a whole number, so a mark before three digits can only group them.
  if (/^(\d+|[1-9]\d{0,2}([\s,.'’])\d{3}(\2\d{3})*)$/.test(text)) return Number(text.replace(/\D/g, ''));
  // As a program or a spreadsheet writes one: 5000.0, or 1.5E+06.
  if (/^\d+(\.00?|(\.\d+)?e\+?\d+)$/i.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw bad(`${what} must be a whole number or unlimited, not ${quoted(text)}.`);
}

/** A list or a mapping is written as in a notebook. */
function readOption(text: string): unknown {
  if (!/^[[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return readYaml(text).tree;
  }
}

export function settingText(group: string, value: unknown, key?: string): string {
  if (value === null && key === 'template') return 'none';
  if (typeof value === 'boolean' && group !== 'options') return yesOrNo(value);
  if (value === null) return 'unlimited';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Reads pairs such as online.records and 500. */
export function readSettings(pairs: Iterable<readonly [name: string, text: string]>): ProfileSettings {
  const settings: Record<string, object> = {};
  for (const [name, text] of pairs) {
    if (!SETTING_NAMES.includes(name))
      throw refused(
        'malformed',
        'unknown-setting',
        `${name} is not a setting.${advice(nearest(name, SETTING_NAMES), [])}`,
      );
    const [group, key] = name.split('.');
    if (group === 'fixed') settings.fixed = text === 'none' ? [] : readList(text);
    else if (name === 'jobs.template') settings.jobs = { ...settings.jobs, template: text === 'none' ? null : text };
    else {
      const isLimit = group === 'userFiles' || group === 'jobs' || key in LIMITS;
      const value = group === 'options' ? readOption(text) : (isLimit ? readLimit : readFlag)(name, text);
      settings[group] = { ...settings[group], [key]: value };
    }
  }
  const parsed = profileSchema.safeParse(settings);
  if (parsed.success) return parsed.data;
  throw bad(parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join(' '));
}

export function grantText({ kind, object, rights }: Held): string {
  return `${kind}:${object}${kind === 'file' ? `=${rights}` : ''}`;
}

export function readGrant(text: string): Held {
  const parts = /^(library|file|connection|destination):([^=]+)(?:=(\w+))?$/.exec(text);
  if (!parts)
    throw bad(
      `${quoted(text)} is not a grant. Write library:NAME, connection:NAME, destination:NAME or file:NAME=RUAD.`,
    );
  const kind = parts[1] as Held['kind'];
  return { kind, object: parts[2], rights: parts.at(3) ?? LEAST_RIGHTS[kind] };
}
