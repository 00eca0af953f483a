import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Scope, SCOPES } from '../../../rights/actor.ts';
import { createToken, listTokens, revokeToken, TOKEN_DAYS } from '../../../sign-in/tokens.ts';
import { numberFrom } from '../../arguments.ts';
import { type ListFlags, listFormat, printJson, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';

interface AddFlags extends ListFlags {
  readonly scopes?: Scope[];
  readonly libraries?: string[];
  readonly days: number;
  readonly forever?: boolean;
  readonly online?: boolean;
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((each) => each.trim())];
}

function scopes(text: string, earlier?: readonly Scope[]): Scope[] {
  return names(text, earlier).map((name) => {
    const scope = SCOPES.find((each) => each === name);
    if (!scope) throw new InvalidArgumentError(`The scopes are ${SCOPES.join(', ')}.`);
    return scope;
  });
}

export function addTokenCommands(admin: Command): void {
  const tokens = admin.command('tokens').description('make, list and revoke API tokens');

  tokens
    .command('add')
    .description('make a token, and print its secret, which is never shown again')
    .argument('<user>', 'whose rights it has')
    .argument('<name>', 'what it is for')
    .option('--scopes <LIST>', `any of ${SCOPES.join(', ')}, with commas (default: run)`, scopes)
    .option('--libraries <LIST>', 'reach only these libraries', names)
    .option('--days <N>', 'how long it works', numberFrom(1, TOKEN_DAYS.most), TOKEN_DAYS.usual)
    .addOption(new Option('--forever', 'it never expires').conflicts('days'))
    .option('--online', "apply the profile's online limits, not those for batch")
    .addOption(listFormat())
    .action((user: string, name: string, flags: AddFlags, command: Command) =>
      withCaller(command, async (caller) => {
        const { scopes: chosen = ['run'], libraries, days, forever, online } = flags;
        const made = await createToken(caller, {
          user,
          name,
          scopes: chosen,
          libraries,
          days: forever ? null : days,
          mode: online ? 'online' : 'batch',
        });
        await (flags.format === 'json' ? printJson(made) : say(made.token));
      }),
    );

  tokens
    .command('list')
    .description("list everybody's tokens, or a user's")
    .argument('[user]')
    .addOption(listFormat())
    .action(async (user: string | undefined, flags: ListFlags, command: Command) =>
      printList(
        await withCaller(command, (caller) => listTokens(caller, user === undefined ? 'all' : { user })),
        {
          ID: (token) => token.id,
          User: (token) => token.user,
          Name: (token) => token.name,
          Scopes: (token) => token.scopes,
          Libraries: (token) => token.libraries ?? 'all',
          'Last used': (token) => token.usedAt ?? 'never',
          Expires: (token) => token.expiresAt ?? 'never',
        },
        flags,
      ),
    );

  tokens
    .command('revoke')
    .description('stop a token from working')
    .argument('<id>', 'as the list shows it')
    .action(async (id: string, _flags: object, command: Command) => {
      const { user, name } = await withCaller(command, (caller) => revokeToken(caller, id, 'anyones'));
      await say(`Revoked the token "${name}" of ${user}.`);
    });
}
