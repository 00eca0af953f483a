import { type Generated } from 'kysely';

export type LibraryKind = 'private' | 'common' | 'public';

export interface LibraryTables {
  libraries: {
    name: string;
    key: string;
    kind: LibraryKind;
    /** Only a private one has one. */
    owner: string | null;
    description: string | null;
    created_at: string;
  };
  notebooks: {
    id: string;
    library: string;
    name: string;
    key: string;
    owner: string;
    execute_only: Generated<number>;
    /** JSON. */
    locks: string | null;
  };
}
