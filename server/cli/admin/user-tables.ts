import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { readLocal } from '../../files/read-file.ts';
import { writeWhole } from '../../files/write-whole.ts';
import { type ImportOptions, importUsers } from '../../users/import-users.ts';
import { listUsers } from '../../users/read-users.ts';
import { type UserFilter } from '../../users/shapes.ts';
import { tableOfUsers } from '../../users/user-table.ts';
import { pair, type Pairs, WrongCall } from '../arguments.ts';
import { print } from '../print.ts';
import { printDiagnostics } from '../terminal.ts';
import { listFormat, type ListFlags } from './listing.ts';
import { printOutcomes } from './user-outcomes.ts';
import { withCaller } from './with-caller.ts';

type ImportFlags = ImportOptions & ListFlags & { readonly set?: Pairs };
type ExportFlags = UserFilter & { readonly output?: string; readonly format?: 'csv' | 'xlsx' };

export function addFilterFlags(command: Command): Command {
  return command
    .option('--pattern <PATTERN>', 'only these names: * is any text, and ? one character')
    .option('--search <TEXT>', 'only with this in the name, the full name or the e-mail address')
    .option('--group <GROUP>', "only this group's members")
    .addOption(new Option('--role <ROLE>', 'only with this role').choices(['administrator', 'user']))
    .addOption(new Option('--state <STATE>', 'only in this state').choices(['enabled', 'disabled']));
}

export function filterOf({ pattern, search, group, role, state }: UserFilter): UserFilter {
  return { pattern, search, group, role, state };
}

async function importFile(path: string, flags: ImportFlags, command: Command): Promise<void> {
  const [{ readTable }, { name, bytes }] = [await import('../../users/table-errands.ts'), await readLocal(path)];
  const table = await readTable({ name, keys: Object.fromEntries(flags.set ?? []) }, { body: bytes });
  const imported = await withCaller(command, (caller) => importUsers(caller, table, flags));
  printDiagnostics(imported.warnings);
  await printOutcomes(imported, flags);
}

async function exportFile({ output, ...flags }: ExportFlags, command: Command): Promise<void> {
  const { format = extname(output ?? '').toLowerCase() === '.xlsx' ? 'xlsx' : 'csv' } = flags;
  if (format === 'xlsx' && !output && process.stdout.isTTY)
    throw new WrongCall('Name a file for the workbook with -o.');
  const users = await withCaller(command, (caller) => listUsers(caller, filterOf(flags)));
  const body = await (await import('../../users/table-errands.ts')).writeTable({ format, ...tableOfUsers(users) });
  if (output) return writeWhole(output, body);
  for await (const chunk of body) if (!(await print(chunk))) return;
}

export function addTableCommands(users: Command): void {
  users
    .command('import <file>')
    .description('add the users of a CSV or xlsx file: all of them, or none')
    .option('--dry-run', 'say what would happen, and change nothing')
    .option('--update', 'change the users who exist')
    .option('--add-groups', 'add the groups that are missing')
    .option('--ignore <HEADING>', 'pass over a column (repeatable)', (text, earlier: string[] = []) => [
      ...earlier,
      text,
    ])
    .option('--set <KEY=VALUE>', "how to read the file, by a notebook's keys, such as sheet=Staff", pair)
    .addOption(listFormat())
    .action(importFile);
  addFilterFlags(users.command('export'))
    .description('write the users as a table that can be imported')
    .option('-o, --output <PATH>', 'where to write it (default: standard output)')
    .addOption(new Option('--format <FORMAT>', 'by default from the extension, else csv').choices(['csv', 'xlsx']))
    .action(exportFile);
}
