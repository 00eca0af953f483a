import { type Generated } from 'kysely';

export interface LogTables {
  audit: {
    id: Generated<number>;
    at: string;
    /** Not a reference: the trail outlives a user. */
    user_name: string | null;
    via: string;
    address: string | null;
    action: string;
    subject: string;
    /** JSON. */
    detail: string | null;
  };
}
