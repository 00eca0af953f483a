import { type Form, type Maintained, type MaintenanceOrder, type Receipt } from '../../core/index.ts';

/** All that the screens know of a maintenance transaction. Faults are thrown. */
export interface MaintenanceSource {
  /** Where what has been typed waits in this browser. */
  readonly shelf: string;
  /** The records are fetched again when this changes. */
  readonly version: string;
  form(offset: number, limit: number): Promise<Form>;
  send(order: MaintenanceOrder): Promise<Maintained>;
  /** Takes back a change to a user file, unless another has followed it. */
  undo(receipt: Receipt): Promise<unknown>;
  /** The file has changed, so what was made from it is out of date. */
  changed(file: string): void;
}
