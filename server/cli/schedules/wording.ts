import { isError } from '../../../core/index.ts';
import { type DestinationKeys } from '../../job-templates/shapes.ts';
import { type Preview, type Run, type Schedule } from '../../schedules/shapes.ts';
import { Timetable } from '../../schedules/timetable.ts';
import { type ListFlags, printJson, printList, say } from '../admin/listing.ts';

function local(schedule: Schedule, time: string): string {
  return new Timetable(schedule).local(Date.parse(time));
}

function nextWords(schedule: Schedule): string {
  return schedule.nextAt === null ? (schedule.paused ? 'paused' : 'never') : local(schedule, schedule.nextAt);
}

function outcomeWords({ outcome, job }: Run): string {
  return job?.skipped ? 'skipped as empty' : (job?.status ?? outcome);
}

function pairs(values: Readonly<Record<string, string>> = {}): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${value}`);
}

export function destinationWords({ name = "the notebook's", to }: DestinationKeys): string {
  return to?.length ? `${name} (${to.join(', ')})` : name;
}

export function printSchedules(schedules: readonly Schedule[], flags: ListFlags): Promise<void> {
  return printList(
    schedules,
    {
      Owner: (each) => each.user,
      Name: (each) => each.name,
      Notebook: (each) => `${each.library}/${each.notebook}`,
      Cron: (each) => each.cron,
      Next: nextWords,
      Last: (each) => each.lastRun && outcomeWords(each.lastRun),
    },
    flags,
  );
}

export async function printSchedule(schedule: Schedule, { format }: ListFlags): Promise<void> {
  if (format === 'json') return printJson(schedule);
  const { name, description, library, notebook, version, missed, catchUp, destination, lastRun } = schedule;
  const inputs = Object.entries(schedule.inputs).map(([input, value]) =>
    typeof value === 'string'
      ? `${input}=${value}`
      : `${input} is ${value.relative}${value.mask ? ` as ${value.mask}` : ''}`,
  );
  const facts = {
    notebook: `${library}/${notebook}, ${version ? `version ${version}` : 'the last saved version'}`,
    transaction: schedule.transaction,
    inputs: inputs.join(', '),
    due: `${schedule.when} (${schedule.cron}, ${schedule.timeZone})`,
    template: schedule.template,
    format: schedule.format,
    destination: destination && destinationWords(destination),
    applies: schedule.apply && 'yes',
    'when empty': schedule.skipEmpty && 'skip',
    missed: missed === 'all' ? `all, up to ${catchUp}` : missed,
    overlap: schedule.overlap,
    next: nextWords(schedule),
    why: schedule.pausedWhy,
    last: lastRun && `${local(schedule, lastRun.dueAt)}, ${outcomeWords(lastRun)}`,
  };
  await say(description ? `${name}: ${description}` : name);
  for (const [what, text] of Object.entries(facts)) if (text) await say(`  ${what}: ${text}`);
}

export function printRuns(schedule: Schedule, runs: readonly Run[], flags: ListFlags): Promise<void> {
  return printList(
    runs,
    {
      Due: (run) => local(schedule, run.dueAt),
      Manual: (run) => run.manual,
      Outcome: outcomeWords,
      Job: (run) => run.jobId,
      Detail: (run) => run.message ?? run.job?.diagnostics.find(isError)?.message ?? pairs(run.inputs),
    },
    flags,
  );
}

export async function printPreview(preview: Preview, flags: ListFlags): Promise<void> {
  if (flags.format === 'json') return printJson(preview);
  await say(preview.description);
  await printList(preview.times, { Due: (time) => time.local, Inputs: (time) => pairs(time.inputs) }, flags);
}
