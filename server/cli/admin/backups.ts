import { open } from 'node:fs/promises';
import { type Readable } from 'node:stream';
import { type Command, Option } from 'commander';
import { fault } from '../../../core/index.ts';
import { readArchive } from '../../backup/archive.ts';
import { EXISTING, loadArchive, type Loading } from '../../backup/load.ts';
import { type Choice, choosesAny } from '../../backup/objects.ts';
import { unload } from '../../backup/unload.ts';
import { backUp, readWhole, restoreArchive } from '../../backup/whole.ts';
import { reasonOf } from '../../files/read-file.ts';
import { writeWhole } from '../../files/write-whole.ts';
import { WrongCall } from '../arguments.ts';
import { printAll } from '../run.ts';
import { spareStore } from '../spare-store.ts';
import { type ListFlags, listFormat, printJson, printList, say } from './listing.ts';
import { tryOnNewStore, withCaller } from './with-caller.ts';

function withChoice(command: Command): Command {
  const more = (pattern: string, earlier?: string): string => (earlier ? `${earlier},${pattern}` : pattern);
  return command
    .option(
      '--users <PATTERNS>',
      'users, each with a private library, user files and schedules; * stands for any text, and commas separate',
      more,
    )
    .option('--groups <PATTERNS>', 'groups', more)
    .option('--libraries <PATTERNS>', 'libraries, each with its notebooks', more)
    .option('--notebooks <PATTERNS>', 'notebooks, as LIBRARY/NAME', more)
    .option('--files <PATTERNS>', 'shared files and superfiles', more)
    .option('--user-files <PATTERNS>', 'user files, as OWNER/NAME', more)
    .option('--destinations <PATTERNS>', 'destinations, without their secrets', more)
    .option('--job-templates <PATTERNS>', 'job templates', more)
    .option('--schedules <PATTERNS>', 'schedules, as OWNER/NAME; they are loaded paused', more)
    .option('--settings <PATTERNS>', "the site's settings, such as its standard title; * for all", more);
}

async function write(path: string, command: Command, make: Parameters<typeof withCaller<Readable>>[1]): Promise<void> {
  if (path === '-' && process.stdout.isTTY) throw new WrongCall('A backup cannot be shown on a terminal. Name a file.');
  await spareStore(path, command.optsWithGlobals());
  const bytes = await withCaller(command, make);
  // It holds every user's data, so it is for its owner's eyes only.
  process.umask(0o077);
  try {
    await (path === '-' ? printAll(bytes) : writeWhole(path, bytes));
  } finally {
    bytes.destroy();
  }
  if (path !== '-') await say(`Wrote ${path}.`);
}

async function read(path: string): Promise<AsyncIterable<Uint8Array>> {
  if (path === '-') return process.stdin;
  const unreadable = (why: string): Error => fault('unreadable-file', `Cannot read ${path}: ${why}.`);
  const file = await open(path).catch((thrown) => Promise.reject(unreadable(reasonOf(thrown))));
  if (!(await file.stat()).isDirectory()) return file.createReadStream();
  await file.close();
  throw unreadable('it is a folder');
}

export function backupCommands(admin: Command): void {
  admin
    .command('backup')
    .description('write everything to one file; servers go on meanwhile')
    .argument('<file>', 'such as monday.fanfold-backup, or - for standard output')
    .action((path: string, _flags: object, command: Command) => write(path, command, backUp));

  admin
    .command('restore')
    .description('make the store, of either kind, what it was at a backup')
    .argument('<file>', 'a backup, or - for standard input')
    .option('--replace', 'delete what the store has')
    .action(async (path: string, flags: { replace?: boolean }, command: Command) => {
      // The file is checked first, so that a refused one makes no store.
      const { contents, madeAt } = await readWhole(await read(path), (archive) =>
        withCaller(command, (caller) => restoreArchive(caller, archive, flags), { creates: true }),
      );
      await say(`Restored ${contents}, as of ${madeAt}.`);
    });

  withChoice(admin.command('unload'))
    .description('write chosen objects to a file')
    .argument('<file>', 'such as sales.fanfold-backup, or - for standard output')
    .action((path: string, choice: Choice, command: Command) => {
      if (!choosesAny(choice))
        throw new WrongCall('Choose what to unload, such as --libraries sales, or use backup for everything.');
      return write(path, command, (caller) => unload(caller, choice));
    });

  withChoice(admin.command('load'))
    .description("put a file's objects, or chosen ones of them, beside those of the store")
    .argument('<file>', 'what unload or backup wrote, or - for standard input')
    .addOption(
      new Option('--existing <WHAT>', 'what to do with one that the store has (default: refuse)').choices(EXISTING),
    )
    .option('--owner <USER>', 'who gets the notebooks and user files whose owner is no user here')
    .option('--dry-run', 'say what would happen, and change nothing')
    .addOption(listFormat())
    .action(async (path: string, flags: Loading & ListFlags, command: Command) => {
      const loaded = await readArchive(await read(path), async (archive) => {
        const creates = !flags.dryRun;
        if (creates) await tryOnNewStore(command, (caller) => loadArchive(caller, archive, flags));
        return withCaller(command, (caller) => loadArchive(caller, archive, flags), { creates });
      });
      if (flags.format === 'json') return printJson(loaded);
      await printList(
        loaded.objects,
        { Kind: (each) => each.kind, Name: (each) => each.name, Outcome: (each) => each.outcome },
        flags,
      );
      for (const note of loaded.notes) await say(note);
      if (flags.dryRun) await say('This was a dry run: nothing was changed.');
    });
}
