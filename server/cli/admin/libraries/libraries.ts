import { type Command, Option } from 'commander';
import { copyLibrary } from '../../../libraries/copy-library.ts';
import {
  addLibrary,
  changeLibrary,
  deleteLibrary,
  type LibrarySettings,
  listLibraries,
} from '../../../libraries/libraries.ts';
import { listMembers, setMember } from '../../../libraries/members.ts';
import { type Caller } from '../../../rights/caller.ts';
import { type Holder } from '../../../rights/grants.ts';
import { listFormat, type ListFlags, printList, say } from '../listing.ts';
import { many } from '../profile-flags.ts';
import { withCaller } from '../with-caller.ts';
import { checking, localWorkshop, type WorkshopFlags } from './arguments.ts';

type MemberFlags = Partial<Record<'users' | 'groups' | 'removeUsers' | 'removeGroups', string[]>>;
type Flags = Partial<LibrarySettings> & MemberFlags;

function settings(command: Command): Command {
  const kind = new Option('--kind <KIND>', 'common: its members write; public: all read, and administrators write');
  return command
    .addOption(kind.choices(['common', 'public']))
    .option('--description <TEXT>', 'what it is for')
    .option('--users <USERS>', 'users to admit to a common library', many)
    .option('--groups <GROUPS>', 'groups to admit; everyone is one', many);
}

async function changeMembers(caller: Caller, library: string, flags: MemberFlags): Promise<void> {
  const changes: [string[] | undefined, Holder['type'], boolean][] = [
    [flags.users, 'user', true],
    [flags.groups, 'group', true],
    [flags.removeUsers, 'user', false],
    [flags.removeGroups, 'group', false],
  ];
  for (const [names = [], type, isMember] of changes)
    for (const name of names) await setMember(caller, library, { type, name }, isMember);
}

export function addLibraryCommands(admin: Command): void {
  const libraries = admin.command('libraries').description('list, add, change, copy and delete libraries');
  libraries
    .command('list')
    .description('list the libraries')
    .addOption(listFormat())
    .action(async (flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, listLibraries),
        {
          Name: (each) => each.name,
          Kind: (each) => each.kind,
          Notebooks: (each) => each.notebooks,
          Description: (each) => each.description,
        },
        flags,
      ),
    );
  libraries
    .command('members <name>')
    .description("list a common library's members")
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listMembers(caller, name)),
        { Name: (each) => each.name, Type: (each) => each.type },
        flags,
      ),
    );
  settings(libraries.command('add <name>'))
    .description('add a library; by default, a common one')
    .action(async (name: string, { kind = 'common', description, ...flags }: Flags, command: Command) => {
      const add = (caller: Caller): Promise<void> =>
        caller.store.write(async () => {
          await addLibrary(caller, { name, kind, description });
          await changeMembers(caller, name, flags);
        });
      await withCaller(command, add);
      await say(`Added the ${kind} library ${name}.`);
    });
  settings(libraries.command('change <name>'))
    .description('change a library or its members')
    .option('--name <NAME>', 'a new name; links and jobs that use the old one stop working')
    .option('--remove-users <USERS>', 'users to take out', many)
    .option('--remove-groups <GROUPS>', 'groups to take out', many)
    .action(async (current: string, { name, kind, description, ...flags }: Flags, command: Command) => {
      const change = (caller: Caller): Promise<string> =>
        caller.store.write(async () => {
          const library = await changeLibrary(caller, current, { name, kind, description });
          await changeMembers(caller, library.name, flags);
          return library.name;
        });
      await say(`Changed the library ${await withCaller(command, change)}.`);
    });
  checking(libraries.command('copy <name> <to>'))
    .description("copy each of a library's notebooks into another, unless its name is taken there")
    .addOption(listFormat())
    .action(async (name: string, to: string, flags: WorkshopFlags & ListFlags, command: Command) => {
      const workshop = await localWorkshop(flags);
      const copies = await withCaller(command, (caller) => copyLibrary(caller, workshop, name, to));
      await printList(copies, { Notebook: (each) => each.name, Outcome: (each) => each.outcome }, flags);
    });
  libraries
    .command('delete <name>')
    .description('delete an empty library')
    .option('--with-contents', 'also one that is not empty: its notebooks and their versions are lost for good')
    .action(async (name: string, { withContents }: { withContents?: boolean }, command: Command) => {
      await withCaller(command, (caller) => deleteLibrary(caller, name, withContents));
      await say(`Deleted the library ${name}.`);
    });
}
