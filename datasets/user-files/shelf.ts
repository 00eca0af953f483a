// All that user files ask of the place that keeps them: IndexedDB, or a server's store. Everything is plain data, so a
// worker can borrow a shelf. A shelf is one user's, and decides what they may do.
import { type ChangeKind, type Receipt } from '../../core/index.ts';

/** A file's row. The shelf reads nothing of `head`. */
export interface Shelved {
  /** As this user names it. */
  readonly name: string;
  readonly owner?: string;
  /** Random, and new with each commit. */
  readonly revision: string;
  /** JSON: the layout, the blocks that hold the records, and those of the state before the last change. */
  readonly head: string;
  /** Of its records as they are now. Quotas count these. */
  readonly count: number;
  readonly bytes: number;
  /** From this moment on, a purge removes the file for good. */
  readonly purgeAt?: string;
}

/** What the site and the user's profile lay down. */
export interface ShelfTerms {
  readonly user?: string;
  /** Every change is logged. */
  readonly log?: boolean;
  /** A new file expires after this many days, and its owner can give it no later date than this many from today. */
  readonly expiryDays?: number;
  /** How long what is cleared or deleted can be retrieved. */
  readonly retrievalDays: number;
}

export interface Held extends Shelved {
  readonly may: readonly ChangeKind[];
  readonly isOwn: boolean;
}

/** One logged change. `bytes` has the records before and after. */
export interface LogEntry {
  readonly at: string;
  readonly user?: string;
  readonly transaction?: string;
  readonly action: string;
  readonly count: number;
  readonly bytes: Uint8Array;
}

export interface KeptReceipt {
  readonly key: string;
  readonly request: string;
  readonly receipt: Receipt;
}

export interface Commit {
  readonly name: string;
  /** The revision that it builds on. Missing for a new file. */
  readonly from?: string;
  /** The rights that it takes. `own` is being its owner. */
  readonly needs: readonly (ChangeKind | 'own')[];
  /** Missing if the file goes for good, with all its blocks. */
  readonly to?: Omit<Shelved, 'name' | 'owner'>;
  /** New blocks by their ids. A block is never changed, and an id never used twice. */
  readonly put: ReadonlyMap<string, Uint8Array>;
  readonly drop: readonly string[];
  readonly log?: LogEntry;
  readonly kept?: KeptReceipt;
  /** Checks the rights, the revision and the quotas, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface Shelf {
  terms(): Promise<ShelfTerms>;
  list(): Promise<Held[]>;
  /** Undefined too if the user may not read it. */
  find(name: string): Promise<Held | undefined>;
  /** Undefined for one that a later commit has dropped. */
  blocks(name: string, ids: readonly string[]): Promise<(Uint8Array | undefined)[]>;
  /** All of it or none, and on disk when it resolves. False if the file is not at `from`, or `kept.key` is taken. */
  commit(commit: Commit): Promise<boolean>;
  receipt(key: string): Promise<KeptReceipt | undefined>;
  /** The oldest first. */
  log(name: string): Promise<LogEntry[]>;
}
