import { type ProfileSettings } from './schema.ts';

/** `over` laid on `under`, setting by setting. It also serves to change some settings of many users. */
export function mergeSettings(under: ProfileSettings, over: ProfileSettings): ProfileSettings {
  const groups = (['modes', 'destinations', 'online', 'batch', 'userFiles', 'jobs', 'maintenance', 'options'] as const)
    .filter((group) => under[group] ?? over[group])
    .map((group) => [group, { ...under[group], ...over[group] }] as const);
  return { ...under, ...over, ...Object.fromEntries(groups) };
}
