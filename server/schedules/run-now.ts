import { audit } from '../audit/audit.ts';
import { type JobCounter } from '../jobs/desk.ts';
import { submitJob } from '../jobs/submit-job.ts';
import { storedVersion } from '../libraries/stored-version.ts';
import { guardRun } from '../locks/guard-run.ts';
import { type Caller } from '../rights/caller.ts';
import { scheduleNamed } from '../rights/schedule-rights.ts';
import { orderAt, ownerOf } from './order.ts';
import { recordRun, shownRuns } from './runs.ts';
import { subjectOf } from './schedule-rows.ts';
import { type Run } from './shapes.ts';

/**
 * Submits a job at once, whatever is paused or still running. With `at`, its inputs and its clock are those of that time,
 * which makes up for a run that was left out.
 */
export function runNow(caller: Caller, counter: JobCounter, schedule: string, at?: string): Promise<Run> {
  const { store } = caller;
  return store.write(async () => {
    const [row, now] = [await scheduleNamed(caller, schedule), Date.now()];
    const [owner, due] = [await ownerOf(store, row.owner), at === undefined ? now : Date.parse(at)];
    const order = await orderAt(owner, row, due);
    if (at !== undefined) {
      // A time of the user's choice is a clock that a locked notebook does not let them set.
      const { library, notebook } = row;
      guardRun(owner, (await storedVersion(owner, library, notebook, order.notebook?.version)).notebook, due);
    }
    const { job } = await submitJob(owner, counter, order);
    await audit(caller, 'schedule.run', subjectOf(row), { job: job.id, at });
    const happening = { due, manual: true, outcome: 'submitted', jobId: job.id, inputs: job.inputs } as const;
    return (await shownRuns(store, [await recordRun(store, row.id, now, happening)]))[0];
  });
}
