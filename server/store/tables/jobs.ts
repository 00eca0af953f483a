import { type Generated } from 'kysely';

export const JOB_STATUSES = ['queued', 'running', 'done', 'failed', 'cancelled'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export interface JobTables {
  /** One without an expiry is kept until it is dropped. */
  spools: { id: string; expires_at: string | null };
  spool_chunks: { spool: string; number: number; bytes: Uint8Array };
  /** `terms`, `progress`, `result` and `diagnostics` are JSON. `body` and `output` name spools, which may have gone. */
  jobs: {
    number: Generated<number>;
    id: string;
    owner: string;
    status: JobStatus;
    /** The keys of a stored notebook's names. */
    library: string | null;
    notebook: string | null;
    schedule: string | null;
    /** The idempotency key, and the digest of what came with it. */
    key: string | null;
    request: string | null;
    terms: string;
    body: string | null;
    /** It only counts up, so an attempt that has been given up can write no more. */
    attempt: Generated<number>;
    /** The attempts that count against the limit. */
    tries: Generated<number>;
    /** Set once an attempt has begun to change records. */
    changing: Generated<number>;
    /** The process that has the attempt. */
    runner: string | null;
    progress: string | null;
    output: string | null;
    result: string | null;
    diagnostics: string | null;
    submitted_at: string;
    due_at: string | null;
    started_at: string | null;
    seen_at: string | null;
    ended_at: string | null;
    /** When its spools go, and when the row does. */
    expires_at: string | null;
    forget_at: string | null;
  };
  /** Each is a `JobDocument` as JSON. */
  job_documents: { output: string; number: number; document: string };
}
