import { attempt } from '../controls/local-files.ts';
import { type MenuItem } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { api, path, withQuery } from '../team/api.ts';
import { confirmDialog } from '../team/form-dialog.ts';
import { me } from '../team/me.ts';
import { type Schedule, type ScheduleRun } from './shapes.ts';
import { jobPage, schedulePage } from './words.ts';

/** With `at`, the relative inputs are reckoned from then. */
export function runNow({ id, name }: Schedule, at?: string): Promise<void> {
  return attempt(`run ${name}`, async () => {
    const { jobId, message } = await api.post<ScheduleRun>(path`schedules/${id}/run`, undefined, { query: { at } });
    if (!jobId) throw new Error(message);
    toast(`Started ${name}.`, { label: 'Show the job', act: () => (location.hash = jobPage(jobId)) });
  });
}

export function scheduleActions(
  schedule: Schedule,
  changed: () => unknown,
  deleted = changed,
): Record<'run' | 'pause' | 'edit' | 'copy' | 'jobs' | 'remove', MenuItem> {
  const { id, name, paused } = schedule;
  const address = path`schedules/${id}`;
  const pause = (): Promise<unknown> =>
    attempt(`${paused ? 'resume' : 'pause'} ${name}`, () => api.patch(address, { paused: !paused })).then(changed);
  const remove = async (): Promise<unknown> =>
    (await confirmDialog(
      `Delete the schedule ${name}`,
      'It will not run again. The jobs that it has started stay.',
      'Delete',
      () => api.delete(address),
    )) && deleted();
  const go = (hash: string) => (): string => (location.hash = hash);
  const list = schedule.user === me()?.user.name ? '#/jobs/runs' : '#/admin/jobs';
  return {
    run: { label: 'Run now', act: () => runNow(schedule).then(changed) },
    pause: { label: paused ? 'Resume' : 'Pause', act: pause },
    edit: { label: 'Change', act: go(schedulePage(id, 'edit')) },
    copy: { label: 'Make a copy', act: go(withQuery(schedulePage('new'), { like: id })) },
    jobs: { label: 'Show its jobs', act: go(withQuery(list, { schedule: id })) },
    remove: { label: 'Delete…', act: remove },
  };
}
