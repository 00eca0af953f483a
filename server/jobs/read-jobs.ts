import { sql } from 'kysely';
import { privateLibrary } from '../rights/rights.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type JobStatus } from '../store/tables/jobs.ts';
import { jobOf } from './job-rows.ts';
import { type Job, type JobPage } from './shapes.ts';

export const PAGE_JOBS = { usual: 50, most: 500 };

export interface JobFilter {
  readonly status?: JobStatus;
  /** For an administrator: another user's, or everybody's. */
  readonly user?: string;
  readonly all?: boolean;
  readonly library?: string;
  readonly notebook?: string;
  readonly schedule?: string;
  /** The `next` of the page before. */
  readonly before?: string;
  readonly limit?: number;
}

export async function showJob({ rights }: Caller, id: string): Promise<Job> {
  return jobOf(await rights.jobs.job(id));
}

/** The newest come first. */
export async function listJobs({ store, actor, rights }: Caller, filter: JobFilter = {}): Promise<JobPage> {
  const { status, all, user = all ? undefined : actor.name, schedule, before, limit = PAGE_JOBS.usual } = filter;
  const library = filter.library === '~' ? privateLibrary(actor.name) : filter.library;
  if (user === undefined || keyOf(user) !== keyOf(actor.name)) rights.needAdministrator();
  if (before !== undefined && !/^\d{1,15}$/.test(before))
    throw refused('malformed', 'bad-query', 'before must be the next of an earlier page.');
  let query = store.db.selectFrom('jobs').selectAll();
  if (user !== undefined)
    query = query.where('owner', '=', store.db.selectFrom('users').select('name').where('key', '=', keyOf(user)));
  if (rights.jobs.libraries) query = query.where('library', 'in', rights.jobs.libraries);
  if (status !== undefined) query = query.where('status', '=', status);
  if (schedule !== undefined) query = query.where('schedule', '=', schedule);
  if (before !== undefined) query = query.where('number', '<', Number(before));
  for (const [column, name] of Object.entries({ library, notebook: filter.notebook }))
    if (name !== undefined) query = query.where(sql.ref(column), '=', keyOf(name));
  const rows = await query
    .orderBy('number', 'desc')
    .limit(limit + 1)
    .execute();
  return {
    jobs: rows.slice(0, limit).map(jobOf),
    next: rows.length > limit ? String(rows[limit - 1].number) : undefined,
  };
}
