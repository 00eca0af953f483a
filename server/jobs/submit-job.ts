import { randomUUID } from 'node:crypto';
import { counted, quoted } from '../../core/index.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { dropSpool, keepSpool, writeSpool } from '../spools/spools.ts';
import { keyOf } from '../store/names.ts';
import { timestamp } from '../store/store.ts';
import { type JobCounter } from './desk.ts';
import { jobOf, type JobRow } from './job-rows.ts';
import { requestDigest } from './request-digest.ts';
import { type Job } from './shapes.ts';
import { type JobOrder, needReach, type Terms, termsOf } from './terms.ts';
import { auditJob } from './transitions.ts';

export interface Submitted {
  readonly job: Job;
  /** False if its idempotency key had made it before. */
  readonly isNew: boolean;
}

export async function needRoom({ store }: Caller, owner: string, { settings }: JobCounter): Promise<void> {
  const { count } = await store.db
    .selectFrom('jobs')
    .select((row) => row.fn.countAll<number>().as('count'))
    .where('status', '=', 'queued')
    .where('owner', '=', owner)
    .executeTakeFirstOrThrow();
  if (count < settings.jobQueue) return;
  const message = `${owner} has ${counted(count, 'job')} waiting, which is the limit. Try again when some have run, or cancel some.`;
  throw refused('throttled', 'too-many-jobs', message);
}

/** Throws if the site's hook refuses the job. */
export function askHook(hooks: Hooks, { actor, address }: Caller, { notebook, choices }: Terms): Promise<void> {
  const [{ name: user, via }, { transaction, format, inputs }] = [actor, choices];
  const stored = { library: notebook?.library, notebook: notebook?.name, version: notebook?.version };
  return hooks.submit({ user, via, mode: 'batch', address, ...stored, transaction, format, inputs });
}

async function madeBefore({ store, actor }: Caller, key?: string, request?: string): Promise<Submitted | undefined> {
  if (key === undefined) return undefined;
  const own = store.db.selectFrom('jobs').selectAll().where('owner', '=', actor.name);
  const row = await own.where('key', '=', key).executeTakeFirst();
  if (!row || row.request === request) return row && { job: jobOf(row), isNew: false };
  throw refused('conflict', 'key-reused', `The idempotency key ${quoted(key)} was used for another job.`);
}

function insertJob({ store, actor }: Caller, terms: Terms, more: Partial<JobRow>): Promise<JobRow> {
  return store.db
    .insertInto('jobs')
    .values({
      id: randomUUID(),
      owner: actor.name,
      status: 'queued',
      library: terms.notebook && keyOf(terms.notebook.library),
      notebook: terms.notebook && keyOf(terms.notebook.name),
      terms: JSON.stringify(terms),
      submitted_at: timestamp(),
      due_at: timestamp(),
      ...more,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/**
 * The job is on disk when it resolves. A schedule may call it inside a write, so the submit hook, which is slow, is asked
 * about a schedule's job only when that runs.
 */
export async function submitJob(caller: Caller, counter: JobCounter, order: JobOrder): Promise<Submitted> {
  const [{ store, actor }, { idempotencyKey: key, schedule, body }] = [caller, order];
  needReach(caller, order);
  const request = key === undefined ? undefined : await requestDigest(order);
  const earlier = await madeBefore(caller, key, request);
  // A token for certain libraries must still reach the notebook.
  if (earlier?.job.library !== undefined && actor.libraries) await caller.rights.library(earlier.job.library, 'read');
  if (earlier) return earlier;
  const terms = await termsOf(caller, order);
  await needRoom(caller, actor.name, counter);
  if (schedule === undefined) await askHook(counter.hooks, caller, terms);
  const spool = body?.length ? await writeSpool(store, body) : undefined;
  let submitted: Submitted | undefined;
  try {
    return (submitted = await store.write(async () => {
      const meanwhile = await madeBefore(caller, key, request);
      if (meanwhile) return meanwhile;
      await needRoom(caller, actor.name, counter);
      if (spool) await keepSpool(store, spool.id);
      const row = await insertJob(caller, terms, { key, request, schedule, body: spool?.id });
      const { notebook, template, destination } = terms;
      await auditJob(caller, 'submit', row, {
        version: notebook?.version,
        template,
        destination: destination?.name,
        schedule,
      });
      await counter.queue.add(row.id);
      return { job: jobOf(row), isNew: true };
    }));
  } finally {
    // After a failure the commit may yet have happened, so the spool is left to expire if it is an orphan.
    if (spool && submitted?.isNew === false) await dropSpool(store, spool.id);
  }
}
