import { type Command, Option } from 'commander';
import { DEFAULT_PORT } from '../../../http/settings.ts';
import { type Caller } from '../../../rights/caller.ts';
import { accountToOpen } from '../../../sign-in/accounts.ts';
import { addFirstAdministrator } from '../../../sign-in/link-login.ts';
import { LINK_HOURS, makeLink } from '../../../sign-in/links.ts';
import { hashNewPassword, removePassword, setPassword } from '../../../sign-in/passwords.ts';
import { checkedName } from '../../../store/names.ts';
import { numberFrom } from '../../arguments.ts';
import { publicUrl } from '../../serve-settings.ts';
import { type ListFlags, listFormat, printJson, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { readPassword } from './read-password.ts';

interface LinkFlags extends ListFlags {
  readonly publicUrl: string;
  readonly hours?: number;
}

function serverAddress(): Option {
  const option = new Option('--public-url <URL>', 'where users reach the server, for the link');
  return option.env('FANFOLD_PUBLIC_URL').argParser(publicUrl).default(`http://127.0.0.1:${DEFAULT_PORT}/`);
}

async function printLink(caller: Caller, name: string, flags: LinkFlags): Promise<void> {
  const { path, expiresAt } = await makeLink(caller, name, flags.hours);
  if (flags.format === 'json') return printJson({ url: flags.publicUrl + path, expiresAt });
  await say(`By this link ${name} can set a password, once, until ${expiresAt}:`);
  await say(flags.publicUrl + path);
}

export function addPasswordCommands(admin: Command): void {
  admin
    .command('first-administrator')
    .description('add the first administrator, with a password from the keyboard or standard input')
    .argument('<name>')
    .option('--full-name <TEXT>', 'the name that the page shows')
    .option('--link', 'print a one-time link instead of asking for a password')
    .addOption(serverAddress())
    .action(async (typed: string, flags: LinkFlags & { fullName?: string; link?: boolean }, command: Command) => {
      const name = checkedName('user', typed);
      const hash = flags.link ? undefined : await hashNewPassword(await readPassword(), name);
      const add = async (caller: Caller): Promise<void> => {
        await addFirstAdministrator(caller, { name, fullName: flags.fullName }, hash);
        await say(`${name} is the first administrator.`);
        if (flags.link) await printLink(caller, name, flags);
      };
      await withCaller(command, add, { creates: true });
    });

  admin
    .command('password')
    .description("set a user's password from the keyboard or standard input, and end their logins")
    .argument('<user>')
    .option('--remove', 'take the password and any link away')
    .action((name: string, { remove }: { remove?: boolean }, command: Command) =>
      withCaller(command, async (caller) => {
        const user = await accountToOpen(caller, name);
        await (remove ? removePassword(caller, user) : setPassword(caller, user, await readPassword()));
        await say(`${user} has ${remove ? 'no' : 'a new'} password now, and is signed out.`);
      }),
    );

  admin
    .command('link')
    .description('make a one-time link by which a user sets a password: an invitation, or a reset')
    .argument('<user>')
    .option('--hours <N>', 'how long it works', numberFrom(1, LINK_HOURS.most), LINK_HOURS.usual)
    .addOption(serverAddress())
    .addOption(listFormat())
    .action((name: string, flags: LinkFlags, command: Command) =>
      withCaller(command, (caller) => printLink(caller, name, flags)),
    );
}
