export interface TableChangeTables {
  /** Changes to shared tables that are logged, have an idempotency key, or are not known to be committed yet. */
  table_changes: {
    /** They sort in the order of the changes. */
    id: string;
    file: string;
    at: string;
    /** A name, which outlives its user. */
    user_name: string;
    transaction_name: string | null;
    action: string;
    count: number;
    /** The log's entry. */
    bytes: Uint8Array | null;
    key: string | null;
    request: string | null;
    /** Set until it is known that the database has committed it. */
    ticket: string | null;
  };
}
