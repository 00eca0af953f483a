import { type Path } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import type { Axis } from '../tabular/plan.ts';
import { type Checker } from './checker.ts';
import { type Plan, type SortKey } from './plan.ts';
import { type NamedRow } from './worksheet.ts';

export interface ReportContext {
  readonly checker: Checker;
  readonly spec: TransactionSpec;
  readonly path: Path;
  readonly rows: readonly NamedRow[];
}

/** What a report type makes of the worksheet. Undefined means that a fault has been reported. */
export type Report =
  | (Pick<Plan, 'fields' | 'finish'> & {
      readonly keys: readonly SortKey[];
      /** A table's control fields. */
      readonly axes?: readonly Axis[];
    })
  | undefined;

export type CheckReport = (context: ReportContext) => Report | Promise<Report>;

/** A transaction that describes a table or a letter needs no `type` to say so. */
export function typeOf({ type, tabular, letter }: TransactionSpec): Plan['type'] {
  return type ?? (tabular ? 'tabular' : letter ? 'letter' : 'list');
}
