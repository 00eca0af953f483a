import { type Profile, settingOf } from './profile.ts';

export interface JobTerms {
  readonly template: string | null;
  /** Null is no limit. */
  readonly schedules: number | null;
  readonly interval: number;
}

/** What holds where no profile says anything. */
export const USUAL_JOB_TERMS: JobTerms = { template: null, schedules: 100, interval: 60 };

export function jobTerms({ levels }: Profile): JobTerms {
  const of = <Key extends keyof JobTerms>(key: Key): JobTerms[Key] => {
    const set = settingOf(levels, ({ jobs }) => jobs?.[key]);
    return set ? (set.value as JobTerms[Key]) : USUAL_JOB_TERMS[key];
  };
  return { template: of('template'), schedules: of('schedules'), interval: of('interval') };
}
