import { type Command, Option } from 'commander';
import { counted } from '../../../core/index.ts';
import { type LogPage, PAGE_SIZE, type Paging } from '../../audit/log-filter.ts';
import { readRetention, type Retention, setRetention } from '../../audit/retention.ts';
import { auditCsv, type AuditEntry, type AuditFilter, listAudit, purgeAudit } from '../../audit/trail.ts';
import {
  deleteErrors,
  ERROR_SOURCES,
  type ErrorEntry,
  type ErrorFilter,
  errorNumbered,
  errorsCsv,
  listErrors,
} from '../../operation/error-log.ts';
import { type Caller } from '../../rights/caller.ts';
import { numberFrom, WrongCall } from '../arguments.ts';
import { print } from '../print.ts';
import { type ListFlags, listFormat, printJson, printList, say } from './listing.ts';
import { withCaller } from './with-caller.ts';

const entryNumber = numberFrom(1, Number.MAX_SAFE_INTEGER - 1);

function withFilters(command: Command, patterns: Readonly<Record<string, string>>): Command {
  command
    .option('--since <TIME>', 'from this ISO day or time, in UTC unless it has a zone')
    .option('--until <TIME>', 'up to and including it');
  for (const [name, example] of Object.entries({ user: 'ann', ...patterns }))
    command.option(`--${name} <PATTERN>`, `such as ${example}; * stands for any text`);
  return command.option('--search <TEXT>', 'found anywhere in the entry');
}

interface Log<Filter, Entry> {
  readonly filters: (command: Command) => Command;
  readonly list: (caller: Caller, query: Filter & Paging) => Promise<LogPage<Entry>>;
  readonly csv: (caller: Caller, filter: Filter) => AsyncGenerator<string>;
  readonly columns: Readonly<Record<string, (entry: Entry) => string | number | null>>;
}

function addReading<Filter, Entry>(parent: Command, { filters, list, csv, columns }: Log<Filter, Entry>): void {
  filters(parent.command('list', { isDefault: true }))
    .description('list the entries, the newest first')
    .option('--limit <N>', 'how many', numberFrom(1, 1_000_000), PAGE_SIZE)
    .option('--before <NUMBER>', 'only those older than this entry', entryNumber)
    .addOption(listFormat())
    .action(async (flags: Filter & Paging & ListFlags, command: Command) => {
      const { entries, total, next } = await withCaller(command, (caller) => list(caller, flags));
      await printList(entries, columns, flags);
      if (next)
        process.stderr.write(`These are ${entries.length} of ${total}. For the next ones, add --before ${next}.\n`);
    });
  filters(parent.command('export'))
    .description('write all that the filters find as CSV')
    .action((filter: Filter, command: Command) =>
      withCaller(command, async (caller) => {
        for await (const lines of csv(caller, filter)) if (!(await print(lines))) return;
      }),
    );
}

function sayDeleted(count: number): Promise<void> {
  return say(`Deleted ${count === 1 ? '1 entry' : `${count} entries`}.`);
}

function addAudit(admin: Command): void {
  const trail = admin.command('audit').description('who ran or changed what');
  addReading<AuditFilter, AuditEntry>(trail, {
    filters: (command) => withFilters(command, { action: 'notebook.*', subject: 'sales/*', via: 'token' }),
    list: listAudit,
    csv: auditCsv,
    columns: {
      Number: ({ id }) => id,
      Time: ({ at }) => at,
      User: ({ user }) => user,
      Via: ({ via }) => via,
      Action: ({ action }) => action,
      Subject: ({ subject }) => subject,
      Detail: ({ detail }) => detail && JSON.stringify(detail),
    },
  });
  trail
    .command('purge')
    .description('delete old entries')
    .requiredOption('--older-than <TIME>', 'an ISO day or time')
    .action(async ({ olderThan }: { olderThan: string }, command: Command) =>
      sayDeleted(await withCaller(command, (caller) => purgeAudit(caller, olderThan))),
    );
}

function addErrors(admin: Command): void {
  const errors = admin.command('errors').description('failed runs, hooks and requests');
  const filters = (command: Command): Command =>
    withFilters(command, { code: 'limit', library: 'sales', notebook: 'month*' }).addOption(
      new Option('--source <SOURCE>', 'where it happened').choices(ERROR_SOURCES),
    );
  addReading<ErrorFilter, ErrorEntry>(errors, {
    filters,
    list: listErrors,
    csv: errorsCsv,
    columns: {
      Number: ({ id }) => id,
      Time: ({ at }) => at,
      User: ({ user }) => user,
      Where: ({ library, notebook, source }) => (notebook ? `${library}/${notebook}` : source),
      Code: ({ code }) => code,
      Message: ({ message }) => message,
    },
  });
  errors
    .command('show')
    .description('show one entry whole')
    .argument('<number>', 'as the list has it', entryNumber)
    .addOption(listFormat())
    .action(async (id: number, { format }: ListFlags, command: Command) => {
      const entry = await withCaller(command, (caller) => errorNumbered(caller, id));
      if (format === 'json') return printJson(entry);
      const { detail, ...facts } = entry;
      const lines = Object.entries(facts).flatMap(([name, value]) => (value === null ? [] : `${name}: ${value}`));
      for (const line of [...lines, '', ...detail.split('\n')]) await say(line);
    });
  filters(errors.command('delete'))
    .description('delete one entry, or all that the filters find')
    .argument('[number]', 'as the list has it', entryNumber)
    .option('--all', 'empty the log')
    .action(async (id: number | undefined, { all, ...filter }: ErrorFilter & { all?: boolean }, command: Command) => {
      if (id === undefined && !all && !Object.values(filter).some(Boolean))
        throw new WrongCall('Say what to delete: a number, a filter or --all.');
      await sayDeleted(await withCaller(command, (caller) => deleteErrors(caller, filter, id)));
    });
}

function addRetention(admin: Command): void {
  const days = (text: string): number | 'forever' => (text === 'forever' ? text : numberFrom(1, 36_500)(text));
  admin
    .command('retention')
    .description('show or set how long the audit trail and the error log keep an entry')
    .option('--audit-days <N>', 'a number, or forever', days)
    .option('--error-days <N>', 'a number, or forever', days)
    .addOption(listFormat())
    .action(async ({ format, ...given }: ListFlags, command: Command) => {
      const changes = Object.entries(given).map(([name, value]) => [name, value === 'forever' ? null : value]);
      const retention = await withCaller(command, (caller) =>
        changes.length
          ? setRetention(caller, Object.fromEntries(changes) as Partial<Retention>)
          : readRetention(caller),
      );
      if (format === 'json') return printJson(retention);
      const span = (count: number | null): string => (count === null ? 'ever' : counted(count, 'day'));
      await say(
        `The audit trail is kept for ${span(retention.auditDays)}, and the error log for ${span(retention.errorDays)}.`,
      );
    });
}

export function addLogCommands(admin: Command): void {
  for (const add of [addErrors, addAudit, addRetention]) add(admin);
}
