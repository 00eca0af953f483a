import { toast } from '../controls/toast.ts';
import { api, path } from '../team/api.ts';
import { isAttended } from './attention.ts';
import { type Job } from './shapes.ts';
import { askUnread } from './unread.ts';
import { isActive, jobPage } from './words.ts';

const FIRST_MS = 2000;
const LONGEST_MS = 15_000;

/** Says that a job has started and, wherever its user has gone on to, that it has ended. */
export async function followJob(started: Job, title: string): Promise<void> {
  const page = jobPage(started.id);
  const show = { label: 'Show the job', act: () => (location.hash = page) };
  toast('The job is on the server. You can close this page.', show);
  let job: Job | undefined = started;
  for (let pause = FIRST_MS; isActive(job); pause = Math.min(LONGEST_MS, pause * 1.3)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    // Those screens show it themselves.
    if (location.hash.startsWith('#/jobs/runs')) return;
    if (isAttended()) job = await api.get<Job>(path`jobs/${started.id}`, { quietly: true }).catch(() => undefined);
  }
  if (!job || job.status === 'cancelled') return;
  toast(
    `The job ${title} ${job.status === 'failed' ? 'has failed' : job.skipped ? 'found no records' : 'is done'}.`,
    show,
  );
  await askUnread();
}
