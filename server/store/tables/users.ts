import { type Generated } from 'kysely';

export type GrantKind = 'library' | 'file' | 'connection' | 'destination';

export interface UserTables {
  users: {
    name: string;
    key: string;
    full_name: string | null;
    email: string | null;
    administrator: Generated<number>;
    disabled: Generated<number>;
    /** JSON: where this user differs from the default user. */
    profile: Generated<string>;
    /** JSON: the defaults that the user has chosen for their transactions' options. */
    own_options: Generated<string>;
    created_at: string;
  };
  groups: { name: string; key: string; description: string | null };
  members: { group_name: string; user_name: string };
  /** `object` is a key, and `rights` has a letter for each right. Either a user or a group holds it. */
  grants: { kind: GrantKind; object: string; user_name: string | null; group_name: string | null; rights: string };
}
