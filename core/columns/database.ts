// What planning can ask of a file that lies in a database.
import { type Comparator } from '../language/syntax.ts';

/** A value for a database, as `valueText` writes it. Null is empty. */
export interface Parameter {
  readonly format: string;
  readonly value: string | null;
}

/** One SELECT, in which `:NAME` stands for a parameter. */
export interface Query {
  readonly sql: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** Only the columns are wanted, so it is checked but not run. */
  readonly columnsOnly?: boolean;
}

export type FieldTest =
  | { readonly op: 'is-empty'; readonly field: string }
  | {
      readonly op: Comparator;
      readonly field: string;
      readonly kind: 'number' | 'date' | 'text';
      /** Never empty. A plain decimal, an ISO date, or a text without trailing blanks. */
      readonly value: string;
    };

/** A selection as far as one file's values settle it. `unknown` may be true or false. */
export type Filter =
  | FieldTest
  | { readonly op: 'and' | 'or'; readonly parts: readonly Filter[] }
  | { readonly op: 'not'; readonly operand: Filter }
  | { readonly op: 'unknown' };

/** The records that a run can use: of the first `limit`, those for which `filter` may hold. A reader may give more. */
export interface Narrowing {
  readonly filter: Filter;
  readonly limit?: number;
}

export interface TableDescription {
  /** As a file's `table` names it. */
  readonly name: string;
  readonly view: boolean;
  readonly description?: string;
  /** Its name in a query. */
  readonly sql: string;
  readonly columns: readonly {
    readonly name: string;
    readonly sql: string;
    /** In the database's own words. */
    readonly type: string;
    readonly key?: boolean;
    readonly description?: string;
  }[];
}
