import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { dropSpool } from '../spools/spools.ts';
import { type JobCounter } from './desk.ts';
import { hasEnded, hasExpired, jobOf, type JobRow, mayHaveChanged, termsIn } from './job-rows.ts';
import { type Job } from './shapes.ts';
import { needRoom } from './submit-job.ts';
import { entryOf, needReach } from './terms.ts';
import { auditJob, changeJob, endJob, queueAgain } from './transitions.ts';

const STATES = {
  queued: 'is waiting',
  running: 'is running',
  done: 'is done',
  failed: 'has failed',
  cancelled: 'has been cancelled',
};

function wrongStatus({ status }: JobRow, rest: string): Error {
  return refused('conflict', 'wrong-status', `The job ${STATES[status]}, so ${rest}.`);
}

/** It holds at once. A running attempt learns of it within a second or two, and can store nothing meanwhile. */
export function cancelJob(caller: Caller, id: string, { settings }: JobCounter): Promise<Job> {
  const { store, rights } = caller;
  return store.write(async () => {
    const row = await rights.jobs.job(id);
    if (row.status === 'cancelled') return jobOf(row);
    if (hasEnded(row)) throw wrongStatus(row, 'there is nothing to cancel');
    if (mayHaveChanged(row) && row.status === 'running')
      throw refused('conflict', 'too-late', 'The job has begun to change records, so it cannot be cancelled.');
    await auditJob(caller, 'cancel', row);
    return jobOf(await endJob({ store, settings }, row, 'cancelled'));
  });
}

/** Runs it again on the same terms. One that has its output only delivers what is missing. */
export function retryJob(caller: Caller, id: string, counter: JobCounter): Promise<Job> {
  const { store, actor, rights } = caller;
  return store.write(async () => {
    let row = await rights.jobs.job(id);
    const terms = termsIn(row);
    if (row.status !== 'failed' && row.status !== 'cancelled') throw wrongStatus(row, 'it cannot be retried');
    if (hasExpired(row)) throw refused('gone', 'expired', `The job expired at ${row.expires_at}. Submit it again.`);
    await needRoom(caller, row.owner, counter);
    if (actor.name === row.owner && rights.hasScope('run')) {
      needReach(caller, terms);
      // The token that it came with may be why it failed.
      row = await changeJob(store, row, { terms: JSON.stringify({ ...terms, entry: entryOf(caller) }) });
    }
    await auditJob(caller, 'retry', row);
    return jobOf(await queueAgain({ ...counter, store }, row, { tries: 0 }));
  });
}

export function deleteJob(caller: Caller, id: string): Promise<void> {
  const { store, rights } = caller;
  return store.write(async () => {
    const row = await rights.jobs.job(id);
    if (!hasEnded(row)) throw wrongStatus(row, 'cancel it first');
    for (const spool of [row.body, row.output]) if (spool !== null) await dropSpool(store, spool);
    await store.db.deleteFrom('jobs').where('id', '=', id).execute();
    await auditJob(caller, 'delete', row);
  });
}
