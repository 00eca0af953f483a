import { fixedOptions } from '../../core/index.ts';
import { preferences, type Preferences } from '../store/preferences.ts';
import { me } from '../team/me.ts';

/** Those that a new transaction leaves out. */
const UNWRITTEN = { dates: 'iso', decimal: '.', paper: 'A4' };

/** The browser's preferences for a new transaction, without those that the profile would refuse. */
export function allowedPreferences(): Preferences {
  const profile = me()?.profile;
  const fixed: readonly string[] = profile ? [...fixedOptions(profile).keys()] : [];
  return { ...preferences(), ...Object.fromEntries(Object.entries(UNWRITTEN).filter(([key]) => fixed.includes(key))) };
}
