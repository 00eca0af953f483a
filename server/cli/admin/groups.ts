import { type Command } from 'commander';
import { counted } from '../../../core/index.ts';
import { addGroup, changeGroup, deleteGroup, listGroups, showGroup } from '../../users/groups.ts';
import { type Group, type GroupChange, groupChangeSchema } from '../../users/shapes.ts';
import { grantText } from '../../users/typed.ts';
import { listFormat, type ListFlags, printJson, printList, say } from './listing.ts';
import { addGrantFlags, checkedFlags, type GrantFlags, grantsOf, many } from './profile-flags.ts';
import { withCaller } from './with-caller.ts';

type Flags = Omit<GroupChange, 'grants'> & GrantFlags & ListFlags;

function changeOf(flags: Flags): GroupChange {
  const { description, members, add, remove } = flags;
  return checkedFlags(groupChangeSchema, { description, members, add, remove, grants: grantsOf(flags) });
}

async function printGroup(group: Group, { format }: ListFlags): Promise<void> {
  if (format === 'json') return printJson(group);
  await say(`${group.name}${group.description ? `: ${group.description}` : ''}`);
  await say(`  members: ${group.members.join(', ') || 'none'}`);
  await say(`  grants: ${group.grants.map(grantText).join(', ') || 'none'}`);
}

function addChangeFlags(command: Command): Command {
  command.option('--description <TEXT>', 'what it is for').option('--members <USERS>', 'all its members', many);
  return addGrantFlags(command).addOption(listFormat());
}

export function addGroupCommands(admin: Command): void {
  const groups = admin.command('groups').description('list, add, change and delete groups of users');
  groups
    .command('list')
    .description('list the groups')
    .addOption(listFormat())
    .action(async (flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, listGroups),
        {
          Name: (group) => group.name,
          Members: (group) => group.members.length,
          Grants: (group) => group.grants.map(grantText),
          Description: (group) => group.description,
        },
        flags,
      ),
    );
  groups
    .command('show <name>')
    .description("show a group's members and grants")
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printGroup(await withCaller(command, (caller) => showGroup(caller, name)), flags),
    );
  addChangeFlags(groups.command('add <name>'))
    .description('add a group')
    .action(async (name: string, flags: Flags, command: Command) =>
      printGroup(await withCaller(command, (caller) => addGroup(caller, { name, ...changeOf(flags) })), flags),
    );
  addChangeFlags(groups.command('change <name>'))
    .description('change a group')
    .option('--add <USERS>', 'new members', many)
    .option('--remove <USERS>', 'members to take out', many)
    .action(async (name: string, flags: Flags, command: Command) =>
      printGroup(await withCaller(command, (caller) => changeGroup(caller, name, changeOf(flags))), flags),
    );
  groups
    .command('delete <name>')
    .description('delete a group and its grants; its members stay')
    .action(async (typed: string, _: unknown, command: Command) => {
      const { name, members, grants } = await withCaller(command, (caller) => deleteGroup(caller, typed));
      await say(
        `Deleted the group ${name}, which had ${counted(members.length, 'member')} and ${counted(grants.length, 'grant')}.`,
      );
    });
}
