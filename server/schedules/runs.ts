// What became of each of a schedule's times.
import { type Selectable } from 'kysely';
import { counted } from '../../core/index.ts';
import { jobOf } from '../jobs/job-rows.ts';
import { type Caller } from '../rights/caller.ts';
import { type ScheduleRow, scheduleNamed } from '../rights/schedule-rights.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Missed } from './due.ts';
import { type Run } from './shapes.ts';
import { type Timetable } from './timetable.ts';

type RunRow = Selectable<Tables['schedule_runs']>;

/** For each schedule. */
const KEPT_RUNS = 1000;
export const PAGE_RUNS = { usual: 50, most: 500 };

export interface Happening extends Pick<Run, 'outcome' | 'message' | 'count' | 'inputs' | 'jobId'> {
  readonly due: number;
  readonly manual?: boolean;
}

export async function shownRuns({ db }: Store, rows: readonly RunRow[]): Promise<Run[]> {
  const ids = rows.flatMap(({ job }) => job ?? []);
  const jobs = ids.length ? await db.selectFrom('jobs').selectAll().where('id', 'in', ids).execute() : [];
  const byId = new Map<string | null, Run['job']>(jobs.map((job) => [job.id, jobOf(job)]));
  return rows.map(({ number, due_at: dueAt, at, manual, outcome, message, count, inputs, job }) => ({
    number,
    dueAt,
    at,
    manual: manual === 1,
    outcome,
    message: message ?? undefined,
    count: count ?? undefined,
    inputs: inputs === null ? undefined : (JSON.parse(inputs) as Run['inputs']),
    jobId: job ?? undefined,
    job: byId.get(job),
  }));
}

/** Call it inside a write. */
export async function recordRun({ db }: Store, schedule: string, now: number, happening: Happening): Promise<RunRow> {
  const { due, manual = false, inputs, jobId: job, ...rest } = happening;
  const times = { due_at: timestamp(due), at: timestamp(now) };
  const row = await db
    .insertInto('schedule_runs')
    .values({ ...rest, ...times, schedule, job, manual: Number(manual), inputs: inputs && JSON.stringify(inputs) })
    .returningAll()
    .executeTakeFirstOrThrow();
  const own = db.selectFrom('schedule_runs').select('number').where('schedule', '=', schedule);
  const newestDropped = own.orderBy('number', 'desc').limit(1).offset(KEPT_RUNS);
  await db.deleteFrom('schedule_runs').where('schedule', '=', schedule).where('number', '<=', newestDropped).execute();
  return row;
}

/** One entry stands for them all. `why` ends its sentence. */
export function missing(timetable: Timetable, { first, last, count }: Missed, why: string): Happening {
  const [from, to] = [timetable.local(first), timetable.local(last)];
  const times = count === undefined ? 'Many runs' : counted(count, 'run');
  const what = count === 1 ? `The run of ${from} was` : `${times} from ${from} to ${to} were`;
  return { due: first, outcome: 'missed', count, message: `${what} left out, ${why}.` };
}

export async function runsOf(store: Store, { id }: ScheduleRow, limit: number, before?: number): Promise<Run[]> {
  const rows = store.db
    .selectFrom('schedule_runs')
    .selectAll()
    .where('schedule', '=', id)
    .$if(before !== undefined, (query) => query.where('number', '<', before ?? 0));
  return shownRuns(store, await rows.orderBy('number', 'desc').limit(limit).execute());
}

/** The newest come first. */
export async function listRuns(
  caller: Caller,
  schedule: string,
  { before, limit = PAGE_RUNS.usual }: { readonly before?: number; readonly limit?: number } = {},
): Promise<{ runs: Run[]; next?: number }> {
  const runs = await runsOf(caller.store, await scheduleNamed(caller, schedule), limit + 1, before);
  return { runs: runs.slice(0, limit), next: runs.length > limit ? runs[limit - 1].number : undefined };
}
