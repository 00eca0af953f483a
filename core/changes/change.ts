import { type Diagnostic, FanfoldError } from '../diagnostics/diagnostic.ts';

/** A value that the user gives one of the report's records, for this output only. */
export interface Change {
  /** Its place in the unedited report, from 1. */
  readonly record: number;
  /** With its occurrence, if it repeats: `SALARY(2)`. */
  readonly field: string;
  /** As it would be typed. */
  readonly value: string;
}

/** How much of a report differs from what its transaction found. */
export interface Changed {
  readonly records: number;
  readonly values: number;
}

/** The changes that cannot be made, each with its reason. */
export class RefusedChanges extends FanfoldError {
  readonly reasons: ReadonlyMap<Change, Diagnostic>;

  constructor(reasons: ReadonlyMap<Change, Diagnostic>) {
    super([...reasons.values()]);
    this.reasons = reasons;
  }
}
