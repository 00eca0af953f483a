import { type Command } from 'commander';
import { deleteInboxDocument, listInbox, markRead, openInboxDocument } from '../deliveries/inbox.ts';
import { writeWhole } from '../files/write-whole.ts';
import { listFormat, type ListFlags, printList, say } from './admin/listing.ts';
import { numberFrom, WrongCall } from './arguments.ts';
import { print } from './print.ts';
import { spareStore } from './spare-store.ts';
import { withUser } from './user-files/with-user.ts';

async function list(flags: ListFlags & { unread?: boolean; limit?: number }, command: Command): Promise<void> {
  const { documents, total } = await withUser(command, (caller) => listInbox(caller, flags));
  await printList(
    documents,
    {
      Document: (each) => each.id,
      Unread: (each) => !each.read,
      File: (each) => each.fileName,
      From: (each) => each.from,
      Received: (each) => each.receivedAt,
      Subject: (each) => each.subject,
    },
    flags,
  );
  if (total > documents.length) process.stderr.write(`These are the newest of ${total}. Raise --limit for more.\n`);
}

async function get(id: string, { output }: { output?: string }, command: Command): Promise<void> {
  await spareStore(output, command.optsWithGlobals());
  await withUser(command, async (caller) => {
    const { document, bytes } = await openInboxDocument(caller, id);
    if (output !== undefined) return writeWhole(output, bytes);
    if (process.stdout.isTTY && !/^text\/|json/.test(document.mediaType))
      throw new WrongCall(`${document.fileName} cannot be shown on a terminal. Add -o and a file's name.`);
    for await (const chunk of bytes) if (!(await print(chunk))) return;
  });
}

export function addInboxCommands(inbox: Command): void {
  inbox
    .option('--home <DIR>', "the store's folder (default: FANFOLD_HOME, else ~/.fanfold)")
    .option('--database <URL>', 'a PostgreSQL that holds the store instead (default: FANFOLD_DATABASE)')
    .option('--user <NAME>', "that user's inbox (default: that of the administrator local)")
    .configureHelp({ showGlobalOptions: true });
  inbox
    .command('list')
    .description('list the documents, the newest first')
    .option('--unread', 'only those that have not been read')
    .option('--limit <N>', 'how many (default: 100)', numberFrom(1, 100_000))
    .addOption(listFormat())
    .action(list);
  inbox
    .command('get <id>')
    .description('write a document, which marks it as read')
    .option('-o, --output <PATH>', 'a file to write it to (default: standard output)')
    .action(get);
  inbox
    .command('mark <id>')
    .description('mark a document as read')
    .option('--unread', 'or as unread')
    .action(async (id: string, { unread = false }: { unread?: boolean }, command: Command) => {
      const { fileName } = await withUser(command, (caller) => markRead(caller, id, !unread));
      await say(`Marked ${fileName} as ${unread ? 'unread' : 'read'}.`);
    });
  inbox
    .command('delete <id>')
    .description('delete a document')
    .action(async (id: string, _, command: Command) => {
      await withUser(command, (caller) => deleteInboxDocument(caller, id));
      await say(`Deleted the document ${id}.`);
    });
}
