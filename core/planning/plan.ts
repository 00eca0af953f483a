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
import type { PlannedExit } from '../exits/call.ts';
import { type Comparator, type FunctionName, type Operator, type Subscript } from '../language/syntax.ts';
import type { PlannedDestination, PlannedMaintenance } from '../maintenance/plan.ts';
import type { Allowance } from '../profiles/profile.ts';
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

interface Named extends Field {
  /** Under `options.legacy`, a number is never empty. */
  readonly emptyIsZero?: boolean;
}

export interface FileSlot extends Named {
  readonly source: 'file';
  readonly file: PlannedFile;
  readonly column: Column;
}

export interface UserSlot extends Named {
  readonly source: 'user';
  readonly path: Path;
  readonly input: boolean;
  readonly carry: boolean;
  /** What each record starts with; undefined for an input without a default. */
  readonly initial: Value | undefined;
  /** If it repeats, its number of occurrences in each dimension. Each starts with `initial`. */
  readonly sizes?: readonly number[];
}

/** The subfield of a repeating field repeats with it. */
export interface SubfieldSlot extends Named {
  readonly source: 'subfield';
  readonly path: Path;
  readonly of: Slot;
  readonly offset: number;
}

export interface SystemSlot extends Named {
  readonly source: 'system';
}

/** The occurrences picked in one dimension. A range stays a dimension, and a single occurrence does not. */
export interface Index extends Subscript {
  readonly range: boolean;
}

/** Some occurrences of a repeating field, with an index for each of its dimensions. */
export interface PickSlot extends Named {
  readonly source: 'pick';
  readonly of: FileSlot | UserSlot;
  readonly indexes: readonly Index[];
}

/** A repeating field once it is flattened: the one occurrence that belongs to the record. */
export interface FlatSlot extends Named {
  readonly source: 'flat';
  readonly of: Slot;
}

/** Anything that a name can stand for. Each has one value for each record, or lists if it has `dimensions`. */
export type Slot = FileSlot | UserSlot | SubfieldSlot | SystemSlot | PickSlot | FlatSlot;

/** A run through ranges that go pair by pair. */
export interface Loop {
  /** The indexes that follow it: in its turn n, from 0, each stands for its occurrence `first + n`. */
  readonly indexes: readonly Index[];
  /** Its turns, or the open ranges of which the longest decides them. */
  readonly turns: number | readonly { readonly slot: PickSlot; readonly dimension: number }[];
}

/** `days` and `tenths` are the differences of dates and of times; `any` is an empty value of no known format. */
export type Type = 'exact' | 'float' | 'text' | 'binary' | 'date' | 'time' | 'days' | 'tenths' | 'any';

export type Expression = { readonly type: Type } & (
  | { readonly op: 'field'; readonly slot: Slot }
  | { readonly op: 'number'; readonly value: Decimal }
  | { readonly op: 'float'; readonly value: number }
  | { readonly op: 'text'; readonly value: string }
  | { readonly op: 'empty' }
  | { readonly op: Operator; readonly left: Expression; readonly right: Expression; readonly place?: Place }
  | {
      readonly op: FunctionName | 'day' | 'clock';
      readonly operand: Expression;
      readonly place?: Place;
      readonly loops?: readonly Loop[];
    }
  | { readonly op: 'join'; readonly parts: readonly Expression[]; readonly place?: Place }
);

export type Condition =
  | { readonly op: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly op: 'not'; readonly operand: Condition }
  /** Holds if its operand does in any turn. Each loop has at least one, so a field without occurrences is empty. */
  | { readonly op: 'any'; readonly loops: readonly Loop[]; readonly operand: Condition }
  | { readonly op: 'is-empty'; readonly left: Expression }
  | {
      readonly op: Comparator | 'ST' | 'SCAN' | 'MASK' | 'SOUNDS';
      readonly left: Expression;
      readonly right: Expression;
    };

export interface Assignment {
  readonly op: 'assign';
  readonly target: Slot;
  readonly value: Expression;
  readonly rounded: boolean;
  /** The outermost first. If the target follows them all, the value sees the target as it was before the first turn. */
  readonly loops: readonly Loop[];
  readonly place: Place;
}

export type Statement =
  | Assignment
  | {
      readonly op: 'if';
      readonly condition: Condition;
      readonly then: readonly Assignment[];
      readonly otherwise: readonly Assignment[];
      readonly place: Place;
    }
  /** A lookup that comes after other statements. Those that follow it run once for each match. */
  | { readonly op: 'lookup'; readonly join: Join }
  /** Drops the record, or ends the reading, if the condition holds. */
  | {
      readonly op: 'reject' | 'stop';
      readonly condition: Condition;
      readonly place?: Place;
      readonly isSelection?: boolean;
    };

export interface Join {
  readonly file: PlannedFile;
  /** If it repeats, each occurrence is a key, in the turns of `loops`. */
  readonly from: Slot;
  readonly loops: readonly Loop[];
  /** If it repeats, any occurrence may match. */
  readonly to: FileSlot;
  /** A value of `to` matches if its text starts with the key's. */
  readonly prefix: boolean;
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
  readonly path: Path;
  /** The same as plain data, with what it may change. */
  readonly planned: PlannedExit;
  readonly run: (setting: Setting, settings: RunSettings) => Promise<Frame>;
  /** Frees what the run with these settings holds. */
  readonly end: (settings: RunSettings) => void;
}

/** One stage of the work on the records. */
export type Step =
  | ExitStep
  | ({ readonly step: 'link' | 'lookup' } & Join)
  | { readonly step: 'select'; readonly condition: Condition; readonly orderBy?: Slot }
  | { readonly step: 'calculate'; readonly statements: readonly Statement[] }
  | { readonly step: 'flatten'; readonly slots: readonly FlatSlot[]; readonly path: Path }
  | { readonly step: 'top'; readonly count: number }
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
  /** With it, `fields` are those of the before-and-after report. */
  readonly maintenance?: PlannedMaintenance;
  /** The user file that keeps the result. A named destination is in the result's `sending`. */
  readonly destination?: PlannedDestination;
  /** Missing where all is allowed. */
  readonly allowance?: Allowance;
  readonly warnings: readonly Diagnostic[];
}
