// What passes between the page and the engine's worker.
import type { Allowance, DateOrder, Diagnostic, Format, Stage, Tree } from '../../core/index.ts';
import type { FileDescription } from '../../datasets/index.ts';
import type { ChartView, Paper } from '../../layouts/index.ts';
import type { PageUser } from '../profiles/page-user.ts';
import type { Home } from '../user-files/shapes.ts';

export interface Snapshot {
  /** Changes when no earlier report may be used again. */
  readonly notebook: string;
  readonly text: string;
  /** By `path`. */
  readonly data: ReadonlyMap<string, { readonly id: string; readonly blob: Blob }>;
  /** By transaction, with those of the transactions that it reads. */
  readonly inputs: Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;
  /** By transaction. */
  readonly changes?: Readonly<Record<string, readonly HeldChange[]>>;
  /** The transactions that are to show a report on dummy data. */
  readonly testing?: readonly string[];
  /** The values of the server's site file. */
  readonly site?: Tree;
  readonly user?: PageUser;
  /** By `changeKey`: a number that rises whenever the page hears that a user file or a table has changed. */
  readonly heard?: ReadonlyMap<string, number>;
  readonly now: Date;
  readonly hasServer: boolean;
}

export interface Opened {
  /** Whether the text is YAML. */
  readonly readable: boolean;
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface FileOutcome {
  /** Changes whenever the file would read differently. */
  readonly key: string;
  /** The notebook names a path whose data this browser does not have. */
  readonly missing: boolean;
  /** Of a user file. */
  readonly home?: Home;
  readonly description?: FileDescription;
  /** Known also of many a file that cannot be read as the notebook has it. */
  readonly found?: Pick<FileDescription, 'detected' | 'choices'>;
  readonly diagnostics: readonly Diagnostic[];
}

/** A report that the worker holds, ready to draw any page. */
export interface ReportSummary {
  readonly id: string;
  /** If it has data changes, the id of the report without them. */
  readonly unedited?: string;
  /** It is a test on made-up records. */
  readonly dummy?: boolean;
  readonly pages: number;
  readonly paper: Paper;
  readonly count: number;
  readonly funnel: readonly Stage[];
  readonly chart?: ChartView;
}

export interface TransactionOutcome {
  readonly diagnostics: readonly Diagnostic[];
  /** Missing if there is an error. */
  readonly report?: ReportSummary;
  /** What its `sql` gives, unless that has a fault. */
  readonly query?: FileOutcome;
  /** The transactions that it reads directly, by name, each as a file. */
  readonly read?: readonly (readonly [name: string, outcome: FileOutcome])[];
  /** The errors and warnings of the transactions that it reads, which are not among its own. */
  readonly inherited?: readonly Diagnostic[];
  /** The fields that its destination gets. */
  readonly written?: readonly string[];
  /** What administrators have set for its files. */
  readonly levels?: Allowance['files'];
  /** What became of each data change, by its id. */
  readonly placings?: ReadonlyMap<number, Placing>;
  /** What the selection finds, and among how many. It is often known despite an error elsewhere. */
  readonly selected?: { readonly count: number; readonly of: number };
}

export interface GridColumn {
  readonly name: string;
  readonly numeric: boolean;
  /** In characters. */
  readonly width: number;
}

/** What the grid needs to edit a report's records. */
export interface ChangeTable {
  readonly count: number;
  /** Each with the format that a new value must fit. */
  readonly columns: readonly (GridColumn & { readonly format: Format })[];
  /** By file, what tells its data from other data. */
  readonly data: Readonly<Record<string, string>>;
  readonly dates?: DateOrder;
}

/** What a record of a report is known by again, after its transaction has run anew. */
export interface Identity {
  /** By file. */
  readonly rows: Readonly<Record<string, number>>;
  /** By field, unedited. */
  readonly values: Readonly<Record<string, string>>;
}

/** A data change, with the record and the data that it was made to. */
export interface HeldChange {
  readonly id: number;
  readonly record: number;
  readonly field: string;
  readonly value: string;
  readonly was: string;
  readonly identity: Identity;
  readonly data: ChangeTable['data'];
}

/** The number that a change's record has now, or why the change is not applied. */
export type Placing = { readonly record: number } | { readonly problem: string };

/** The records behind a total. */
export interface Explanation {
  readonly keys: readonly (readonly [heading: string, value: string])[];
  readonly what: string;
  readonly count: number;
  readonly columns: readonly GridColumn[];
}

export interface ValueQuery {
  readonly from?: string;
  readonly to?: string;
  /** Only values that contain this text, in any case. */
  readonly containing?: string;
  readonly limit: number;
}

export interface ValueCounts {
  readonly values: readonly { readonly text: string; readonly count: number }[];
  /** Within the range, whether listed or not. */
  readonly distinct: number;
  readonly records: number;
  /** Why an end of the range could not be used. */
  readonly problem?: string;
}

export interface KeyPair {
  readonly file: string;
  readonly from: string;
  readonly to: string;
  /** Of that file's records, how many find a match: from 0 to 1. */
  readonly share: number;
  /** Whether a record can find more than one. */
  readonly many: boolean;
}
