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
    /** Its entity tag: new with each change to its versions or its draft. */
    revision: Generated<string>;
    /** Set while it is in the trash. Its `key` is then one that no name has. */
    deleted_at: string | null;
    deleted_by: string | null;
  };
  versions: {
    notebook: string;
    /** From 1. The draft is 0. */
    number: number;
    saved_at: string;
    /** A name, which outlives its user. */
    saved_by: string;
    comment: string | null;
    /** Whether a path without an attachment reaches --data. */
    reaches_data: number;
    errors: number;
    /** JSON: what lists, searches and the run page need, so that they parse no notebook. */
    outline: string;
    /** JSON: the formats that the fields in use had when it was saved, by file. */
    memories: string;
    text: string;
  };
  version_data: { notebook: string; number: number; path: string; hash: string };
  applications: {
    library: string;
    name: string;
    key: string;
    description: string | null;
    url: string;
    /** JSON. */
    parameters: string;
    revision: string;
    changed_at: string;
    changed_by: string;
  };
}
