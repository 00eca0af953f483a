import { type Command, Option } from 'commander';
import { fault } from '../../../core/index.ts';
import { defineDestination, deleteDestination, listDefinitions, showDefinition } from '../../deliveries/definitions.ts';
import { type Definition, KINDS } from '../../deliveries/shapes.ts';
import { tryDestination } from '../../deliveries/try-destination.ts';
import { addDestinationFlags, definitionOf, type DestinationFlags } from './destination-flags.ts';
import { listFormat, type ListFlags, printJson, printList, say } from './listing.ts';
import { many } from './profile-flags.ts';
import { withCaller } from './with-caller.ts';

function settingText(key: string, value: unknown): string {
  if (Array.isArray(value)) return value.join(', ') || 'none';
  if (key === 'certificate') return 'given';
  if (typeof value === 'object' && value) return 'env' in value ? `from ${String(value.env)}` : 'set';
  return typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
}

async function printDefinition(definition: Definition, { format }: ListFlags): Promise<void> {
  if (format === 'json') return printJson(definition);
  await say(`${definition.name}${definition.description ? `: ${definition.description}` : ''}`);
  for (const [key, value] of Object.entries<unknown>(definition))
    if (value !== undefined && !['name', 'description', 'builtIn'].includes(key))
      await say(`  ${key}: ${settingText(key, value)}`);
}

function placeOf(definition: Definition): string {
  if (definition.kind === 'inbox') return '';
  return definition.kind === 'folder' ? definition.path : definition.kind === 'mail' ? definition.host : definition.url;
}

export function addDestinationCommands(admin: Command): void {
  const destinations = admin.command('destinations').description('define where jobs can deliver their documents');
  destinations
    .command('list')
    .description('list the destinations')
    .addOption(listFormat())
    .action(async (flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, listDefinitions),
        {
          Name: (each) => each.name,
          Kind: (each) => each.kind,
          Place: placeOf,
          For: (each) => [...each.groups, ...each.users],
          Description: (each) => each.description,
        },
        flags,
      ),
    );
  destinations
    .command('show <name>')
    .description("show a destination's settings, but not its secret")
    .addOption(listFormat())
    .action(async (name: string, flags: ListFlags, command: Command) =>
      printDefinition(await withCaller(command, (caller) => showDefinition(caller, name)), flags),
    );
  addDestinationFlags(
    destinations
      .command('add <name>')
      .addOption(new Option('--kind <KIND>', 'what it is').choices(KINDS).makeOptionMandatory()),
  )
    .description('add a destination')
    .action(async (name: string, flags: DestinationFlags, command: Command) => {
      const given = await definitionOf(flags);
      const added = await withCaller(command, (caller) => defineDestination(caller, name, given, { onlyNew: true }), {
        creates: true,
      });
      await printDefinition(added.definition, flags);
    });
  addDestinationFlags(destinations.command('change <name>'))
    .option('--unset <FLAGS>', 'settings to take away, such as login or certificate', many)
    .description('change the settings that are named')
    .action(async (name: string, flags: DestinationFlags, command: Command) => {
      const changed = await withCaller(command, async (caller) =>
        defineDestination(caller, name, await definitionOf(flags, await showDefinition(caller, name))),
      );
      await printDefinition(changed.definition, flags);
    });
  destinations
    .command('test <name>')
    .description('send it a small document')
    .option('--to <RECIPIENTS>', 'addresses, or users for an inbox', many)
    .action(async (name: string, { to }: { to?: string[] }, command: Command) => {
      const { ok, detail } = await withCaller(command, (caller) => tryDestination(caller, name, to));
      if (!ok) throw fault('undelivered', detail);
      await say(detail);
    });
  destinations
    .command('delete <name>')
    .description('delete a destination')
    .action(async (name: string, _, command: Command) =>
      say(`Deleted the destination ${(await withCaller(command, (caller) => deleteDestination(caller, name))).name}.`),
    );
}
