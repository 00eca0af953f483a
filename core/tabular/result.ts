import { type Rows, type Vector } from '../columns/vector.ts';
import { type BreakLevel, type FunctionValues, type ResultField, type TableColumn } from '../engine/result.ts';

/** The values that name a level's groups, or the columns. */
export type TabularKeys = NonNullable<BreakLevel['control']> & {
  /** With an increment, a key is where its step starts, and this is where it ends. A step of floats ends before it. */
  readonly ends?: Vector;
  /** Set if they are not values of the field, and so do not take its mask. */
  readonly role?: 'part';
};

/** The groups of a control field, or the whole table. Its `starts` count the table's filled cells, not records. */
export interface TabularLevel extends BreakLevel {
  readonly control?: TabularKeys;
  /** The figures by column, group after group, and only where a group has values. `functions` has the totals. */
  readonly cells: {
    /** Each group's first, then their number. */
    readonly starts: Rows;
    readonly columns: Rows;
    readonly functions: readonly FunctionValues[];
  };
}

export interface TabularResult {
  /** The outermost first. The groups of the last are the table's rows. */
  readonly levels: readonly TabularLevel[];
  readonly grand: TabularLevel;
  /** A key for each column. */
  readonly across: TabularKeys;
  /** The columns' names on the page, if they are ranges. */
  readonly headings?: readonly string[];
  /** Missing where records are counted. */
  readonly analyze?: ResultField;
  /** What no figure covers: records in no range and, of the others, values that are empty or zero. */
  readonly leftOut: { readonly outside: number; readonly empty: number; readonly zeros: number };
  /** One record for each filled cell. */
  readonly table: () => { columns: TableColumn[]; length: number };
  /** The positions among the result's records of those behind some filled cells, in order. */
  readonly recordsOf: (cells: Rows) => Rows;
}
