import { type Diagnostic } from '../../core/index.ts';
import { recordError } from '../operation/error-log.ts';
import { type Caller } from '../rights/caller.ts';
import { openingFor } from '../shared-files/read-files.ts';
import { type Opening } from '../shared-files/recipe.ts';
import { readAttachment } from '../store/attachments.ts';
import { type Ledger, ledgerOf } from '../tables/ledger.ts';
import { callTo, type ShelfCall } from '../user-files/lent-shelf.ts';
import { storeShelf } from '../user-files/store-shelf.ts';

/** What a run asks of the store, as its user. A worker borrows it, so all that goes in or out is plain data. */
export interface Access extends Ledger {
  /** For a hash that the store itself has given the run, never one from a request. */
  readonly attachment: (hash: string) => Promise<Uint8Array>;
  /** Refuses unless the user may select from the connection with SQL. */
  readonly connection: (name: string) => Promise<void>;
  /** Refuses unless the user may read the shared file. What it gives is for `openShared` alone. */
  readonly sharedFile: (name: string) => Promise<Opening>;
  /** Keeps for administrators a cause that the user must not see. */
  readonly sharedFileFailed: (diagnostics: readonly Diagnostic[]) => Promise<void>;
  /** The user files that the user can reach. */
  readonly shelf: ShelfCall;
}

export function accessOf(caller: Caller): Access {
  const { store, actor, rights } = caller;
  return {
    ...ledgerOf(caller),
    attachment: (hash) => readAttachment(store, hash),
    connection: (name) => rights.connection(name),
    sharedFile: (name) => openingFor(caller, name),
    shelf: callTo(storeShelf(caller)),
    sharedFileFailed: (diagnostics) =>
      recordError(store, { source: actor.via === 'command' ? 'command' : 'run', user: actor.name, diagnostics }),
  };
}
