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
  errors: {
    id: Generated<number>;
    at: string;
    source: string;
    user_name: string | null;
    library: string | null;
    notebook: string | null;
    code: string;
    message: string;
    route: string | null;
    status: number | null;
    request_id: string | null;
    detail: string;
  };
}
