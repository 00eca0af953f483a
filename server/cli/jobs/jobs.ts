import { type Command, Option } from 'commander';
import { FORMAT_NAMES } from '../../../layouts/index.ts';
import { cancelJob, deleteJob, retryJob } from '../../jobs/manage-jobs.ts';
import { type JobFilter, listJobs, PAGE_JOBS, showJob } from '../../jobs/read-jobs.ts';
import { type Job } from '../../jobs/shapes.ts';
import { JOB_STATUSES } from '../../store/tables/jobs.ts';
import { type ListFlags, listFormat, printJson, printList, say } from '../admin/listing.ts';
import { many } from '../admin/profile-flags.ts';
import { change, csvDelimiter, idempotencyKey, isoTime, numberFrom, outputFormat, pair } from '../arguments.ts';
import { addDeliveriesCommand } from '../deliveries.ts';
import { print } from '../print.ts';
import { printDiagnostics } from '../terminal.ts';
import { asUser, withUser } from '../user-files/with-user.ts';
import { jobText, statusOf, subjectOf } from './job-text.ts';
import { finish, submit } from './submit.ts';
import { withDesk } from './with-desk.ts';
import { writeOutput } from './write-output.ts';

const EXAMPLES = `
Examples:
  fanfold jobs submit monthly --library sales --format pdf --destination INBOX --user clerk
  fanfold jobs submit sales.fanfold.yaml --input SINCE=2026-01-01 --wait -o sales.pdf
  fanfold jobs list --all --status failed
  fanfold jobs output ID -o statements/`;

const OUTPUT = [
  '-o, --output <PATH>',
  'a file, FOLDER/ for each document by its name, or - for standard output',
] as const;

function withWaiting(command: Command): Command {
  return command
    .option(...OUTPUT)
    .option('--timeout <SECONDS>', 'stop waiting after that long', numberFrom(0, 31_536_000, false))
    .option('--here', 'run it in this process at once, which otherwise happens if no server takes it')
    .optionsGroup('For a job that runs here, as for serve and by the same variables:')
    .option('--data <DIR>', "the server's data folder")
    .option('--site <FILE>', "the site's standard title and look")
    .option('--fonts <DIR>', 'a folder of fonts')
    .option('--exits <DIR>', 'the folder of user exits')
    .option('--hooks <DIR>', 'the folder of hooks');
}

function addSubmit(jobs: Command): void {
  const command = jobs
    .command('submit')
    .description('queue a job, and print its id')
    .argument('<notebook>', 'a notebook file or a data file, which go into the store, or a name with --library')
    .option('--library <LIBRARY>', 'take the notebook of that name from a library in the store')
    .option('--notebook-version <N>', 'with --library: a saved version (default: the last)', numberFrom(1, 999_999_999))
    .option('-t, --transaction <NAME>', 'the transaction to run (default: the last)')
    .option('--input <NAME=VALUE>', 'give an input field its value; repeat for more', pair)
    .option('--file <NAME=PATH>', "take one of the notebook's files from another path; repeat for more", pair)
    .option('--set <KEY=VALUE>', 'overrule what is detected in a data file; repeat for more', pair)
    .option('--narrow <CONDITION>', 'one more condition that the records must meet')
    .option('--change <RECORD.FIELD=VALUE>', 'give a field another value, for this output only', change)
    .option('--now <ISO-TIME>', 'fix the clock (default: the time of submission)', isoTime)
    .option('--strict', 'treat a warning as an error')
    .option(
      '--format <FORMAT>',
      `${FORMAT_NAMES.join(', ')} (default: by -o, else the template's, else text)`,
      outputFormat,
    )
    .option('--formatted', 'give data formats the printed text of each value')
    .option('--delimiter <SIGN>', 'for csv: comma, semicolon, tab, pipe or one sign', csvDelimiter)
    .option('--bom', 'start csv with a byte-order mark')
    .option('--no-bom', 'leave it out')
    .option('--template <NAME>', 'a job template, for the format, the destination and limits')
    .option('--destination <NAME>', 'deliver it there, whatever the template and the notebook say')
    .option('--to <ADDRESSES>', 'its recipients, with commas between them; repeat for more', many)
    .option('--subject <TEXT>', 'its subject')
    .option('--skip-empty', 'make and send nothing if there are no records')
    .option('--apply', 'apply the transaction, as fanfold apply does')
    .option('--records <FILE>', 'with --apply: the records to add, update or delete')
    .option('--all', 'with --apply and --records: take the other selected records through the stages too')
    .option('--seen <DIGEST>', 'with --apply: only if the change is still the one that a dry run showed')
    .option('--dry-run', 'change no records')
    .option('--idempotency-key <KEY>', 'the same call with the same key gives the same job', idempotencyKey)
    .option('--wait', 'wait for its end, as each of the next three options does too');
  withWaiting(command).action(submit);
}

function addReading(jobs: Command): void {
  jobs
    .command('list')
    .description("list the user's jobs, the newest first")
    .option('--all', "for an administrator: everybody's")
    .addOption(new Option('--status <STATUS>', 'only those').choices(JOB_STATUSES))
    .option('--library <LIBRARY>', "only those of that library's notebooks")
    .option('--notebook <NAME>', 'only those of that notebook')
    .option('--limit <N>', `how many (default: ${PAGE_JOBS.usual})`, numberFrom(1, 100_000))
    .addOption(listFormat())
    .action((flags: JobFilter & ListFlags, command: Command) =>
      withUser(command, async (caller) => {
        const columns = {
          Job: ({ id }: Job) => id,
          Status: statusOf,
          User: ({ user }: Job) => user,
          Notebook: subjectOf,
          Transaction: ({ transaction }: Job) => transaction,
          Submitted: ({ submittedAt }: Job) => submittedAt,
          Records: ({ records }: Job) => records,
        };
        const { jobs: found, next } = await listJobs(caller, flags);
        await printList(found, columns, flags);
        if (next !== undefined) process.stderr.write('There are older ones. Raise --limit to see them.\n');
      }),
    );
  jobs
    .command('show')
    .description('show how a job stands, with its diagnostics')
    .argument('<id>')
    .addOption(listFormat())
    .action((id: string, { format }: ListFlags, command: Command) =>
      withUser(command, async (caller) => {
        const job = await showJob(caller, id);
        if (format === 'json') return printJson(job);
        await print(jobText(job));
        printDiagnostics(job.diagnostics);
      }),
    );
  jobs
    .command('output')
    .description("write a job's output")
    .argument('<id>')
    .option(...OUTPUT)
    .option('--document <N>', 'only that document of a burst')
    .action((id: string, _: unknown, command: Command) =>
      withUser(command, (caller) => writeOutput(caller, id, command.optsWithGlobals())),
    );
  withWaiting(
    jobs.command('wait').description("wait for a job's end; the exit status is 0 if it is done").argument('<id>'),
  ).action((id: string, _: unknown, command: Command) =>
    withDesk(command, (caller, desk) => finish(caller, desk, id, command.optsWithGlobals())),
  );
}

function addManaging(jobs: Command): void {
  const acts = [
    ['cancel', 'cancel a job that waits or runs', 'Cancelled', cancelJob],
    ['retry', 'queue a failed or cancelled job again', 'Queued', retryJob],
    ['delete', 'delete a job that has ended, with its output', 'Deleted', deleteJob],
  ] as const;
  for (const [name, description, done, act] of acts)
    jobs
      .command(name)
      .description(description)
      .argument('<id>')
      .action(async (id: string, _: unknown, command: Command) => {
        await withDesk<unknown>(command, (caller, desk) => act(caller, id, desk));
        await say(`${done} the job ${id}.`);
      });
}

export function addJobCommands(jobs: Command): void {
  asUser(jobs).addHelpText('after', EXAMPLES);
  for (const add of [addSubmit, addReading, addDeliveriesCommand, addManaging]) add(jobs);
}
