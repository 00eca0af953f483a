import { type Command } from 'commander';
import { subjectOf } from '../../../libraries/content.ts';
import { type Address } from '../../../libraries/shapes.ts';
import { deleteNotebook, listTrash, purgeNotebook, undeleteNotebook } from '../../../libraries/trash.ts';
import { listFormat, type ListFlags, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { address } from './arguments.ts';

export function addTrashCommands(notebooks: Command): void {
  notebooks
    .command('delete')
    .description("put a notebook in its library's trash")
    .argument('<notebook>', 'LIBRARY/NAME', address)
    .action(async (at: Address, _: unknown, command: Command) => {
      const { id } = await withCaller(command, (caller) => deleteNotebook(caller, at));
      await say(`${subjectOf(at)} is in the trash, as ${id}.`);
    });
  notebooks
    .command('trash <library>')
    .description("list a library's deleted notebooks")
    .addOption(listFormat())
    .action(async (library: string, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listTrash(caller, library)),
        {
          ID: (each) => each.id,
          Name: (each) => each.name,
          Deleted: (each) => each.deletedAt,
          By: (each) => each.deletedBy,
          Title: (each) => each.title,
        },
        flags,
      ),
    );
  notebooks
    .command('undelete <library> <id>')
    .description('bring a notebook back from the trash')
    .option('--name <NAME>', 'another name, if its own is taken')
    .action(async (library: string, id: string, { name }: { name?: string }, command: Command) => {
      const info = await withCaller(command, (caller) => undeleteNotebook(caller, library, id, name));
      await say(`${subjectOf(info)} is back.`);
    });
  notebooks
    .command('purge <library> <id>')
    .description('delete a notebook in the trash for good')
    .action(async (library: string, id: string, _: unknown, command: Command) => {
      await withCaller(command, (caller) => purgeNotebook(caller, library, id));
      await say('It is deleted for good.');
    });
}
