import { type Path, type Span } from '../diagnostics/diagnostic.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { identityOf } from '../layout/check-value.ts';
import { type Output, type Slot } from '../planning/plan.ts';
import { type Axis } from '../tabular/plan.ts';

export interface PlannedPlaceholder {
  readonly slot: Slot;
  readonly output: Output;
  readonly function?: SystemFunction;
  /** Its line is left out where the value is empty or zero. */
  readonly optional: boolean;
  readonly hasMask: boolean;
  readonly path: Path;
  readonly span?: Span;
}

/** Fixed texts and placeholders. */
export type Template = readonly (string | PlannedPlaceholder)[];

export interface BurstPlan {
  /** A table's records are in no order, so its groups must be found by their `values`. */
  readonly per: 'level' | 'values' | 'letter' | 'record';
  /** The control fields, from the outermost to the one that ends a document. For letters, all of them. */
  readonly keys: readonly Axis[];
  readonly to?: PlannedPlaceholder;
  readonly fileName?: Template;
}

export interface DestinationPlan {
  readonly name: string;
  readonly to: readonly Template[];
  readonly subject?: Template;
  readonly message?: Template;
  readonly fileName?: Template;
  readonly copies?: number;
  readonly zip: boolean;
}

/** The place of the innermost key on a field, or -1. */
export function keyOn(keys: readonly Axis[], slot: Slot): number {
  return keys.findLastIndex((key) => identityOf(key.slot) === identityOf(slot) && key.slot.name === slot.name);
}
