// What maintenance asks of a file that can be changed: a user file, or a database table with a primary key.
import { type DataFile } from '../columns/catalog.ts';
import { type Rows, type Vector } from '../columns/vector.ts';
import { type Format } from '../values/format.ts';

export type ChangeKind = 'add' | 'update' | 'delete';

/** A field as it is stored. It never repeats, and every value must fit its format. */
export interface StoredField {
  readonly name: string;
  readonly format: Format;
  readonly key?: boolean;
  /** No two records have the same value in it. Empty values do not count. */
  readonly unique?: boolean;
  /** It cannot be empty. */
  readonly required?: boolean;
  /** Set if the file does not take a value for it in these kinds of change, as for a generated column. */
  readonly fixedIn?: readonly ChangeKind[];
  readonly heading?: string;
  readonly mask?: string;
  readonly description?: string;
}

/** Which records these are, and how each stood when it was read. Only the file can read either text. */
export interface Marks {
  readonly ids: readonly string[];
  /** A record has another once any of its fields has changed. */
  readonly stamps: readonly string[];
}

/** A change to some records, a column at a time. */
export interface ChangeSet {
  readonly kind: ChangeKind;
  readonly length: number;
  /** An add has none. No record is there twice. */
  readonly marks?: Marks;
  /** The new values by field, in the stored format. Other fields stay as they are; in an add, they get their default. */
  readonly values: ReadonlyMap<string, Vector>;
}

/** Why a value, or a whole record, cannot be stored. */
export interface Problem {
  /** The record's place in what was given, from 0. */
  readonly at: number;
  readonly field?: string;
  /** Such as `bad-value`, `required` or `repeated-key`. */
  readonly code: string;
  readonly message: string;
}

/** A record that someone else has changed or deleted since it was read. */
export interface Conflict {
  readonly at: number;
  readonly id: string;
  /** The record as it is now, as `valueText` writes it. Missing if it has been deleted. */
  readonly now?: { readonly stamp: string; readonly values: Readonly<Record<string, string>> };
}

export interface Applying {
  /** Checks all that a commit would, and changes nothing. */
  readonly dryRun?: boolean;
  /** The file may keep a log without being asked. */
  readonly log?: boolean;
  /** For the log. */
  readonly transaction?: string;
  /**
   * Kept with the change. The same key again gives the first receipt and changes nothing, or is refused as
   * `key-reused` if `request`, a digest of what was asked, differs.
   */
  readonly idempotency?: { readonly key: string; readonly request: string };
}

export interface Receipt {
  readonly file: string;
  readonly added: number;
  readonly updated: number;
  readonly deleted: number;
  /** A user file's revision after the change, for undoing exactly this one. Missing if nothing changed. */
  readonly revision?: string;
  /** Set if an earlier request with the same idempotency key made the change. */
  readonly repeated?: boolean;
}

/** Unless it is `done`, nothing has changed. Each list may be cut short, and `count` has them all. */
export type Applied =
  | { readonly outcome: 'done'; readonly receipt: Receipt }
  | { readonly outcome: 'problems'; readonly count: number; readonly problems: readonly Problem[] }
  | { readonly outcome: 'conflicts'; readonly count: number; readonly conflicts: readonly Conflict[] };

/** One moment of a file. Its `read` gives the stored formats as declared, and the same records every time. */
export interface ChangeableFile extends DataFile {
  /** What messages call it. */
  readonly name: string;
  readonly layout: readonly StoredField[];
  /** The fields that together identify a record, if any do. */
  readonly identifiedBy?: readonly string[];
  /** What this user may do. */
  readonly may: readonly ChangeKind[];
  /** Of rows of what `read` gives. */
  marks(rows: Rows): Promise<Marks>;
  /** Applies all of the change or none, to the file as it is now. It checks everything itself. */
  apply(change: ChangeSet, applying: Applying): Promise<Applied>;
  /** The receipt of an earlier change with this key. A retry asks first, since its records may be gone. */
  receiptOf(idempotency: NonNullable<Applying['idempotency']>): Promise<Receipt | undefined>;
}

/** Records with their layout, for a user file that need not exist yet. */
export interface Delivery {
  readonly layout: readonly StoredField[];
  readonly length: number;
  /** One for each field. */
  readonly vectors: readonly Vector[];
  /** Fields whose digits or length only follow the data. On append, any size will do that the values fit. */
  readonly loose?: readonly string[];
  readonly description?: string;
}

/** Where a transaction's `destination` writes. It makes a missing file, and refuses to append another layout. */
export type WriteUserFile = (
  name: string,
  mode: 'append' | 'replace',
  delivery: Delivery,
  applying: Applying,
) => Promise<Applied>;
