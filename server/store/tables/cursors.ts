export interface CursorTables {
  /** The fixed results of data services. A row goes when its spool is swept. */
  cursors: {
    spool: string;
    size: number;
    user_name: string;
    /** Its id, or for a sample `samples/NAME`. */
    notebook: string;
    /** Signs its cursors. */
    secret: string;
    /** JSON: what each answer says of it, and the rights that it rests on. */
    lead: string;
    page_size: number;
    /** Whether its last page has been sent. */
    finished: number;
    expires_at: string;
  };
}
