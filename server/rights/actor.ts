import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';

/** The administrator of a server without logins, and of the command line. Nobody can sign in as it. */
export const LOCAL_USER = 'local';
/** The group that every user is in. */
export const EVERYONE = 'everyone';

export const SCOPES = ['run', 'read', 'write', 'admin', 'metrics'] as const;
export type Scope = (typeof SCOPES)[number];

/** How a user came in, and how that narrows what they may do. */
export interface Entry {
  readonly via: 'login' | 'token' | 'local' | 'command' | 'schedule';
  /** Which limits of the profile apply. */
  readonly mode: 'online' | 'batch';
  /** The id of the login or the token. */
  readonly id?: string;
  /** Only a token has these. */
  readonly scopes?: readonly Scope[];
  readonly libraries?: readonly string[];
}

/** A user as they are at the moment of a request. */
export interface Actor extends Entry {
  readonly name: string;
  readonly fullName?: string;
  readonly administrator: boolean;
  /** Without `EVERYONE`, in the order of their names. */
  readonly groups: readonly string[];
}

/** Undefined if there is no such user, or they are disabled. */
export async function actorNamed({ db }: Store, name: string, entry: Entry): Promise<Actor | undefined> {
  const rows = await db
    .selectFrom('users')
    .leftJoin('members', 'members.user_name', 'users.name')
    .select(['name', 'full_name', 'administrator', 'group_name'])
    .where('key', '=', keyOf(name))
    .where('disabled', '=', 0)
    .orderBy('group_name')
    .execute();
  const user = rows.at(0);
  return (
    user && {
      ...entry,
      name: user.name,
      fullName: user.full_name ?? undefined,
      administrator: user.administrator === 1,
      groups: rows.flatMap(({ group_name: group }) => group ?? []),
    }
  );
}

export function localActor(via: 'local' | 'command'): Actor {
  return { name: LOCAL_USER, administrator: true, groups: [], via, mode: via === 'local' ? 'online' : 'batch' };
}
