import type { Table } from 'apache-arrow';
import type { ColumnTable } from 'arquero';
import type { Diagnostic } from '../../core/index.ts';
// eslint-disable-next-line no-restricted-imports -- The index leads to the types of libraries that a user's compiler would reject.
import type { OutputFormat } from '../../layouts/formats.ts';

export type { OutputFormat };

/** A notebook of the right shape. Its transactions are checked against their files when they run. */
export interface Notebook {
  readonly title?: string;
  /** The names of its files, and of its transactions in order. */
  readonly files: readonly string[];
  readonly transactions: readonly string[];
}

export interface ParseOptions {
  /** What diagnostics call the notebook. */
  readonly name?: string;
  /** The folder that its paths are relative to; by default, the current one. */
  readonly directory?: string;
}

export interface CheckOptions {
  /** Stand-ins for the notebook's files: a path, a file's bytes, or an Arrow or Arquero table. */
  readonly files?: Readonly<Record<string, string | Uint8Array | Table | ColumnTable>>;
  /** URLs by connection name. They go before the environment's `FANFOLD_CONNECTION_NAME`. */
  readonly connections?: Readonly<Record<string, string | undefined>>;
  /** The folder of modules that the notebook may name as user exits. Without it, none runs. */
  readonly exits?: string;
  /** The longest call of an exit; by default, 10 seconds. */
  readonly exitSeconds?: number;
  /** The most memory for a run's exits; by default, 1,024 MiB. */
  readonly exitMemory?: number;
  /** The path of a site file, with the standard title and look. */
  readonly site?: string;
}

export interface Change {
  /** The record's place in the unedited report, from 1. */
  readonly record: number;
  readonly field: string;
  /** As it would be typed. Null empties the field. */
  readonly value: string | number | bigint | null;
}

export interface RunOptions extends CheckOptions {
  /** By default, the last. */
  readonly transaction?: string;
  /** Values for input fields, as they would be typed. An undefined one takes its default. */
  readonly inputs?: Readonly<Record<string, string | number | bigint | undefined>>;
  /** Other values for some of the report's records, for this result only. It then says that it was edited. */
  readonly changes?: readonly Change[];
  /** Fixes the clock: an ISO time such as `2026-01-02T03:04:05`. */
  readonly now?: string;
}

export interface Result {
  readonly transaction: string;
  /** The records that reached the report. */
  readonly count: number;
  readonly warnings: readonly Diagnostic[];
  /** The records or, for a summary, one record for each deepest group. */
  toArrow(): Table;
  toArquero(): Promise<ColumnTable>;
}

export interface RenderOptions {
  /** By default, text. */
  readonly format?: OutputFormat;
  /** Make a zip archive of the documents of the transaction's `burst`, each in `format`. */
  readonly burst?: boolean;
  /** Give data formats the printed text of each value. */
  readonly formatted?: boolean;
  /** For CSV, in place of `options.csv`: `comma`, `semicolon`, `tab`, `pipe`, or one sign. */
  readonly delimiter?: string;
  /** For CSV, in place of `options.csv`: whether it starts with a byte-order mark. */
  readonly bom?: boolean;
  /** A folder of fonts, for scripts that a PDF's own fonts lack. */
  readonly fonts?: string;
}

/** A report, made as it is read. Read it once, by any of the three means. */
export interface Report {
  readonly mediaType: string;
  /** Only text, PDF and HTML have pages. */
  readonly pages?: number;
  /** Those of the run, and those of printing. */
  readonly warnings: readonly Diagnostic[];
  readonly body: ReadableStream<Uint8Array>;
  bytes(): Promise<Uint8Array>;
  text(): Promise<string>;
}
