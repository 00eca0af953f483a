import { grouped, listed } from '../diagnostics/wording.ts';
import {
  ACCESSES,
  type Destination,
  DESTINATIONS,
  type FileAccess,
  type Limit,
  LIMITS,
  type Mode,
  MODES,
  type RunMode,
} from './names.ts';
import { type ProfileSettings } from './schema.ts';
import { type TypedOptions } from './typed-options.ts';

/** One level of the hierarchy. */
export interface ProfileLevel {
  /** As in "the profile of ann". */
  readonly whose: string;
  readonly settings: ProfileSettings;
}

/** All that holds for one caller. It is plain data, so that a worker or a page can be sent it. */
export interface Profile {
  readonly runMode: RunMode;
  /** The site's, then the user's. A later one overrides an earlier one. */
  readonly levels: readonly ProfileLevel[];
  /** The defaults that the user has chosen. */
  readonly ownOptions?: TypedOptions;
  /** Limits of one run, which can only lower the others. */
  readonly bound?: ProfileLevel;
}

/** A caller's profile with the levels of a transaction's files, also of those that it reads through another. */
export interface Allowance {
  readonly profile: Profile;
  /** Undefined stands for the files that have no profile. */
  readonly files: readonly (ProfileLevel | undefined)[];
}

/** What holds where no level says anything: all is allowed, but for the server's data folder. */
const BUILT_IN: ProfileLevel = { whose: 'the default profile', settings: { modes: { dataPaths: false } } };

export interface ProfileSources {
  readonly runMode: RunMode;
  /** The default user's settings, which are the site's. */
  readonly site?: ProfileSettings;
  readonly user?: { readonly name: string; readonly settings?: ProfileSettings; readonly ownOptions?: TypedOptions };
}

export function profileOf({ runMode, site = {}, user }: ProfileSources): Profile {
  const own = user ? [{ whose: `the profile of ${user.name}`, settings: user.settings ?? {} }] : [];
  return { runMode, levels: [{ ...BUILT_IN, settings: site }, ...own], ownOptions: user?.ownOptions };
}

/** The level that a shared file adds, for `DataFile.profile`. */
export function fileProfile(name: string, settings: ProfileSettings): ProfileLevel {
  return { whose: `the profile of the file ${name}`, settings };
}

/** The value that the last level to set it gives. */
export function settingOf<T>(
  levels: readonly ProfileLevel[],
  pick: (settings: ProfileSettings) => T | undefined,
): { value: T; whose: string } | undefined {
  const level = [BUILT_IN, ...levels].findLast(({ settings }) => pick(settings) !== undefined);
  return level && { value: pick(level.settings) as T, whose: level.whose };
}

export function capitalised(whose: string): string {
  return whose[0].toUpperCase() + whose.slice(1);
}

function isMode(what: Mode | Destination): what is Mode {
  return what in MODES;
}

/** A file can forbid, but never allow. */
function forbiddenBy({ profile, files }: Allowance, what: Mode | Destination): string | undefined {
  const pick = ({ modes, destinations }: ProfileSettings): boolean | undefined =>
    isMode(what) ? modes?.[what] : destinations?.[what];
  const own = settingOf(profile.levels, pick);
  return own?.value === false ? own.whose : files.find((file) => file && pick(file.settings) === false)?.whose;
}

/** A sentence for each level that forbids some of these; undefined if none does. */
export function whyAnyForbidden(allowance: Allowance, wanted: readonly (Mode | Destination)[]): string | undefined {
  const forbidden = new Map<string, string[]>();
  for (const what of new Set(wanted)) {
    const whose = forbiddenBy(allowance, what);
    if (whose) forbidden.set(whose, [...(forbidden.get(whose) ?? []), isMode(what) ? MODES[what] : DESTINATIONS[what]]);
  }
  const sentences = [...forbidden].map(
    ([whose, words]) => `${capitalised(whose)} does not allow ${listed(words, 'or')}.`,
  );
  return sentences.join(' ') || undefined;
}

/** Why something is not allowed, as a sentence; undefined if it is. */
export function whyForbidden(
  profile: Profile | undefined,
  what: Mode | Destination,
  files: Allowance['files'] = [],
): string | undefined {
  return profile && whyAnyForbidden({ profile, files }, [what]);
}

/** A file's setting overrides the user's. Each file of a transaction has a say, so none lifts another's limit. */
function byFile<Key extends Limit | FileAccess>(
  { levels, runMode }: Profile,
  key: Key,
  files: Allowance['files'],
): { value: NonNullable<ProfileSettings[RunMode]>[Key]; whose: string }[] {
  return (files.length ? files : [undefined]).flatMap(
    (file) => settingOf(file ? [...levels, file] : levels, (settings) => settings[runMode]?.[key]) ?? [],
  );
}

export interface Ceiling {
  readonly most: number;
  /** As in "the online limit of 500 records in the profile of ann". */
  readonly words: string;
}

export function ceilingOf(
  profile: Profile | undefined,
  limit: Limit,
  files: Allowance['files'] = [],
): Ceiling | undefined {
  if (!profile) return undefined;
  const bound = profile.bound && settingOf([profile.bound], (settings) => settings[profile.runMode]?.[limit]);
  return [...byFile(profile, limit, files), ...(bound ? [bound] : [])]
    .flatMap(({ value: most, whose }) => {
      if (typeof most !== 'number') return [];
      const noun = most === 1 ? LIMITS[limit].replace(/s$/, '').replace(/ia$/, 'ion') : LIMITS[limit];
      return { most, words: `the ${profile.runMode} limit of ${grouped(most)} ${noun} in ${whose}` };
    })
    .sort((a, b) => a.most - b.most)
    .at(0);
}

export function whyNoAccess(profile: Profile, access: FileAccess, files: Allowance['files']): string | undefined {
  const whose = byFile(profile, access, files).find(({ value }) => value === false)?.whose;
  return whose && `${capitalised(whose)} does not allow ${ACCESSES[access]} in ${profile.runMode} runs.`;
}
