import { counted, warning } from '../../core/index.ts';
import { mainFault } from '../operation/error-log.ts';
import { noteFailure } from '../operation/failures.ts';
import { log } from '../operation/log.ts';
import { type JobDesk } from './desk.ts';
import { backoffSeconds, type JobFault } from './faults.ts';
import { faultsIn, type JobRow, termsIn } from './job-rows.ts';
import { auditJob, authorOf, endJob, queueAgain } from './transitions.ts';

/** Queues a job again if its fault may pass and it has tries left, and else ends it. Call it in a write. */
export async function failAttempt(desk: JobDesk, row: JobRow, fault: JobFault, wait = true): Promise<JobRow> {
  const [{ store, settings }, { diagnostics, isPassing }] = [desk, fault];
  const attempts = Math.min(settings.jobAttempts, termsIn(row).attempts ?? Infinity);
  if (isPassing && row.tries < attempts) {
    const seconds = wait ? backoffSeconds(settings.jobBackoff, row.tries, fault) : 0;
    return queueAgain(desk, row, { seconds, diagnostics });
  }
  const spent = isPassing
    ? [warning('no-more-attempts', `The job was given up after ${counted(row.tries, 'attempt')}.`)]
    : [];
  await auditJob(authorOf(store, row), 'fail', row, { code: mainFault(diagnostics).code, attempts: row.attempt });
  return endJob(desk, row, 'failed', [...diagnostics, ...spent]);
}

/** Tells the log, the metrics, the error log and the error hook, after that write. */
export async function reportFailure(desk: JobDesk, row: JobRow, { diagnostics, stack }: JobFault): Promise<void> {
  const [{ notebook }, isFinal] = [termsIn(row), row.status === 'failed'];
  const about = { job: row.id, user: row.owner, attempt: row.attempt, code: mainFault(diagnostics).code };
  desk.metrics.jobs.inc({ outcome: isFinal ? 'failed' : 'retried' });
  log.info(about, isFinal ? 'job failed' : 'job will be retried');
  if (!isFinal) return;
  const failure = { user: row.owner, library: notebook?.library, notebook: notebook?.name, requestId: row.id };
  const advice = await noteFailure(desk, { ...failure, source: 'job', diagnostics, stack });
  if (!advice) return;
  await desk.store.db
    .updateTable('jobs')
    .set({ diagnostics: JSON.stringify([...faultsIn(row), warning('site-advice', advice)]) })
    .where((job) => job.and({ id: row.id, attempt: row.attempt, status: 'failed' }))
    .execute();
}
