import { counted, receiptText } from '../../../core/index.ts';
import { type Job } from '../../jobs/shapes.ts';
import { oneLine } from '../terminal.ts';

export function subjectOf({ library, notebook }: Job): string {
  return notebook === undefined ? '(posted)' : `${library}/${notebook}`;
}

export function statusOf({ status, skipped, progress, attempts }: Job): string {
  if (progress) return `running (${progress.stage})`;
  if (status === 'queued' && attempts) return 'queued again';
  return skipped ? 'done (skipped)' : status;
}

/** A line for each thing that is known of a job. */
export function jobText(job: Job): string {
  const { output, receipt, records } = job;
  const file =
    output && `${output.fileName}, ${counted(output.size, 'byte')}, ${counted(output.documents, 'document')}`;
  const facts = {
    Job: job.id,
    Status: statusOf(job),
    User: job.user,
    Notebook: subjectOf(job),
    Version: job.version,
    Transaction: job.transaction,
    Inputs:
      Object.entries(job.inputs)
        .map(([name, value]) => `${name}=${value}`)
        .join(', ') || undefined,
    Format: job.format,
    Template: job.template,
    Destination: job.destination,
    Schedule: job.schedule,
    Attempts: job.attempts,
    Submitted: job.submittedAt,
    Due: job.dueAt,
    Started: job.startedAt,
    Ended: job.endedAt,
    Records: records,
    Changed: receipt && receiptText(receipt),
    Output: file,
    [job.expired ? 'Expired' : 'Expires']: job.expiresAt,
  };
  return Object.entries(facts)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name.padEnd(13)}${oneLine(String(value))}\n`))
    .join('');
}
