import { Dexie, type DexieOptions, type Table } from 'dexie';
import type { KeptReceipt, LogEntry, Shelved } from '../../datasets/index.ts';

/** All that undo restores and that a version keeps. */
export interface Content {
  /** The notebook file, exactly as it would be exported. It need not be valid. */
  readonly text: string;
  /** For each `path` in the notebook, the id of its stored data. */
  readonly data: Readonly<Record<string, string>>;
}

/** How a notebook is shown in this browser. None of it belongs in the file. */
export interface Arrangement {
  readonly folded?: Readonly<Record<string, boolean>>;
  /** By transaction: its cells in order, empty ones included. */
  readonly cells?: Readonly<Record<string, readonly string[]>>;
  /** By transaction: the values typed for its inputs. */
  readonly inputs?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** By transaction: whether its report stands below its cells and not beside them. */
  readonly below?: Readonly<Record<string, boolean>>;
  /** By maintenance transaction: whether it is shown as a report and not as a form. */
  readonly asReport?: Readonly<Record<string, boolean>>;
}

/** Where a working copy belongs, and what the library had when this browser last met it. */
export interface Origin {
  readonly user: string;
  readonly library: string;
  readonly name: string;
  readonly etag: string;
  /** The copy has unsent edits if it differs from this. */
  readonly base: Content;
  /** By path: the data that the library has. */
  readonly attached: Readonly<Record<string, { readonly id: string; readonly hash: string }>>;
}

export interface StoredNotebook extends Content {
  readonly id: string;
  readonly title: string;
  /** Counts the saves, so that a tab can tell when another has saved meanwhile. */
  readonly revision: number;
  readonly savedAt: number;
  /** Set while it is in the bin. */
  readonly deletedAt?: number;
  readonly arrangement: Arrangement;
  /** Set if it is the working copy of a library's notebook. */
  readonly origin?: Origin;
}

export interface Version extends Content {
  readonly id?: number;
  readonly notebook: string;
  readonly savedAt: number;
  readonly reason: string;
}

/** A piece of a data file. Browsers fail on very large values. */
export interface Chunk {
  readonly data: string;
  readonly index: number;
  readonly bytes: ArrayBuffer;
}

export interface Database extends Dexie {
  readonly notebooks: Table<StoredNotebook, string>;
  readonly versions: Table<Version, number>;
  /** A file is listed here only once all its chunks are stored. */
  readonly data: Table<{ id: string; size: number }, string>;
  readonly chunks: Table<Chunk, [string, number]>;
  readonly settings: Table<{ key: string; value: unknown }, string>;
  /** Here and below, `file` is the `nameKey` of a user file's name. */
  readonly userFiles: Table<Shelved & { file: string }, string>;
  readonly userBlocks: Table<{ file: string; id: string; bytes: Uint8Array }, [string, string]>;
  readonly userLogs: Table<LogEntry & { file: string }, number>;
  readonly receipts: Table<KeptReceipt & { at: number }, string>;
}

export function connect(options?: DexieOptions): Database {
  const dexie = new Dexie('fanfold', options);
  // This is a stored format. Change it only by adding a version with an upgrade.
  dexie.version(1).stores({
    notebooks: 'id',
    versions: '++id, notebook',
    data: 'id',
    chunks: '[data+index], data',
    settings: 'key',
  });
  dexie.version(2).stores({
    userFiles: 'file',
    userBlocks: '[file+id], file',
    userLogs: '++, file',
    receipts: 'key, at',
  });
  return dexie as Database;
}

export const database = connect();

/** `randomUUID` is missing on a page that is served without TLS. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A full quota can also arrive as an aborted transaction, with the cause inside. */
export function isQuotaError(thrown: unknown): boolean {
  const { name, inner, message } = (thrown ?? {}) as { name?: string; message?: string; inner?: unknown };
  return name === 'QuotaExceededError' || /quota/i.test(message ?? '') || (inner !== undefined && isQuotaError(inner));
}
