// A plan is a transaction with every name resolved and every format checked. It holds no input value
// and no clock, so one plan serves any number of runs, unless a database chose its records by the inputs.
import { type Field } from '../columns/catalog.ts';
import { type Column } from '../columns/store.ts';
import { type Diagnostic, type Path, type Place } from '../diagnostics/diagnostic.ts';
import { type Options, type TransactionSpec } from '../document/schema.ts';
import { type BreakOn, type Sequence, type SystemFunction } from '../document/worksheet-codes.ts';
import type { Frame } from '../engine/frame.ts';
import type { Setting } from '../engine/kernel/expressions.ts';
import type { Result } from '../engine/result.ts';
import type { RunSettings } from '../engine/run.ts';
import { type Comparator, type FunctionName, type Operator } from '../language/syntax.ts';
import { type Collation } from '../values/collation.ts';
import { type Decimal } from '../values/decimal.ts';
import { type Value } from '../values/value.ts';

/** A file's part in a transaction: the primary file, the linked one, or a lookup's. */
export interface PlannedFile {
  readonly name: string;
  /** 0 for the primary file, then in the order they are joined. */
  readonly index: number;
  readonly length: number;
  /** Each record's number in the file, if its reader left some out. */
  readonly numbers?: Int32Array;
}

export interface FileSlot extends Field {
  readonly source: 'file';
  readonly file: PlannedFile;
  readonly column: Column;
}

export interface UserSlot extends Field {
  readonly source: 'user';
  readonly path: Path;
  readonly input: boolean;
  readonly carry: boolean;
  /** What each record starts with; undefined for an input without a default. */
  readonly initial: Value | undefined;
}

export interface SubfieldSlot extends Field {
  readonly source: 'subfield';
  readonly path: Path;
  readonly of: Slot;
  readonly offset: number;
}

export interface SystemSlot extends Field {
  readonly source: 'system';
}

/** Anything that a name can stand for. Each has one value for each record. */
export type Slot = FileSlot | UserSlot | SubfieldSlot | SystemSlot;

/** `days` and `tenths` are the differences of dates and of times; `any` is an empty value of no known format. */
export type Type = 'exact' | 'float' | 'text' | 'binary' | 'date' | 'time' | 'days' | 'tenths' | 'any';

export type Expression = { readonly type: Type } & (
  | { readonly op: 'field'; readonly slot: Slot }
  | { readonly op: 'number'; readonly value: Decimal }
  | { readonly op: 'float'; readonly value: number }
  | { readonly op: 'text'; readonly value: string }
  | { readonly op: 'empty' }
  | { readonly op: Operator; readonly left: Expression; readonly right: Expression; readonly place?: Place }
  | { readonly op: FunctionName | 'day' | 'clock'; readonly operand: Expression; readonly place?: Place }
  | { readonly op: 'join'; readonly parts: readonly Expression[]; readonly place?: Place }
);

export type Condition =
  | { readonly op: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly op: 'not'; readonly operand: Condition }
  | { readonly op: 'is-empty'; readonly left: Expression }
  | { readonly op: Comparator | 'ST' | 'SCAN' | 'MASK'; readonly left: Expression; readonly right: Expression };

export interface Assignment {
  readonly op: 'assign';
  readonly target: Slot;
  readonly value: Expression;
  readonly rounded: boolean;
  readonly place: Place;
}

export type Statement =
  | Assignment
  | {
      readonly op: 'if';
      readonly condition: Condition;
      readonly then: readonly Assignment[];
      readonly otherwise: readonly Assignment[];
    }
  /** Drops the record, or ends the reading, if the condition holds. */
  | { readonly op: 'reject' | 'stop'; readonly condition: Condition; readonly isSelection?: boolean };

export interface Join {
  readonly file: PlannedFile;
  readonly from: Slot;
  readonly to: FileSlot;
  readonly many: boolean;
  readonly required: boolean;
  readonly path: Path;
}

export interface SortKey {
  readonly slot: Slot;
  readonly descending: boolean;
  readonly breakOn?: BreakOn;
  /** Its number in the worksheet. */
  readonly level: number;
  readonly control: boolean;
}

/** A user exit. It gets all the records that reach its place, and gives back those that go on. */
export interface ExitStep {
  readonly step: 'exit';
  /** From 1 (at the start) to 10 (at the end). */
  readonly place: number;
  readonly name: string;
  /** The fields that it sees, and may change. */
  readonly parameters: readonly Slot[];
  readonly run: (setting: Setting, settings: RunSettings) => Promise<Frame>;
}

/** One stage of the work on the records. */
export type Step =
  | ExitStep
  | ({ readonly step: 'link' | 'lookup' } & Join)
  | { readonly step: 'select'; readonly condition: Condition; readonly orderBy?: Slot }
  | { readonly step: 'calculate'; readonly statements: readonly Statement[] }
  | { readonly step: 'sort'; readonly keys: readonly SortKey[] };

/** How a field is shown. */
export interface Output {
  /** Unique within the transaction: the field's own name unless two share it. */
  readonly name: string;
  readonly heading: string;
  readonly sequence?: Sequence;
  readonly mask?: string;
  readonly length?: number;
  readonly decimals?: number;
  readonly sign?: boolean;
  readonly suppressIdentical?: boolean;
  readonly printZero?: boolean;
  /** Its occurrences stand side by side, and not one under another. */
  readonly across?: boolean;
  /** The worksheet row, if there is one. */
  readonly path: Path;
}

export type Level = number | 'grand';

export interface PlannedField {
  readonly slot: Slot;
  readonly output: Output;
  readonly sort?: SortKey;
  readonly functions: ReadonlyMap<Level, readonly SystemFunction[]>;
}

export interface Plan {
  readonly transaction: string;
  readonly path: Path;
  readonly title: string;
  /** The selection as typed, on one line and without comments; empty for all records. */
  readonly selection: string;
  readonly type: NonNullable<TransactionSpec['type']>;
  readonly summary: boolean;
  readonly options: Options;
  readonly primary: PlannedFile;
  readonly inputs: readonly UserSlot[];
  /** The user fields and system variables, which start every record with the same value. */
  readonly constants: readonly (UserSlot | SystemSlot)[];
  readonly steps: readonly Step[];
  /** Those that print, in their order, then those that only break or have functions. */
  readonly fields: readonly PlannedField[];
  /** Makes a report of another type from the list's result. */
  readonly finish?: (result: Result, frame: Frame, collation: Collation) => Result;
  /** The inputs of the transactions that this one reads, with the values that those ran with. */
  readonly inheritedInputs?: Result['inputs'];
  readonly warnings: readonly Diagnostic[];
}
