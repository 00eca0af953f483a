import { type Path } from '../diagnostics/diagnostic.ts';
import { type BreakOn, type SystemFunction } from '../document/worksheet-codes.ts';
import { type PlannedField } from '../planning/plan.ts';
import { type Decimal } from '../values/decimal.ts';
import { type Value } from '../values/value.ts';

/** A year's days fit. Nobody reads a wider table, so it is a mistake in `across`. */
export const MAX_TABULAR_COLUMNS = 400;

/** A control field or the across field, and how its values are grouped. */
export interface Axis extends PlannedField {
  readonly breakOn?: BreakOn;
  /** In the field's own units: days for a date. */
  readonly steps?: { readonly size: Decimal; readonly from?: Decimal };
  readonly descending: boolean;
  readonly path: Path;
}

export interface Range {
  /** Its name as data, such as `8-12`. */
  readonly label: string;
  /** Its name on the page, such as `17 and over`. */
  readonly heading: string;
  /** The least and the greatest value of the across field in it; null is open. */
  readonly low: Value;
  readonly high: Value;
}

export interface TabularPlan {
  readonly controls: readonly Axis[];
  readonly across: Axis;
  readonly ranges?: readonly Range[];
  /** Missing where records are counted. */
  readonly analyze?: PlannedField;
  readonly functions: readonly SystemFunction[];
  readonly includeZeros: boolean;
  /** Of the `tabular` key. */
  readonly path: Path;
}
