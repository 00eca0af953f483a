import { error } from '../../core/index.ts';
import { timestamp } from '../store/store.ts';
import { type JobDesk } from './desk.ts';
import { failAttempt, reportFailure } from './fail-job.ts';
import { type JobRow } from './job-rows.ts';
import { hasDied } from './process-name.ts';
import { jobNamed } from './transitions.ts';

const LOST = {
  diagnostics: [error('worker-lost', 'The process that ran the job ended, or fell silent.')],
  isPassing: true,
};

/** Since when each process has had the store without a break. */
const watching = new WeakMap<JobDesk, { since: number; last: number }>();

/** While the store was away, or this process was asleep, nobody could show a sign of life. */
function hasWatched(desk: JobDesk, ms: number): boolean {
  const now = Date.now();
  const { since, last } = watching.get(desk) ?? { since: now, last: now };
  const watch = { since: now - last > Math.max(ms, 5000) ? now : since, last: now };
  watching.set(desk, watch);
  return now - watch.since >= Math.min(ms, 3000);
}

/** Queues the jobs whose process has gone again. It counts as a try, so one that kills its process fails in the end. */
export async function recoverJobs(desk: JobDesk, only?: string): Promise<void> {
  const [{ store }, silence] = [desk, 1000 * desk.settings.jobSilence];
  const running = store.db.selectFrom('jobs').select(['id', 'runner', 'seen_at']).where('status', '=', 'running');
  const rows = await running.execute().catch((thrown) => {
    watching.delete(desk);
    throw thrown;
  });
  const isSure = hasWatched(desk, silence);
  const isLost = ({ runner, seen_at: seen }: Pick<JobRow, 'runner' | 'seen_at'>): boolean =>
    (isSure && (seen ?? '') < timestamp(Date.now() - silence)) ||
    (store.engine.name === 'sqlite' && runner !== null && hasDied(runner));
  for (const { id } of rows.filter((row) => isLost(row) && (only ?? row.id) === row.id)) {
    const settled = await store.write(async () => {
      const row = await jobNamed(store, id);
      // The first loss is most likely a restart's, which the job should not wait for.
      return row?.status === 'running' && isLost(row) ? failAttempt(desk, row, LOST, row.tries > 2) : undefined;
    });
    if (settled) await reportFailure(desk, settled, LOST);
  }
}
