import { type Command, Option } from 'commander';
import { type Applied, counted, FanfoldError, receiptText } from '../../../core/index.ts';
import { pathsFrom, readLocal } from '../../files/read-file.ts';
import { accessOf } from '../../runs/access.ts';
import { accessFor } from '../../user-files/access-for.ts';
import { create } from '../../user-files/errands/create.ts';
import { fill, type Filling } from '../../user-files/errands/upload.ts';
import { unpack } from '../../user-files/errands/write.ts';
import { diagnosticsOf } from '../../user-files/outcome.ts';
import { type Creation } from '../../user-files/shapes.ts';
import { dataFolder } from '../admin/files/definition-flags.ts';
import { type ListFlags, listFormat, printJson, say } from '../admin/listing.ts';
import { many } from '../admin/profile-flags.ts';
import { pair, type Pairs, WrongCall } from '../arguments.ts';
import { fileSpecOf } from '../file-keys.ts';
import { printDiagnostics } from '../terminal.ts';
import { withUser } from './with-user.ts';

interface Flags extends ListFlags, Partial<Omit<Filling, 'mode'>> {
  readonly field?: Pairs;
  readonly like?: string;
  readonly likeShared?: string;
  readonly data?: string;
  readonly from?: string;
  readonly set?: Pairs;
  readonly log?: boolean;
  readonly dryRun?: boolean;
  readonly idempotencyKey?: string;
}

function createdText(name: string, count: number): string {
  return `Created ${name} with ${counted(count, 'record')}.`;
}

async function tell(applied: Applied, mode: Filling['mode'], { format, dryRun }: Flags): Promise<void> {
  if (format === 'json') await printJson(applied);
  if (applied.outcome !== 'done') throw new FanfoldError(diagnosticsOf(applied));
  if (format === 'json') return;
  const { receipt } = applied;
  const done = mode === 'create' && !receipt.repeated ? createdText(receipt.file, receipt.added) : receiptText(receipt);
  await say(dryRun ? `This was a dry run, and nothing was changed. Without it: ${done}` : done);
}

async function fillFrom(
  name: string,
  path: string,
  mode: Filling['mode'],
  flags: Flags,
  command: Command,
): Promise<void> {
  const { description, key, unique, required, records, log, dryRun, idempotencyKey } = flags;
  const source = { spec: fileSpecOf(path, flags.set), file: await readLocal(path), readPath: pathsFrom('.') };
  const [filling, asking] = [
    { mode, description, key, unique, required, records },
    { log, dryRun, key: idempotencyKey },
  ];
  const applied = await withUser(
    command,
    (caller) => fill({ name, filling, asking }, source, accessFor(caller, mode)),
    { creates: !dryRun },
  );
  printDiagnostics(applied.warnings);
  await tell(applied, mode, flags);
}

async function createFile(name: string, flags: Flags, command: Command): Promise<void> {
  const { field, like, likeShared, from, description, key, unique, required, dryRun } = flags;
  if ([field, like, likeShared, from].filter((way) => way !== undefined).length !== 1)
    throw new WrongCall('Say where its fields come from, with one of --field, --like, --like-shared and --from.');
  if (from !== undefined) return fillFrom(name, from, 'create', flags, command);
  if (flags.set ?? flags.idempotencyKey) throw new WrongCall('--set and --idempotency-key go with --from.');
  const layout: Creation = field
    ? { fields: [...field].map(([fieldName, format]) => ({ name: fieldName, format })) }
    : { like: like === undefined ? { shared: likeShared ?? '' } : { userFile: like } };
  const input = { name, creation: { ...layout, description, key, unique, required }, folder: flags.data, dryRun };
  await tell(
    await withUser(command, (caller) => create(input, { access: accessOf(caller) }), { creates: !dryRun }),
    'create',
    flags,
  );
}

function withWriting(command: Command): Command {
  return command
    .option('--set <KEY=VALUE>', "how the data file is read, by a notebook's key such as sheet; repeat for more", pair)
    .option('--log', 'log the change')
    .option('--dry-run', 'check everything, and change nothing')
    .option('--idempotency-key <KEY>', 'the same call with the same key again changes nothing more')
    .addOption(listFormat());
}

export function addCreatingCommands(files: Command): void {
  const creating = files
    .command('create <name>')
    .description("create one from a description, from another file's layout, or from a data file")
    .option('--field <NAME=FORMAT>', 'a field, such as PRICE=N7.2; repeat for more', pair)
    .option('--like <NAME>', 'take the layout of a user file')
    .option('--like-shared <NAME>', 'take the layout of a shared file')
    .addOption(dataFolder())
    .option('--from <FILE>', 'take the layout and the records of a data file in any format')
    .addOption(new Option('--no-records', 'with --from: take only the layout'))
    .option('--key <FIELDS>', 'fields to mark as keys, with commas between them', many)
    .option('--unique <FIELDS>', 'keys that no two records may share', many)
    .option('--required <FIELDS>', 'fields that cannot be empty', many)
    .option('--description <TEXT>', 'what it holds');
  withWriting(creating).action(createFile);
  for (const [mode, what] of [
    ['append', "add a data file's records"],
    ['replace', "put a data file's records in place of its own"],
  ] as const)
    withWriting(files.command(`${mode} <name> <file>`).description(what)).action(
      (name: string, path: string, flags: Flags, command: Command) => fillFrom(name, path, mode, flags, command),
    );
  files
    .command('import <name> <file>')
    .description('create one from what export, or a browser, wrote')
    .action(async (name: string, path: string, _flags: object, command: Command) => {
      const { bytes: body } = await readLocal(path);
      const info = await withUser(command, (caller) => unpack({ name }, { body, access: accessOf(caller) }), {
        creates: true,
      });
      await say(createdText(info.name, info.count));
    });
}
