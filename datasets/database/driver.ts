// All that Fanfold asks of a database. docs/extending.md says how to write a driver.
import {
  counted,
  type FanfoldError,
  fault,
  type FieldTest,
  type Format,
  type Parameter,
  type Query,
  type Span,
  type TableDescription,
} from '../../core/index.ts';

/** Decimals, dates and times come as ISO text, and the items of a list as an array. */
export type Cell = string | number | bigint | null | readonly (string | null)[];

export interface ResultColumn {
  readonly name: string;
  /** In the database's own words. */
  readonly type: string;
  /** A format that the type settles; or else what it holds, and the format follows from the values. */
  readonly holds: Format | 'numbers' | 'text' | 'any';
  /** The fewest decimals of a format that follows from the values. */
  readonly decimals?: number;
  readonly list?: boolean;
  readonly description?: string;
}

export interface DatabaseTable extends TableDescription {
  /** With its schema, if `name` leaves that out. */
  readonly qualified?: string;
  /** The columns, as a query names them, that give its records a lasting order. */
  readonly order: readonly string[];
}

export interface RowSink {
  /** Called once, before any row. */
  start(columns: readonly ResultColumn[]): void;
  /** The array may be used again for the next row. */
  add(row: readonly Cell[]): void;
}

/** The SQL with which a database leaves out records. `value` is the name of the column in it. */
export interface Pushdown {
  /** A condition that is true or false where the engine's would be, and NULL in doubt. `bind` gives a placeholder. */
  test(
    test: FieldTest,
    value: string,
    column: ResultColumn,
    bind: (parameter: Parameter) => string,
  ): string | undefined;
  /** A GROUP BY list, such that any value of a group has the same effect on the column's inferred format. */
  shape(value: string, column: ResultColumn): string;
}

/** It holds nothing open between calls. Faults are `FanfoldError`s, and those of a query come from `queryFault`. */
export interface Database {
  /** Such as `sqlite`. */
  readonly type: string;
  tables(): Promise<readonly DatabaseTable[]>;
  /** Runs one SELECT read-only and within the time limit, and gives its rows as they come. */
  run(query: Query, sink: RowSink): Promise<void>;
  readonly pushdown?: Pushdown;
}

export const DEFAULT_QUERY_SECONDS = 300;

/** A fault in the text of a query, or in running it. */
export function queryFault(code: string, message: string, span?: Span, fix?: string): FanfoldError {
  return fault(code, message, { path: ['sql'], span, fix });
}

export function timeLimitFault(seconds: number): FanfoldError {
  const message = `The query was stopped at the limit of ${counted(seconds, 'second')}. Select fewer records or, for the command line and the server, raise FANFOLD_QUERY_SECONDS.`;
  return queryFault('limit', message);
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
