import { attempt } from '../controls/local-files.ts';
import { type MenuItem } from '../controls/menu.ts';
import { api, path } from '../team/api.ts';
import { confirmDialog } from '../team/form-dialog.ts';
import { fetchFile } from './fetch-file.ts';
import { type Job } from './shapes.ts';
import { isActive, jobTitle } from './words.ts';

export async function downloadOutput({ id, output }: Job): Promise<void> {
  if (output) await fetchFile(path`jobs/${id}/output`, output);
}

/** `changed` is also called after a refusal, which means that the job has moved on. */
export function jobActions(
  job: Job,
  changed: () => unknown,
  deleted = changed,
): Record<'download' | 'cancel' | 'retry' | 'remove', MenuItem> {
  const { id, status, output } = job;
  const ask = (verb: string) => (): Promise<unknown> =>
    attempt(`${verb} the job`, () => api.post(path`jobs/${id}/${verb}`)).then(changed);
  const text = 'Its output and the record of its deliveries go for good. What it has delivered stays where it is.';
  const remove = async (): Promise<unknown> =>
    (await confirmDialog(`Delete this run of ${jobTitle(job)}`, text, 'Delete', () => api.delete(path`jobs/${id}`))) &&
    deleted();
  return {
    download: { label: 'Download', disabled: !output, act: () => downloadOutput(job) },
    cancel: { label: 'Cancel the job', disabled: !isActive(job), act: ask('cancel') },
    retry: {
      label: output && status !== 'done' ? 'Send what is missing' : 'Try again',
      disabled: status !== 'failed' && status !== 'cancelled',
      act: ask('retry'),
    },
    remove: { label: 'Delete…', disabled: isActive(job), act: remove },
  };
}
