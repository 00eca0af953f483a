import { type UserFileLimit } from './names.ts';
import { type Allowance, type Profile, settingOf } from './profile.ts';

/** What holds where no profile says anything. */
export const USUAL_RETRIEVAL_DAYS = 30;

/** With the profile that sets it, as in "the profile of ann". Undefined if there is no limit. */
export function userFileLimit(profile: Profile, limit: UserFileLimit): { most: number; whose: string } | undefined {
  const set = settingOf(profile.levels, ({ userFiles }) => userFiles?.[limit]);
  if (!set) return limit === 'retrievalDays' ? { most: USUAL_RETRIEVAL_DAYS, whose: 'the default profile' } : undefined;
  return set.value === null ? undefined : { most: set.value, whose: set.whose };
}

/** Whether every change must be logged. A file can ask for that, but never waive it. */
export function isLogCompulsory(profile: Profile | undefined, files: Allowance['files'] = []): boolean {
  const own = settingOf(profile?.levels ?? [], ({ maintenance }) => maintenance?.log);
  return own?.value === true || files.some((file) => file?.settings.maintenance?.log);
}
