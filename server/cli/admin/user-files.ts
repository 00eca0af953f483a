import { type Command } from 'commander';
import { counted } from '../../../core/index.ts';
import { listEveryones } from '../../user-files/listing.ts';
import { purge, RECEIPT_DAYS } from '../../user-files/purge.ts';
import { type Purging } from '../../user-files/shapes.ts';
import { numberFrom } from '../arguments.ts';
import { printFiles } from '../user-files/wording.ts';
import { type ListFlags, listFormat, printJson, say } from './listing.ts';
import { withCaller } from './with-caller.ts';

async function purgeFiles(flags: Purging & ListFlags, command: Command): Promise<void> {
  const purged = await withCaller(command, (caller) => purge(caller, flags));
  if (flags.format === 'json') return printJson(purged);
  const { dryRun, files, cleared, receipts } = purged;
  for (const { owner, name, count } of files) await say(`${owner}/${name}, with ${counted(count, 'record')}`);
  for (const { owner, name } of cleared) await say(`The cleared records of ${owner}/${name}`);
  const what = `${counted(files.length, 'file')}, the cleared records of ${counted(cleared.length, 'file')}, and ${counted(receipts, 'receipt')}`;
  await say(dryRun ? `A purge would remove ${what}. Nothing was changed.` : `Removed ${what}.`);
}

export function addUserFileAdminCommands(admin: Command): void {
  const files = admin
    .command('user-files')
    .description("all users' own files; fanfold files works on one, as OWNER/NAME");
  files
    .command('list')
    .description('list them')
    .option('--owner <USER>', "only this user's")
    .addOption(listFormat())
    .action(async (flags: ListFlags & { owner?: string }, command: Command) => {
      const all = await withCaller(command, (caller) => listEveryones(caller, flags.owner));
      await printFiles(
        flags.format === 'json'
          ? all
          : all.map((file) => ({ ...file, name: `${file.owner}/${file.name.split('/').at(-1)}` })),
        flags,
      );
    });
  files
    .command('purge')
    .description('remove for good what has expired or can no longer be retrieved, and old receipts')
    .option('--owner <USER>', "only this user's")
    .option('--receipt-days <N>', 'how long an idempotency key is remembered', numberFrom(0, 36_500), RECEIPT_DAYS)
    .option('--dry-run', 'say what would go, and change nothing')
    .addOption(listFormat())
    .action(purgeFiles);
}
