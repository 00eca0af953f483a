import type { Sending } from '../burst/sending.ts';
import { type Change, type Changed } from '../changes/apply-changes.ts';
import { type Chart } from '../charts/chart.ts';
import { type Values } from '../columns/occurrences.ts';
import { type Placed } from '../columns/placed.ts';
import { magnitude, type Rows, take, usedCodes } from '../columns/vector.ts';
import { type Diagnostic, type Path } from '../diagnostics/diagnostic.ts';
import { type Options } from '../document/schema.ts';
import { type BreakOn, type SystemFunction } from '../document/worksheet-codes.ts';
import { type Design } from '../layout/design.ts';
import { type LetterResult } from '../letters/result.ts';
import { type Level, type Output, type Plan, type Step } from '../planning/plan.ts';
import { type TabularResult } from '../tabular/result.ts';
import { characterCount } from '../values/characters.ts';
import { type Format, isDecimal } from '../values/format.ts';
import { type Value } from '../values/value.ts';

export interface ResultField extends Output {
  readonly format: Format;
  /** Set for a repeating field. */
  readonly dimensions?: number;
  /** The number of its first occurrence in each dimension, if some before it are left out. */
  readonly firstOccurrences?: readonly number[];
  /** The name of the outermost periodic group that it repeats with. */
  readonly groupName?: string;
  /** The same for the fields whose outermost occurrences belong together. */
  readonly periodicGroup?: string;
  /** Set for the two system variables that only the layout can fill. */
  readonly page?: 'number' | 'count';
  /** Its values in the report's records, in order. A summary rarely needs these, so they are gathered on demand. */
  readonly values: (() => Values) & {
    /** The same where they lie in their file, if they can be read there. It goes with the function, so no other values inherit it. */
    readonly inPlace?: () => (Placed & { readonly rows?: Rows }) | undefined;
  };
}

/** A system function's value for each group of a level. */
export interface FunctionValues extends Values {
  readonly field: ResultField;
  readonly name: SystemFunction;
  /** The same function of the same groups on other values, such as one occurrence of the field. */
  readonly over?: (values: Values) => Values;
}

/** The groups of one control break, or the single group of the grand total. */
export interface BreakLevel {
  readonly level: Level;
  /** Each group's first record, then the number of records. */
  readonly starts: Rows;
  /** The control field, with each group's key. The grand total has none. */
  readonly control?: Values & { readonly field: ResultField; readonly breakOn?: BreakOn };
  readonly functions: readonly FunctionValues[];
}

/** How many records were left after a step of the work. */
export interface Stage {
  readonly step: 'read' | Step['step'];
  readonly count: number;
  /** Of a link or a lookup; or the name of an exit. */
  readonly file?: string;
}

/** What a transaction found, with no layout yet. Every output is made from this alone. */
export interface Result {
  readonly transaction: string;
  /** Where the transaction is in its notebook. */
  readonly path: Path;
  readonly title: string;
  readonly selection: string;
  readonly inputs: readonly { readonly name: string; readonly format: Format; readonly value: Value }[];
  readonly now: number;
  readonly options: Options;
  readonly type: Plan['type'];
  readonly summary: boolean;
  readonly tabular?: TabularResult;
  readonly letter?: LetterResult;
  readonly design?: Design;
  readonly chart?: Chart;
  /** Set if the transaction bursts, or names a destination. */
  readonly sending?: Sending;
  /** Set if the user edited the records. */
  readonly changed?: Changed;
  /** The fields that print, in their order. */
  readonly fields: readonly ResultField[];
  /** Every field of the records that prints, breaks or has functions. */
  readonly editable: readonly ResultField[];
  /** The same records with these changes, in place of any that it has. */
  readonly withChanges: (changes: readonly Change[]) => Result;
  /** The report of some of its records alone, with no figure or warning that comes from the others. */
  readonly only: (positions: Rows) => Result;
  /** The records that reached the report. */
  readonly count: number;
  readonly funnel: readonly Stage[];
  /** For some of those records, the rows that they come from in each file, the primary first. */
  readonly origins: (positions: Rows) => { file: string; rows: Rows }[];
  /** The outermost first. */
  readonly levels: readonly BreakLevel[];
  readonly grand?: BreakLevel;
  /** What its outputs are held to. */
  readonly allowance?: Plan['allowance'];
  readonly warnings: readonly Diagnostic[];
}

/** Widens a format until all the values fit. */
export function fitted({ format, vector }: Values): Values {
  if (isDecimal(format) && vector.kind !== 'text') {
    return {
      vector,
      format: { ...format, digits: Math.max(format.digits, String(magnitude(vector)).length - format.decimals) },
    };
  }
  if (format.type !== 'A' || format.length === undefined || vector.kind !== 'text') return { format, vector };
  const longest = (most: number, used: number, code: number): number =>
    used ? Math.max(most, characterCount(vector.dictionary.text(code))) : most;
  return { vector, format: { type: 'A', length: usedCodes(vector).reduce(longest, format.length) } };
}

/** For each group of an inner level, the group of an outer level that holds it. */
export function parentGroups(inner: BreakLevel, outer: BreakLevel): Rows {
  let parent = 0;
  return inner.starts.subarray(0, -1).map((start) => {
    while (outer.starts[parent + 1] <= start) parent++;
    return parent;
  });
}

export interface TableColumn extends Values {
  readonly name: string;
  readonly field: ResultField;
  /** What the column holds, if not the field's own values. */
  readonly role?: SystemFunction | 'part';
}

/** A result as plain data: its records or, for a summary, one record for each deepest group. */
export function tableOf(result: Result): { columns: TableColumn[]; length: number } {
  if (result.tabular) return result.tabular.table();
  const deepest = result.summary ? (result.levels.at(-1) ?? result.grand) : undefined;
  if (!deepest) {
    return {
      length: result.count,
      columns: result.fields.map((field) => ({
        name: field.name,
        field,
        ...field.values(),
      })),
    };
  }
  const keys = result.levels.flatMap((level): TableColumn[] => {
    if (!level.control) return [];
    const { field, format, vector, breakOn } = level.control;
    return [
      {
        name: field.name,
        field,
        format,
        vector: take(vector, parentGroups(deepest, level)),
        role: breakOn === undefined ? undefined : 'part',
      },
    ];
  });
  const values = deepest.functions.map(({ name, ...rest }): TableColumn => ({
    ...rest,
    name: `${rest.field.name}-${name}`,
    role: name,
  }));
  return { length: deepest.starts.length - 1, columns: [...keys, ...values] };
}
