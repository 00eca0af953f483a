import { type Command } from 'commander';
import { counted } from '../../../../core/index.ts';
import { addIdentity, listIdentities, removeIdentity } from '../../../sign-in/identities.ts';
import { listLogins, revokeLogins } from '../../../sign-in/logins.ts';
import { type ListFlags, listFormat, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { addPasswordCommands } from './passwords.ts';
import { addTokenCommands } from './tokens.ts';

function addLoginCommands(logins: Command): void {
  logins
    .command('list')
    .description("list a user's logins")
    .argument('<user>')
    .addOption(listFormat())
    .action(async (user: string, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listLogins(caller, user)),
        {
          ID: (login) => login.id,
          By: (login) => login.method,
          Address: (login) => login.address,
          Started: (login) => login.startedAt,
          'Last used': (login) => login.seenAt,
        },
        flags,
      ),
    );
  logins
    .command('end')
    .description("end all of a user's logins, or one")
    .argument('<user>')
    .argument('[id]')
    .action(async (user: string, id: string | undefined, _flags: object, command: Command) =>
      say(`Ended ${counted(await withCaller(command, (caller) => revokeLogins(caller, { user, id })), 'login')}.`),
    );
}

function addIdentityCommands(identities: Command): void {
  identities
    .command('list')
    .description("list a user's accounts at providers")
    .argument('<user>')
    .addOption(listFormat())
    .action(async (user: string, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listIdentities(caller, user)),
        { Issuer: (each) => each.issuer, Subject: (each) => each.subject, Since: (each) => each.linkedAt },
        flags,
      ),
    );
  const changes = [
    ['add', 'let an account at a provider sign in as a user', addIdentity, 'can now'],
    ['remove', 'stop that', removeIdentity, 'can no longer'],
  ] as const;
  for (const [verb, description, change, outcome] of changes)
    identities
      .command(verb)
      .description(description)
      .argument('<user>')
      .argument('<issuer>', "the provider's issuer URL, to the letter")
      .argument('<subject>', 'its ID for the account')
      .action(async (user: string, issuer: string, subject: string, _flags: object, command: Command) => {
        await withCaller(command, (caller) => change(caller, user, { issuer, subject }));
        await say(`${subject} ${outcome} sign in as ${user}.`);
      });
}

export function addSignInCommands(admin: Command): void {
  addPasswordCommands(admin);
  addTokenCommands(admin);
  addLoginCommands(admin.command('logins').description("list and end users' logins"));
  addIdentityCommands(admin.command('identities').description('connect users to accounts at an OpenID provider'));
}
