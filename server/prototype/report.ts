import { type BreakOn, type Field } from './field.ts';
import { type DateOrder } from './moment.ts';
import { type Group } from './totals.ts';
import { type Value, type Values } from './value.ts';

/** How a field prints. The keys are those of a worksheet row. */
export interface Column {
  readonly field: Field;
  /** What data formats call it, if not by its field's name. */
  readonly name?: string;
  readonly heading?: string;
  /** `2A` and `2B` stack in one column, and `T1` is a line of its own. By default, the next column. */
  readonly seq?: number | string;
  /** It is there only for its breaks or totals. */
  readonly hidden?: boolean;
  /** The level of its control break, from 1 for the outermost. */
  readonly level?: number;
  readonly breakOn?: BreakOn;
  readonly mask?: string;
  /** The mask gets more digits if a value needs them, as that of a total does. */
  readonly maskGrows?: boolean;
  readonly length?: number;
  readonly decimals?: number;
  readonly sign?: boolean;
  readonly suppressIdentical?: boolean;
  readonly printZero?: boolean;
  /** Its occurrences stand side by side. */
  readonly across?: boolean;
  /** The periodic group whose occurrences it shares with other columns. */
  readonly group?: string;
  /** The number of its first occurrence in each dimension, if some before it are left out. */
  readonly firstOccurrences?: readonly number[];
}

export interface ReportSettings<Name extends string> {
  /** What data formats and `*PROGRAM` call the report. */
  readonly name: string;
  readonly title: string;
  /** What the top of each page says was selected. */
  readonly selection?: string;
  readonly vertical?: boolean;
  /** Only the groups print. */
  readonly summary?: boolean;
  /** Those of a transaction's options that concern printing. */
  readonly options?: {
    readonly dates?: DateOrder;
    readonly decimal?: '.' | ',';
    readonly language?: string;
    readonly codepage?: string;
    readonly legacy?: boolean;
    readonly pageSize?: number;
    readonly lineSize?: number;
    readonly paper?: 'A3' | 'A4' | 'A5' | 'letter' | 'legal' | 'tabloid';
  };
  readonly columns: Readonly<Record<Name, Column>>;
}

type FunctionName = 'CNT' | 'SUM' | 'TOT' | 'AVG' | 'MIN' | 'MAX' | 'NCNT' | 'NAVG' | 'NMIN' | 'OLD';

/** The figures under a group: by column, then by the function whose line they stand in. */
export type Totals<Name extends string = string> = {
  readonly [Key in Name]?: { readonly [Line in FunctionName]?: Value | number | undefined };
};

/** @internal */
export interface EndedGroup {
  readonly key?: Value;
  readonly count: number;
  readonly totals: Totals;
}

/** Collects what a program has worked out, and calculates nothing itself. `run.print` lays it out. */
export class Report<Name extends string = string> {
  /** @internal */
  readonly settings: ReportSettings<Name>;
  /** @internal */
  readonly records: Partial<Record<Name, Values>>[] = [];
  /** @internal By the control column. */
  readonly groups = new Map<string, EndedGroup[]>();
  /** @internal */
  grand?: EndedGroup;

  constructor(settings: ReportSettings<Name>) {
    this.settings = settings;
  }

  /** Adds a record's line. A column that is left out is empty. */
  add(record: Partial<Record<Name, Values>>): void {
    this.records.push(record);
  }

  /** Ends a group of a column that has a `level`, after its records and the groups inside it. */
  endGroup(column: Name, { key, rows }: Group<unknown, Value>, totals: Totals<Name> = {}): void {
    if (this.settings.columns[column].level === undefined) throw new TypeError(`Expected ${column} to have a level.`);
    this.check(totals);
    const ended = this.groups.get(column) ?? [];
    this.groups.set(column, ended);
    ended.push({ key, count: rows.length, totals });
  }

  /** Gives the grand totals, of all the rows. */
  end(rows: readonly unknown[], totals: Totals<Name> = {}): void {
    this.check(totals);
    this.grand = { count: rows.length, totals };
  }

  /** A figure without a column would be lost. */
  private check(totals: Totals): void {
    const stranger = Object.keys(totals).find((key) => !Object.hasOwn(this.settings.columns, key));
    if (stranger !== undefined)
      throw new TypeError(`Expected the totals to be of the report's columns, but got ${stranger}.`);
  }
}
