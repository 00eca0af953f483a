import { type Command } from 'commander';
import { grouped } from '../../../core/index.ts';
import { FORMAT_NAMES, type OutputFormat } from '../../../layouts/index.ts';
import { writeWhole } from '../../files/write-whole.ts';
import { accessOf } from '../../runs/access.ts';
import { runContext } from '../../runs/context.ts';
import { environmentOf } from '../../runs/environment.ts';
import { renderingOf, resultOf } from '../../runs/run-notebook.ts';
import { sourcesOf } from '../../runs/sources.ts';
import { pack } from '../../user-files/errands/read.ts';
import { infoOf, listOf } from '../../user-files/listing.ts';
import { noteReading, noteSending } from '../../user-files/reading.ts';
import { type ListFlags, listFormat, say } from '../admin/listing.ts';
import { outputFormat, WrongCall } from '../arguments.ts';
import { formatOfPath, printAll, refuseTerminal } from '../run.ts';
import { spareStore } from '../spare-store.ts';
import { printDiagnostics } from '../terminal.ts';
import { withUser } from './with-user.ts';
import { printFiles, printInfo } from './wording.ts';

interface ShowFlags {
  readonly format?: OutputFormat;
  readonly output?: string;
}

async function put(path: string, bytes: AsyncIterable<Uint8Array>, command: Command): Promise<void> {
  if (path === '-') return printAll(bytes);
  await spareStore(path, command.optsWithGlobals());
  await writeWhole(path, bytes);
}

async function list(flags: ListFlags, command: Command): Promise<void> {
  const { files, quota } = await withUser(command, listOf);
  await printFiles(files, flags);
  const limited = Object.entries(quota).flatMap(([what, { used, most }]) =>
    most === null ? [] : `${grouped(used)} of ${grouped(most)} ${what}`,
  );
  if (limited.length && flags.format !== 'json') await say(`Quota: ${limited.join(', ')}.`);
}

/** A plain list, as a notebook that names the file would give it. */
async function show(
  userFile: string,
  log: boolean,
  { output = '-', ...flags }: ShowFlags,
  command: Command,
): Promise<void> {
  const format = flags.format ?? formatOfPath(output);
  if (output === '-') refuseTerminal(format);
  const { body, warnings } = await withUser(command, async (caller) => {
    const { name: title } = await infoOf(caller, userFile);
    const name = log ? 'LOG' : 'RECORDS';
    const files = { [name]: { userFile, ...(log && { log }) } };
    const document = { fanfold: 1 as const, title, files, transactions: [{ name, file: name }] };
    const [notebook, context] = [{ document, source: { name: title, text: '' } }, await runContext(caller, {})];
    const sources = sourcesOf(context, { access: accessOf(caller) });
    const result = await resultOf({
      notebook,
      sources,
      environment: environmentOf('CLI', undefined, context.identity),
    });
    const rendering = await renderingOf(notebook, result, { format });
    await noteReading(caller, userFile, log ? 'read-log' : 'read');
    return rendering;
  });
  printDiagnostics(warnings);
  await put(output, body, command);
}

async function exportFile(name: string, path: string, _flags: object, command: Command): Promise<void> {
  if (path === '-' && process.stdout.isTTY)
    throw new WrongCall('An exported file cannot be shown on a terminal. Name a file.');
  const packed = await withUser(command, async (caller) => {
    await noteSending(caller, name, 'export');
    return pack({ name }, { access: accessOf(caller) });
  });
  await put(path, packed.stream(), command);
  if (path !== '-') await say(`Wrote ${path}.`);
}

export function addReadingCommands(files: Command): void {
  files
    .command('list')
    .description('list your user files, and those granted to you')
    .addOption(listFormat())
    .action(list);
  files
    .command('info <name>')
    .description("show one's status, record count and fields; another user's is OWNER/NAME")
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printInfo(await withUser(command, (caller) => infoOf(caller, name)), flags),
    );
  for (const [verb, what] of [
    ['show', 'records'],
    ['log', 'logged changes'],
  ])
    files
      .command(`${verb} <name>`)
      .description(`list its ${what}`)
      .option(
        '--format <FORMAT>',
        `${FORMAT_NAMES.join(', ')} (default: by the extension of -o, else text)`,
        outputFormat,
      )
      .option('-o, --output <PATH>', 'the file to write (default: standard output)')
      .action((name: string, flags: ShowFlags, command: Command) => show(name, verb === 'log', flags, command));
  files
    .command('export <name> <file>')
    .description('write it with its description, to import in another store or a browser')
    .action(exportFile);
}
