import { type Command } from 'commander';
import { type Caller } from '../../rights/caller.ts';
import { withCaller } from '../admin/with-caller.ts';
import { callerNamed } from '../caller-named.ts';

/** Gives a group of commands the options that `withUser` reads. */
export function asUser(group: Command): Command {
  return group
    .option('--home <DIR>', 'the folder of the store (default: FANFOLD_HOME, else ~/.fanfold)')
    .option('--database <URL>', 'a PostgreSQL that holds the store instead (default: FANFOLD_DATABASE)')
    .option('--user <NAME>', 'act as that user, with their rights and profile (default: the administrator local)')
    .configureHelp({ showGlobalOptions: true });
}

/** Does a command's work as the user that `--user` names. A store is made only for the local user's new file. */
export function withUser<T>(
  command: Command,
  work: (caller: Caller) => Promise<T>,
  { creates = false } = {},
): Promise<T> {
  const { user } = command.optsWithGlobals<{ user?: string }>();
  return withCaller(command, async ({ store }) => work(await callerNamed(store, user)), {
    creates: creates && user === undefined,
  });
}
