import { type Generated } from 'kysely';

export interface DeliveryTables {
  /** `settings` is JSON, and holds no secret. Who may use one is in `grants`. */
  destinations: { name: string; key: string; settings: string };
  /** `peer` is the host and the user that it was given for. */
  destination_secrets: { destination: string; peer: string; secret: string };
  deliveries: {
    job: string;
    document: number;
    /** Empty for a destination that has none. */
    recipient: string;
    /** A name, which outlives its destination. */
    destination: string;
    label: string;
    file_name: string;
    status: 'waiting' | 'sent' | 'failed';
    attempts: number;
    made_at: string;
    at: string | null;
    detail: string | null;
  };
  inbox: {
    number: Generated<number>;
    id: string;
    owner: string;
    /** These two outlive what they name. */
    sender: string;
    job: string | null;
    spool: string;
    size: number;
    records: number;
    label: string;
    file_name: string;
    media_type: string;
    subject: string | null;
    message: string | null;
    is_read: number;
    received_at: string;
    expires_at: string;
  };
}
