import { ACCESSES, DESTINATIONS, LIMITS, MODES, PROFILE_OPTIONS, RUN_MODES } from '../../core/index.ts';

const under = (group: string, keys: readonly string[]): string[] => keys.map((key) => `${group}.${key}`);

/** Each setting of a profile, as the command line and a table's headings name it. */
export const SETTING_NAMES: readonly string[] = [
  ...under('modes', Object.keys(MODES)),
  ...under('destinations', Object.keys(DESTINATIONS)),
  ...RUN_MODES.flatMap((mode) => under(mode, Object.keys({ ...LIMITS, ...ACCESSES }))),
  ...under('options', PROFILE_OPTIONS),
  'fixed',
];
