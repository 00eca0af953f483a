import { type Command } from 'commander';
import { subjectOf } from '../../../libraries/content.ts';
import { compareVersions, listVersions } from '../../../libraries/history.ts';
import { notebookInfo } from '../../../libraries/listing.ts';
import { restoreVersion, type Restoring } from '../../../libraries/save.ts';
import { type Address, type Which } from '../../../libraries/shapes.ts';
import { numberFrom } from '../../arguments.ts';
import { print } from '../../print.ts';
import { printDiagnostics } from '../../terminal.ts';
import { listFormat, type ListFlags, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { checking, localWorkshop, which, type WorkshopFlags } from './arguments.ts';

async function versions(at: Address, flags: ListFlags, command: Command): Promise<void> {
  await printList(
    await withCaller(command, (caller) => listVersions(caller, at)),
    {
      Version: (each) => each.version,
      Saved: (each) => each.savedAt,
      By: (each) => each.savedBy,
      Data: (each) => each.data.map(({ path }) => path),
      Comment: (each) => each.comment,
    },
    flags,
  );
}

async function diff(at: Address, wanted: { from?: Which; to?: Which }, command: Command): Promise<void> {
  const workshop = await localWorkshop();
  const { patch, data } = await withCaller(command, (caller) => compareVersions(caller, workshop, at, wanted));
  // A user's text must not steer the terminal.
  await print(process.stdout.isTTY ? patch.replace(/(?![\n\t])\p{Cc}/gu, ' ') : patch);
  for (const { path, change } of data) await say(`Data ${change}: ${path}`);
  if (!patch && !data.length) await say('They are the same.');
}

async function restore(
  at: Address,
  version: number,
  flags: WorkshopFlags & Omit<Restoring, 'condition'>,
  command: Command,
): Promise<void> {
  const workshop = await localWorkshop(flags);
  const saved = await withCaller(command, async (caller) =>
    restoreVersion(caller, workshop, at, version, { ...flags, condition: [(await notebookInfo(caller, at)).etag] }),
  );
  printDiagnostics(saved.diagnostics);
  await say(`Saved version ${version} of ${subjectOf(saved)} again, as version ${saved.version}.`);
}

/** `about` adds a command whose first argument is a notebook. */
export function addHistoryCommands(about: (name: string, description: string) => Command): void {
  about('versions', "list a notebook's versions").addOption(listFormat()).action(versions);
  about('diff', 'compare two versions; by default, the last and the one before')
    .option('--from <N>', 'a version, or draft', which)
    .option('--to <N>', 'a version, or draft', which)
    .action(diff);
  checking(about('restore', 'save an old version again, as the newest'))
    .argument('<version>', 'its number', numberFrom(1, 999_999_999))
    .option('--comment <TEXT>', 'why')
    .option('--discard-draft', "even if somebody's draft is lost by it")
    .action(restore);
}
