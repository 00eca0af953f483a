import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Command } from 'commander';
import { localActor } from '../../rights/actor.ts';
import { type Caller, callerOf } from '../../rights/caller.ts';
import { hasStore, openExistingStore, openStore, type StoreSettings } from '../../store/open-store.ts';
import { type Store } from '../../store/store.ts';

async function workOn<T>(store: Store, work: (caller: Caller) => Promise<T>): Promise<T> {
  try {
    return await work(callerOf(store, localActor('command')));
  } finally {
    await store.close();
  }
}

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
  return workOn(await (creates ? openStore : openExistingStore)(settings), work);
}

/** If the command would make its store, does the work on a scratch one first, so that a refusal leaves none behind. */
export async function tryOnNewStore(command: Command, work: (caller: Caller) => Promise<unknown>): Promise<void> {
  if (hasStore(command.optsWithGlobals<StoreSettings>())) return;
  const home = await mkdtemp(join(tmpdir(), 'fanfold-trial-'));
  try {
    await workOn(await openStore({ home }), work);
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}
