import { type Command } from 'commander';
import { localActor } from '../../rights/actor.ts';
import { type Caller, callerOf } from '../../rights/caller.ts';
import { openExistingStore, openStore, type StoreSettings } from '../../store/open-store.ts';

/**
 * Does a command's work as the local administrator, since whoever can open the store can do anything to it. Only a
 * command that `creates` makes a store: for any other, a missing one means a mistyped `--home`.
 */
export async function withCaller<T>(
  command: Command,
  work: (caller: Caller) => Promise<T>,
  { creates = false } = {},
): Promise<T> {
  const settings = command.optsWithGlobals<StoreSettings>();
  const store = await (creates ? openStore : openExistingStore)(settings);
  try {
    return await work(callerOf(store, localActor('command')));
  } finally {
    await store.close();
  }
}
