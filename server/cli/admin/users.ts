import { type Command, Option } from 'commander';
import { hashNewPassword, storePassword } from '../../sign-in/passwords.ts';
import { checkedName } from '../../store/names.ts';
import { addUser } from '../../users/add-user.ts';
import { changeMany } from '../../users/change-many.ts';
import { deleteUsers } from '../../users/delete-users.ts';
import { userFacts } from '../../users/differences.ts';
import { listUsers, showUser } from '../../users/read-users.ts';
import { changeSchema, type Deletion, type User, type UserChange, type UserFilter } from '../../users/shapes.ts';
import { WrongCall } from '../arguments.ts';
import { listFormat, type ListFlags, printJson, printList, say } from './listing.ts';
import {
  addGrantFlags,
  addProfileFlags,
  checkedFlags,
  type GrantFlags,
  grantsOf,
  many,
  type ProfileFlags,
  settingsChangeOf,
} from './profile-flags.ts';
import { readPassword } from './sign-in/read-password.ts';
import { printDeleted, printOutcomes } from './user-outcomes.ts';
import { addFilterFlags, addTableCommands, filterOf } from './user-tables.ts';
import { withCaller } from './with-caller.ts';

type ChangeFlags = Omit<UserChange, 'set' | 'grants'> & ProfileFlags & GrantFlags & ListFlags;
type ManyFlags = ChangeFlags & UserFilter & { readonly dryRun?: boolean };
type AddFlags = ChangeFlags & { readonly copyOf?: string; readonly askPassword?: boolean };

const DRY_RUN = ['--dry-run', 'say what would happen, and change nothing'] as const;

function changeOf(flags: ChangeFlags): UserChange {
  const { fullName, email, administrator, disabled, groups, join, leave, profileOf } = flags;
  const change = { fullName, email, administrator, disabled, groups, join, leave, profileOf };
  return checkedFlags(changeSchema, { ...change, grants: grantsOf(flags), ...settingsChangeOf(flags) });
}

function addChangeFlags(command: Command): Command {
  command
    .option('--full-name <TEXT>', 'the name that the page shows')
    .option('--email <ADDRESS>', 'the e-mail address')
    .option('--administrator', 'may administer the server')
    .option('--groups <GROUPS>', 'all their groups', many);
  return addProfileFlags(addGrantFlags(command)).addOption(listFormat());
}

async function printUser(user: User, { format }: ListFlags): Promise<void> {
  if (format === 'json') return printJson(user);
  await say(user.name);
  for (const [what, value] of Object.entries({ ...userFacts(user), added: user.createdAt }))
    if (value) await say(`  ${what}: ${value}`);
}

async function list(flags: UserFilter & ListFlags, command: Command): Promise<void> {
  await printList(
    await withCaller(command, (caller) => listUsers(caller, filterOf(flags))),
    {
      Name: (user) => user.name,
      'Full name': (user) => user.fullName,
      'E-mail': (user) => user.email,
      Administrator: (user) => user.administrator,
      Disabled: (user) => user.disabled,
      Groups: (user) => user.groups,
    },
    flags,
  );
}

async function add(typed: string, flags: AddFlags, command: Command): Promise<void> {
  const asked = { name: checkedName('user', typed), copyOf: flags.copyOf, ...changeOf(flags) };
  const hash = flags.askPassword ? await hashNewPassword(await readPassword(), asked.name) : undefined;
  const user = await withCaller(command, (caller) =>
    caller.store.write(async () => {
      const added = await addUser(caller, asked);
      if (hash) await storePassword(caller, added.name, hash);
      return added;
    }),
  );
  await printUser(user, flags);
  if (!hash && flags.format !== 'json') await say(`To invite them: fanfold admin link ${user.name}`);
}

async function change(names: string[], flags: ManyFlags, command: Command): Promise<void> {
  const asked = { users: names.length ? names : undefined, filter: filterOf(flags), change: changeOf(flags) };
  if (Object.values<unknown>(asked.change).every((value) => value === undefined))
    throw new WrongCall('Say what to change. --help lists the options.');
  if ((flags.fullName ?? flags.email) !== undefined && names.length !== 1)
    throw new WrongCall('--full-name and --email are for one user, by name.');
  await printOutcomes(
    await withCaller(command, (caller) => changeMany(caller, { ...asked, dryRun: flags.dryRun })),
    flags,
  );
}

export function addUserCommands(admin: Command): void {
  const users = admin.command('users').description('list, add, change, import, export and delete users');
  addFilterFlags(users.command('list')).description('list the users').addOption(listFormat()).action(list);
  users
    .command('show <name>')
    .description('show a user, with their own grants and settings')
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printUser(await withCaller(command, (caller) => showUser(caller, name)), flags),
    );
  addChangeFlags(users.command('add <name>'))
    .description('add a user')
    .option('--copy-of <USER>', "start with this user's profile, groups and grants")
    .option('--ask-password', 'read a password from the keyboard or standard input')
    .action(add);
  addFilterFlags(addChangeFlags(users.command('change [names...]')))
    .description('change the named users, or those that a filter finds: all of them, or none')
    .option('--no-administrator', 'may not')
    .option('--join <GROUPS>', 'groups to add', many)
    .option('--leave <GROUPS>', 'groups to take away', many)
    .option('--profile-of <USER>', "give them this user's profile")
    .option(...DRY_RUN)
    .action(change);
  for (const [verb, disabled, description] of [
    ['disable', true, 'shut users out and end their logins, and keep all that they have'],
    ['enable', false, 'let users in again'],
  ] as const)
    addFilterFlags(users.command(`${verb} [names...]`))
      .description(description)
      .option(...DRY_RUN)
      .addOption(listFormat())
      .action((names: string[], flags: ManyFlags, command: Command) => change(names, { ...flags, disabled }, command));
  users
    .command('delete <names...>')
    .description('delete users, with their grants, tokens and logins')
    .option('--heir <USER>', 'who gets their notebooks and applications')
    .addOption(
      new Option('--drop <WHAT>', 'delete what is in their private library, or all that they own').choices([
        'private',
        'all',
      ]),
    )
    .option(...DRY_RUN)
    .addOption(listFormat())
    .action(async (names: string[], flags: Deletion & ListFlags, command: Command) =>
      printDeleted(await withCaller(command, (caller) => deleteUsers(caller, { ...flags, users: names })), flags),
    );
  addTableCommands(users);
}
