import { type Command, InvalidArgumentError } from 'commander';
import { type Caller } from '../../rights/caller.ts';
import { previewSchedule, previewTimes } from '../../schedules/preview.ts';
import { runNow } from '../../schedules/run-now.ts';
import { listRuns, PAGE_RUNS } from '../../schedules/runs.ts';
import { addSchedule, changeSchedule, deleteSchedule, listSchedules, showSchedule } from '../../schedules/schedules.ts';
import {
  instantSchema,
  MOST_PREVIEWED,
  newScheduleSchema,
  type Preview,
  type Schedule,
  scheduleChangeSchema,
} from '../../schedules/shapes.ts';
import { listFormat, type ListFlags, printJson, say } from '../admin/listing.ts';
import { checkedFlags } from '../admin/profile-flags.ts';
import { numberFrom, WrongCall } from '../arguments.ts';
import { withDesk } from '../jobs/with-desk.ts';
import { asUser, withUser } from '../user-files/with-user.ts';
import { addClearFlag, addDefinitionFlags, addTimeFlags, changeOf, type DefinitionFlags } from './definition-flags.ts';
import { printPreview, printRuns, printSchedule, printSchedules } from './wording.ts';

type Flags = DefinitionFlags & ListFlags;

const EXAMPLES = `
A schedule fires while a server or a worker runs on its store. An administrator names another's as OWNER/NAME.

Examples:
  fanfold schedules add monthly --notebook team/sales --cron '0 6 1 * *' --time-zone Europe/Berlin \\
    --relative 'FROM=start of last month' --relative 'TO=end of last month' --output-format pdf --destination INBOX
  fanfold schedules preview monthly
  fanfold schedules change monthly --skip-empty --missed all
  fanfold schedules runs monthly`;

function instant(text: string): string {
  const { error } = instantSchema.safeParse(text);
  if (error) throw new InvalidArgumentError(`${error.issues[0].message}.`);
  return text;
}

function ownZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** A stored schedule, what the flags say, or the one with the other. */
async function preview(
  name: string | undefined,
  flags: Flags & { count?: number; from?: string },
  command: Command,
): Promise<Preview> {
  const request = (stored?: Schedule): Parameters<typeof previewTimes>[0] => {
    const { cron, timeZone = ownZone(), ...rest } = { ...stored, ...changeOf(flags, stored) };
    if (cron === undefined) throw new WrongCall('Name a schedule, or give --cron.');
    return { ...rest, cron, timeZone, count: flags.count, from: flags.from };
  };
  if (name === undefined && !flags.notebook) return previewTimes(request());
  return withUser(command, async (caller) =>
    previewSchedule(caller, request(name === undefined ? undefined : await showSchedule(caller, name))),
  );
}

function addDefiningCommands(schedules: Command): void {
  /** A command that ends by showing the schedule. */
  const showing = (
    command: Command,
    work: (caller: Caller, name: string, flags: Flags) => Promise<Schedule>,
  ): Command =>
    command.addOption(listFormat()).action(async (name: string, flags: Flags) => {
      await printSchedule(await withUser(command, (caller) => work(caller, name, flags)), flags);
    });
  showing(schedules.command('show <name>').description('show a schedule'), (caller, name) =>
    showSchedule(caller, name),
  );
  const add = schedules.command('add <name>').description('add a schedule');
  showing(addDefinitionFlags(add).option('--paused', 'do not let it fire yet'), (caller, name, flags) => {
    const { notebook, cron, timeZone = ownZone() } = flags;
    if (!notebook || cron === undefined) throw new WrongCall('A schedule needs --notebook and --cron.');
    return addSchedule(
      caller,
      checkedFlags(newScheduleSchema, { ...changeOf(flags), ...notebook, name, cron, timeZone }),
    );
  });
  const change = schedules.command('change <name>').description('change a schedule; what no flag names stays');
  showing(addClearFlag(addDefinitionFlags(change)).option('--name <NAME>', 'a new name'), (caller, name, flags) =>
    caller.store.write(async () => {
      const wanted = checkedFlags(scheduleChangeSchema, changeOf(flags, await showSchedule(caller, name)));
      if (!Object.keys(wanted).length) throw new WrongCall('Say what to change. See --help.');
      return changeSchedule(caller, name, wanted);
    }),
  );
  showing(schedules.command('pause <name>').description('stop a schedule from firing'), (caller, name) =>
    changeSchedule(caller, name, { paused: true }),
  );
  showing(schedules.command('resume <name>').description('let it fire again, from now on'), (caller, name) =>
    changeSchedule(caller, name, { paused: false }),
  );
  schedules
    .command('delete <name>')
    .description('delete a schedule and its past runs; its jobs stay')
    .action(async (typed: string, _: unknown, command: Command) => {
      const { name } = await withUser(command, (caller) => deleteSchedule(caller, typed));
      await say(`Deleted the schedule ${name}.`);
    });
}

export function addScheduleCommands(schedules: Command): void {
  asUser(schedules).addHelpText('after', EXAMPLES);
  schedules
    .command('list')
    .description('list the schedules')
    .option('--all', "every user's, for an administrator")
    .addOption(listFormat())
    .action(async (flags: ListFlags & { all?: boolean }, command: Command) =>
      printSchedules(await withUser(command, (caller) => listSchedules(caller, { all: flags.all })), flags),
    );
  addDefiningCommands(schedules);
  addTimeFlags(schedules.command('preview [name]'))
    .description("show the next times, with the inputs' values")
    .option('--count <N>', 'how many (default: 5)', numberFrom(1, MOST_PREVIEWED))
    .option('--from <TIME>', 'those after this time, such as 2027-03-27T00:00:00Z (default: now)', instant)
    .addOption(listFormat())
    .action(async (name: string | undefined, flags: Flags, command: Command) =>
      printPreview(await preview(name, flags, command), flags),
    );
  schedules
    .command('run <name>')
    .description("submit a schedule's job now")
    .option('--at <TIME>', 'reckon the inputs from this time, such as 2026-12-01T06:00:00+01:00', instant)
    .addOption(listFormat())
    .action(async (name: string, { at, format }: ListFlags & { at?: string }, command: Command) => {
      const run = await withDesk(command, (caller, desk) => runNow(caller, desk, name, at));
      await (format === 'json' ? printJson(run) : say(`Submitted the job ${run.jobId}.`));
    });
  schedules
    .command('runs <name>')
    .description('list its past runs, the newest first')
    .option('--limit <N>', `how many (default: ${PAGE_RUNS.usual})`, numberFrom(1, PAGE_RUNS.most))
    .addOption(listFormat())
    .action((name: string, flags: ListFlags & { limit?: number }, command: Command) =>
      withUser(command, async (caller) =>
        printRuns(await showSchedule(caller, name), (await listRuns(caller, name, flags)).runs, flags),
      ),
    );
}
