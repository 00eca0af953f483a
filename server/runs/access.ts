import { type Caller } from '../rights/caller.ts';
import { readAttachment } from '../store/attachments.ts';

/** What a run asks of the store, as its user. A worker borrows it, so all that goes in or out is plain data. */
export interface Access {
  /** For a hash that the store itself has given the run, never one from a request. */
  readonly attachment: (hash: string) => Promise<Uint8Array>;
  /** Refuses unless the user may select from the connection with SQL. */
  readonly connection: (name: string) => Promise<void>;
}

export function accessOf({ store, rights }: Caller): Access {
  return {
    attachment: (hash) => readAttachment(store, hash),
    connection: (name) => rights.connection(name),
  };
}
