import { FanfoldError } from '../../core/index.ts';
import { log } from '../operation/log.ts';
import { type Caller } from '../rights/caller.ts';
import { recordRun } from '../runs/record-run.ts';
import { dropSpool, keepSpool } from '../spools/spools.ts';
import { type Attempt, Superseded } from './attempt.ts';
import { failAttempt, reportFailure } from './fail-job.ts';
import { faultOf } from './faults.ts';
import { type JobRow, resultIn, termsIn } from './job-rows.ts';
import { type MadeOutput, makeOutput, type Workshop } from './make-output.ts';
import { ownerOf } from './owner.ts';
import { sendOutput } from './send-output.ts';
import { askHook } from './submit-job.ts';
import { endJob, keepResult, queueAgain } from './transitions.ts';

/** The process is ending, which is no fault of the job's. */
export class Stopping extends Error {}

/** The one write that gives a job its output. It ends the job too, unless there is something to deliver. */
async function publish(attempt: Attempt, owner: Caller, { result, spool }: MadeOutput): Promise<void> {
  const { desk } = attempt;
  const { notebook: stored, choices, apply } = termsIn(attempt.row);
  const { transaction, receipt, dispatch } = result;
  const work = async (row: JobRow): Promise<JobRow> => {
    // An earlier try of this write was committed, though its answer was lost.
    if (row.result !== null) return row;
    if (spool) await keepSpool(desk.store, spool.id);
    const ending = { outcome: 'done', transaction, written: receipt && { outcome: 'done' as const, receipt } } as const;
    await recordRun(owner, { stored, choices, act: apply ? 'apply' : undefined }, ending, { job: row.id });
    const made = await keepResult(desk.store, row, spool?.id ?? null, result);
    return dispatch ? made : endJob(desk, made, 'done');
  };
  desk.metrics.runs.inc({ mode: 'batch', format: apply ? 'apply' : choices.format, outcome: 'done' });
  await attempt.write(work).catch(async (thrown) => {
    if (spool && thrown instanceof Superseded) await dropUnused(attempt, spool.id);
    throw thrown;
  });
}

/** A write that seemed to fail may have been committed, and then the spool is the job's. */
async function dropUnused({ desk: { store }, row }: Attempt, id: string): Promise<void> {
  const job = await store.db.selectFrom('jobs').select('output').where('id', '=', row.id).executeTakeFirst();
  if (job?.output !== id) await dropSpool(store, id);
}

async function carryOut(attempt: Attempt, workshop: Workshop): Promise<void> {
  const { desk } = attempt;
  if (!resultIn(attempt.row)) {
    const owner = await ownerOf(desk.store, attempt.row);
    if (attempt.row.schedule !== null) await askHook(desk.hooks, owner, termsIn(attempt.row));
    await publish(attempt, owner, await makeOutput(attempt, owner, workshop));
  }
  if (attempt.row.status === 'done') return;
  await sendOutput(attempt);
  await attempt.write((row) => endJob(desk, row, 'done'));
}

async function settle(attempt: Attempt, thrown: unknown): Promise<void> {
  const { desk } = attempt;
  if (thrown instanceof Superseded) throw thrown;
  if (thrown instanceof Stopping) {
    await attempt.write((row) => queueAgain(desk, row, { tries: row.tries - 1 }));
    return log.info({ job: attempt.row.id }, 'job handed back');
  }
  const fault = faultOf(thrown);
  if (!(thrown instanceof FanfoldError) && fault.stack)
    log.error({ err: thrown, job: attempt.row.id }, 'attempt failed');
  await reportFailure(desk, await attempt.write((row) => failAttempt(desk, row, fault)), fault);
}

/** Never throws. If not even its failure can be stored, the job falls silent, and a tick takes it up. */
export async function runAttempt(attempt: Attempt, workshop: Workshop): Promise<void> {
  const [{ metrics }, { id: job, owner: user, due_at: due }, began] = [attempt.desk, attempt.row, Date.now()];
  if (due !== null) metrics.jobWaits.observe(Math.max(0, began - Date.parse(due)) / 1000);
  try {
    await carryOut(attempt, workshop);
    metrics.jobs.inc({ outcome: 'done' });
    log.info({ job, user, attempt: attempt.row.attempt, ms: Date.now() - began }, 'job done');
  } catch (thrown) {
    await settle(attempt, attempt.signal.aborted ? attempt.signal.reason : thrown).catch((err) => {
      if (err instanceof Superseded) metrics.jobs.inc({ outcome: 'superseded' });
      else log.error({ err, job }, 'attempt not settled');
    });
  } finally {
    metrics.jobSeconds.observe((Date.now() - began) / 1000);
    await attempt.close();
  }
}
