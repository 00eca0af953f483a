import { fault } from '../diagnostics/diagnostic.ts';
import type { FileSlot, Plan, Slot, Step } from '../planning/plan.ts';
import { type ChangeableFile, type ChangeKind, type StoredField, type WriteUserFile } from './changeable.ts';
import { type DestinationSpec } from './schema.ts';
import { type FormField, type MaintenanceKind } from './shapes.ts';

/** A maintenance transaction's steps, split where the typed values enter and where U stands. */
export interface Phases {
  readonly finding: readonly Step[];
  readonly changing: readonly Step[];
  readonly afterwards: readonly Step[];
}

export interface FormSlot {
  readonly slot: Slot;
  readonly field: FormField;
}

/** A field of the primary file that the transaction uses. */
export interface StoredSlot {
  readonly slot: FileSlot;
  readonly stored: StoredField;
}

export interface PlannedMaintenance extends Phases {
  readonly kind: MaintenanceKind;
  readonly change: ChangeKind;
  readonly file: ChangeableFile;
  readonly log?: boolean;
  readonly form: readonly FormSlot[];
  /** The stored fields that a statement or an exit may change, and that the form does not have. */
  readonly others: readonly FormSlot[];
  readonly stored: readonly StoredSlot[];
  /** The slots whose value at U may depend on which of several linked records it came with. */
  readonly linked: ReadonlySet<Slot>;
  /** What happens to one record can depend on the others. */
  readonly looksAcross: boolean;
  /** The transaction as text, by which a retry is known. */
  readonly definition: string;
}

export interface PlannedDestination extends DestinationSpec {
  readonly userFile: string;
  readonly write?: WriteUserFile;
  readonly log?: boolean;
  readonly definition: string;
}

export function changeKindOf(kind: MaintenanceKind): ChangeKind {
  return kind === 'add' || kind === 'delete' ? kind : 'update';
}

export function maintenanceOf({ maintenance, transaction, path }: Plan): PlannedMaintenance {
  if (maintenance) return maintenance;
  const message = `${transaction} is a report, which changes no records. A transaction does if it has maintenance: add, update-single, update-multiple or delete.`;
  throw fault('no-maintenance', message, { path: [...path, 'name'] });
}
