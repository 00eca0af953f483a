import {
  type Change,
  type CsvOptions,
  type Diagnostic,
  type ExitHost,
  type Guard,
  type Maintained,
  type MaintenanceOrder,
  type NamedDestination,
  type Progress,
  type Receipt,
} from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { type Dispatch, type JobDocument } from '../jobs/documents.ts';
import { type ServiceOrder } from '../data-services/terms.ts';
import { type Access } from '../runs/access.ts';
import { type RunContext } from '../runs/context.ts';
import { type StoredData } from '../runs/sources.ts';
import { type ErrandName } from './errands.ts';

export interface ThreadSettings {
  readonly cacheBytes: number;
}

export interface RenderChoices extends Readonly<CsvOptions> {
  readonly format: OutputFormat;
  /** Asks for the pages as a screen draws them, in place of `format`. */
  readonly screen?: boolean;
  /** Asks for a zip archive of the transaction's documents, each in `format`. */
  readonly burst?: boolean;
  readonly transaction?: string;
  /** One more condition on the records. */
  readonly narrow?: string;
  readonly inputs: Readonly<Record<string, string>>;
  readonly changes: readonly Change[];
  readonly formatted: boolean;
  readonly strict: boolean;
  readonly now?: number;
}

export interface StoredNotebook extends StoredData {
  readonly library: string;
  readonly name: string;
  readonly version: number;
  readonly text: string;
  /** Set if it is locked or execute-only, and the caller is not its owner. */
  readonly guard?: Guard;
}

/** What a job asks for besides its report. */
export interface JobRequest {
  /** These go over the keys of the transaction's own destination. */
  readonly destination?: Partial<NamedDestination>;
  /** A report of no records is not made. */
  readonly skipEmpty?: boolean;
}

/** What a job's body holds. */
export interface JobOutput {
  readonly records: number;
  readonly skipped: boolean;
  readonly burst: boolean;
  readonly mediaType: string;
  readonly fileName: string;
  readonly documents: readonly JobDocument[];
  /** Set if there is a destination, and something to send to it. */
  readonly dispatch?: Dispatch;
}

/** A report for a worker to make. The body is parsed there too, so that no request can hold up the main thread. */
export interface Task {
  readonly choices: RenderChoices;
  /** Asks for the diagnostics, as JSON, in place of the report. */
  readonly check?: boolean;
  /** Asks for the transaction as a program, in place of the report. */
  readonly generate?: boolean;
  /** Asks, as JSON, for a maintenance transaction's form, or for what comes of applying the transaction. */
  readonly act?: 'form' | 'apply';
  /** Asks for the records of a data service, in place of the report. */
  readonly service?: ServiceOrder;
  /** What the body does not say of a change. Without it, a report of a transaction with a destination is refused. */
  readonly order?: MaintenanceOrder;
  /** Asks for a job's output, which is burst if the transaction says so. */
  readonly job?: JobRequest;
  /** A notebook, or a multipart form. It is moved to the worker, not copied. */
  readonly body: Uint8Array<ArrayBuffer>;
  readonly contentType: string;
  /** The notebook, if it is not in the body. */
  readonly stored?: StoredNotebook;
  readonly context: RunContext;
}

/** What a task may call on the main thread. */
export interface Lent {
  readonly access: Access;
  readonly exits?: ExitHost;
  /** Told a few times a second how far a job has come. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Its answer goes out as a report does. */
export interface ErrandTask {
  readonly errand: ErrandName;
  readonly input: unknown;
  readonly body: Uint8Array<ArrayBuffer>;
}

export interface Refusal {
  readonly kind: 'refused';
  readonly fault: 'request' | 'notebook';
  readonly diagnostics: readonly Diagnostic[];
}

/** What came of a change, or of a destination. */
export interface Written {
  readonly outcome: Maintained['outcome'];
  readonly receipt?: Receipt;
}

/** What is known of a report before its first byte. */
export interface About {
  readonly transaction: string;
  readonly warnings: number;
  readonly written?: Written;
  /** The warnings themselves, for a job. */
  readonly diagnostics?: readonly Diagnostic[];
}

export interface Made extends About {
  readonly body: ReadableStream<Uint8Array>;
  /** For a job, once the body has been read. It is given the body's length. */
  readonly output?: (length: number) => JobOutput;
}

/** Some of a report's bytes. The worker keeps one piece ahead, and sends it when it is asked. */
export interface Piece extends About {
  readonly kind: 'piece';
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly last: boolean;
  /** With a job's last piece. */
  readonly output?: JobOutput;
}

export type FromWorker =
  { readonly kind: 'started' } | { readonly kind: 'progress'; readonly progress: Progress } | Refusal | Piece;
