// One write submits a schedule's job and moves the schedule on, so a time fires once however many processes tick.
import { type ExpressionBuilder, type Expression, type SqlBool, sql } from 'kysely';
import { FanfoldError } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type JobDesk } from '../jobs/desk.ts';
import { submitJob } from '../jobs/submit-job.ts';
import { type Failure, mainFault } from '../operation/error-log.ts';
import { noteFailure } from '../operation/failures.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused } from '../rights/refused.ts';
import { type ScheduleRow } from '../rights/schedule-rights.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { dueTimes, GRACE_MINUTES } from './due.ts';
import { needInterval, orderAt, ownerOf } from './order.ts';
import { type Happening, missing, recordRun } from './runs.ts';
import { definitionOf, nextAt, subjectOf } from './schedule-rows.ts';
import { type Definition } from './shapes.ts';
import { Timetable } from './timetable.ts';

/** After so many refused firings in a row it is paused, or it would fill the error log. */
const MOST_REFUSALS = 10;

function isBusy(row: ExpressionBuilder<Tables, 'schedules'>): Expression<SqlBool> {
  const jobs = row.selectFrom('jobs').select('jobs.id').whereRef('jobs.schedule', '=', 'schedules.id');
  return row.exists(jobs.where('status', 'in', ['queued', 'running']));
}

function dueRows({ db }: Store, now: number, id?: string): Promise<(ScheduleRow & { busy: number })[]> {
  return db
    .selectFrom('schedules')
    .selectAll()
    .select((row) => sql<number>`case when ${isBusy(row)} then 1 else 0 end`.as('busy'))
    .where('next_at', '<=', timestamp(now))
    .$if(id !== undefined, (query) => query.where('id', '=', id ?? ''))
    .orderBy('next_at')
    .execute();
}

function isHeld(row: ScheduleRow & { busy: number }): boolean {
  return row.busy === 1 && definitionOf(row).overlap === 'wait';
}

function whyMissed({ missed, catchUp }: Definition): string {
  if (missed === 'none')
    return `since the schedule runs only its latest time, and only within ${GRACE_MINUTES} minutes`;
  return `since the schedule makes up only for the latest${missed === 'all' ? ` ${catchUp}` : ''}`;
}

async function ownerAllowed(store: Store, row: ScheduleRow, timetable: Timetable, now: number): Promise<Caller> {
  const owner = await ownerOf(store, row.owner);
  await needInterval(owner, timetable, now);
  return owner;
}

async function submit(desk: JobDesk, row: ScheduleRow, asked: Promise<Caller>, due: number): Promise<Happening> {
  const owner = await asked;
  const { job } = await submitJob(owner, desk, await orderAt(owner, row, due));
  return { due, outcome: 'submitted', jobId: job.id, inputs: job.inputs };
}

async function noteRefusals(store: Store, row: ScheduleRow, faults: readonly FanfoldError[]): Promise<void> {
  // A full queue empties by itself.
  const lasting = faults.find((fault) => !(fault instanceof Refused && fault.reason === 'throttled'));
  const refusals = lasting ? row.refusals + 1 : 0;
  const update = store.db.updateTable('schedules').where('id', '=', row.id);
  if (!lasting || refusals < MOST_REFUSALS) return void (await update.set({ refusals }).execute());
  const why = `It was refused ${MOST_REFUSALS} times in a row. ${mainFault(lasting.diagnostics).message}`;
  await update.set({ refusals, paused: 1, paused_why: why, next_at: null }).execute();
  await audit({ store, actor: { name: row.owner, via: 'schedule' } }, 'schedule.pause', subjectOf(row), { why });
}

interface Fired {
  readonly happenings: readonly Happening[];
  readonly failures: readonly Failure[];
}

/** Another process may have fired it since it was found. */
async function fire(desk: JobDesk, id: string, now: number): Promise<Fired> {
  const [{ store }, faults, happenings] = [desk, [] as FanfoldError[], [] as Happening[]];
  const row = (await dueRows(store, now, id)).at(0);
  if (!row || isHeld(row)) return { happenings, failures: [] };
  const definition = definitionOf(row);
  const timetable = new Timetable(definition);
  const { times, missed } = dueTimes(timetable, definition, Date.parse(row.next_at ?? ''), now);
  if (missed) happenings.push(missing(timetable, missed, whyMissed(definition)));
  const taken = definition.overlap === 'wait' ? times.slice(0, 1) : times;
  let owner: Promise<Caller> | undefined;
  for (const due of taken) {
    if (row.busy && definition.overlap === 'skip') {
      happenings.push({ due, outcome: 'overlapped', message: 'It was left out, since an earlier job had not ended.' });
      continue;
    }
    owner ??= ownerAllowed(store, row, timetable, now);
    const happening = await submit(desk, row, owner, due).catch((thrown: unknown): Happening => {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      faults.push(thrown);
      return { due, outcome: 'refused', message: mainFault(thrown.diagnostics).message };
    });
    happenings.push(happening);
  }
  for (const happening of happenings) await recordRun(store, id, now, happening);
  const next = nextAt(times.at(taken.length) ?? timetable.after(now));
  await store.db.updateTable('schedules').set({ next_at: next }).where('id', '=', id).execute();
  if (faults.length || row.refusals) await noteRefusals(store, row, faults);
  const about = { user: row.owner, library: row.library, notebook: row.notebook, route: `schedule ${subjectOf(row)}` };
  return { happenings, failures: faults.map(({ diagnostics }) => ({ ...about, source: 'run', diagnostics })) };
}

/** Fires what is due. A fault of one schedule holds up no other, and is thrown at the end. */
export async function fireSchedules(desk: JobDesk, now = Date.now()): Promise<void> {
  const bugs: unknown[] = [];
  for (const row of await dueRows(desk.store, now)) {
    try {
      if (isHeld(row)) continue;
      const { happenings, failures } = await desk.store.write(() => fire(desk, row.id, now));
      for (const { outcome } of happenings) desk.metrics.scheduleRuns.inc({ outcome });
      for (const failure of failures) await noteFailure(desk, failure);
    } catch (thrown) {
      bugs.push(thrown);
    }
  }
  if (bugs.length) throw bugs[0];
}
