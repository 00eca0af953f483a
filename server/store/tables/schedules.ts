import { type Generated } from 'kysely';

export const RUN_OUTCOMES = ['submitted', 'refused', 'missed', 'overlapped'] as const;

export interface ScheduleTables {
  /** `definition` is JSON. */
  job_templates: { name: string; key: string; definition: string };
  /** It knows its notebook by name, so that it can be loaded into another store. `definition` has the rest, as JSON. */
  schedules: {
    id: string;
    owner: string;
    name: string;
    key: string;
    library: string;
    library_key: string;
    notebook: string;
    notebook_key: string;
    /** When the version was saved that is pinned or was last accepted. No other notebook has one saved then. */
    pinned_at: string | null;
    definition: string;
    paused: number;
    paused_why: string | null;
    /** Firings in a row that were refused. */
    refusals: number;
    /** The first time that has not been dealt with. It has none while it is paused, or after its last. */
    next_at: string | null;
    created_at: string;
    changed_at: string;
  };
  /** `inputs` is JSON. `job` may have been deleted since. */
  schedule_runs: {
    number: Generated<number>;
    schedule: string;
    due_at: string;
    at: string;
    manual: number;
    outcome: (typeof RUN_OUTCOMES)[number];
    message: string | null;
    count: number | null;
    inputs: string | null;
    job: string | null;
  };
}
