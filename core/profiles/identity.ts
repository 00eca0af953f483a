import { type Environment } from '../planning/system-variables.ts';
import { type RunMode } from './names.ts';

export type Identity = Pick<Environment, 'user' | 'userName' | 'group' | 'device' | 'library'>;

interface User {
  readonly name: string;
  readonly fullName?: string | null;
  /** In the order of their names, without the one that everyone is in. */
  readonly groups: readonly string[];
}

/** What *USER, *USER-NAME, *GROUP and *DEVICE are for a team's user. */
export function identityOf({ name, fullName, groups }: User, runMode: RunMode): Identity {
  return { user: name, userName: fullName || name, group: groups.at(0), device: runMode === 'online' ? 'PC' : 'BATCH' };
}
