import { hasServer } from '../controls/page-server.ts';
import { placeOf, type Screen } from './place.ts';

export interface ScreenEntry {
  readonly load: () => Promise<{ readonly screen: Screen }>;
  /** It shows while nobody is signed in. */
  readonly isOpen?: boolean;
  /** It also shows on a page that has no server. */
  readonly isLocal?: boolean;
}

/** The screens, by the first segment of their address. */
const SCREENS = new Map<string, ScreenEntry>([
  ['libraries', { load: () => import('../libraries/screen.ts') }],
  ['library', { load: () => import('../libraries/open-screen.ts') }],
  ['run', { load: () => import('../run/screen.ts') }],
  ['jobs', { load: () => import('../jobs/screen.ts') }],
  ['account', { load: () => import('../account/screen.ts') }],
  ['sign-in', { load: () => import('../account/sign-in-screen.ts'), isOpen: true }],
  ['link', { load: () => import('../account/link-screen.ts'), isOpen: true }],
  ['user-files', { load: () => import('../user-files/screen.ts'), isOpen: true, isLocal: true }],
  ['admin', { load: () => import('../admin/screen.ts') }],
]);

export function screenAt(hash: string): ScreenEntry | undefined {
  const entry = SCREENS.get(placeOf(hash).parts[0]);
  return hasServer() || entry?.isLocal ? entry : undefined;
}
