// What the server says of users and groups.
import { type ProfileSettings } from '../../../core/index.ts';
import { api } from '../../team/api.ts';

export const EVERYONE = 'everyone';

export interface Held {
  readonly kind: 'library' | 'file' | 'connection' | 'destination';
  readonly object: string;
  readonly rights: string;
}

export interface User {
  readonly name: string;
  readonly fullName: string | null;
  readonly email: string | null;
  readonly administrator: boolean;
  readonly disabled: boolean;
  readonly groups: readonly string[];
  readonly grants: readonly Held[];
  readonly profile: ProfileSettings;
  readonly createdAt: string;
}

export interface Group {
  readonly name: string;
  readonly description: string | null;
  readonly members: readonly string[];
  readonly grants: readonly Held[];
}

export type Grantable = Readonly<Record<Held['kind'], readonly string[]>>;

/** All that the forms choose from. */
export interface Directory {
  readonly users: readonly User[];
  readonly groups: readonly Group[];
  readonly grantable: Grantable;
  readonly defaults: ProfileSettings;
}

export async function loadDirectory(): Promise<Directory> {
  const [{ users }, { groups }, grantable, defaults] = await Promise.all([
    api.get<Pick<Directory, 'users'>>('users'),
    api.get<Pick<Directory, 'groups'>>('groups'),
    api.get<Grantable>('grantable'),
    api.get<ProfileSettings>('default-profile'),
  ]);
  return { users, groups, grantable, defaults };
}

/** Those that a user can join and leave. */
export function groupNames({ groups }: Directory): string[] {
  return groups.map(({ name }) => name).filter((name) => name !== EVERYONE);
}

export function missingFrom<T>(others: readonly T[], these: readonly T[]): T[] {
  return these.filter((each) => !others.includes(each));
}
