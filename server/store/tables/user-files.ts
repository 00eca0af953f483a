export interface UserFileTables {
  user_files: {
    id: string;
    owner: string;
    name: string;
    key: string;
    revision: string;
    /** JSON, which only datasets/user-files reads. */
    head: string;
    count: number;
    bytes: number;
    purge_at: string | null;
  };
  /** The blocks of a user file. */
  user_file_chunks: { file: string; id: string; bytes: Uint8Array };
  user_file_grants: {
    file: string;
    user_name: string | null;
    group_name: string | null;
    rights: string;
    /** The number of the last entry that the log had when the grant was given. */
    log_after: number;
  };
  user_file_log: {
    file: string;
    number: number;
    at: string;
    /** A name, which outlives its user. */
    user_name: string | null;
    transaction_name: string | null;
    action: string;
    count: number;
    bytes: Uint8Array;
  };
  /** What each user's idempotency keys have done. */
  user_file_receipts: {
    user_name: string;
    key: string;
    request: string;
    /** JSON. */
    receipt: string;
    at: string;
  };
}
