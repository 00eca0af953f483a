import { type Table } from 'apache-arrow';
import { type Descriptor } from '../descriptors/definitions.ts';
import { type Details, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type ExitHost } from '../exits/host.ts';
import type { ExitSpec } from '../exits/schema.ts';
import type { ChangeableFile, WriteUserFile } from '../maintenance/changeable.ts';
import type { Allowance, Profile, ProfileLevel } from '../profiles/profile.ts';
import { type Site } from '../site/site.ts';
import { type Format } from '../values/format.ts';
import { type Narrowing, type Query, type TableDescription } from './database.ts';

/** An entry of a file's field dictionary. */
export interface Field {
  readonly name: string;
  readonly format: Format;
  /** Where the format came from. `unknown` is a column without a single value, which suits any use. */
  readonly origin: 'declared' | 'inferred' | 'unknown';
  /** In a column of mostly numbers or dates, the first value that is neither, and where it is. */
  readonly textBecause?: string;
  /** 1 for a multiple-value field or a member of a periodic group, 2 for the one inside the other. Its column is lists. */
  readonly dimensions?: number;
  /** The groups that it is a member of, the outermost first. */
  readonly groups?: readonly { readonly name: string; readonly periodic: boolean }[];
  /** Those of the file's warnings that concern this column alone. */
  readonly warnings?: readonly Diagnostic[];
  readonly key?: boolean;
  /** Derived from other fields, for searching. A phonetic one holds its parent's text, and is compared by sound. */
  readonly descriptor?: 'sub' | 'super' | 'phonetic' | 'hyper';
  readonly heading?: string;
  readonly mask?: string;
  readonly description?: string;
}

/** Some or all of a file's columns. */
export interface Records {
  /** One column for each of `fields`, as `store` makes them. */
  readonly table: Table;
  readonly fields: readonly Field[];
  readonly warnings: readonly Diagnostic[];
  /** Each record's number in the file, if a `Narrowing` left some out. */
  readonly numbers?: Int32Array;
}

/** An opened file. Its names are known at once, and only the columns that are asked for are decoded. */
export interface DataFile {
  readonly names: readonly string[];
  /** Those of the names that are descriptors, and so not listed unless they are asked for. */
  readonly descriptors?: readonly string[];
  /** How those are made. A reader gives those of its DDM here, and `withDescriptors` adds them to the names. */
  readonly derived?: readonly Descriptor[];
  /** Each group with the names of all the fields in it, at any depth. */
  readonly groups?: readonly {
    readonly name: string;
    readonly periodic?: boolean;
    readonly members: readonly string[];
  }[];
  /** What was detected about the file, by the notebook key that would overrule it. */
  readonly detected: Readonly<Record<string, string | number | boolean>>;
  /** For a key such as `sheet` or `table`, the values that this file offers. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  read(names: readonly string[], onProgress?: (share: number) => void, narrowing?: Narrowing): Promise<Records>;
  /** The memory that it holds beside the bytes that it was opened from, if that can be much. */
  readonly heldBytes?: number;
  /** The line and column of a value, in a file that has lines. */
  readonly placeOf?: (record: number, name: string) => Details;
  /** What the file says of itself, such as a table's comment. */
  readonly description?: string;
  /** Only a database has tables, and runs a query. */
  readonly tables?: readonly TableDescription[];
  readonly query?: (query: Query) => Promise<DataFile>;
  /** Why it has no records to offer: it is a database, and no table is chosen. */
  readonly unchosen?: readonly Diagnostic[];
  /** What an administrator has set for a shared file. */
  readonly profile?: ProfileLevel;
  /** A shared file's default exits, for a transaction that has no `exits` of its own. */
  readonly exits?: readonly ExitSpec[];
  /** What a transaction's result is held to. Those that read it are held to the same. */
  readonly allowance?: Allowance;
  /** Opens it for maintenance, or says in a `FanfoldError` why that cannot be. Most kinds of file have none. */
  readonly forChange?: () => Promise<ChangeableFile>;
}

/** The engine's only way to data; whoever supplies it decides what may be read. Faults are `FanfoldError`s. */
export interface Catalog {
  open(name: string, spec: FileSpec): Promise<DataFile>;
  /** The bytes of a picture that the notebook names by a path. */
  readonly picture?: (path: string) => Promise<Uint8Array>;
  readonly site?: Site;
  /** What the caller may do. Missing where all is allowed. */
  readonly profile?: Profile;
  /** Missing where no exit may run. */
  readonly exits?: ExitHost;
  /** Missing where there are no user files. */
  readonly writeUserFile?: WriteUserFile;
}

export interface Progress {
  readonly step: 'reading' | 'running' | 'writing';
  readonly subject: string;
  /** From 0 to 1. */
  readonly share: number;
}
