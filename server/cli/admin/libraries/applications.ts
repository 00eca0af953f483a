import { type Command } from 'commander';
import { deleteApplication, listApplications, saveApplication } from '../../../libraries/applications.ts';
import { subjectOf } from '../../../libraries/content.ts';
import { type Address, type Application, applicationBody } from '../../../libraries/shapes.ts';
import { keyOf } from '../../../store/names.ts';
import { pair, type Pairs } from '../../arguments.ts';
import { listFormat, type ListFlags, printList, say } from '../listing.ts';
import { checkedFlags } from '../profile-flags.ts';
import { withCaller } from '../with-caller.ts';
import { address } from './arguments.ts';

type Parameters = Application['parameters'];

interface SetFlags {
  readonly description?: string;
  readonly parameter?: Parameters;
  readonly fixed?: Pairs;
  readonly replace?: boolean;
}

function parameter(text: string, earlier: Parameters = []): Parameters {
  const [name, initial] = text.split(/=(.*)/s);
  return [...earlier, { name, default: initial }];
}

async function set(at: Address, url: string, flags: SetFlags, command: Command): Promise<void> {
  const fixed = Array.from(flags.fixed ?? [], ([name, value]) => ({ name, default: value, fixed: true }));
  const parameters = [...(flags.parameter ?? []), ...fixed];
  const body = checkedFlags(applicationBody, { url, description: flags.description, parameters });
  const saved = await withCaller(command, async (caller) => {
    const old = (await listApplications(caller, at.library)).find(({ name }) => keyOf(name) === keyOf(at.name));
    return saveApplication(caller, at, body, old && flags.replace ? [old.etag] : 'new');
  });
  await say(`Saved the application ${subjectOf(saved)}.`);
}

export function addApplicationCommands(admin: Command): void {
  const applications = admin.command('applications').description("keep a library's links to other tools");
  applications
    .command('list <library>')
    .description("list a library's applications")
    .addOption(listFormat())
    .action(async (library: string, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listApplications(caller, library)),
        {
          Name: (each) => each.name,
          Link: (each) => each.url,
          Parameters: (each) => each.parameters.map(({ name }) => name),
          Description: (each) => each.description,
        },
        flags,
      ),
    );
  applications
    .command('set')
    .description('add an application, or replace one')
    .argument('<application>', 'LIBRARY/NAME', address)
    .argument('<url>', "http or https; {NAME} stands for a parameter's value")
    .option('--description <TEXT>', 'what it is for')
    .option('--parameter <NAME[=DEFAULT]>', 'a value to ask for; repeat for more', parameter)
    .option('--fixed <NAME=VALUE>', 'a value that is always the same, or *USER; repeat for more', pair)
    .option('--replace', 'even if the name is taken')
    .action(set);
  applications
    .command('delete')
    .description('delete an application')
    .argument('<application>', 'LIBRARY/NAME', address)
    .action(async (at: Address, _: unknown, command: Command) => {
      await withCaller(command, (caller) => deleteApplication(caller, at));
      await say(`Deleted the application ${subjectOf(at)}.`);
    });
}
