// The ways in which a job's status changes. Call each in the write that has read the row.
import { type Updateable } from 'kysely';
import { type Diagnostic, warning } from '../../core/index.ts';
import { audit, type Author } from '../audit/audit.ts';
import { dropSpool } from '../spools/spools.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type JobDesk } from './desk.ts';
import { hasEnded, type JobRow, mayHaveChanged, termsIn } from './job-rows.ts';

const HOUR_MS = 3_600_000;
const MAX_DIAGNOSTICS = 101;
const IDLE = { runner: null, progress: null, seen_at: null };
const DOUBT = warning('may-have-changed', 'An attempt had begun to change records, and may have finished that.');

type Desk = Pick<JobDesk, 'store' | 'settings' | 'queue'>;

export function changeJob({ db }: Store, { id }: JobRow, change: Updateable<Tables['jobs']>): Promise<JobRow> {
  return db.updateTable('jobs').set(change).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
}

export function jobNamed({ db }: Store, id: string): Promise<JobRow | undefined> {
  return db.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst();
}

/** The errors come first, so that no number of warnings can crowd them out. */
function kept(diagnostics: readonly Diagnostic[]): string | null {
  const ordered = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return ordered.length ? JSON.stringify(ordered.slice(0, MAX_DIAGNOSTICS)) : null;
}

/** A job that waits or runs keeps its spools for as long as that takes. */
async function expireSpools({ db }: Store, row: JobRow): Promise<void> {
  const ids = [row.body, row.output].filter((id) => id !== null);
  if (!ids.length) return;
  const until = hasEnded(row) ? row.expires_at : null;
  await db.updateTable('spools').set({ expires_at: until }).where('id', 'in', ids).execute();
}

/** The owner, for the audit trail, whether or not they may still do anything. */
export function authorOf(store: Store, row: JobRow): Author {
  const { entry, address } = termsIn(row);
  return { store, actor: { name: row.owner, via: entry.via }, address };
}

export function auditJob(author: Author, action: string, row: JobRow, more?: object): Promise<void> {
  const { notebook } = termsIn(row);
  const subject = notebook ? `${notebook.library}/${notebook.name}` : '(posted)';
  const owner = author.actor.name === row.owner ? undefined : row.owner;
  return audit(author, `job.${action}`, subject, { job: row.id, owner, ...more });
}

export async function queueAgain(
  { store, queue }: Desk,
  row: JobRow,
  { tries = row.tries, seconds = 0, diagnostics = [] as readonly Diagnostic[] } = {},
): Promise<JobRow> {
  // One that need not wait keeps its place in the line.
  const due = seconds || hasEnded(row) ? timestamp(Date.now() + 1000 * seconds) : (row.due_at ?? timestamp());
  const queued = await changeJob(store, row, {
    ...IDLE,
    status: 'queued',
    tries,
    diagnostics: kept(diagnostics),
    due_at: due,
    ended_at: null,
    expires_at: null,
    forget_at: null,
  });
  await expireSpools(store, queued);
  await queue.add(row.id, seconds ? new Date(due) : undefined);
  return queued;
}

export async function endJob(
  { store, settings }: Omit<Desk, 'queue'>,
  row: JobRow,
  status: 'done' | 'failed' | 'cancelled',
  diagnostics: readonly Diagnostic[] = [],
): Promise<JobRow> {
  const [now, keepHours] = [Date.now(), Math.min(settings.jobKeep, termsIn(row).keepHours ?? Infinity)];
  const ended = await changeJob(store, row, {
    ...IDLE,
    status,
    diagnostics: kept(mayHaveChanged(row) ? [...diagnostics, DOUBT] : diagnostics),
    ended_at: timestamp(now),
    expires_at: timestamp(now + keepHours * HOUR_MS),
    forget_at: timestamp(now + Math.max(keepHours, 24 * settings.jobHistory) * HOUR_MS),
  });
  await expireSpools(store, ended);
  return ended;
}

/** Stores what a run has made. Its body is of no more use then. */
export async function keepResult(store: Store, row: JobRow, output: string | null, result: object): Promise<JobRow> {
  if (row.body !== null) await dropSpool(store, row.body);
  return changeJob(store, row, { body: null, output, result: JSON.stringify(result) });
}
