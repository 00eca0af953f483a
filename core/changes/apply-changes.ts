import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type Frame } from '../engine/frame.ts';
import { type Plan } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';

/** A value that the user gives one of the report's records, for this output only. */
export interface Change {
  /** Its place in the unedited report, from 1. */
  readonly record: number;
  readonly field: string;
  /** As it would be typed. */
  readonly value: string;
}

export interface Changed {
  readonly records: number;
  readonly values: number;
}

export const applyChanges: (
  frame: Frame,
  plan: Plan,
  changes: readonly Change[],
  collation: Collation,
) => { frame: Frame; changed?: Changed; warnings: Diagnostic[] } = (frame) => ({ frame, warnings: [] });
