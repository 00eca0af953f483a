import { setTimeout as sleep } from 'node:timers/promises';
import { fault } from '../../../core/index.ts';
import { type JobDesk } from '../../jobs/desk.ts';
import { hasEnded } from '../../jobs/job-rows.ts';
import { JobRunner } from '../../jobs/job-runner.ts';
import { showJob } from '../../jobs/read-jobs.ts';
import { recoverJobs } from '../../jobs/recover-jobs.ts';
import { type Job } from '../../jobs/shapes.ts';
import { type Caller } from '../../rights/caller.ts';
import { type Store, timestamp } from '../../store/store.ts';
import { clearProgress, showProgress } from '../terminal.ts';

const POLL_MS = 200;
/** A free worker would have taken a job by then. */
const PATIENCE_MS = { sqlite: 1500, postgresql: 4000 };
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export interface WaitFlags {
  /** Without first giving a server the chance. */
  readonly here?: boolean;
  readonly timeout?: number;
}

/** Whether some process is at work on the store's jobs, and will come to this one. */
async function isServed({ db }: Store, since: number): Promise<boolean> {
  const recent = timestamp(since);
  const active = db.selectFrom('jobs').select('id').limit(1);
  if (await active.where('status', '=', 'running').where('seen_at', '>', recent).executeTakeFirst()) return true;
  // Short jobs are seldom caught running.
  const last = db.selectFrom('jobs').select('started_at').where('status', '=', 'done').orderBy('number', 'desc');
  return ((await last.limit(1).executeTakeFirst())?.started_at ?? '') > recent;
}

function draw({ status, progress }: Job): void {
  const { stage = 'starting', subject = '', done, total, share = total ? (done ?? 0) / total : 0 } = progress ?? {};
  const step = stage === 'reading' || stage === 'writing' ? stage : 'running';
  showProgress({ step, share, subject: status === 'queued' ? 'in a while' : subject || stage });
}

/** Gives the job once it has ended. If no process takes it up, this one runs it, and hands it back when interrupted. */
export async function awaitJob(caller: Caller, desk: JobDesk, id: string, { here, timeout }: WaitFlags): Promise<Job> {
  const [{ store }, runner, began] = [desk, new JobRunner(desk), Date.now()];
  const patience = PATIENCE_MS[store.engine.name];
  const isLeft = async ({ dueAt }: Job): Promise<boolean> => {
    if (dueAt === undefined || dueAt > timestamp(Date.now() - (here ? 0 : patience))) return false;
    return here === true || !(await isServed(store, Date.now() - patience));
  };
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  for (const signal of SIGNALS) process.once(signal, interrupt);
  let running: Promise<unknown> | undefined;
  try {
    for (;;) {
      const job = await showJob(caller, id);
      if (hasEnded(job)) return job;
      if (interruption.signal.aborted)
        throw fault('interrupted', `The job ${id} has not ended, and stays in the store.`);
      if (timeout !== undefined && Date.now() - began > 1000 * timeout)
        throw fault('timeout', `The job ${id} has not ended within ${timeout} s, and stays in the store.`);
      draw(job);
      if (job.status === 'running') await recoverJobs(desk, id);
      else if (!running && (await isLeft(job))) running = runner.run(id).finally(() => (running = undefined));
      await Promise.race([sleep(POLL_MS), ...(running ? [running] : [])]);
    }
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    await runner.stop();
    clearProgress();
  }
}
