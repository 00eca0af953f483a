import { Command, Option } from 'commander';
import { FORMAT_NAMES } from '../../layouts/index.ts';
import { DEFAULT_EXIT_LIMITS, EXIT_LIMIT_RANGES } from '../exits/limits.ts';
import { version } from '../files/installation.ts';
import { change, csvDelimiter, folder, idempotencyKey, isoTime, numberFrom, outputFormat, pair } from './arguments.ts';
import type { ApplyFlags } from './apply.ts';
import type { CheckFlags } from './check.ts';
import type { DescribeFlags } from './describe.ts';
import type { GenerateFlags } from './generate.ts';
import { count, run } from './run.ts';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fanfold ${line}`).join('\n')}`;
}

function withExits(command: Command): Command {
  const [{ exitSeconds, exitMemory }, ranges] = [DEFAULT_EXIT_LIMITS, EXIT_LIMIT_RANGES];
  return command
    .option('--exits <DIR>', 'the folder of JavaScript modules that a notebook may name as user exits', folder)
    .option('--exit-seconds <N>', 'the longest call of an exit', numberFrom(...ranges.exitSeconds, false), exitSeconds)
    .option('--exit-memory <MIB>', "the most memory for a run's exits", numberFrom(...ranges.exitMemory), exitMemory);
}

function siteFile(): Option {
  return new Option('--site <FILE>', "the site's standard title and look");
}

function fontFolder(): Option {
  return new Option('--fonts <DIR>', "a folder of fonts, for scripts that a PDF's own fonts lack").argParser(folder);
}

function withFiles(command: Command): Command {
  const withOwn = command
    .option('--file <NAME=PATH>', "read one of the notebook's files from another path; repeat for more", pair)
    .option('--strict', 'treat a warning as an error')
    .option('--home <DIR>', 'the folder of the store (default: FANFOLD_HOME, else ~/.fanfold)');
  return withExits(withOwn);
}

function withStore(command: Command): Command {
  return command
    .option('--library <LIBRARY>', 'take the notebook of that name from a library in the store')
    .option('--notebook-version <N>', 'with --library: a saved version (default: the last)', numberFrom(1, 999_999_999))
    .option('--user <NAME>', "use that user's rights and batch limits (default: the administrator local)")
    .option('--database <URL>', 'a PostgreSQL that holds the store, in place of --home (default: FANFOLD_DATABASE)')
    .option(
      '--data <DIR>',
      "the server's data folder, for stored notebooks and shared files (default: FANFOLD_DATA)",
      folder,
    );
}

function fileKeys(): Option {
  const help = "overrule what is detected in a data file, by a notebook's key such as sheet; repeat for more";
  return new Option('--set <KEY=VALUE>', help).argParser(pair);
}

function withRun(command: Command): Command {
  const withOwn = withFiles(
    command
      .option('-t, --transaction <NAME>', 'the transaction to run (default: the last)')
      .option('--narrow <CONDITION>', 'one more condition that the records must meet')
      .option('--input <NAME=VALUE>', 'give an input field its value; repeat for more', pair)
      .addOption(fileKeys())
      .option('--now <ISO-TIME>', 'fix the clock, so that the same input gives the same bytes', isoTime),
  );
  return withStore(withOwn).option(
    '--hooks <DIR>',
    "the server's hooks, whose submit is asked before a run on the store (default: FANFOLD_HOOKS)",
    folder,
  );
}

function withWriting(command: Command): Command {
  return withRun(command)
    .option('--dry-run', 'check and show what would be written, and write nothing')
    .option('--idempotency-key <KEY>', 'the same call with the same key writes only once', idempotencyKey);
}

export async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('fanfold')
    .description('Exact, paged reports from a notebook file and your data.')
    .version(version())
    .exitOverride()
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText(
      'after',
      examples(
        'describe orders.csv',
        'run orders.csv -o orders.pdf',
        'run sales.fanfold.yaml --input SINCE=2026-01-01',
        'run --help',
      ),
    );

  withWriting(program.command('run'))
    .description('run a transaction of a notebook, or list a data file')
    .argument('<notebook>', 'a notebook file, a data file, or a name with --library')
    .option(
      '--format <FORMAT>',
      `${FORMAT_NAMES.join(', ')} (default: by the extension of -o, else text; for a burst, pdf)`,
      outputFormat,
    )
    .option('-o, --output <PATH>', 'write the whole file, or leave the old one (default: standard output)')
    .option('--burst', "make the documents of the transaction's burst; -o NAME.zip and -o FOLDER/ do so too")
    .option('--formatted', 'give data formats the printed text of each value')
    .option(
      '--delimiter <SIGN>',
      'for csv: comma, semicolon, tab, pipe or one sign (default: options.csv, else comma)',
      csvDelimiter,
    )
    .option('--bom', 'start csv with a byte-order mark, by which Excel knows UTF-8')
    .option('--no-bom', 'leave it out, whatever options.csv says')
    .addOption(siteFile())
    .addOption(fontFolder())
    .option(
      '--change <RECORD.FIELD=VALUE>',
      "give a field of the report's nth record another value, for this output only; repeat for more",
      change,
    )
    .addHelpText(
      'after',
      examples(
        'run orders.csv',
        'run orders.csv --set dates=dmy --set skip=2',
        'run sales.fanfold.yaml -t BY-COUNTRY --input SINCE=2026-01-01 -o sales.pdf',
        'run sales.fanfold.yaml -o sales.xlsx',
        'run statements.fanfold.yaml -o statements.zip',
        'run sales.fanfold.yaml -o sales.csv --delimiter semicolon --bom',
        'run sales.fanfold.yaml --file INVOICE=march.csv --format json --strict',
        'run sales.fanfold.yaml --change 3.PRICE=12.50 -o sales.pdf',
        'run monthly --library sales --user ann -o monthly.pdf',
        'run cheques.fanfold.yaml --exits ./exits',
      ),
    )
    .action(run);

  withWriting(program.command('apply'))
    .description("add, update or delete records by a maintenance transaction, or write a transaction's destination")
    .argument('<notebook>', 'a notebook file, or a name with --library')
    .option('--records <FILE>', 'the records to add, or the only ones to update or delete, found by a unique key')
    .option('--all', 'in an update with --records: take the other selected records through the stages too')
    .option('--seen <DIGEST>', 'apply only if the change is still the one that a dry run showed')
    .option('--offset <N>', 'how many changes the preview passes over', numberFrom(0, 2 ** 31))
    .option('--limit <N>', 'how many it lists (default: 100)', numberFrom(0, 2 ** 31))
    .addOption(new Option('--format <FORMAT>', 'how to answer (default: text)').choices(['text', 'json']))
    .addHelpText('after', '\nThe exit status is 1 for problems, and 3 if someone else changed the records meanwhile.')
    .addHelpText(
      'after',
      examples(
        'apply prices.fanfold.yaml -t RAISE --input PERCENT=3 --dry-run',
        'apply prices.fanfold.yaml -t NEW --records new.csv --idempotency-key import-2026-03',
        'apply prices.fanfold.yaml -t EDIT --records prices.xlsx --set sheet=March --format json',
      ),
    )
    .action(async (name: string, flags: ApplyFlags) => (await import('./apply.ts')).apply(name, flags));

  withStore(withFiles(program.command('check')))
    .description('show every diagnostic, without running')
    .argument('<notebook...>', 'one or more notebook files, or names with --library')
    .option('--remember', 'write the formats of the fields in use into the notebook, to notice later changes')
    .addOption(siteFile())
    .addHelpText(
      'after',
      examples(
        'check sales.fanfold.yaml',
        'check --remember sales.fanfold.yaml',
        'check --strict reports/*.fanfold.yaml',
      ),
    )
    .action(async (names: string[], flags: CheckFlags) => (await import('./check.ts')).check(names, flags));

  withRun(program.command('count'))
    .description('say how many records the selection finds')
    .argument('<notebook>', 'a notebook file, a data file, or a name with --library')
    .addHelpText('after', examples('count sales.fanfold.yaml --input SINCE=2026-01-01'))
    .action(count);

  withStore(withFiles(program.command('generate')))
    .description("write a transaction as a TypeScript program, or its data service's client or schema")
    .argument('<notebook>', 'a notebook file, a data file, or a name with --library')
    .option('--client', "write a typed client of the transaction's data service")
    .addOption(new Option('--openapi', "write that service's OpenAPI document").conflicts('client'))
    .option('-t, --transaction <NAME>', 'the transaction to write (default: the last)')
    .option('-o, --output <PATH>', 'the file to write, such as sales.ts (default: standard output)')
    .option('--input <NAME=VALUE>', 'a value for an input that the SQL needs, to find the formats of its columns', pair)
    .option('--force', 'replace that file if it has been changed by hand')
    .addOption(fileKeys())
    .addHelpText(
      'after',
      examples(
        'generate sales.fanfold.yaml -o sales.ts',
        'generate sales.fanfold.yaml -t BY-COUNTRY',
        'generate monthly --library sales --client -o monthly.ts',
      ),
    )
    .action(async (path: string, flags: GenerateFlags) => (await import('./generate.ts')).generate(path, flags));

  program
    .command('describe')
    .description("show a data file's fields, their formats, and what was detected")
    .argument('<file>', 'a data file')
    .addOption(new Option('--format <FORMAT>', 'how to show it (default: text)').choices(['text', 'json']))
    .addOption(fileKeys())
    .addHelpText(
      'after',
      examples('describe orders.csv', 'describe orders.csv --set decimal=,', 'describe orders.csv --format json'),
    )
    .action(async (path: string, flags: DescribeFlags) => (await import('./describe.ts')).describe(path, flags));

  const files = program.command('files').description('create, show, share and delete user files');
  if (args.includes('files')) (await import('./user-files/files.ts')).addUserFileCommands(files);

  const jobs = program.command('jobs').description('submit batch jobs, wait for them and fetch their outputs');
  if (args.includes('jobs')) (await import('./jobs/jobs.ts')).addJobCommands(jobs);

  const inbox = program.command('inbox').description('list, fetch and delete what jobs have delivered to an inbox');
  if (args.includes('inbox')) (await import('./inbox.ts')).addInboxCommands(inbox);

  const schedules = program.command('schedules').description('run stored notebooks at set times');
  if (args.includes('schedules')) (await import('./schedules/schedules.ts')).addScheduleCommands(schedules);

  const serve = program.command('serve').description('serve the notebook and the HTTP API, for you or for a team');
  // The server's modules load only for it, so that a plain run starts fast.
  if (args.includes('serve')) (await import('./read-settings.ts')).addSettings(serve);
  serve
    .addHelpText(
      'after',
      '\nEach option has an environment variable, such as FANFOLD_MAX_BODY. The option goes before it.',
    )
    .addHelpText(
      'after',
      examples(
        'serve',
        'serve --port 8080 --data ./exports --exits ./exits',
        'serve --team --public-url https://reports.example.com --proxies 1',
      ),
    )
    .action(async (flags: Record<string, unknown>) => (await import('./serve.ts')).serve(flags));

  const worker = program.command('worker').description("run a server's jobs and schedules in another process");
  if (args.includes('worker'))
    (await import('./read-settings.ts')).addSettings(worker, (await import('./worker-settings.ts')).WORKER_SETTINGS);
  worker
    .addHelpText('after', '\nEach option has an environment variable, as for serve.')
    .addHelpText('after', examples('worker --database-file /run/secrets/store --job-workers 4 --health-port 4133'))
    .action(async (flags: Record<string, unknown>) => (await import('./work.ts')).work(flags));

  const admin = program.command('admin').description("look after a server's users, libraries, files and backups");
  if (args.includes('admin')) (await import('./admin/admin.ts')).addAdminCommands(admin);

  return program;
}
