// All that maintenance asks of a table in a database. Values go both ways as text, and null is empty.
import { type ChangeKind, type Format, type Problem } from '../../core/index.ts';
import { type Database, type DatabaseTable } from '../../datasets/index.ts';

/** The two columns that `marked` has after the table's own. */
export const [ID, STAMP] = ['fanfold:id', 'fanfold:stamp'];

/** More would tell the user nothing new, and each costs a statement of its own. */
export const MOST_LISTED = 100;

export interface ColumnRules {
  readonly unique?: boolean;
  /** It takes no NULL, and has no default. */
  readonly required?: boolean;
  /** The database alone gives it its value. */
  readonly generated?: boolean;
  /** What can be stored, from the format that its values were found to have. Undefined if the column has none. */
  storedFormat(found?: Format): Format;
  /** False if a value of this format could not be written back as the column spells its values. */
  takes(format: Format): boolean;
}

export interface StoredRow {
  readonly stamp: string;
  readonly cells: readonly (string | null)[];
}

export interface RowChange {
  /** Its place in the change. */
  readonly at: number;
  readonly id?: string;
  /** By the column's place. Undefined stays as it is or, in an add, gets its default. */
  readonly cells: readonly (string | null | undefined)[];
}

export interface Written {
  /** Of the records that were added. */
  readonly ids: readonly string[];
  /** `column` is a place. */
  readonly refusals: readonly (Omit<Problem, 'field'> & { readonly column?: number })[];
}

/** One transaction of the database. Unless it is committed, it changes nothing. */
export interface TableSession {
  /** The records as they are now, which nobody else can then change. Undefined for one that is gone. */
  lock(ids: readonly string[]): Promise<(StoredRow | undefined)[]>;
  /** `formats` are those of the columns. */
  write(kind: ChangeKind, rows: readonly RowChange[], formats: readonly Format[]): Promise<Written>;
  /** What `wasCommitted` needs to know this transaction by. */
  ticket(): Promise<string>;
  commit(): Promise<void>;
}

export interface WritableTable {
  /** A database with just this table, as one with the columns `ID` and `STAMP` too. */
  readonly marked: Database;
  readonly table: DatabaseTable;
  /** One for each of the table's columns. */
  readonly rules: readonly ColumnRules[];
  /** A record's key, for the log. */
  label(id: string): string;
  inSession<T>(work: (session: TableSession) => Promise<T>): Promise<T>;
  /** Undefined if it is still under way, or the database can no longer tell. */
  wasCommitted(ticket: string): Promise<boolean | undefined>;
}

/** `sql` selects the table's columns, then its id and its stamp. */
export function markedTable(table: DatabaseTable, sql: string): DatabaseTable {
  const marks = [ID, STAMP].map((name) => ({ name, sql: `"${name}"`, type: 'text' }));
  return { ...table, sql: `(${sql})`, columns: [...table.columns, ...marks] };
}

/** The parts of an id, which is a JSON list of texts. Undefined if it is not one that has that many. */
export function partsOfId(id: string, count: number): string[] | undefined {
  try {
    const parts: unknown = JSON.parse(id);
    const isSound = Array.isArray(parts) && parts.length === count && parts.every((part) => typeof part === 'string');
    return isSound ? parts : undefined;
  } catch {
    return undefined;
  }
}

/** A column of numbers that sets no scale takes the decimals that it has, and cents at least. */
export function openDecimal(found: Format | undefined, digits: number, least = 2): Format {
  const decimals = Math.max(least, found?.type === 'N' ? found.decimals : 0);
  return { type: 'N', digits: Math.max(digits - decimals, found?.type === 'N' ? found.digits : 1), decimals };
}
