import { Readable } from 'node:stream';
import { type Command } from 'commander';
import { writeWhole } from '../../../files/write-whole.ts';
import { changeNotebook, type Changes } from '../../../libraries/change.ts';
import { download, subjectOf } from '../../../libraries/content.ts';
import { copyNotebook } from '../../../libraries/copy.ts';
import { listNotebooks, notebookInfo } from '../../../libraries/listing.ts';
import { type Address, type NotebookInfo, type Which } from '../../../libraries/shapes.ts';
import { print } from '../../print.ts';
import { listFormat, type ListFlags, printJson, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { address, checking, localWorkshop, which, type WorkshopFlags } from './arguments.ts';
import { addHistoryCommands } from './history.ts';
import { addLockCommands } from './locks.ts';
import { publish } from './publish.ts';
import { addTrashCommands } from './trash.ts';

const COLUMNS = {
  Notebook: subjectOf,
  Version: (each: NotebookInfo) => each.version,
  Saved: (each: NotebookInfo) => each.savedAt?.slice(0, 10),
  Owner: (each: NotebookInfo) => each.owner,
  State: ({ draft, executeOnly, locked }: NotebookInfo) =>
    [draft && 'draft', executeOnly && 'execute-only', locked && 'locked'].flatMap((word) => word || []),
  Title: (each: NotebookInfo) => each.title,
};

async function show(at: Address, { format }: ListFlags, command: Command): Promise<void> {
  const info = await withCaller(command, (caller) => notebookInfo(caller, at));
  if (format === 'json') return printJson(info);
  const { draft, savedBy } = info;
  const facts = {
    ...Object.fromEntries(Object.entries(COLUMNS).map(([title, cell]) => [title, [cell(info)].flat().join(', ')])),
    Saved: info.savedAt && `${info.savedAt} by ${savedBy}`,
    Draft: draft && `${draft.keptAt} by ${draft.keptBy}`,
    Note: info.note?.trim(),
  };
  for (const [title, value] of Object.entries(facts)) if (value) await say(`${`${title}:`.padEnd(10)}${value}`);
}

async function get(at: Address, flags: { output?: string; notebookVersion?: Which }, command: Command): Promise<void> {
  const { output, notebookVersion: version = 'saved' } = flags;
  const format = /\.zip$/i.test(output ?? '') ? 'bundle' : 'yaml';
  const workshop = await localWorkshop();
  const { response } = await withCaller(command, (caller) => download(caller, workshop, at, { version, format }));
  const bytes = new Uint8Array(await response.arrayBuffer());
  await (output === undefined ? print(bytes) : writeWhole(output, Readable.from([bytes])));
}

async function copy(
  from: Address,
  to: Address,
  flags: WorkshopFlags & { withoutData?: boolean; notebookVersion?: Which },
  command: Command,
): Promise<void> {
  const [workshop, copying] = [
    await localWorkshop(flags),
    { ...to, version: flags.notebookVersion, data: !flags.withoutData },
  ];
  const made = await withCaller(command, (caller) => copyNotebook(caller, workshop, from, copying));
  const errors = made.draft?.errors ? ', since it has errors there' : '';
  await say(`Copied it to ${subjectOf(made)}${made.draft ? `, as a draft${errors}` : ''}.`);
}

async function change(at: Address, { to, ...changes }: Changes & { to?: Address }, command: Command): Promise<void> {
  const info = await withCaller(command, (caller) => changeNotebook(caller, at, { ...changes, ...to }));
  await say(`${subjectOf(info)} belongs to ${info.owner}${info.executeOnly ? ', and is execute-only' : ''}.`);
}

export function addNotebookCommands(admin: Command): void {
  const notebooks = admin.command('notebooks').description('publish, list, copy, move and restore stored notebooks');
  const about = (name: string, description: string): Command =>
    notebooks.command(name).description(description).argument('<notebook>', 'LIBRARY/NAME', address);
  const version = ['--notebook-version <N>', 'a version, or draft (default: the last saved)', which] as const;
  notebooks
    .command('list [library]')
    .description('list the notebooks of a library, or of all')
    .option('--search <WORDS>', 'only those with these words in their names, titles, notes, owners or files')
    .addOption(listFormat())
    .action(async (library: string | undefined, flags: ListFlags & { search?: string }, command: Command) =>
      printList(await withCaller(command, (caller) => listNotebooks(caller, library, flags.search)), COLUMNS, flags),
    );
  about('show', 'describe a notebook').addOption(listFormat()).action(show);
  checking(notebooks.command('publish'))
    .description('check a notebook file or a bundle, and save it with its data')
    .argument('<file>', 'a notebook file or a bundle')
    .argument('<notebook>', 'LIBRARY/NAME', address)
    .option(
      '--without-data',
      "store no records: its paths then lead to the server's data folder, or to a run's uploads",
    )
    .option('--replace', 'make a new version if the name is taken')
    .option('--discard-draft', "with --replace: even if somebody's draft is lost by it")
    .option('--draft', 'keep it as a draft, whatever its faults')
    .option('--comment <TEXT>', 'why it was changed')
    .option('--execute-only', 'let others run it, but not read it')
    .action(publish);
  about('get', 'write out a notebook')
    .option('-o, --output <PATH>', 'a file to write; one that ends in .zip is a bundle with the data')
    .option(...version)
    .action(get);
  checking(about('copy', 'copy one version of a notebook'))
    .argument('<to>', 'LIBRARY/NAME', address)
    .option(...version)
    .option('--without-data', 'leave its records behind')
    .action(copy);
  about('change', 'rename, move or give away a notebook, with all its versions')
    .option('--to <LIBRARY/NAME>', 'its new place', address)
    .option('--owner <USER>', 'its new owner')
    .option('--execute-only', 'let others run it, but not read it')
    .option('--no-execute-only', 'let others read it again')
    .action(change);
  addHistoryCommands(about);
  addLockCommands(about);
  addTrashCommands(notebooks);
}
