import { database } from './database.ts';

export interface Preferences {
  readonly theme: 'system' | 'light' | 'dark';
  readonly dates: string;
  readonly decimal: string;
  readonly paper: string;
}

let current: Preferences = { theme: 'system', dates: 'iso', decimal: '.', paper: 'A4' };

function use(changes: Partial<Preferences>): void {
  current = { ...current, ...changes };
  document.documentElement.dataset.theme = current.theme;
}

export function preferences(): Preferences {
  return current;
}

/** Where storage is refused, the defaults stand. */
export async function loadPreferences(): Promise<void> {
  const stored = await database.settings.get('preferences').catch(() => undefined);
  use(stored?.value ?? {});
}

export async function changePreferences(changes: Partial<Preferences>): Promise<void> {
  use(changes);
  await database.settings.put({ key: 'preferences', value: current });
}
