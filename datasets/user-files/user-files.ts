// User files as one user sees them, wherever they are kept. Faults are `FanfoldError`s.
import {
  type Applied,
  type Applying,
  type ChangeKind,
  type ChangeSet,
  type DataFile,
  type Delivery,
  type StoredField,
  type WriteUserFile,
} from '../../core/index.ts';

/** `cleared` and `deleted` can be retrieved until `keptUntil`. An expired file can only be given a later date. */
export type UserFileStatus = 'in-use' | 'cleared' | 'deleted' | 'expired';

/** A stored field as JSON has it. */
export type DescribedField = Omit<StoredField, 'format' | 'fixedIn'> & { readonly format: string };

/** Plain JSON. Times are ISO text in UTC. */
export interface UserFileInfo {
  /** As this user's notebooks name it: `NAME` for their own, and `OWNER/NAME` for another's. */
  readonly name: string;
  readonly owner?: string;
  readonly description?: string;
  readonly fields: readonly DescribedField[];
  readonly status: UserFileStatus;
  readonly count: number;
  readonly bytes: number;
  /** Another after each change, and never the same for two files. */
  readonly revision: string;
  readonly createdAt: string;
  readonly changedAt: string;
  /** Its last day, such as 2030-01-31. */
  readonly expires?: string;
  readonly keptUntil?: string;
  /** The last change, if it can be undone. */
  readonly lastChange?: {
    readonly kind: ChangeKind | 'append' | 'replace' | 'clear';
    readonly count: number;
    readonly at: string;
    readonly user?: string;
  };
  readonly may: readonly ChangeKind[];
  /** Whether the user may describe, clear, delete and share it. */
  readonly isOwn: boolean;
}

export interface UserFiles {
  list(): Promise<UserFileInfo[]>;
  info(name: string): Promise<UserFileInfo>;
  /** The file has `forChange`. */
  open(name: string): Promise<DataFile>;
  /** A record for each logged value that changed. */
  openLog(name: string): Promise<DataFile>;
  /** Refuses a name that is taken. The delivery may have no records. */
  create(name: string, delivery: Delivery, applying?: Applying): Promise<Applied>;
  readonly write: WriteUserFile;
  apply(name: string, change: ChangeSet, applying: Applying): Promise<Applied>;
  /** Null takes the expiry date away. */
  describe(name: string, about: { description?: string; expires?: string | null }): Promise<UserFileInfo>;
  /** Takes the last change back. With a `revision`, it is refused as `stale-revision` if the file has another. */
  undo(name: string, revision?: string): Promise<UserFileInfo>;
  /** Both can be retrieved, unless they are `forGood`. */
  clear(name: string, how?: { forGood?: boolean }): Promise<UserFileInfo>;
  delete(name: string, how?: { forGood?: boolean; revision?: string }): Promise<void>;
  retrieve(name: string): Promise<UserFileInfo>;
  /** The whole file with its description, for moving it to another place. */
  pack(name: string): Promise<Uint8Array>;
  unpack(name: string, bytes: Uint8Array): Promise<UserFileInfo>;
}
